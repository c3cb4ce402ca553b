/* Buffers that the caller frees, the library's own functions, and the host's floating-point mode. */
#include "tiled_work.h"
#include <fenv.h>

static void buffers_are_freed_with_free(void) {
    vImage_Buffer image;
    CHECK_OK(vImageBuffer_Init(&image, TILED_HEIGHT, TILED_WIDTH, 32, kvImageNoFlags));
    CHECK((uintptr_t)image.data % 16 == 0 && image.rowBytes >= 4 * TILED_WIDTH);
    cube_root(vImagePiecewiseGamma_PlanarF, &image, kvImageNoFlags);
    free(image.data);
    /* The export itself, which on Windows the header otherwise wraps. */
    CHECK_OK((vImageBuffer_Init)(&image, 5, 10, 8, kvImageNoFlags));
    free(image.data);
}

static void the_level_is_capped(void) {
    const char *cap = getenv("VIMAGE_SIMD"), *level = vimage_simd_level();
    CHECK(strstr("scalar sse2 sse4.2 avx2 avx512 neon", level));
    if (cap && !strcmp(cap, "scalar")) CHECK(!strcmp(level, "scalar"));
    if (cap && !strcmp(cap, "avx2")) CHECK(strcmp(level, "avx512"));
    CHECK(strchr(vimage_version(), '.'));
}

static void the_rounding_mode_is_neither_used_nor_changed(void) {
    const float exponential[3] = {1, 0, 0}, linear[2] = {1, 0};
    float in[1] = {0.501f};
    Pixel_8 out[1];
    vImage_Buffer src = ROW(in, 1), dest = ROW(out, 1);
    CHECK(!fesetround(FE_DOWNWARD));
    CHECK_OK(vImagePiecewiseGamma_PlanarFtoPlanar8(&src, &dest, exponential, 1, linear, 0, kvImageNoFlags));
    CHECK(out[0] == 128 && fegetround() == FE_DOWNWARD);
    CHECK(!fesetround(FE_TONEAREST));
}

/* Without the package vimage-apple, these names are the program's. */
typedef struct {
    float Boolean, CFRelease;
} CGFloat, Boolean, OSType, CGSize, vImage_CGImageFormat, Point, Size;

int main(void) {
    buffers_are_freed_with_free();
    the_level_is_capped();
    the_rounding_mode_is_neither_used_nor_changed();
    return 0;
}
