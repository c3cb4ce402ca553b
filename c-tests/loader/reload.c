/* Loads the library that is named, tiles and unloads it, again and again. */
#define _GNU_SOURCE
#include "../tiled_work.h"
#include <dlfcn.h>

int main(int count, char **arguments) {
    CHECK(count == 2 && !setenv("VIMAGE_THREADS", "3", 1));
    for (int round = 0; round < 30; round++) {
        void *library = dlopen(arguments[1], RTLD_NOW);
        CHECK(library);
        GammaCall gamma;
        *(void **)&gamma = dlsym(library, "vImagePiecewiseGamma_PlanarF");
        CHECK(gamma);
        tiled_work(gamma, kvImageNoFlags);
        CHECK(!dlclose(library));
    }
    CHECK(thread_count() == 3);
    return 0;
}
