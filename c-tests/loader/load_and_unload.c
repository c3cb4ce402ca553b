/* Loads and unloads the plug-in that is named. No thread may be left to run in its unmapped code. */
#define _GNU_SOURCE
#include "../tiled_work.h"
#include <dlfcn.h>

int main(int count, char **arguments) {
    CHECK(count == 2 && !setenv("VIMAGE_THREADS", "3", 1));
    for (int round = 0; round < 2; round++) {
        void *plugin = dlopen(arguments[1], RTLD_NOW);
        CHECK(plugin && !dlclose(plugin));
    }
    for (int waits = 0; waits < 1000 && thread_count() > 1; waits++) usleep(10000);
    CHECK(thread_count() == 1);
    return 0;
}
