CARGO ?= cargo
TARGET_DIR := $(abspath $(or $(CARGO_TARGET_DIR),target))
RELEASE := $(TARGET_DIR)/release

# A level that the CPU lacks falls back to the best one below it.
LEVELS ?= $(if $(filter aarch64 arm64,$(shell uname -m)),neon,avx512 avx2 sse4.2 sse2) scalar
C_TESTS = $(MAKE) --no-print-directory -C c-tests
NATIVE_C_TESTS = $(C_TESTS) LIB=$(RELEASE) OUT=$(TARGET_DIR)/c-tests

.PHONY: all header test accuracy demo bench bench-peers clean

all:
	$(CARGO) build --release

header:
	$(CARGO) run --quiet --package vimage-header

test: all
	$(CARGO) test --quiet --package vimage-header
	$(NATIVE_C_TESTS) headers
	@set -e; for level in $(LEVELS); do \
	    echo "VIMAGE_SIMD=$$level"; export VIMAGE_SIMD=$$level; \
	    $(CARGO) test --quiet --release; \
	    $(NATIVE_C_TESTS) run; \
	done

accuracy:
	@echo "Worst error of pow in ULP, over all 2^32 floats"
	@set -e; for level in $(LEVELS); do VIMAGE_SIMD=$$level $(CARGO) test --quiet --release --test accuracy; done

demo:
	$(CARGO) run --release --package vimage-demo -- $(TARGET_DIR)/demo.png $(if $(IMAGE),"$(IMAGE)")

# ONLY=text selects the benchmarks whose name contains the text.
bench:
	$(CARGO) bench --package vimage-benches --bench functions -- $(ONLY)

bench-peers: all
	$(MAKE) --no-print-directory -C benches/peers LIB=$(RELEASE) OUT=$(TARGET_DIR)/peers

clean:
	$(CARGO) clean
