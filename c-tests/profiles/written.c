/* What CGColorSpaceCopyICCData writes, for each named space and each pair of video tags. */
#include "made.h"

enum { COLOURS = 64 };

static void check_layout(uint8_t *bytes, size_t size, int primaries) {
    const uint8_t d50[12] = {0, 0, 0xF6, 0xD6, 0, 1, 0, 0, 0, 0, 0xD3, 0x2D};
    CHECK(number_at(bytes) == size && size % 4 == 0 && bytes[8] == 4 && !memcmp(bytes + 68, d50, 12));
    CHECK(entry_of(bytes, "desc") && entry_of(bytes, "cprt") && !memcmp(tag_of(bytes, "wtpt") + 8, d50, 12));
    for (const uint8_t *entry = bytes + 132; entry < bytes + 132 + 12 * number_at(bytes + 128); entry += 12)
        CHECK(number_at(entry + 4) % 4 == 0 && number_at(entry + 4) + number_at(entry + 8) <= size);
    if (entry_of(bytes, "cicp")) {
        const uint8_t *tag = tag_of(bytes, "cicp");
        CHECK(bytes[9] >= 0x40 && tag[8] == primaries && tag[10] == 0 && tag[11] == 1);
    }
}

/* Checks that this library reads a profile as the light of `space`, in HDR too. */
static void check_reads_as(const uint8_t *bytes, size_t size, CGColorSpaceRef space, double slack) {
    const uint32_t channels = (uint32_t)CGColorSpaceGetNumberOfComponents(space);
    float signal[3 * COLOURS], light[2][3 * COLOURS];
    CGColorSpaceRef spaces[2] = {space, space_of(bytes, size)};
    for (uint32_t i = 0; i < channels * COLOURS; i++) signal[i] = (float)(rand() % 256) / 255;
    for (int i = 0; i < 2; i++)
        convert(format_of(32, channels, spaces[i], FLOATS), format_of(32, 3, NAMED(ExtendedLinearSRGB), FLOATS),
                packed(signal, sizeof signal, COLOURS, 1), ROW(light[i], 3));
    for (int i = 0; i < 3 * COLOURS; i++) CHECK_NEAR(light[1][i], light[0][i], slack);
    CFRelease(spaces[1]);
}

/* `primaries` is their code point in ITU-T H.273. */
static void check_space(CGColorSpaceRef space, int primaries) {
    static uint8_t bytes[1 << 16];
    const uint32_t channels = (uint32_t)CGColorSpaceGetNumberOfComponents(space);
    CFDataRef data = CGColorSpaceCopyICCData(space);
    const size_t size = (size_t)CFDataGetLength(data);
    check_layout(memcpy(bytes, CFDataGetBytePtr(data), size), size, primaries);

    /* Little CMS ignores the cicp tag, so of HDR it sees only greys up to white. */
    const int is_hdr = entry_of(bytes, "cicp") != NULL;
    float signal[3 * COLOURS], ours[3 * COLOURS], theirs[3 * COLOURS];
    for (uint32_t i = 0; i < channels * COLOURS; i++)
        signal[i] = is_hdr ? 0.57f * (float)(i / channels) / COLOURS : (float)(rand() % 256) / 255;
    const cmsCIExyYTRIPLE bt_709 = {{0.64, 0.33, 1}, {0.3, 0.6, 1}, {0.15, 0.06, 1}};
    const cmsCIExyY white = {0.3127, 0.329, 1};
    cmsToneCurve *line = cmsBuildGamma(NULL, 1), *lines[3] = {line, line, line};
    cmsHPROFILE profile = cmsOpenProfileFromMem(bytes, (cmsUInt32Number)size), linear = cmsCreateRGBProfile(&white, &bt_709, lines);
    cmsHTRANSFORM transform = cmsCreateTransform(profile, channels == 1 ? TYPE_GRAY_FLT : TYPE_RGB_FLT, linear, TYPE_RGB_FLT,
                                                 INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_NOOPTIMIZE);
    CHECK(transform);
    cmsDoTransform(transform, signal, theirs, COLOURS);
    vImage_CGImageFormat own = format_of(32, channels, space, FLOATS), light = format_of(32, 3, NAMED(ExtendedLinearSRGB), FLOATS);
    convert(own, light, packed(signal, sizeof signal, COLOURS, 1), ROW(ours, 3));
    for (int i = 0; i < 3 * COLOURS; i++) CHECK_NEAR(theirs[i], ours[i], 3e-4);
    cmsDeleteTransform(transform), cmsCloseProfile(profile), cmsCloseProfile(linear), cmsFreeToneCurve(line);
    check_reads_as(bytes, size, space, 1e-4);
    CFRelease(data);
}

/* A profile that version 0.2.0 wrote for `space` still has its colours. */
static void check_stored(const char *path, CGColorSpaceRef space) {
    static uint8_t bytes[1 << 16];
    FILE *file = fopen(path, "rb");
    CHECK(file);
    check_reads_as(bytes, fread(bytes, 1, sizeof bytes, file), space, 3e-3);
    fclose(file);
}

int main(void) {
    const struct { CGColorSpaceRef space; int primaries; } named[] = {
        {NAMED(SRGB), 1}, {NAMED(LinearSRGB), 1}, {NAMED(ExtendedSRGB), 1}, {NAMED(ExtendedLinearSRGB), 1},
        {NAMED(DisplayP3), 12}, {NAMED(ExtendedDisplayP3), 12}, {NAMED(ExtendedLinearDisplayP3), 12},
        {NAMED(AdobeRGB1998), 2}, {NAMED(GenericRGBLinear), 22}, {NAMED(ITUR_709), 1}, {NAMED(ITUR_2020), 9},
        {NAMED(ExtendedLinearITUR_2020), 9}, {NAMED(ITUR_2100_PQ), 9}, {NAMED(ITUR_2100_HLG), 9},
        {NAMED(DisplayP3_PQ), 12}, {NAMED(DisplayP3_HLG), 12}, {CGColorSpaceCreateDeviceGray(), 2},
    };
    for (size_t i = 0; i < sizeof named / sizeof *named; i++) check_space(named[i].space, named[i].primaries);

    const struct { CFStringRef tag; int code; } primaries[] = {
        {kCVImageBufferColorPrimaries_ITU_R_709_2, 1}, {kCVImageBufferColorPrimaries_EBU_3213, 5},
        {kCVImageBufferColorPrimaries_SMPTE_C, 6}, {kCVImageBufferColorPrimaries_ITU_R_2020, 9},
        {kCVImageBufferColorPrimaries_P3_D65, 12},
    };
    const CFStringRef curves[] = {
        kCVImageBufferTransferFunction_ITU_R_709_2, kCVImageBufferTransferFunction_SMPTE_240M_1995,
        kCVImageBufferTransferFunction_sRGB, kCVImageBufferTransferFunction_ITU_R_2020,
        kCVImageBufferTransferFunction_SMPTE_ST_2084_PQ, kCVImageBufferTransferFunction_ITU_R_2100_HLG,
        kCVImageBufferTransferFunction_Linear,
    };
    CVPixelBufferRef buffer = pixel_buffer(1, 1, kCVPixelFormatType_32BGRA);
    for (int i = 0; i < 5 * 7; i++) {
        ATTACH(buffer, ColorPrimariesKey, primaries[i / 7].tag), ATTACH(buffer, TransferFunctionKey, curves[i % 7]);
        vImageCVImageFormatRef format = vImageCVImageFormat_CreateWithCVPixelBuffer(buffer);
        check_space(vImageCVImageFormat_GetColorSpace(format), primaries[i / 7].code);
        if (i == 4) check_stored("c-tests/profiles/by-0.2.0/bt709-pq.icc", vImageCVImageFormat_GetColorSpace(format));
        CFRelease(format);
    }
    check_stored("c-tests/profiles/by-0.2.0/display-p3.icc", NAMED(DisplayP3));
    check_stored("c-tests/profiles/by-0.2.0/bt2100-hlg.icc", NAMED(ITUR_2100_HLG));
    check_stored("c-tests/profiles/by-0.2.0/grey.icc", CGColorSpaceCreateDeviceGray());
    CFRelease(buffer);
    return 0;
}
