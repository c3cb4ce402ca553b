/* Filters, histograms and geometry, as a C program calls them. */
#include "check.h"

static void filters(void) {
    uint8_t point[5] = {0, 0, 90, 0, 0}, out[5];
    vImage_Buffer from = ROW(point, 1), to = ROW(out, 1);
    const uint8_t box[5] = {0, 30, 30, 30, 0}, tent[5] = {0, 23, 45, 23, 0}, slope[5] = {0, 45, 30, 15, 0}, wide[5] = {0, 90, 90, 90, 0};
    const int16_t weights[3] = {1, 2, 3};
    const float across[3] = {0.25f, 0.5f, 0.25f}, down = 1;
    CHECK(vImageBoxConvolve_Planar8(&from, &to, NULL, 0, 0, 3, 3, 0, kvImageEdgeExtend | kvImageGetTempBufferSize) > 0);
    CHECK_OK(vImageBoxConvolve_Planar8(&from, &to, NULL, 0, 0, 3, 3, 0, kvImageEdgeExtend));
    CHECK_SAME(out, box);
    CHECK_OK(vImageTentConvolve_Planar8(&from, &to, NULL, 0, 0, 1, 3, 0, kvImageTruncateKernel));
    CHECK_SAME(out, tent);
    CHECK_OK(vImageConvolve_Planar8(&from, &to, NULL, 0, 0, weights, 1, 3, 6, 0, kvImageBackgroundColorFill));
    CHECK_SAME(out, slope);
    CHECK_OK(vImageSepConvolve_Planar8(&from, &to, NULL, 0, 0, across, 3, &down, 1, 0, 0, kvImageCopyInPlace));
    CHECK_SAME(out, tent);
    CHECK_OK(vImageMax_Planar8(&from, &to, NULL, 0, 0, 3, 3, kvImageNoFlags));
    CHECK_SAME(out, wide);
}

static void histograms(void) {
    uint8_t pixels[4] = {10, 20, 20, 30};
    const uint8_t equalized[4] = {64, 191, 191, 255};
    vImage_Buffer image = ROW(pixels, 1);
    vImagePixelCount counts[256];
    CHECK_OK(vImageHistogramCalculation_Planar8(&image, counts, kvImageNoFlags));
    CHECK(counts[0] == 0 && counts[10] == 1 && counts[20] == 2 && counts[255] == 0);
    CHECK_OK(vImageEqualization_Planar8(&image, &image, kvImageNoFlags));
    CHECK_SAME(pixels, equalized);
}

static void geometry(void) {
    uint8_t pixels[6] = {1, 2, 3, 4, 5, 6}, out[6];
    const uint8_t clockwise[6] = {4, 1, 5, 2, 6, 3}, transposed[6] = {1, 4, 2, 5, 3, 6};
    vImage_Buffer from = packed(pixels, sizeof pixels, 3, 2), to = packed(out, sizeof out, 2, 3), large, small;
    CHECK_OK(vImageRotate90_Planar8(&from, &to, kRotate90DegreesClockwise, 0, kvImageNoFlags));
    CHECK_SAME(out, clockwise);
    CHECK_OK(vImageHorizontalReflect_Planar8(&to, &to, kvImageNoFlags));
    CHECK_SAME(out, transposed);

    const Pixel_8888 colour = {255, 10, 130, 250};
    CHECK_OK(vImageBuffer_Init(&large, 203, 301, 32, kvImageNoFlags));
    CHECK_OK(vImageBuffer_Init(&small, 50, 75, 32, kvImageNoFlags));
    CHECK_OK(vImageBufferFill_ARGB8888(&large, colour, kvImageNoFlags));
    CHECK_OK(vImageScale_ARGB8888(&large, &small, NULL, kvImageHighQualityResampling));
    for (size_t i = 0; i < 50 * 75; i++) CHECK(!memcmp((char *)small.data + i / 75 * small.rowBytes + i % 75 * 4, colour, 4));
    free(large.data);
    free(small.data);
}

static void halves(const float *places, float *weights, unsigned long count, void *calls) {
    (void)places;
    while (count--) weights[count] = 0.5f;
    ++*(int *)calls;
}

static void warps(void) {
    uint8_t pixels[6] = {10, 20, 30, 40, 50, 60}, out[6];
    const uint8_t moved[6] = {9, 10, 20, 9, 40, 50}, turned[6] = {60, 50, 40, 30, 20, 10}, averaged[6] = {15, 25, 30, 45, 55, 60};
    vImage_Buffer from = packed(pixels, sizeof pixels, 3, 2), to = packed(out, sizeof out, 3, 2);
    const vImage_AffineTransform right = {1, 0, 0, 1, 1, 0};
    CHECK_OK(vImageAffineWarp_Planar8(&from, &to, NULL, &right, 9, kvImageBackgroundColorFill));
    CHECK_SAME(out, moved);
    CHECK_OK(vImageRotate_Planar8(&from, &to, NULL, 3.14159265f, 9, kvImageBackgroundColorFill));
    CHECK_SAME(out, turned);

    ResamplingFilter filter = vImageNewResamplingFilter(1, kvImageNoFlags);
    CHECK_OK(vImageHorizontalShear_Planar8(&from, &to, 0, 0, 1, 0, filter, 9, kvImageBackgroundColorFill));
    CHECK_SAME(out, moved);
    vImageDestroyResamplingFilter(filter);
    int calls = 0;
    filter = malloc(vImageGetResamplingFilterSize(1, halves, 1, kvImageNoFlags));
    CHECK_OK(vImageNewResamplingFilterForFunctionUsingBuffer(filter, 1, halves, 1, &calls, kvImageNoFlags));
    CHECK_OK(vImageHorizontalShear_Planar8(&from, &to, 0, 0, 0, 0, filter, 9, kvImageEdgeExtend));
    CHECK(calls == 64);
    CHECK_SAME(out, averaged);
    free(filter);

    const float corners[4][2] = {{0, 0}, {2, 0}, {2, 1}, {0, 1}}, opposite[4][2] = {{2, 1}, {0, 1}, {0, 0}, {2, 0}};
    vImage_PerpsectiveTransform matrix;
    CHECK_OK(vImageGetPerspectiveWarp(corners, opposite, &matrix, kvImageNoFlags));
    CHECK_OK(vImagePerspectiveWarp_Planar8(&from, &to, NULL, &matrix, kvImageInterpolationLinear, 9, kvImageEdgeExtend));
    CHECK_SAME(out, turned);
}

int main(void) {
    filters();
    histograms();
    geometry();
    warps();
    return 0;
}
