# Called by the root Makefile: `make bench` and `make detection`. Every command runs in the repository's root.

POPVERIFY ?= artifacts/bin/PopVerify.Cli/release/popverify
OUT := reports/bench
BUILD := artifacts/bench

# Debian's SciPy and mpmath belong to Debian's own interpreter, which may not be the first on the PATH.
PYTHON ?= $(shell for p in /usr/bin/python3 python3; do $$p -c 'import scipy' 2>/dev/null && break; done; echo $$p)
PYTHON := $(PYTHON)

# The methods in Python and R are too slow for many seeds, and are left to `make peers`.
SLOW := \.(R|py)\b

.PHONY: bench solvers commands reference detection prerequisites
.NOTPARALLEL:

bench: solvers commands reference

solvers: prerequisites
	cd .. && $(CXX) -O3 -march=native -DNDEBUG benchmarks/peers/odeint.cpp -o $(BUILD)/odeint
	dotnet build --nologo --verbosity quiet
	cd .. && $(BUILD)/odeint >$(OUT)/odeint.txt
	cd .. && $(PYTHON) benchmarks/peers/time_scipy.py >$(OUT)/SciPy.txt
	cd .. && $(PYTHON) benchmarks/peers/time_mpmath.py 10 >$(OUT)/mpmath.txt
	cd .. && artifacts/bin/PopVerify.Benchmarks/release/PopVerify.Benchmarks $(OUT)

commands: prerequisites
	cd .. && $(PYTHON) -B benchmarks/time_commands.py $(POPVERIFY) $(BUILD) >$(OUT)/commands.md && cat $(OUT)/commands.md

reference:
	@$(PYTHON) -c 'import scipy' 2>/dev/null || { echo "On Debian or Ubuntu: sudo apt-get install python3-scipy" >&2; exit 2; }
	@mkdir -p ../$(OUT) ../$(BUILD)
	cd .. && $(PYTHON) -B benchmarks/time_reference.py $(POPVERIFY) $(BUILD) >$(OUT)/reference.md && cat $(OUT)/reference.md

# ONLY=Faulty_solvers runs one of the measurements. The tests run in their own folder, so the commands get whole paths.
detection:
	mkdir -p ../$(BUILD)
	$(MAKE) -s --no-print-directory -C ../examples/peers sound-commands >../$(BUILD)/all-peers.txt
	cd .. && grep -vE '$(SLOW)' $(BUILD)/all-peers.txt | sed -E "s#(artifacts|examples)/[^ ]*#'$$PWD/&'#" >$(BUILD)/peers.txt
	cd .. && PEER_COMMANDS="$$PWD/$(BUILD)/peers.txt" dotnet test tests/Acceptance --nologo --logger 'console;verbosity=normal' \
		-- NUnit.Where='test =~ /Measurements.$(ONLY)/' NUnit.ExplicitMode=Relaxed

prerequisites:
	@$(PYTHON) -c 'import scipy, mpmath' 2>/dev/null \
		&& $(CXX) -E -x c++ -include boost/numeric/odeint/version.hpp - </dev/null >/dev/null 2>&1 \
		|| { echo "On Debian or Ubuntu: sudo apt-get install g++ libboost-dev python3-scipy python3-mpmath" >&2; exit 2; }
	@mkdir -p ../$(OUT) ../$(BUILD)
