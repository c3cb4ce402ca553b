/* Whatever room a cap on the address space leaves, a tiled call gets its result: with helpers or without. */
#define _GNU_SOURCE
#include "../tiled_work.h"
#include <sys/resource.h>

static float pixels[200][TILED_WIDTH];
static rlim_t cap;

static void work_under_the_cap(void) {
    const struct rlimit limit = {cap, cap};
    const float exponential[3] = {1, 0, 0}, linear[2] = {1, 0};
    vImage_Buffer image = packed(pixels, sizeof pixels, TILED_WIDTH, 200);
    CHECK(!setrlimit(RLIMIT_AS, &limit));
    /* The second call gives the helpers time to start. */
    for (int call = 0; call < 2; call++)
        CHECK_OK(vImagePiecewiseGamma_PlanarF(&image, &image, exponential, -1, linear, 0, kvImageNoFlags));
    CHECK(pixels[199][999] == 2);
}

int main(void) {
    unsigned long pages;
    FILE *usage = fopen("/proc/self/statm", "r");
    CHECK(usage && fscanf(usage, "%lu", &pages) == 1 && !fclose(usage) && !setenv("VIMAGE_THREADS", "2", 1));
    for (size_t i = 0; i < 200 * TILED_WIDTH; i++) pixels[i / TILED_WIDTH][i % TILED_WIDTH] = 2;
    /* Around the room for a stack, for glibc's two sizes of heap, and for the probe's stack as well. */
    const rlim_t spare_megabytes[] = {0, 64, 128, 136};
    for (int region = 0; region < 4; region++)
        for (rlim_t spare = 0; spare <= 2400 << 10; spare += (region ? 32 : 4) << 10) {
            cap = pages * (rlim_t)sysconf(_SC_PAGESIZE) + (spare_megabytes[region] << 20) + spare;
            in_child(work_under_the_cap);
        }
    return 0;
}
