/* Data, colour spaces, images and the converters between their formats. */
#include "formats.h"

static int releases;

static void count_bytes(void *info, const void *data, size_t size) { releases += info == data && size == 8; }

static void count_pixels(void *user, void *pixels) { releases += user == pixels; }

static void data_and_spaces(void) {
    UInt8 bytes[3] = {1, 2, 3}, *own = memcpy(malloc(3), bytes, 3);
    CFDataRef copy = CFDataCreate(NULL, bytes, 3),
              taken = CFDataCreateWithBytesNoCopy(NULL, own, 3, kCFAllocatorDefault);
    CFDataRef lent = CFDataCreateWithBytesNoCopy(NULL, bytes, 2, kCFAllocatorNull);
    CHECK(CFEqual(copy, taken) && !CFEqual(copy, lent) && CFDataGetBytePtr(lent) == bytes &&
          CFDataGetBytePtr(copy) != bytes);
    CHECK(CFRetain(copy) == copy && !CFDataCreate(NULL, bytes, -1) && !CGColorSpaceCreateWithICCData(copy));
    CHECK(CFDataGetLength((CFDataRef)NAMED(SRGB)) == 0 &&
          CGColorSpaceGetModel((CGColorSpaceRef)copy) == kCGColorSpaceModelUnknown);
    CFRelease(copy), CFRelease(copy), CFRelease(taken), CFRelease(lent), CFRelease(NULL);

    for (int i = 0; i < 3; i++) CGColorSpaceRelease(NAMED(DisplayP3));
    CHECK(CGColorSpaceGetNumberOfComponents(NAMED(DisplayP3)) == 3 &&
          !CGColorSpaceCreateWithName(kCVImageBufferYCbCrMatrixKey));
    CHECK(CFEqual(NAMED(ITUR_2020_PQ), NAMED(ITUR_2100_PQ)) && !CFEqual(NAMED(SRGB), NAMED(ExtendedSRGB)));

    /* A space's profile gives the same colours. */
    CGColorSpaceRef spaces[] = {NAMED(SRGB),     NAMED(DisplayP3),    NAMED(AdobeRGB1998), NAMED(LinearSRGB),
                                NAMED(ITUR_709), NAMED(ITUR_2100_PQ), NAMED(DisplayP3_HLG)};
    for (size_t i = 0; i < sizeof spaces / sizeof *spaces; i++) {
        uint8_t colours[9] = {200, 130, 140, 255, 255, 255, 90, 128, 100}, result[9];
        CFDataRef profile = CGColorSpaceCopyICCData(spaces[i]);
        CGColorSpaceRef read = CGColorSpaceCreateWithICCProfile(profile);
        CFDataRef again = CGColorSpaceCopyICCProfile(read);
        CHECK(CFEqual(profile, again) && CGColorSpaceGetModel(read) == kCGColorSpaceModelRGB);
        convert(format_of(8, 3, spaces[i], 0), format_of(8, 3, read, 0), ROW(colours, 3), ROW(result, 3));
        CHECK_SAME(result, colours);
        CFRelease(profile), CFRelease(again), CFRelease(read);
    }
}

static void custom_spaces(void) {
    vImage_Error error;
    vImageRGBPrimaries primaries = {0.64f, 0.3f, 0.15f, 0.3127f, 0.33f, 0.6f, 0.06f, 0.329f}, flat = {0};
    vImageTransferFunction srgb = {1.055, 1, 0, -0.055, 1 / 2.4, 0.0031308, 12.92, 0},
                           linear = {0, 0, 0, 0, 1, INFINITY, 1, 0};
    vImageWhitePoint white = {0.3127f, 0.329f};
    uint8_t colours[6] = {200, 3, 140, 188, 188, 188}, result[6], greys[2];
    CGColorSpaceRef rgb = vImageCreateRGBColorSpaceWithPrimariesAndTransferFunction(&primaries, &srgb, 0, 0, &error);
    CGColorSpaceRef grey =
        vImageCreateMonochromeColorSpaceWithWhitePointAndTransferFunction(&white, &linear, 0, 0, NULL);
    CHECK(error == 0 && CGColorSpaceRetain(rgb) == rgb && CGColorSpaceGetModel(grey) == kCGColorSpaceModelMonochrome);
    CGColorSpaceRelease(rgb);
    convert(format_of(8, 3, rgb, 0), format_of(8, 3, NULL, 0), ROW(colours, 3), ROW(result, 3));
    CHECK_SAME(result, colours);
    convert(format_of(8, 3, rgb, 0), format_of(8, 1, grey, 0), ROW(colours, 3), ROW(greys, 1));
    CHECK(greys[1] == 128);
    CHECK(!vImageCreateRGBColorSpaceWithPrimariesAndTransferFunction(&flat, &srgb, 0, 0, &error) &&
          error == kvImageInvalidParameter);
    linear.c4 = 0;
    CHECK(!vImageCreateMonochromeColorSpaceWithWhitePointAndTransferFunction(&white, &linear, 0, 0, &error) &&
          error == kvImageInvalidParameter);

    vImage_CGImageFormat from = format_of(8, 3, rgb, 0), to = format_of(8, 1, grey, 0);
    vImageConverterRef converter = vImageConverter_CreateWithCGImageFormat(&from, &to, NULL, kvImageHDRContent, NULL);
    CFRelease(rgb), CFRelease(grey);
    CHECK(vImageCGImageFormat_GetComponentCount(&from) == 3 && vImageCGImageFormat_GetComponentCount(&to) == 1);
    CFRelease(converter);
}

static void images(void) {
    uint8_t rgba[8] = {255, 0, 0, 255, 0, 0, 255, 0}, flattened[6] = {255, 0, 0, 0, 255, 0}, mine[6];
    CGFloat green[3] = {0, 1, 0};
    CGDataProviderRef provider = CGDataProviderCreateWithData(rgba, rgba, 8, count_bytes);
    CHECK(!CGImageCreate(2, 2, 8, 32, 8, NAMED(SRGB), kCGImageAlphaLast, provider, NULL, false, 0));
    CGImageRef image = CGImageCreate(2, 1, 8, 32, 8, NAMED(SRGB), kCGImageAlphaLast, provider, NULL, false,
                                     kCGRenderingIntentSaturation);
    CGDataProviderRelease(provider);
    CHECK(CGImageGetWidth(image) == 2 && CGImageGetHeight(image) == 1 && CGImageGetBytesPerRow(image) == 8);
    CHECK(CGImageGetBitsPerComponent(image) == 8 && CGImageGetBitsPerPixel(image) == 32 && !CGImageGetDecode(image));
    CHECK(CGImageGetAlphaInfo(image) == kCGImageAlphaLast && CGImageGetBitmapInfo(image) == kCGImageAlphaLast);
    CHECK(CGImageGetColorSpace(image) == NAMED(SRGB) &&
          CGImageGetRenderingIntent(image) == kCGRenderingIntentSaturation);

    vImage_CGImageFormat rgb = format_of(8, 3, NULL, 0), blank = {0}, named = format_of(8, 3, NAMED(SRGB), 0);
    vImage_Buffer buffer, given = {mine, 0, 0, 6};
    buffer.data = mine;
    CHECK(vImageBuffer_InitWithCGImage(&buffer, &rgb, NULL, image, kvImageEdgeExtend) == kvImageUnknownFlagsBit &&
          !buffer.data);
    CHECK_OK(vImageBuffer_InitWithCGImage(&buffer, &blank, NULL, image, kvImageNoFlags));
    CHECK(blank.bitsPerPixel == 32 && blank.colorSpace == NAMED(SRGB) && !memcmp(buffer.data, rgba, 8));
    CHECK(vImageBuffer_GetSize(&buffer).width == 2 && vImageBuffer_GetSize(&buffer).height == CGSizeMake(2, 1).height);
    CHECK_OK(vImageBuffer_InitWithCGImage(&given, &rgb, green, image, kvImageNoAllocate));
    CHECK_SAME(mine, flattened);
    CHECK(!rgb.colorSpace && given.width == 2 && vImageCGImageFormat_IsEqual(&rgb, &named) &&
          !vImageCGImageFormat_IsEqual(&rgb, &blank));
    CHECK(vImageBuffer_InitWithCGImage(&given, &rgb, NULL, (CGImageRef)provider, kvImageNoAllocate) ==
          kvImageInvalidImageObject);
    CGImageRelease(CGImageRetain(image));
    CHECK(releases == 0);
    CGImageRelease(image);
    CHECK(releases == 1);

    /* The first takes over the pixels and frees them, and the second hands them back. */
    image = vImageCreateCGImageFromBuffer(&buffer, &blank, NULL, NULL, kvImageNoAllocate, NULL);
    CFDataRef copy = CGDataProviderCopyData(CGImageGetDataProvider(image));
    CHECK((size_t)CFDataGetLength(copy) == buffer.rowBytes && !memcmp(CFDataGetBytePtr(copy), rgba, 8));
    CFRelease(copy), CFRelease(image);
    CGImageRelease(vImageCreateCGImageFromBuffer(&given, &rgb, count_pixels, mine, kvImageNoAllocate, NULL));
    CHECK(releases == 2);

    CGFloat inverted[2] = {1, 0};
    CFDataRef data = CFDataCreate(NULL, flattened, 2);
    provider = CGDataProviderCreateWithCFData(data);
    image = CGImageCreate(2, 1, 8, 8, 2, CGColorSpaceCreateDeviceGray(), 0, provider, inverted, true, 0);
    CFRelease(data), CFRelease(provider);
    CHECK_OK(vImageBuffer_InitWithCGImage(&given, &rgb, NULL, image, kvImageNoAllocate));
    CHECK(CGImageGetDecode(image)[0] == 1 && mine[0] == 0 && mine[5] == 255);
    CFRelease(image);
}

/* Whether three greys, read as floats in the image's own format if `is_blank`, are these. */
static int has_greys(CGImageRef image, int is_blank, float first, float second, float third) {
    float greys[3];
    vImage_CGImageFormat floats = format_of(32, 1, CGImageGetColorSpace(image), FLOATS), blank = {0};
    vImage_Buffer row = ROW(greys, 1), own;
    CHECK_OK(vImageBuffer_InitWithCGImage(&own, is_blank ? &blank : &floats, NULL, image, kvImageNoFlags));
    convert(is_blank ? blank : floats, floats, own, row);
    free(own.data);
    return fabs(greys[0] - first) + fabs(greys[1] - second) + fabs(greys[2] - third) < 1e-4;
}

static void wide_decode_arrays(void) {
    uint16_t samples[3] = {0, 32768, 65535};
    const CGFloat wide[2] = {0, 4}, *decodes[2] = {wide, kvImageDecodeArray_16Q12Format};
    const float expected[2][2] = {{2, 4}, {-8, -1.f / 4096}};
    vImage_Buffer row = ROW(samples, 1);
    CGDataProviderRef provider = CGDataProviderCreateWithData(NULL, samples, sizeof samples, NULL);
    for (int i = 0; i < 2; i++) {
        vImage_CGImageFormat format = format_of(16, 1, CGColorSpaceCreateDeviceGray(), kCGBitmapByteOrder16Host);
        format.decode = decodes[i];
        CGImageRef copy = vImageCreateCGImageFromBuffer(&row, &format, NULL, NULL, kvImageNoFlags, NULL);
        CGImageRef view = CGImageCreate(3, 1, 16, 16, 6, format.colorSpace, format.bitmapInfo, provider, decodes[i], 0, 0);
        CHECK(i ? CGImageGetDecode(view) == kvImageDecodeArray_16Q12Format : CGImageGetDecode(view)[1] == 4);
        for (int is_blank = 0; is_blank < 2; is_blank++)
            CHECK(has_greys(copy, is_blank, 0, expected[i][0], expected[i][1]) &&
                  has_greys(view, is_blank, 0, expected[i][0], expected[i][1]));
        CFRelease(copy), CFRelease(view);
    }
    CFRelease(provider);
}

static void converters(void) {
    vImage_Error error;
    uint8_t green[3] = {0, 255, 0}, result[3];
    vImage_Buffer source = ROW(green, 3), dest = ROW(result, 3), roomy = {green, 1, 1, 4};
    vImage_CGImageFormat srgb = format_of(8, 3, NULL, 0), p3 = format_of(8, 3, NAMED(DisplayP3), 0),
                         wider = format_of(8, 4, NULL, kCGImageAlphaLast);
    vImageConverterRef converter = vImageConverter_CreateWithColorSyncCodeFragment(NULL, &srgb, &p3, NULL, 0, NULL);
    vImageConverter_Retain(converter), vImageConverter_Release(converter);
    CHECK_OK(vImageConvert_AnyToAny(converter, &source, &dest, NULL, kvImageNoFlags));
    CHECK_SAME(result, green);
    CHECK_OK(vImageConverter_MustOperateOutOfPlace(converter, NULL, NULL, kvImageNoFlags));
    CFRelease(converter);
    CHECK(!vImageConverter_CreateWithColorSyncCodeFragment(kCFBooleanTrue, &srgb, &p3, NULL, 0, &error) &&
          error == kvImageColorSyncIsAbsent);

    CGColorConversionInfoRef info = CGColorConversionInfoCreate(NAMED(SRGB), NAMED(DisplayP3));
    converter = vImageConverter_CreateWithCGColorConversionInfo(info, &srgb, &srgb, NULL, 0, NULL);
    CHECK(vImageConvert_AnyToAny((vImageConverterRef)info, &source, &dest, NULL, kvImageNoFlags) ==
          kvImageInvalidParameter);
    CFRelease(info);
    CHECK_OK(vImageConvert_AnyToAny(converter, &source, &dest, NULL, kvImageNoFlags));
    CHECK(result[0] == 117);
    CFRelease(converter);

    /* A background that is not needed is not read. */
    CGFloat *no_colour = malloc(1);
    converter = vImageConverter_CreateWithCGImageFormat(&srgb, &wider, no_colour, 0, NULL);
    CHECK(vImageConverter_MustOperateOutOfPlace(converter, NULL, NULL, 0) == kvImageOutOfPlaceOperationRequired);
    CHECK(vImageConverter_MustOperateOutOfPlace(converter, &source, &roomy, 0) == kvImageOutOfPlaceOperationRequired);
    CHECK_OK(vImageConverter_MustOperateOutOfPlace(converter, &roomy, &roomy, 0));
    vImage_Buffer taller = {NULL, 2, 1, 4}, looser = {NULL, 2, 1, 8};
    CHECK(vImageConverter_MustOperateOutOfPlace(converter, &roomy, &taller, 0) == kvImageOutOfPlaceOperationRequired);
    CHECK(vImageConverter_MustOperateOutOfPlace(converter, &taller, &looser, 0) == kvImageOutOfPlaceOperationRequired);
    CFRelease(converter), free(no_colour);

    const struct {
        vImage_CGImageFormat format;
        vImage_Error error;
    } refused[] = {
        {{7, 24, NULL, 0, 0, NULL, 0}, kvImageInvalidImageFormat},
        {{8, 24, NULL, kCGBitmapFloatComponents, 0, NULL, 0}, kvImageInvalidImageFormat},
        {{8, 28, NULL, 0, 0, NULL, 0}, kvImageInvalidImageFormat},
        {{8, 24, NULL, 0, 0, NULL, 5}, kvImageInvalidImageFormat},
        {{8, 24, NULL, 0, 0, kvImageDecodeArray_16Q12Format, 0}, kvImageInvalidImageFormat},
        {{10, 32, NULL, kCGImagePixelFormatRGBCIF10, 0, NULL, 0}, kvImageInvalidImageFormat},
        {{8, 24, (CGColorSpaceRef)kCFBooleanFalse, 0, 0, NULL, 0}, kvImageInvalidImageFormat},
        {{8, 24, NULL, 0x800000, 0, NULL, 0}, kvImageInvalidParameter},
        {{8, 24, NULL, 0, 2, NULL, 0}, kvImageInvalidParameter},
    };
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++) {
        CHECK(!vImageConverter_CreateWithCGImageFormat(&refused[i].format, &srgb, NULL, 0, &error) &&
              error == refused[i].error);
        CHECK(!vImageConverter_CreateWithCGImageFormat(&srgb, &refused[i].format, NULL, 0, &error) &&
              error == refused[i].error);
    }
    CHECK(!vImageConverter_CreateWithCGImageFormat(NULL, &srgb, NULL, 0, &error) &&
          error == kvImageNullPointerArgument);
}

int main(void) {
    data_and_spaces();
    custom_spaces();
    images();
    wide_decode_arrays();
    converters();
    return 0;
}
