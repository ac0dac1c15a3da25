GOLANGCI_LINT_VERSION := v2.15.0
GOLANGCI_LINT := bin/golangci-lint-$(GOLANGCI_LINT_VERSION)/golangci-lint

VERSION ?= $(shell sh scripts/version)
LDFLAGS_VERSION = -X github.com/hato-epi/hato/internal/runner.stampedVersion=$(VERSION)

# PROJ and DuckDB are C and C++ libraries.
export CGO_ENABLED := 1

# The Debian packages for what this machine lacks, however the rest was installed.
MISSING_PACKAGES = $(shell \
	command -v $(firstword $(CC)) >/dev/null && command -v $(firstword $(CXX)) >/dev/null || echo build-essential; \
	command -v pkg-config >/dev/null || echo pkg-config; \
	pkg-config --exists proj 2>/dev/null || echo libproj-dev)

# The tests open maps with GDAL and the report with Chromium.
MISSING_TEST_PACKAGES = $(shell \
	command -v gdalinfo >/dev/null || echo gdal-bin; \
	command -v chromium >/dev/null || echo chromium)

MISSING_CLUSTER_PACKAGES = $(shell PATH=$$PATH:/usr/sbin:/sbin; \
	command -v slurmctld >/dev/null || echo slurmctld; \
	command -v slurmd >/dev/null || echo slurmd; \
	command -v sbatch >/dev/null || echo slurm-client; \
	command -v munged >/dev/null || echo munge; \
	command -v ip >/dev/null || echo iproute2)

# Property tests repeat from run to run, unless another seed is given.
export RAPID_SEED ?= 1

.PHONY: build demo dist bench test test-cluster test-install compat lint setup

build: setup
	go build -ldflags "$(LDFLAGS_VERSION)" -o bin/hato ./cmd/hato

demo: build
	test -f demo/hato.toml || bin/hato init demo
	bin/hato run demo/hato.toml

test: setup
	@sh scripts/install-packages $(MISSING_TEST_PACKAGES)
	go test -timeout 20m ./...

test-cluster: setup
	@sh scripts/install-packages $(MISSING_CLUSTER_PACKAGES)
	go test -c -o bin/hato.test ./cmd/hato
	sh scripts/with-slurm bin/hato.test -test.run TestOnSlurm -test.v -test.timeout 5m

dist: setup
	@command -v dpkg-shlibdeps >/dev/null || sh scripts/install-packages dpkg-dev
	sh scripts/dist $(VERSION) "$(LDFLAGS_VERSION)"

test-install: dist
	sh scripts/test-install

bench: build
	@test -x /usr/bin/time || sh scripts/install-packages time
	sh scripts/bench

compat: setup
	bash scripts/compat

lint: setup $(GOLANGCI_LINT)
	$(GOLANGCI_LINT) run ./...

setup:
	@command -v go >/dev/null || { \
		echo "Go is not on the PATH. Install Go $$(sed -n 's/^go //p' go.mod) or later from https://go.dev/dl/, then run make again." >&2; \
		exit 1; }
	@sh scripts/install-packages $(MISSING_PACKAGES)

$(GOLANGCI_LINT): | setup
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_LINT_VERSION)
