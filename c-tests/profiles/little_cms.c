/* Each profile named on the command line, to sRGB and back, against Little CMS's unoptimised result. */
#include "made.h"

enum { PIXELS = 20000 };

static int failures;

static void transform(cmsHPROFILE from, cmsHPROFILE to, const uint8_t *source, uint8_t *dest) {
    cmsHTRANSFORM made = cmsCreateTransform(from, cmsFormatterForColorspaceOfProfile(from, 1, FALSE), to,
                                            cmsFormatterForColorspaceOfProfile(to, 1, FALSE),
                                            INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_NOOPTIMIZE);
    CHECK(made);
    cmsDoTransform(made, source, dest, PIXELS);
    cmsDeleteTransform(made);
}

/* Whether 8-bit results are within 1. */
static int agree(cmsHPROFILE from, cmsHPROFILE to, CGColorSpaceRef from_space, CGColorSpaceRef to_space) {
    static uint8_t source[4 * PIXELS], ours[4 * PIXELS], theirs[4 * PIXELS], ours_back[4 * PIXELS],
        theirs_back[4 * PIXELS];
    uint32_t inputs = (uint32_t)CGColorSpaceGetNumberOfComponents(from_space);
    uint32_t outputs = (uint32_t)CGColorSpaceGetNumberOfComponents(to_space);
    for (size_t i = 0; i < sizeof source; i++) {
        source[i] = (uint8_t)(i < 256 * inputs ? i / inputs : (size_t)rand() >> 8);
        /* A reader may choose how to interpolate. In four dimensions the two agree only on these faces. */
        if (inputs == 4 && i % 4 != 0 && i % 4 != 1 + i / 4 % 3) source[i] = source[i] < 160 ? 0 : 255;
    }
    vImage_CGImageFormat dest = format_of(8, outputs, to_space, 0);
    dest.renderingIntent = kCGRenderingIntentRelativeColorimetric;
    convert(format_of(8, inputs, from_space, 0), dest, packed(source, inputs * PIXELS, PIXELS, 1),
            packed(ours, outputs * PIXELS, PIXELS, 1));
    transform(from, to, source, theirs);
    transform(to, from, ours, ours_back);
    transform(to, from, theirs, theirs_back);
    for (size_t i = 0; i < outputs * PIXELS; i++) {
        /* Where a curve is flat, many values are the same white. */
        int is_white = inputs == 3 && outputs == 3 && source[i] == 255 && ours_back[i] >= 254 && theirs_back[i] >= 254;
        if (abs(ours[i] - theirs[i]) > 1 && !is_white) return 0;
    }
    return 1;
}

/* Whether it was one for grey, RGB, CMYK or Lab. Any other must be refused. */
static int compare(const char *name, const void *bytes, size_t size) {
    cmsHPROFILE profile = cmsOpenProfileFromMem(bytes, (cmsUInt32Number)size), srgb = cmsCreate_sRGBProfile();
    cmsColorSpaceSignature model = cmsGetColorSpace(profile);
    cmsProfileClassSignature class = cmsGetDeviceClass(profile);
    int is_lab = model == cmsSigLabData, is_abstract = class == cmsSigAbstractClass;
    int is_space = (model == cmsSigGrayData || model == cmsSigRgbData || model == cmsSigCmykData || is_lab) &&
                   class != cmsSigLinkClass && class != cmsSigNamedColorClass && (is_lab || !is_abstract);
    CGColorSpaceRef space = space_of(bytes, size);
    if ((space != NULL) != is_space ||
        (space && !(agree(profile, srgb, space, NAMED(SRGB)) && (is_abstract || agree(srgb, profile, NAMED(SRGB), space))))) {
        fprintf(stderr, "%s differs from Little CMS's reading\n", name);
        failures++;
    }
    CHECK(!space_of(bytes, 140));
    for (size_t cut = 0; cut < size; cut += 1 + size / 50) CGColorSpaceRelease(space_of(bytes, cut));
    CGColorSpaceRelease(space), cmsCloseProfile(profile), cmsCloseProfile(srgb);
    return is_space;
}

/* Version 4 tables with all five parts, which no profile in Debian has. */
static int sample_smoothly(const cmsUInt16Number in[], cmsUInt16Number out[], void *unused) {
    (void)unused;
    for (int i = 0; i < 3; i++)
        out[i] = (cmsUInt16Number)(0.8 * in[i] + 0.2 * in[(i + 1) % 3] * (in[(i + 2) % 3] / 65535.0));
    return 1;
}

static void compare_version_4_tables(cmsColorSpaceSignature connection) {
    const cmsUInt32Number sides[3] = {5, 9, 7};
    const double matrix[9] = {0.4, 0.05, 0, 0.1, 0.35, 0.02, 0, 0.05, 0.3}, offsets[3] = {0.05, 0.1, 0.15};
    cmsToneCurve *curves[3] = {cmsBuildGamma(NULL, 1.25), cmsBuildGamma(NULL, 1), cmsBuildGamma(NULL, 1.125)};
    cmsHPROFILE profile = cmsCreateProfilePlaceholder(NULL);
    cmsSetProfileVersion(profile, 4.3), cmsSetDeviceClass(profile, cmsSigOutputClass);
    cmsSetColorSpace(profile, cmsSigRgbData), cmsSetPCS(profile, connection);
    for (int is_to_device = 0; is_to_device < 2; is_to_device++) {
        cmsPipeline *pipeline = cmsPipelineAlloc(NULL, 3, 3);
        cmsStage *grid = cmsStageAllocCLut16bitGranular(NULL, sides, 3, 3, NULL);
        cmsStageSampleCLut16bit(grid, sample_smoothly, NULL, 0);
        for (int part = 0; part < 5; part++) {
            cmsStage *stage = part == 1   ? grid
                              : part == 3 ? cmsStageAllocMatrix(NULL, 3, 3, matrix, offsets)
                                          : cmsStageAllocToneCurves(NULL, 3, curves);
            cmsPipelineInsertStage(pipeline, is_to_device ? cmsAT_BEGIN : cmsAT_END, stage);
        }
        CHECK(cmsWriteTag(profile, is_to_device ? cmsSigBToA0Tag : cmsSigAToB0Tag, pipeline));
        cmsPipelineFree(pipeline);
    }
    Saved made = saved(profile);
    CHECK(compare("version 4 tables", made.bytes, made.size));
    cmsFreeToneCurveTriple(curves);
}

/* Lab without a profile, alone and as the base of a palette. */
static void compare_plain_lab(void) {
    const CGFloat d50[3] = {0.9642, 1, 0.8249}, range[4] = {-128, 127, -128, 127};
    CGColorSpaceRef lab = CGColorSpaceCreateLab(d50, NULL, range);
    cmsHPROFILE profile = cmsCreateLab4Profile(NULL), srgb = cmsCreate_sRGBProfile();
    CHECK(agree(profile, srgb, lab, NAMED(SRGB)) && agree(srgb, profile, NAMED(SRGB), lab));

    static uint8_t palette[3 * PIXELS], theirs[3 * PIXELS], indices[256], ours[3 * 256];
    for (size_t i = 0; i < sizeof ours; i++) palette[i] = (uint8_t)(rand() >> 8), indices[i / 3] = (uint8_t)(i / 3);
    CGColorSpaceRef indexed = CGColorSpaceCreateIndexed(lab, 255, palette);
    convert(format_of(8, 1, indexed, 0), format_of(8, 3, NULL, 0), ROW(indices, 1), ROW(ours, 3));
    transform(profile, srgb, palette, theirs);
    for (size_t i = 0; i < sizeof ours; i++) CHECK_NEAR(ours[i], theirs[i], 1);
    CFRelease(indexed), CFRelease(lab), cmsCloseProfile(srgb);

    Saved versions[2] = {saved(cmsCreateLab2Profile(NULL)), saved(profile)};
    for (int i = 0; i < 2; i++) CHECK(compare("Little CMS's Lab", versions[i].bytes, versions[i].size));
}

int main(int count, char **paths) {
    static uint8_t bytes[8 << 20];
    int compared = 0;
    for (int i = 1; i < count; i++) {
        FILE *file = fopen(paths[i], "rb");
        CHECK(file);
        compared += compare(paths[i], bytes, fread(bytes, 1, sizeof bytes, file));
        fclose(file);
    }
    CHECK(compared > 0);
    compare_version_4_tables(cmsSigXYZData);
    compare_version_4_tables(cmsSigLabData);
    compare_plain_lab();

    /* Little CMS reads the profiles that the library writes. */
    CGColorSpaceRef named[] = {NAMED(DisplayP3), NAMED(AdobeRGB1998), NAMED(ITUR_2020), NAMED(LinearSRGB),
                               CGColorSpaceCreateDeviceGray()};
    for (size_t i = 0; i < sizeof named / sizeof *named; i++) {
        CFDataRef data = CGColorSpaceCopyICCData(named[i]);
        CHECK(compare("a named space", CFDataGetBytePtr(data), (size_t)CFDataGetLength(data)));
        CFRelease(data);
    }
    CHECK(failures == 0);
    printf("%d profiles agree with Little CMS\n", compared);
    return 0;
}
