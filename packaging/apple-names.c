/* libvimage-apple on Linux: libvimage's functions and variables under Apple's own names.
 *
 * ELF cannot forward a symbol to another library as a Windows DLL can. So each function is a jump through a pointer,
 * and each variable is a copy. The constructor fills in both. `build-apple-names` writes names.h, which lists them. */
#define VIMAGE_COREGRAPHICS
#include <Accelerate/Accelerate.h>
#include <dlfcn.h>

#if defined(__x86_64__)
#define JUMP(pointer) "endbr64\n jmp *" pointer "(%rip)\n"
#elif defined(__aarch64__)
#define JUMP(pointer) "hint 34\n adrp x16, " pointer "\n ldr x16, [x16, :lo12:" pointer "]\n br x16\n"
#else
#error "libvimage-apple has no jump for this processor."
#endif

/* `name` is Apple's, as a string since the headers make it a macro. `own` is libvimage's. */
#define FUNCTION(name, own)                                                        \
    __attribute__((used)) static void *target_##own __asm__("target_" #own);      \
    __asm__(".pushsection .text\n .globl " name "\n .type " name ", %function\n"  \
            ".p2align 4\n" name ":\n" JUMP("target_" #own) ".size " name ", . - " name "\n .popsection");
/* A program or another library may have its own instance of the exported variable, so this library's has a second name. */
#define VARIABLE(name, own)                                                        \
    __attribute__((aligned(8))) char exported_##own[sizeof own] __asm__(name) = {0}; \
    extern char local_##own[sizeof own] __attribute__((alias(name), visibility("hidden")));
#include "names.h"
#undef FUNCTION
#undef VARIABLE

static void *find(void *library, const char *name) {
    void *address = dlsym(library, name);
    if (!address) fprintf(stderr, "libvimage-apple needs the libvimage of its own release: %s\n", dlerror()), abort();
    return address;
}

/* An instance that libvimage supplied has the value already, and may be read-only. */
static void copy(void *variable, const void *value, size_t bytes) {
    if (memcmp(variable, value, bytes)) memcpy(variable, value, bytes);
}

__attribute__((constructor)) static void forward_names(void) {
    void *library = dlopen(LIBVIMAGE, RTLD_LAZY);
#define FUNCTION(name, own) target_##own = find(library, #own);
#define VARIABLE(name, own) copy(local_##own, find(library, #own), sizeof own), copy(exported_##own, local_##own, sizeof own);
#include "names.h"
    dlclose(library);
}
