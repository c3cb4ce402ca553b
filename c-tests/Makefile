# Builds the C and C++ tests against the library in LIB, and runs them. The top Makefile drives it.

OUT ?= ../target/c-tests
LIB ?= ../target/release
# A command to run each test under, such as an emulator.
RUN ?=
EXE ?=
WARNINGS = -Wall -Wextra -pedantic -Werror
LINK ?= -L$(LIB) -Wl,-rpath,$(abspath $(LIB)) -lvimage -lm -ldl -pthread

# The tests in native/ change limits and fork among threads. QEMU 7 aborts on that, and to valgrind
# the memory of the threads that a child does not inherit is a leak.
SOURCES ?= $(wildcard *.c *.cpp linux/*.c $(if $(RUN),,native/*.c))
TESTS = $(addsuffix $(EXE),$(addprefix $(OUT)/,$(basename $(SOURCES)) readme))
HEADERS = $(wildcard ../include/*/*.h)
INPUTS = $(HEADERS) $(filter %.a %.lib,$(LINK)) $(wildcard *.h ../include/*/*.hpp)

.PHONY: run headers
run: $(TESTS)
	@failed=0; for test in $(TESTS); do \
	    $(RUN) $$test >/dev/null || { echo "FAILED: $$test"; failed=$$((failed + 1)); }; \
	done; echo "C: $$(($(words $(TESTS)) - failed)) passed, $$failed failed"; [ $$failed = 0 ]

# Each header stands alone in each language.
headers:
	@set -e; for header in $(HEADERS:../include/%=%); do \
	    for compile in "$(CC) -xc -std=c99" "$(CC) -xc -std=c11" "$(CXX) -xc++ -std=c++17"; do \
	        printf '#include <%s>\nvImage_Buffer buffer;\n' $$header | $$compile $(WARNINGS) -I../include -fsyntax-only -; \
	    done; \
	done

$(OUT)/%$(EXE): %.c $(INPUTS)
	@mkdir -p $(@D)
	@$(CC) -std=c99 -O1 -g $(WARNINGS) -I../include $< -o $@ $(LINK)

$(OUT)/%$(EXE): %.cpp $(INPUTS)
	@mkdir -p $(@D)
	@$(CXX) -std=c++17 -O1 -g $(WARNINGS) -I../include $< -o $@ $(LINK)

$(OUT)/readme$(EXE): ../README.md $(INPUTS)
	@mkdir -p $(@D)
	@sed -n '/^```c$$/,/^```$$/{/```/!p}' $< | $(CC) -xc -std=c99 $(WARNINGS) -I../include - -xnone -o $@ $(LINK)
