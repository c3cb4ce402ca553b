CARGO ?= cargo
TARGET_DIR := $(abspath $(or $(CARGO_TARGET_DIR),target))
RELEASE := $(TARGET_DIR)/release

LEVELS ?= $(if $(filter aarch64 arm64,$(shell uname -m)),neon,avx512 avx2 sse4.2 sse2)
# $(call at_each_level,COMMANDS). The library would run a level that the CPU lacks as the best one below it.
at_each_level = set -e; for level in $(LEVELS); do \
    export VIMAGE_SIMD=$$level; chosen=$$($(CARGO) run --quiet --release --example simd-level); \
    if [ $$chosen = $$level ]; then $(1); else echo "$$level: skipped, as this CPU lacks it"; fi; \
done
C_SUITE = $(CARGO) test --quiet --release --test c_suite

PREFIX ?= /usr/local
# Relative to PREFIX.
LIBDIR ?= lib
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
WINDOWS := x86_64-pc-windows-gnu
ARM64 := aarch64-unknown-linux-gnu
# Cargo locks its folder, so builds for other targets need their own to run beside the native ones.
CROSS_DIR ?= $(TARGET_DIR)
CARGO_FOR = CARGO_TARGET_DIR=$(CROSS_DIR) tools/cargo-for
QEMU := qemu-aarch64 -L /usr/aarch64-linux-gnu
DIST := $(TARGET_DIR)/dist
# A command that runs its arguments where Swift is installed, if that is not here.
SWIFT_RUNNER ?=
SWIFT_PREFIX := $(TARGET_DIR)/swift/installed
WITH_SWIFT = PKG_CONFIG_PATH=$(SWIFT_PREFIX)/lib/pkgconfig LD_LIBRARY_PATH=$(SWIFT_PREFIX)/lib $(SWIFT_RUNNER)

.PHONY: all windows arm64 header install uninstall dist dist-linux dist-windows dist-arm64 porting-report record compare
.PHONY: test test-install test-windows test-arm64 test-huge test-valgrind test-profiles test-clients test-record fuzz fuzz-profiles accuracy demo bench bench-all bench-peers bench-arm64 clean
.PHONY: test-bindings test-releases install-for-swift test-swift bench-swift

# libvimage-apple is for ELF systems, and a Mac has Apple's own names.
all:
	$(CARGO) build --release
	$(if $(filter Linux,$(shell uname -s)),@$(MAKE) --silent $(RELEASE)/libvimage-apple.so)

$(RELEASE)/libvimage-apple.so: $(RELEASE)/libvimage.so packaging/apple-names.c packaging/build-apple-names packaging/vimage.def
	CC="$(CC)" packaging/build-apple-names linux $< $@

windows:
	$(CARGO_FOR) $(WINDOWS) build --release
	CC=x86_64-w64-mingw32-gcc packaging/build-apple-names windows $(CROSS_DIR)/$(WINDOWS)/release

arm64:
	$(CARGO_FOR) $(ARM64) build --release

# Under sudo, Cargo may be out of reach, so what `make` built is installed as it is.
install: $(if $(SUDO_USER),,all)
	CC="$(CC)" packaging/install add linux $(VERSION) "$(DESTDIR)$(PREFIX)" $(LIBDIR) $(RELEASE)

uninstall:
	packaging/install remove linux $(VERSION) "$(DESTDIR)$(PREFIX)" $(LIBDIR)

# $(call archive,PLATFORM,NAME,BUILD_DIRECTORY,COMMAND)
archive = rm -rf $(DIST)/vimage-$(VERSION)-$(2)* && \
    packaging/install add $(1) $(VERSION) $(DIST)/vimage-$(VERSION)-$(2) lib $(3) && \
    cd $(DIST) && name=vimage-$(VERSION)-$(2) && $(4) && rm -r $$name
TAR = tar --owner=0 --group=0 -czf $$name.tar.gz $$name
if_installed = $(if $(shell command -v $(1)),$(2),$(warning $(2) is skipped: it needs $(1)))

# One archive for this machine, and one for each other platform whose C compiler is installed.
dist: dist-linux
	@$(MAKE) --no-print-directory all $(call if_installed,x86_64-w64-mingw32-gcc,dist-windows) \
	    $(call if_installed,aarch64-linux-gnu-gcc,dist-arm64)
	@ls $(DIST)/*

dist-linux: all
	$(call archive,linux,$(shell uname -m)-linux,$(RELEASE),$(TAR))

dist-arm64: arm64
	export CC=aarch64-linux-gnu-gcc; $(call archive,linux,aarch64-linux,$(CROSS_DIR)/$(ARM64)/release,$(TAR))

dist-windows: windows
	export CC=x86_64-w64-mingw32-gcc; $(call archive,windows,x86_64-windows,$(CROSS_DIR)/$(WINDOWS)/release,zip -qr $$name.zip $$name)

porting-report:
	@python3 tools/porting_report.py "$(or $(BINARY),$(error Usage: make porting-report BINARY=binary-or-folder))"

# LIBRARY names another vImage. On macOS it is Accelerate by default.
RECORD ?= $(TARGET_DIR)/vimage.record
record:
	$(CARGO) run --quiet --release --example record -- record "$(RECORD)" $(if $(LIBRARY),"$(abspath $(LIBRARY))")

compare:
	@$(CARGO) run --quiet --release --example record -- compare "$(RECORD)"

# The digest is of the calls in a record by version 0.2.0. If a corrected reference changes it, see tools/record/corrected.txt.
test-record: all
	$(MAKE) --no-print-directory record LIBRARY=$(RELEASE)/libvimage.so
	tail -n +2 "$(RECORD)" | cut -d' ' -f1-3 | sha256sum | grep 34ac70c2d24b3e6633bb7cda9bb5f4e700acb53b8d967432a9a27186e21cb712
	$(MAKE) --no-print-directory compare | grep ' the same, 0 different, 0 missing$$'

header:
	$(CARGO) run --quiet --package vimage-header

test: all
	$(CARGO) test --quiet --package vimage-header
	@$(call at_each_level,echo "VIMAGE_SIMD=$$level"; $(CARGO) test --quiet --release --test abi)
	VIMAGE_C_LEVELS="$(LEVELS) scalar" $(C_SUITE) --test layers
	c-tests/loader/run $(RELEASE) $(TARGET_DIR)/c-tests/loader

test-huge:
	$(CARGO) test --release --test abi -- --ignored

# Valgrind has no AVX-512, so this checks AVX2.
test-valgrind: all
	VIMAGE_C_RUNNER="valgrind --quiet --error-exitcode=1 --leak-check=full --suppressions=c-tests/valgrind.supp" \
	    $(C_SUITE) program

# Needs Little CMS, and profiles such as those of Debian's colord-data, icc-profiles-free and libgs-common.
PROFILES ?= /usr/share/color/icc
test-profiles: all
	set -e; for name in flawed written little_cms; do \
	    $(CC) -std=c99 -O1 -Wall -Wextra -Werror -DVIMAGE_COREGRAPHICS -Iinclude c-tests/profiles/$$name.c \
	        -o $(TARGET_DIR)/profiles-$$name -L$(RELEASE) -Wl,-rpath,$(RELEASE) -lvimage -llcms2 -lm; \
	done
	$(TARGET_DIR)/profiles-flawed
	$(TARGET_DIR)/profiles-written
	find $(PROFILES) -iname '*.ic[cm]' -exec $(TARGET_DIR)/profiles-little_cms {} +

# Needs clang and GoogleTest.
test-clients: all
	c-tests/clients/run $(RELEASE) $(TARGET_DIR)/c-tests/clients

# Needs Python.
test-bindings: all
	c-tests/bindings/run $(RELEASE) $(TARGET_DIR)/c-tests/bindings

# Needs the git history, and xz.
test-releases: all
	c-tests/releases/run $(RELEASE) $(TARGET_DIR)/c-tests/releases
	xz --decompress --stdout c-tests/releases/0.2.0.record.xz >$(TARGET_DIR)/0.2.0.record
	$(MAKE) --no-print-directory compare RECORD=$(TARGET_DIR)/0.2.0.record | c-tests/releases/check-comparison

test-install: all
	c-tests/consumer/run

install-for-swift: all
	CC="$(CC)" packaging/install add linux $(VERSION) $(SWIFT_PREFIX) lib $(RELEASE)

test-swift: install-for-swift
	$(WITH_SWIFT) swift test
	$(WITH_SWIFT) swift/Tests/consumer/run
	$(WITH_SWIFT) env -C tools python3 -m unittest test_porting_report.Swift

test-windows: windows
	c-tests/wine/run $(CROSS_DIR)/$(WINDOWS)/release $(TARGET_DIR)/c-tests-windows

EMULATED ?= 1
# The C suite uses the library that the Rust tests were built with, as a plain build would compile it again.
test-arm64:
	$(if $(EMULATED),VIMAGE_TEST_EMULATED=1) CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="$(QEMU)" \
	    $(CARGO_FOR) $(ARM64) test --quiet --release --test abi
	VIMAGE_C_TARGET=$(ARM64) VIMAGE_C_LIBRARY=$(CROSS_DIR)/$(ARM64)/release/deps VIMAGE_C_RUNNER="$(QEMU)" $(C_SUITE)
	CC=aarch64-linux-gnu-gcc RUNNER="$(QEMU)" c-tests/bindings/run $(CROSS_DIR)/$(ARM64)/release/deps $(TARGET_DIR)/c-tests/bindings-arm64

accuracy:
	@echo "Worst error of pow in ULP, over all 2^32 floats"
	@$(call at_each_level,$(CARGO) test --quiet --release --test accuracy)

# Needs a nightly toolchain and cargo-fuzz.
FUZZ_SECONDS ?= 1200
fuzz:
	$(CARGO) +nightly fuzz run --codegen-units 16 exports -- -max_total_time=$(FUZZ_SECONDS) -max_len=128 -len_control=0

# It starts from the small profiles in PROFILES, and from any that are already in its corpus.
fuzz-profiles:
	mkdir -p fuzz/corpus/profiles
	find $(PROFILES) c-tests/profiles -iname '*.ic[cm]' -size -64k -exec cp {} fuzz/corpus/profiles \;
	$(CARGO) +nightly fuzz run --codegen-units 16 profiles -- -max_total_time=$(FUZZ_SECONDS) -max_len=65536

demo:
	$(CARGO) run --release --package vimage-demo -- $(TARGET_DIR)/demo.png $(if $(IMAGE),"$(IMAGE)")

# ONLY=text selects the benchmarks whose name contains the text.
bench:
	$(CARGO) bench --package vimage-benches --bench functions -- $(ONLY)

bench-all:
	@$(CARGO) bench --quiet --package vimage-benches --bench all -- $(ONLY)

bench-peers: all
	$(MAKE) --no-print-directory -C benches/peers LIB=$(RELEASE) OUT=$(TARGET_DIR)/peers

bench-arm64:
	$(CARGO_FOR) $(ARM64) build --release --lib --example count-every-function
	$(MAKE) --no-print-directory -C benches/arm64 LIB=$(CROSS_DIR)/$(ARM64)/release OUT=$(TARGET_DIR)/bench-arm64

bench-swift: install-for-swift
	$(WITH_SWIFT) swift run --configuration release --package-path benches/swift

clean:
	$(CARGO) clean
