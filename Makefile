# Needs the .NET SDK. docs/development.md describes each target, and what else a few of them need.

PREFIX ?= $(HOME)/.local
PACKAGES ?= artifacts/packages

CLI := src/Cli/PopVerify.Cli.csproj
POPVERIFY := artifacts/bin/PopVerify.Cli/release/popverify
QUIET := --nologo --verbosity quiet

# Not every shell expands the tilde in PREFIX=~/dir.
INSTALL_ROOT = $(PREFIX:~/%=$(HOME)/%)

# The executable finds a runtime outside the standard places only through this variable.
DOTNET := $(shell command -v dotnet)
export DOTNET_ROOT ?= $(patsubst %/,%,$(dir $(realpath $(DOTNET))))
export DOTNET_NOLOGO := 1
export DOTNET_CLI_TELEMETRY_OPTOUT := 1

# Projects that are not in the solution, and the Python files.
SOURCES = find $(wildcard adapters benchmarks examples tests) -name $(1) -not -path '*/obj/*' -not -path '*/bin/*' | sort
OTHER_PROJECTS = $(shell $(call SOURCES,'*.csproj') | grep -v '^tests/')
PYTHON_FILES = $(shell $(call SOURCES,'*.py'))

.PHONY: report build test lint baseline pack install peers bench detection clean

report: build
	$(POPVERIFY) papers --out reports/latest/papers >/dev/null || { echo "See reports/latest/papers/index.html" >&2; exit 1; }
	$(POPVERIFY) verify --baseline reports/baseline.json --out reports/latest

build:
	dotnet build $(CLI) $(QUIET)

test:
	rm -rf artifacts/test-results
	dotnet test PopVerify.sln --nologo --logger trx --results-directory artifacts/test-results \
		-- RunConfiguration.TreatNoTestsAsError=true

lint:
	dotnet format whitespace --folder --exclude artifacts --verify-no-changes
	dotnet build PopVerify.sln $(QUIET) --no-incremental -p:Lint=true
	dotnet format style PopVerify.sln --no-restore --verify-no-changes
	for project in $(OTHER_PROJECTS); do dotnet build $$project $(QUIET) --no-incremental -p:Lint=true || exit 1; done
	flake8 --max-line-length 130 $(PYTHON_FILES)
	for file in $(PYTHON_FILES); do \
		MYPYPATH=adapters/python mypy --strict --no-warn-unused-ignores --ignore-missing-imports --no-error-summary $$file || exit 1; \
	done

# The known failures make verify exit with 1.
baseline: build
	$(POPVERIFY) verify --save-baseline reports/baseline.json --out reports/latest || test $$? -eq 1

pack:
	dotnet pack PopVerify.sln $(QUIET) --output "$(PACKAGES)" $(if $(PACKAGE_VERSION),-p:PackageVersion=$(PACKAGE_VERSION))

# The tool starts soonest when it is precompiled together with its own copy of .NET. That takes packages that not every platform
# or package source has, so there are two fallbacks. Files of different builds must not mix, so each is made in an empty folder,
# and the files that the last install listed are removed.
STAGE := artifacts/install
MANIFEST := installed-files.txt
PUBLISH = rm -rf $(STAGE) && dotnet publish $(CLI) $(QUIET) --output $(STAGE)
PRECOMPILE = $(PUBLISH) --use-current-runtime -p:PublishReadyToRun=true -p:DisableTransitiveFrameworkReferenceDownloads=true
install:
	@echo "Precompiling, which takes a minute or two."
	@{ $(PRECOMPILE) --self-contained -p:PublishReadyToRunComposite=true; } \
		|| { echo "It could not be precompiled together with .NET. Trying without."; $(PRECOMPILE) --no-self-contained; } \
		|| { echo "It could not be precompiled here. Installing the portable build, which starts more slowly."; $(PUBLISH); }
	cd $(STAGE) && find . -type f >$(MANIFEST)
	mkdir -p "$(INSTALL_ROOT)/bin" "$(INSTALL_ROOT)/lib/popverify"
	cd "$(INSTALL_ROOT)/lib/popverify" && if [ -f $(MANIFEST) ]; then xargs rm -f <$(MANIFEST); fi
	cp -Rf $(STAGE)/. "$(INSTALL_ROOT)/lib/popverify"
	@cd "$(INSTALL_ROOT)" && rm -f bin/popverify && tool="$$PWD/lib/popverify/popverify" && \
		if [ -e "$(CURDIR)/$(STAGE)/popverify.r2r.dll" ]; then run="\"$$tool\""; else run="\"$(DOTNET)\" \"$$tool.dll\""; fi && \
		printf '#!/bin/sh\nexec %s "$$@"\n' "$$run" >bin/popverify && \
		chmod +x bin/popverify && echo "Installed $$PWD/bin/popverify"

peers: build
	$(MAKE) -C examples/peers POPVERIFY="$(CURDIR)/$(POPVERIFY)"

bench: build
	$(MAKE) -C benchmarks POPVERIFY="$(CURDIR)/$(POPVERIFY)"

detection: build
	$(MAKE) -C benchmarks detection POPVERIFY="$(CURDIR)/$(POPVERIFY)"

clean:
	rm -rf artifacts reports/latest reports/peers reports/bench
