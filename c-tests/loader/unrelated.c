/* Calls nothing of a preloaded library. */
#define _GNU_SOURCE
#include "../tiled_work.h"
#include <dlfcn.h>

int main(void) {
    CHECK(dlsym(RTLD_DEFAULT, "vimage_version") && thread_count() == 1);
    return 0;
}
