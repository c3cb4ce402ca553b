/* A plug-in that makes large calls from the hooks that HOOKS names: c for its constructor, d for its destructor. */
#include "../tiled_work.h"

static void work_if_named(char hook) {
    for (int round = 0; round < 3 && strchr(getenv("HOOKS"), hook); round++)
        tiled_work(vImagePiecewiseGamma_PlanarF, kvImageNoFlags);
}

__attribute__((constructor)) static void loading(void) { work_if_named('c'); }

__attribute__((destructor)) static void unloading(void) { work_if_named('d'); }
