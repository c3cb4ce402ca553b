// A plug-in for QEMU's user mode. It tallies the instructions that one guest thread executes, and
// answers the made-up system call in tally.h with the total.
#include "tally.h"

#include <stddef.h>

// From version 1 of QEMU's plug-in interface, for which Debian has no header.
typedef uint64_t PluginId;
struct Block;
enum { ADD_U64 = 0 };
size_t qemu_plugin_tb_n_insns(const struct Block *);
void qemu_plugin_register_vcpu_tb_exec_inline(struct Block *, int operation, void *target, uint64_t operand);
void qemu_plugin_register_vcpu_tb_trans_cb(PluginId, void (*)(PluginId, struct Block *));
// QEMU passes seven more arguments to the callback, which this one has no use for.
void qemu_plugin_register_vcpu_syscall_cb(PluginId, void (*)(PluginId, unsigned cpu, int64_t call, uint64_t argument));

int qemu_plugin_version = 1;

static uint64_t executed;

static void instrument(PluginId, struct Block *block) {
    qemu_plugin_register_vcpu_tb_exec_inline(block, ADD_U64, &executed, qemu_plugin_tb_n_insns(block));
}

// Guest and host share an address space, so the argument is a pointer here too.
static void answer(PluginId, unsigned, int64_t call, uint64_t argument) {
    if (call == TALLY_SYSCALL) *(uint64_t *)argument = executed;
}

int qemu_plugin_install(PluginId id, const void *, int, char **) {
    qemu_plugin_register_vcpu_tb_trans_cb(id, instrument);
    qemu_plugin_register_vcpu_syscall_cb(id, answer);
    return 0;
}
