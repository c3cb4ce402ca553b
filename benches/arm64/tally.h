// What the counting program and the QEMU plug-in agree on.
#pragma once

#include <stdint.h>

// No kernel has this call. Its argument points to a uint64_t, which gets the instructions so far.
enum { TALLY_SYSCALL = 0x7A11 };
