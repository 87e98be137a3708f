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

# Precompiled code starts sooner, but the compiler for it is a package that not every platform or package source has.
PUBLISH = dotnet publish $(CLI) $(QUIET) --output "$(INSTALL_ROOT)/lib/popverify"
install:
	$(PUBLISH) --use-current-runtime --no-self-contained -p:PublishReadyToRun=true \
		|| { echo "It could not be precompiled here. Installing the portable build, which starts more slowly."; $(PUBLISH); }
	cd "$(INSTALL_ROOT)" && mkdir -p bin && rm -f bin/popverify && \
		printf '#!/bin/sh\nexec "%s" "%s/lib/popverify/popverify.dll" "$$@"\n' "$(DOTNET)" "$$PWD" >bin/popverify && \
		chmod +x bin/popverify && echo "Installed $$PWD/bin/popverify"

peers: build
	$(MAKE) -C examples/peers POPVERIFY="$(CURDIR)/$(POPVERIFY)"

bench: build
	$(MAKE) -C benchmarks POPVERIFY="$(CURDIR)/$(POPVERIFY)"

detection: build
	$(MAKE) -C benchmarks detection POPVERIFY="$(CURDIR)/$(POPVERIFY)"

clean:
	rm -rf artifacts reports/latest reports/peers
