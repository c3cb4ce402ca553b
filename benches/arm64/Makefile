# Counts the instructions of the ARM64 build and its peers under QEMU, on Debian. The top Makefile drives it.

OUT ?= $(abspath ../../target/bench-arm64)
LIB ?= $(abspath ../../target/aarch64-unknown-linux-gnu/release)
PACKAGES = libyuv-dev libyuv0 libsleef3 libjpeg62-turbo
PEERS = $(OUT)/peers/usr/lib/aarch64-linux-gnu
SOURCES = $(wildcard *.cpp)
# Lists of its own keep the system's package state as it is.
APT = apt-get -qq -o Dir::State::Lists=$(OUT)/apt -o Dir::Cache=$(OUT)/apt -o Dir::State::status=/dev/null \
    -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User=$(shell id -un)
QEMU = qemu-aarch64 -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH=$(LIB):$(PEERS) -plugin $(OUT)/plugin.so

# With ONLY=text, runs the rows that contain the text and leaves the documentation alone.
.PHONY: run
run: $(OUT)/count $(OUT)/plugin.so
	$(QEMU) $(OUT)/count "$(ONLY)" >$(OUT)/neon.jsonl
	$(if $(ONLY),,python3 ../report.py ../../docs $(OUT)/neon.jsonl)
	$(QEMU) $(LIB)/examples/count-every-function "$(ONLY)" $(if $(ONLY),,>../../docs/performance/neon-functions.csv)

$(OUT)/fetched:
	mkdir -p $(OUT)/apt/partial
	$(APT) update
	cd $(OUT) && $(APT) download $(PACKAGES) && for package in *.deb; do dpkg -x $$package peers; done
	touch $@

$(OUT)/plugin.so: plugin.c tally.h | $(OUT)/fetched
	$(CC) -std=c2x -O2 -Wall -Wextra -shared -fPIC $< -o $@

$(OUT)/count: $(SOURCES) $(wildcard *.h *.hpp ../peers/vector_curves.hpp) | $(OUT)/fetched
	aarch64-linux-gnu-g++ -std=c++20 -O2 -Wall -Wextra -DVIMAGE_COREGRAPHICS -I../../include -isystem $(OUT)/peers/usr/include $(SOURCES) \
	    -o $@ -L$(LIB) -L$(PEERS) -Wl,-rpath-link,$(PEERS) -lvimage -lyuv -l:libsleef.so.3
