/* Profiles with a flaw, a cicp tag or an unusual curve. */
#include "made.h"

#define LINEAR(space) format_of(32, 3, NAMED(ExtendedLinear##space), FLOATS)

static int converts(CGColorSpaceRef space, int is_source, CGColorRenderingIntent intent) {
    vImage_CGImageFormat own = format_of(8, (uint32_t)CGColorSpaceGetNumberOfComponents(space), space, 0),
                         srgb = format_of(8, 3, NULL, 0);
    own.renderingIntent = intent;
    vImageConverterRef converter =
        vImageConverter_CreateWithCGImageFormat(is_source ? &own : &srgb, is_source ? &srgb : &own, NULL, 0, NULL);
    vImageConverter_Release(converter);
    return space && converter;
}

/* Checks what three floats in the profile's space are in another format. */
static void check_colour(Saved profile, float red, float green, vImage_CGImageFormat other, double expected_red,
                         double expected_green) {
    float rgb[3] = {red, green, green};
    CGColorSpaceRef space = space_of(profile.bytes, profile.size);
    CHECK(space);
    convert(format_of(32, 3, space, FLOATS), other, ROW(rgb, 3), ROW(rgb, 3));
    CHECK_NEAR(rgb[0], expected_red, 1e-3);
    CHECK_NEAR(rgb[1], expected_green, 1e-3);
    CFRelease(space);
}

static int sample_flat(const cmsUInt16Number in[], cmsUInt16Number out[], void *count) {
    for (int i = 0; i < *(int *)count; i++) out[i] = (cmsUInt16Number)(30000 + in[0] / 64);
    return 1;
}

/* With a table each way for each intent, and no colorants. */
static cmsHPROFILE with_tables(cmsColorSpaceSignature device) {
    const cmsTagSignature tags[6] = {cmsSigAToB0Tag, cmsSigBToA0Tag, cmsSigAToB1Tag,
                                     cmsSigBToA1Tag, cmsSigAToB2Tag, cmsSigBToA2Tag};
    cmsHPROFILE profile = cmsCreateProfilePlaceholder(NULL);
    cmsSetProfileVersion(profile, 4.3), cmsSetDeviceClass(profile, cmsSigOutputClass);
    cmsSetColorSpace(profile, device), cmsSetPCS(profile, cmsSigLabData);
    for (int i = 0; i < 6; i++) {
        cmsUInt32Number inputs = i % 2 ? 3 : cmsChannelsOf(device), outputs = i % 2 ? cmsChannelsOf(device) : 3;
        cmsPipeline *pipeline = cmsPipelineAlloc(NULL, inputs, outputs);
        cmsStage *grid = cmsStageAllocCLut16bit(NULL, 2, inputs, outputs, NULL);
        cmsStageSampleCLut16bit(grid, sample_flat, &outputs, 0);
        cmsPipelineInsertStage(pipeline, cmsAT_END, cmsStageAllocToneCurves(NULL, inputs, NULL));
        cmsPipelineInsertStage(pipeline, cmsAT_END, grid);
        cmsPipelineInsertStage(pipeline, cmsAT_END, cmsStageAllocToneCurves(NULL, outputs, NULL));
        CHECK(cmsWriteTag(profile, tags[i], pipeline));
        cmsPipelineFree(pipeline);
    }
    return profile;
}

static Saved with_cicp(cmsHPROFILE profile, uint8_t primaries, uint8_t transfer, uint8_t matrix, uint8_t is_full_range) {
    const uint8_t tag[12] = {'c', 'i', 'c', 'p', 0, 0, 0, 0, primaries, transfer, matrix, is_full_range};
    CHECK(cmsWriteRawTag(profile, (cmsTagSignature)0x63696370, tag, sizeof tag));
    return saved(profile);
}

static void cicp(void) {
    const float pq_1000 = 0.751827f, narrow = (16 + 219 * pq_1000) / 255;
    check_colour(with_cicp(with_tables(cmsSigRgbData), 9, 16, 0, 1), pq_1000, 0, LINEAR(ITUR_2020), 4.926, 0);
    check_colour(with_cicp(with_tables(cmsSigRgbData), 12, 18, 0, 1), 1, 1, LINEAR(DisplayP3), 4.926, 4.926);
    check_colour(with_cicp(with_tables(cmsSigRgbData), 1, 13, 0, 1), 0.5f, 0, LINEAR(SRGB), 0.214, 0);
    check_colour(with_cicp(cmsCreate_sRGBProfile(), 2, 8, 0, 1), 0.5f, 0, LINEAR(SRGB), 0.5, 0);
    check_colour(with_cicp(cmsCreate_sRGBProfile(), 1, 2, 0, 1), 0.5f, 0, LINEAR(SRGB), 0.214, 0);
    /* Version 0.2.0 wrote BT.709's colorants beside P3's code point. The colorants win. */
    check_colour(with_cicp(cmsCreate_sRGBProfile(), 12, 16, 0, 1), 0.58069f, 0, LINEAR(SRGB), 1, 0);
    check_colour(with_cicp(with_tables(cmsSigRgbData), 9, 16, 0, 0), narrow, 16 / 255.f, LINEAR(ITUR_2020), 4.926, 0);
    check_colour(with_cicp(with_tables(cmsSigRgbData), 9, 16, 9, 0), pq_1000, 0, LINEAR(ITUR_2020), 4.926, 0);

    uint16_t levels[3] = {235 << 8, 16 << 8, 16 << 8};
    uint8_t bytes[3], red[3] = {255, 0, 0};
    Saved video = with_cicp(cmsCreate_sRGBProfile(), 1, 13, 0, 0);
    CGColorSpaceRef space = space_of(video.bytes, video.size);
    convert(format_of(16, 3, space, kCGBitmapByteOrder16Host), format_of(8, 3, NULL, 0), ROW(levels, 3), ROW(bytes, 3));
    CHECK_SAME(bytes, red);
    CFRelease(space);
}

static void incidental_fields(void) {
    const size_t places[] = {47, 67, 84, 99};
    Saved profile = saved(with_tables(cmsSigCmykData));
    CGColorSpaceRef first = space_of(profile.bytes, profile.size);
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        uint8_t black[4] = {0, 0, 0, 255}, result[4];
        profile.bytes[places[i]] ^= 1;
        CGColorSpaceRef second = space_of(profile.bytes, profile.size);
        convert(format_of(8, 4, first, 0), format_of(8, 4, second, 0), ROW(black, 4), ROW(result, 4));
        CHECK(!memcmp(result, black, 4) && CFEqual(first, second));
        CFRelease(second);
    }
    CFRelease(first);
}

static void parametric_curves(void) {
    const cmsCIExyYTRIPLE primaries = {{0.64, 0.33, 1}, {0.3, 0.6, 1}, {0.15, 0.06, 1}};
    const cmsCIExyY white = {0.3127, 0.329, 1};
    for (int type = 1; type <= 4; type++)
        for (double gamma = 1; gamma < 3; gamma += 1.2) {
            const double numbers[7] = {gamma, 255 / 219.0, -16 / 219.0, type == 2 ? 0.01 : 0, 0, 0, 0};
            cmsToneCurve *curve = cmsBuildParametricToneCurve(NULL, type + 1, numbers), *curves[3] = {curve, curve, curve};
            Saved profile = saved(cmsCreateRGBProfile(&white, &primaries, curves));
            for (float signal = 0; signal < 1; signal += 0.05f) {
                const double light = cmsEvalToneCurveFloat(curve, signal);
                check_colour(profile, signal, signal, LINEAR(SRGB), light, light);
            }
            cmsFreeToneCurve(curve);
        }
}

static void flaws(void) {
    const Saved srgb = saved(cmsCreate_sRGBProfile());
    Saved flawed = srgb;
    flawed.size -= 2;
    check_colour(flawed, 0.5f, 0, LINEAR(SRGB), 0.214, 0);
    flawed = srgb, memcpy(tag_of(flawed.bytes, "rXYZ"), "xyz ", 4), memset(entry_of(flawed.bytes, "desc") + 4, 0xFF, 8);
    check_colour(flawed, 0.5f, 0, LINEAR(SRGB), 0.214, 0);
    /* A version, a date and an intent that are not defined. */
    flawed = srgb, flawed.bytes[8] = 0x77, flawed.bytes[27] = 99, flawed.bytes[67] = 9;
    check_colour(flawed, 0.5f, 0, LINEAR(SRGB), 0.214, 0);

    flawed = srgb, memcpy(tag_of(flawed.bytes, "gXYZ"), tag_of(flawed.bytes, "rXYZ"), 20);
    CGColorSpaceRef space = space_of(flawed.bytes, flawed.size);
    CHECK(converts(space, 1, 0) && !converts(space, 0, 0));
    CFRelease(space);

    flawed = saved(with_tables(cmsSigCmykData)), memcpy(tag_of(flawed.bytes, "A2B2"), "junk", 4);
    space = space_of(flawed.bytes, flawed.size);
    CHECK(converts(space, 1, 0) && converts(space, 1, kCGRenderingIntentRelativeColorimetric));
    CHECK(converts(space, 0, kCGRenderingIntentSaturation) && !converts(space, 1, kCGRenderingIntentSaturation));
    CFRelease(space);
}

int main(void) {
    cicp();
    incidental_fields();
    parametric_curves();
    flaws();
    return 0;
}
