# Builds and runs the comparison with other libraries, on x86-64 Debian. The top Makefile drives it.

OUT ?= $(abspath ../../target/peers)
LIB ?= $(abspath ../../target/release)
IPP_VERSION = 2026.1.0
PACKAGES = libsleef-dev libyuv-dev libopencv-imgproc-dev liblcms2-dev libswscale-dev libzimg-dev

IPP = $(OUT)/ipp
CXXFLAGS = -std=c++20 -O2 -Wall -Wextra -Wno-missing-field-initializers \
    -DVIMAGE_COREGRAPHICS -I../../include -isystem $(IPP)/include -isystem /usr/include/opencv4
VECTORISE = -O3 -fno-trapping-math -Wno-ignored-qualifiers
LIBRARIES = -L$(LIB) -lvimage -L$(IPP)/lib $(foreach part,cc cv i s vm core,-l:libipp$(part).so.12) \
    -L$(OUT)/free -lvimage_peer_crates -lopencv_imgproc -lopencv_core -lsleef -lyuv -llcms2 -lswscale -lzimg -lmvec -lm
OBJECTS = $(patsubst %.cpp,$(OUT)/%.o,$(filter-out vector_curves.cpp,$(wildcard *.cpp))) $(OUT)/avx2.o $(OUT)/avx512.o
CRATES = $(OUT)/free/libvimage_peer_crates.so $(OUT)/capped/libvimage_peer_crates.so
INPUTS = $(wildcard *.hpp) | $(OUT)/fetched
compare = LD_LIBRARY_PATH=$(LIB):$(IPP)/lib:$(OUT)/$(1) $(OUT)/compare "$(ONLY)"
# The program caps the other peers itself when it sees VIMAGE_SIMD.
CAP = VIMAGE_SIMD=avx2 OPENCV_CPU_DISABLE=AVX512F,AVX512-SKX GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX512F,-AVX512VL

# `free` lets everyone use the whole CPU. `capped` holds everyone to AVX2, which without AVX-512 is the same.
RUNS ?= free $(if $(shell grep -m1 -o avx512f /proc/cpuinfo),capped)

# With ONLY=text, runs the rows that contain the text and leaves the documentation alone.
.PHONY: run free capped
.NOTPARALLEL:
run: $(RUNS)
	$(if $(ONLY),,python3 ../report.py ../../docs $(RUNS:%=$(OUT)/%.jsonl))

free: $(OUT)/compare
	env -u VIMAGE_SIMD $(call compare,free) >$(OUT)/free.jsonl

capped: $(OUT)/compare
	$(CAP) $(call compare,capped) >$(OUT)/capped.jsonl

$(OUT)/fetched: Makefile
	dpkg -s $(PACKAGES) >/dev/null 2>&1 || \
	    $(if $(filter 0,$(shell id -u)),,sudo) sh -c 'apt-get update && apt-get install -y $(PACKAGES)'
	mkdir -p $(IPP)
	python3 -m pip download --quiet --no-deps --dest $(IPP) ipp==$(IPP_VERSION) ipp-include==$(IPP_VERSION)
	cd $(IPP) && for wheel in *.whl; do python3 -m zipfile -e $$wheel .; done
	cd $(IPP) && ln -sfn ipp-*.data/data/lib lib && ln -sfn ipp_include-*.data/data/include include
	# IPP's dispatcher opens its per-CPU libraries under names that the wheel lacks.
	cd $(IPP)/lib && for library in *.so.12; do ln -sf $$library $$library.1; done
	touch $@

# Some of the crates keep their AVX-512 code behind features that a stable compiler would refuse.
$(CRATES): $(OUT)/%/libvimage_peer_crates.so: $(wildcard crates/Cargo.* crates/src/*.rs)
	RUSTC_BOOTSTRAP=1 cargo build --release --manifest-path crates/Cargo.toml --target-dir $(OUT) \
	    $(if $(filter free,$*),--features avx512)
	install -D $(OUT)/release/$(@F) $@

$(OUT)/compare: $(OBJECTS) $(CRATES)
	$(CXX) $(OBJECTS) -o $@ $(LIBRARIES)

$(OUT)/%.o: %.cpp $(INPUTS)
	$(CXX) $(CXXFLAGS) -c $< -o $@

$(OUT)/avx2.o: vector_curves.cpp $(INPUTS)
	$(CXX) $(CXXFLAGS) $(VECTORISE) -march=x86-64-v3 -c $< -o $@

$(OUT)/avx512.o: vector_curves.cpp $(INPUTS)
	$(CXX) $(CXXFLAGS) $(VECTORISE) -march=x86-64-v4 -mprefer-vector-width=512 -c $< -o $@
