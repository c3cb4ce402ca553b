/* Values that come from the standards (BT.601, 709, 2020 and 2100, SMPTE 240M and sRGB), and from no plan of ours. */
#include "formats.h"

#define LINEAR_2020 format_of(32, 3, NAMED(ExtendedLinearITUR_2020), FLOATS)
#define COUNT(array) (sizeof(array) / sizeof *(array))

/* One pixel of 16-bit YpCbCr, whose samples are 256 times those of 8 bits, with a matrix, primaries and a curve. */
static CVPixelBufferRef tagged_pixel(const double ycbcr[3], CFStringRef matrix, CFStringRef primaries, CFStringRef curve) {
    CVPixelBufferRef pixel = pixel_buffer(1, 1, kCVPixelFormatType_4444AYpCbCr16);
    uint16_t *samples = CVPixelBufferGetBaseAddress(pixel);
    samples[0] = 65535;
    for (int i = 0; i < 3; i++) samples[1 + i] = (uint16_t)(256 * ycbcr[i] + 0.5);
    ATTACH(pixel, YCbCrMatrixKey, matrix), ATTACH(pixel, ColorPrimariesKey, primaries);
    ATTACH(pixel, TransferFunctionKey, curve);
    return pixel;
}

/* Checks that the pixel is `expected` in `format`, and that this colour gives the same samples back. Releases it. */
static void check_both_ways(CVPixelBufferRef pixel, vImage_CGImageFormat format, const double expected[3], double slack) {
    float rgb[3];
    uint16_t before[4], *samples = CVPixelBufferGetBaseAddress(pixel);
    vImage_Buffer result = ROW(rgb, 3);
    CHECK_OK(vImageBuffer_InitWithCVPixelBuffer(&result, &format, pixel, NULL, NULL, kvImageNoAllocate));
    for (int i = 0; i < 3; i++) CHECK_NEAR(rgb[i], expected[i], slack);
    memcpy(before, samples, sizeof before), memset(samples, 0, sizeof before);
    CHECK_OK(vImageBuffer_CopyToCVPixelBuffer(&result, &format, pixel, NULL, NULL, kvImageNoFlags));
    for (int i = 0; i < 4; i++) CHECK_NEAR(samples[i], before[i], 2);
    CFRelease(pixel);
}

/* The red of 75% colour bars. */
static void matrices(void) {
    const struct { CFStringRef tag; double ycbcr[3]; } bars[] = {
        {kCVImageBufferYCbCrMatrix_ITU_R_601_4, {65.111, 99.652, 212}},
        {kCVImageBufferYCbCrMatrix_ITU_R_709_2, {50.920, 108.752, 212}},
        {kCVImageBufferYCbCrMatrix_SMPTE_240M_1995, {50.821, 108.495, 212}},
        {kCVImageBufferYCbCrMatrix_ITU_R_2020, {59.148, 104.542, 212}},
    };
    const double red[3] = {0.75, 0, 0};
    for (size_t i = 0; i < COUNT(bars); i++)
        check_both_ways(tagged_pixel(bars[i].ycbcr, bars[i].tag, kCVImageBufferColorPrimaries_ITU_R_709_2,
                                     kCVImageBufferTransferFunction_sRGB),
                        format_of(32, 3, NAMED(SRGB), FLOATS), red, 3e-5);
}

/* Each set's green in linear BT.2020. BT.709's is in ITU-R BT.2087. */
static void primaries(void) {
    const struct { CFStringRef tag; double green[3]; } sets[] = {
        {kCVImageBufferColorPrimaries_ITU_R_709_2, {0.3293, 0.9195, 0.0880}},
        {kCVImageBufferColorPrimaries_EBU_3213, {0.3022, 0.9166, 0.0979}},
        {kCVImageBufferColorPrimaries_SMPTE_C, {0.3493, 0.8915, 0.0819}},
        {kCVImageBufferColorPrimaries_P3_D65, {0.1986, 0.9418, 0.0176}},
        {kCVImageBufferColorPrimaries_ITU_R_2020, {0, 1, 0}},
    };
    const double green[3] = {172.629, 41.664, 26.270};
    for (size_t i = 0; i < COUNT(sets); i++)
        check_both_ways(tagged_pixel(green, kCVImageBufferYCbCrMatrix_ITU_R_709_2, sets[i].tag,
                                     kCVImageBufferTransferFunction_Linear),
                        LINEAR_2020, sets[i].green, 1e-4);
}

/* A grey's signal and its light, where 203 nits is 1. ITU-R BT.2408 has PQ's and HLG's. */
static void curves(void) {
    const struct { CFStringRef tag; double signal, light; } greys[] = {
        {kCVImageBufferTransferFunction_ITU_R_709_2, 0.5, 0.25685},
        {kCVImageBufferTransferFunction_SMPTE_240M_1995, 0.5, 0.25685},
        {kCVImageBufferTransferFunction_ITU_R_2020, 0.409, 0.18},
        {kCVImageBufferTransferFunction_sRGB, 0.5, 0.21404},
        {kCVImageBufferTransferFunction_sRGB, 0.03, 0.002322},
        {kCVImageBufferTransferFunction_Linear, 0.5, 0.5},
        {kCVImageBufferTransferFunction_SMPTE_ST_2084_PQ, 0.58069, 1},
        {kCVImageBufferTransferFunction_SMPTE_ST_2084_PQ, 0.751827, 1000 / 203.0},
        {kCVImageBufferTransferFunction_ITU_R_2100_HLG, 0.74988, 1},
        {kCVImageBufferTransferFunction_ITU_R_2100_HLG, 1, 1000 / 203.0},
    };
    for (size_t i = 0; i < COUNT(greys); i++) {
        const double ycbcr[3] = {16 + 219 * greys[i].signal, 128, 128}, light = greys[i].light, rgb[3] = {light, light, light};
        check_both_ways(tagged_pixel(ycbcr, kCVImageBufferYCbCrMatrix_ITU_R_2020, kCVImageBufferColorPrimaries_ITU_R_2020,
                                     greys[i].tag),
                        LINEAR_2020, rgb, 5e-4 * light);
    }
}

static void overshoot(void) {
    float rgb[3], signal[3] = {1.05f, 1.05f, 1.05f};
    vImage_Buffer result = ROW(rgb, 3);
    vImage_CGImageFormat extended = format_of(32, 3, NAMED(ExtendedSRGB), FLOATS),
                         hlg = format_of(32, 3, NAMED(ITUR_2100_HLG), FLOATS);
    CVPixelBufferRef pixel = pixel_buffer(1, 1, kCVPixelFormatType_444YpCbCr8BiPlanarVideoRange);
    uint8_t *luma = CVPixelBufferGetBaseAddressOfPlane(pixel, 0), *chroma = CVPixelBufferGetBaseAddressOfPlane(pixel, 1);
    tag_as_709(pixel), ATTACH(pixel, CGColorSpaceKey, NAMED(SRGB));
    *luma = 228, chroma[0] = 132, chroma[1] = 140;
    CHECK_OK(vImageBuffer_InitWithCVPixelBuffer(&result, &extended, pixel, NULL, NULL, kvImageNoAllocate));
    CHECK_NEAR(rgb[0], 1.0524, 1e-4);
    *luma = 4, chroma[0] = chroma[1] = 128;
    CHECK_OK(vImageBuffer_InitWithCVPixelBuffer(&result, &extended, pixel, NULL, NULL, kvImageNoAllocate));
    CHECK_NEAR(rgb[1], -12 / 219.0, 1e-6);
    CFRelease(pixel);

    convert(hlg, LINEAR_2020, ROW(signal, 3), result);
    CHECK_NEAR(rgb[0], 6.842, 1e-3);
    convert(LINEAR_2020, hlg, result, result);
    CHECK_NEAR(rgb[2], 1.05, 3e-6);
}

/* Infinite light is the same as the brightest half, in any space. */
static void infinities(void) {
    CGColorSpaceRef spaces[] = {NAMED(DisplayP3), NAMED(SRGB), NAMED(AdobeRGB1998), NAMED(ITUR_2100_PQ),
                                CGColorSpaceCreateDeviceGray()};
    vImage_CGImageFormat halves = format_of(16, 3, NAMED(ExtendedLinearSRGB), HALVES);
    for (size_t i = 0; i < COUNT(spaces); i++)
        for (int lit = 1; lit < 8; lit++) {
            uint32_t channels = (uint32_t)CGColorSpaceGetNumberOfComponents(spaces[i]);
            uint16_t light[6];
            uint8_t results[6] = {0};
            for (int c = 0; c < 3; c++) light[c] = lit >> c & 1 ? 0x7C00 : 0, light[3 + c] = lit >> c & 1 ? 0x7BFF : 0;
            convert(halves, format_of(8, channels, spaces[i], 0), ROW(light, 3), packed(results, 2 * channels, 2, 1));
            CHECK(!memcmp(results, results + channels, channels) && (lit < 7 || results[0] == 255));
        }
    uint16_t white[3] = {0x7C00, 0x7C00, 0x7C00};
    uint8_t signal[3];
    float light[3];
    convert(halves, format_of(8, 3, NAMED(ITUR_2100_HLG), 0), ROW(white, 3), ROW(signal, 3));
    convert(halves, LINEAR_2020, ROW(white, 3), ROW(light, 3));
    CHECK(signal[0] == 255 && signal[2] == 255 && light[0] == INFINITY && light[2] == INFINITY);
}

static void flat_toes(void) {
    vImageWhitePoint white = {0.3127f, 0.329f};
    for (int lifted = 0; lifted < 2; lifted++) {
        vImageTransferFunction tf = {1, 1, 0, 0, 1 / 2.2, 0.01, 0, lifted ? 0.04 : 0};
        CGColorSpaceRef space = vImageCreateMonochromeColorSpaceWithWhitePointAndTransferFunction(&white, &tf, 0, 0, NULL);
        uint8_t greys[3] = {0, 20, 128}, encoded[3], expected[3] = {lifted ? 10 : 0, lifted ? 10 : 0, 127};
        vImage_CGImageFormat plain = format_of(8, 1, CGColorSpaceCreateDeviceGray(), 0), toed = format_of(8, 1, space, 0);
        convert(plain, toed, ROW(greys, 1), ROW(encoded, 1));
        CHECK_SAME(encoded, expected);
        convert(toed, plain, ROW(encoded, 1), ROW(greys, 1));
        CHECK(greys[0] == 0 && greys[2] == 128);
        CFRelease(space);
    }
}

int main(void) {
    matrices();
    primaries();
    curves();
    overshoot();
    infinities();
    flat_toes();
    return 0;
}
