# Verifies the methods of seven libraries. Every command runs in the repository's root.
#
#   make verify POPVERIFY=popverify     against the known findings in the baselines; FLAGS="--seed 2" adds options
#   make baseline POPVERIFY=popverify   refreshes the baselines
#   make -s commands                    builds the programs and prints each method's command on a line
#   make -s sound-commands              the same without the methods that have a defect in docs/findings.md

POPVERIFY ?= popverify
ROOT := ../..
HERE := examples/peers
BUILD := artifacts/peers

# Debian's SciPy belongs to Debian's own interpreter, which may not be the first on the PATH.
PYTHON ?= $(shell for p in /usr/bin/python3 python3; do $$p -c 'import scipy' 2>/dev/null && break; done; echo $$p)
PYTHON := $(PYTHON)
RSCRIPT ?= Rscript
OCTAVE_CLI ?= octave-cli
CFLAGS ?= -O2 -Wall -Wextra
CXXFLAGS ?= -O2 -Wall -Wextra -DNDEBUG
CVODE_LIBS ?= -lsundials_cvode -lsundials_nvecserial
ARKODE_LIBS ?= -lsundials_arkode -lsundials_nvecserial
GSL_LIBS ?= -lgsl -lgslcblas

# None of these methods hangs, so a time-out could only be a busy machine's.
TIMEOUT ?= 120

SCIPY := RK23 RK45 DOP853 Radau BDF LSODA odeint
DESOLVE := euler rk2 rk4 rk23 ode23 ode45 rk45f rk45ck rk78dp lsoda adams bdf vode daspk radau dede
CVODE := adams bdf
GSL := rk4-fixed rk8pd-fixed rk2 rk4 rkf45 rkck rk8pd rk2imp rk4imp bsimp msadams msbdf
ODEINT := euler modified-midpoint rk4 dopri5-fixed adams-bashforth-3 adams-bashforth-moulton-4 \
	cash-karp54 fehlberg78 dopri5 bulirsch-stoer bulirsch-stoer-dense rosenbrock4 symplectic-euler symplectic-mclachlan

# KNOTH_WOLKE_3_3 has no error estimate, and so runs at a fixed step only.
ERK := ARK324L2SA_ERK_4_2_3 ARK436L2SA_ERK_6_3_4 ARK437L2SA_ERK_7_3_4 ARK548L2SA_ERK_8_4_5 ARK548L2SAb_ERK_8_4_5 \
	BOGACKI_SHAMPINE_4_2_3 CASH_KARP_6_4_5 DORMAND_PRINCE_7_4_5 FEHLBERG_13_7_8 FEHLBERG_6_4_5 HEUN_EULER_2_1_2 \
	KNOTH_WOLKE_3_3 SAYFY_ABURUB_6_3_4 VERNER_8_5_6 ZONNEVELD_5_3_4
DIRK := ARK324L2SA_DIRK_4_2_3 ARK436L2SA_DIRK_6_3_4 ARK437L2SA_DIRK_7_3_4 ARK548L2SA_DIRK_8_4_5 ARK548L2SAb_DIRK_8_4_5 \
	BILLINGTON_3_3_2 CASH_5_2_4 CASH_5_3_4 ESDIRK324L2SA_4_2_3 ESDIRK325L2SA_5_2_3 ESDIRK32I5L2SA_5_2_3 ESDIRK436L2SA_6_3_4 \
	ESDIRK437L2SA_7_3_4 ESDIRK43I6L2SA_6_3_4 ESDIRK547L2SA2_7_4_5 ESDIRK547L2SA_7_4_5 KVAERNO_4_2_3 KVAERNO_5_3_4 \
	KVAERNO_7_4_5 QESDIRK436L2SA_6_3_4 SDIRK_2_1_2 SDIRK_5_3_4 TRBDF2_3_3_2
ARKODE_ADAPTIVE := $(filter-out KNOTH_WOLKE_3_3,$(ERK)) $(DIRK)
ARKODE_WARY := $(DIRK)

# $(call each,PREFIX) gives PREFIX "COMMAND" for every method.
each = $(foreach m,$(SCIPY),$(1) "$(PYTHON) $(HERE)/scipy_solver.py $(m)") \
	$(foreach m,$(DESOLVE),$(1) "$(RSCRIPT) $(HERE)/desolve_solver.R $(m)") \
	$(foreach m,$(CVODE),$(1) "$(BUILD)/cvode $(m)") \
	$(foreach m,$(ARKODE_ADAPTIVE),$(1) "$(BUILD)/arkode $(m)") \
	$(foreach m,$(ARKODE_WARY),$(1) "$(BUILD)/arkode $(m) wary") \
	$(foreach m,$(ERK) $(DIRK),$(1) "$(BUILD)/arkode $(m) fixed") \
	$(foreach m,$(GSL),$(1) "$(BUILD)/gsl $(m)") \
	$(foreach m,$(ODEINT),$(1) "$(BUILD)/odeint $(m)")
VERIFY = cd $(ROOT) && "$(POPVERIFY)" verify $(call each,--command) --timeout $(TIMEOUT) --out reports/peers $(FLAGS)

# Octave is far slower than the others, so it gets one case of each check, and a run of its own.
OCTAVE := ode23 ode23s ode45 lsode
VERIFY_OCTAVE = cd $(ROOT) && "$(POPVERIFY)" verify --cases 1 --timeout 600 --out reports/peers/octave $(FLAGS) \
	$(foreach m,$(OCTAVE),--command "$(OCTAVE_CLI) --quiet $(HERE)/octave_solver.m $(m)")
PROGRAMS := $(addprefix $(ROOT)/$(BUILD)/,cvode arkode gsl odeint)
HEADER := $(ROOT)/adapters/c/popverify.h

.PHONY: verify baseline commands sound-commands adapters programs prerequisites
.DELETE_ON_ERROR:

verify: programs adapters
	@$(VERIFY) --baseline $(HERE)/baseline.json
	@$(VERIFY_OCTAVE) --baseline $(HERE)/baseline-octave.json

# The known findings are failures, so exit code 1 is expected.
baseline: programs
	@$(VERIFY) --save-baseline $(HERE)/baseline.json || test $$? -eq 1
	@$(VERIFY_OCTAVE) --save-baseline $(HERE)/baseline-octave.json || test $$? -eq 1

sound-commands: SCIPY := $(filter-out odeint,$(SCIPY))
sound-commands: ARKODE_ADAPTIVE := $(filter-out SAYFY_ABURUB_6_3_4 FEHLBERG_13_7_8 $(DIRK),$(ARKODE_ADAPTIVE))
sound-commands: ARKODE_WARY := $(filter-out TRBDF2_3_3_2,$(DIRK))
sound-commands: DESOLVE := $(filter-out rk23 ode23 ode45 rk45f rk45ck rk78dp radau,$(DESOLVE))
sound-commands: GSL := $(filter-out rk2imp rk4imp,$(GSL))
sound-commands: ODEINT := $(filter-out adams-bashforth-3 bulirsch-stoer-dense rosenbrock4,$(ODEINT))
commands sound-commands: programs
	@printf '%s\n' $(call each,)

# The adapters' own tests need the same languages.
adapters: prerequisites
	RSCRIPT=$(RSCRIPT) $(PYTHON) -B $(ROOT)/adapters/tests/test_adapters.py

programs: $(PROGRAMS)

$(ROOT)/$(BUILD)/cvode: cvode_solver.c sundials_run.h stretch.h $(HEADER) | prerequisites
	$(CC) $(CPPFLAGS) $(CFLAGS) -I$(dir $(HEADER)) $< $(LDFLAGS) $(CVODE_LIBS) -lm -o $@

$(ROOT)/$(BUILD)/arkode: arkode_solver.c sundials_run.h stretch.h $(HEADER) | prerequisites
	$(CC) $(CPPFLAGS) $(CFLAGS) -I$(dir $(HEADER)) $< $(LDFLAGS) $(ARKODE_LIBS) -lm -o $@

$(ROOT)/$(BUILD)/gsl: gsl_solver.c stretch.h $(HEADER) | prerequisites
	$(CC) $(CPPFLAGS) $(CFLAGS) -I$(dir $(HEADER)) $< $(LDFLAGS) $(GSL_LIBS) -lm -o $@

$(ROOT)/$(BUILD)/odeint: odeint_solver.cpp $(HEADER) | prerequisites
	$(CXX) $(CPPFLAGS) $(CXXFLAGS) -I$(dir $(HEADER)) $< $(LDFLAGS) -o $@

prerequisites:
	@missing=; \
	need() { package=$$1; shift; "$$@" >/dev/null 2>&1 </dev/null || missing="$$missing $$package"; }; \
	need python3-scipy $(PYTHON) -c 'import scipy'; \
	need r-cran-desolve $(RSCRIPT) -e 'loadNamespace("deSolve")'; \
	need r-cran-jsonlite $(RSCRIPT) -e 'loadNamespace("jsonlite")'; \
	need octave $(OCTAVE_CLI) --version; \
	need nodejs node --version; \
	need gcc $(CC) --version; \
	need g++ $(CXX) --version; \
	need libsundials-dev $(CC) $(CPPFLAGS) -E -x c -include cvode/cvode.h -; \
	need libgsl-dev $(CC) $(CPPFLAGS) -E -x c -include gsl/gsl_odeiv2.h -; \
	need libboost-dev $(CXX) $(CPPFLAGS) -E -x c++ -include boost/numeric/odeint/version.hpp -; \
	if [ -n "$$missing" ]; then \
		echo "Some of the libraries are missing. On Debian or Ubuntu: sudo apt-get install$$missing" >&2; exit 2; \
	fi
	@mkdir -p $(ROOT)/$(BUILD)
