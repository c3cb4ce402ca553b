/* Under a cap on the address space, work that needs more memory is refused and the rest goes on. */
#define _GNU_SOURCE
#include "../tiled_work.h"
#include <sys/resource.h>
#include <unistd.h>

enum { SIDE = 4096, SPARE_BYTES = 256 << 10 };
static uint8_t pixels[SIDE][SIDE];

int main(void) {
    const float exponential[3] = {1, 0, 0}, linear[2] = {1, 0};
    const int16_t one = 1;
    vImage_Buffer image = packed(pixels, sizeof pixels, SIDE, SIDE), fresh;
    vImage_Buffer strip = {pixels[1], 1, sizeof pixels - SIDE, 0}, corner = {pixels, 2, 2, SIDE}, floats = {pixels, 2, 2, SIDE};
    unsigned long pages;
    FILE *usage = fopen("/proc/self/statm", "r");
    CHECK(usage && fscanf(usage, "%lu", &pages) == 1 && !fclose(usage) && !setenv("VIMAGE_THREADS", "4", 1));
    struct rlimit cap;
    cap.rlim_cur = cap.rlim_max = pages * (unsigned long)sysconf(_SC_PAGESIZE) + SPARE_BYTES;
    CHECK(!setrlimit(RLIMIT_AS, &cap));
    memset(pixels, 64, sizeof pixels);
    pixels[0][0] = 0;

    const vImage_Error refusals[] = {
        vImageBuffer_Init(&fresh, SIDE, SIDE, 8, kvImageNoFlags),
        vImageBoxConvolve_Planar8(&image, &image, NULL, 0, 0, 3, 3, 0, kvImageEdgeExtend),
        vImageRotate90_Planar8(&image, &image, 1, 0, kvImageNoFlags),
        vImageScale_Planar8(&corner, &strip, NULL, kvImageNoFlags),
        vImageEqualization_PlanarF(&floats, &floats, NULL, 1 << 24, 0, 1, kvImageNoFlags),
        vImageRichardsonLucyDeConvolve_Planar8(&image, &corner, NULL, 0, 0, &one, NULL, 1, 1, 0, 0, 1, 0, 0, 1, kvImageEdgeExtend),
    };
    for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++) CHECK(refusals[i] == kvImageMemoryAllocationError);
    for (size_t i = 0; i < sizeof pixels; i++) CHECK(pixels[i / SIDE][i % SIDE] == (i ? 64 : 0));

    /* There is no room for a thread's stack either. */
    CHECK_OK(vImagePiecewiseGamma_Planar8(&image, &image, exponential, 0.5f, linear, 0, kvImageNoFlags));
    CHECK(pixels[SIDE - 1][SIDE - 1] == 128 && thread_count() == 1);
    return 0;
}
