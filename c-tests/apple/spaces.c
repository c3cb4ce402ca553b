/* The names of colour spaces; CMYK without a profile; Lab; and palettes. */
#include "formats.h"

static void names(void) {
    const CFStringRef all[] = {kCGColorSpaceSRGB, kCGColorSpaceDisplayP3, kCGColorSpaceLinearSRGB, kCGColorSpaceITUR_709,
                               kCGColorSpaceITUR_709_PQ, kCGColorSpaceITUR_709_HLG, kCGColorSpaceITUR_2100_PQ,
                               kCGColorSpaceLinearGray, kCGColorSpaceGenericGrayGamma2_2};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) {
        CFDataRef profile = CGColorSpaceCopyICCData(CGColorSpaceCreateWithName(all[i]));
        CGColorSpaceRef copy = CGColorSpaceCreateWithICCData(profile);
        CFStringRef name = CGColorSpaceCopyName(copy);
        CHECK(CFEqual(CGColorSpaceGetName(CGColorSpaceCreateWithName(all[i])), all[i]) && CFEqual(name, all[i]));
        CFRelease(name), CFRelease(copy), CFRelease(profile);
    }
    CHECK(CFEqual(CGColorSpaceGetName(NAMED(ExtendedGray)), kCGColorSpaceExtendedGray));
    CHECK(CFEqual(CGColorSpaceGetName(CGColorSpaceCreateDeviceRGB()), CFSTR("kCGColorSpaceDeviceRGB")));
    CHECK(CFEqual(CGColorSpaceGetName(CGColorSpaceCreateDeviceGray()), CFSTR("kCGColorSpaceDeviceGray")));
    CHECK(CFEqual(CGColorSpaceGetName(CGColorSpaceCreateDeviceCMYK()), CFSTR("kCGColorSpaceDeviceCMYK")));
    CHECK(CFEqual(CGColorSpaceCreateDeviceRGB(), NAMED(SRGB)) && !CGColorSpaceGetName(NULL));

    /* BT.2408 has white at 58% in PQ and 75% in HLG. BT.709's primaries keep sRGB's red pure. */
    float red[3] = {1, 0, 0}, white[3] = {1, 1, 1};
    convert(format_of(32, 3, NULL, FLOATS), format_of(32, 3, NAMED(ITUR_709_PQ), FLOATS), ROW(red, 3), ROW(red, 3));
    convert(format_of(32, 3, NULL, FLOATS), format_of(32, 3, NAMED(ITUR_709_HLG), FLOATS), ROW(white, 3), ROW(white, 3));
    CHECK_NEAR(red[0], 0.5807, 1e-3), CHECK_NEAR(red[1], 0, 1e-3), CHECK_NEAR(white[2], 0.75, 1e-3);
}

static void device_cmyk(void) {
    CGColorSpaceRef cmyk = CGColorSpaceCreateDeviceCMYK();
    CHECK(CGColorSpaceGetModel(cmyk) == kCGColorSpaceModelCMYK && !CGColorSpaceCopyICCData(cmyk));
    uint8_t inks[16] = {0, 0, 0, 0, 0, 0, 0, 255, 255, 0, 51, 0, 0, 102, 204, 55}, rgb[12], back[16];
    const uint8_t expected[12] = {255, 255, 255, 0, 0, 0, 0, 255, 204, 200, 120, 40};
    convert(format_of(8, 4, cmyk, 0), format_of(8, 3, NULL, 0), ROW(inks, 4), ROW(rgb, 3));
    convert(format_of(8, 3, NULL, 0), format_of(8, 4, cmyk, 0), ROW(rgb, 3), ROW(back, 4));
    CHECK_SAME(rgb, expected), CHECK_SAME(back, inks);
    uint8_t greys[2] = {255, 55}, blacks[8];
    const uint8_t only_black[8] = {0, 0, 0, 0, 0, 0, 0, 200};
    convert(format_of(8, 1, CGColorSpaceCreateDeviceGray(), 0), format_of(8, 4, cmyk, 0), ROW(greys, 1), ROW(blacks, 4));
    CHECK_SAME(blacks, only_black);
}

static void lab(void) {
    /* With a white of D50, sRGB's red is L* 54.29, a* 80.81 and b* 69.89. */
    const CGFloat units[6] = {0, 100, -128, 128, -128, 128}, d65[3] = {0.9505, 1, 1.089}, empty[4] = {0, 0, 0, 1};
    vImage_CGImageFormat in_units = format_of(32, 3, NAMED(GenericLab), FLOATS);
    in_units.decode = units;
    uint8_t red[3] = {255, 0, 0}, back[3];
    float values[3];
    convert(format_of(8, 3, NULL, 0), in_units, ROW(red, 3), ROW(values, 3));
    CHECK_NEAR(values[0], 54.29, 0.02), CHECK_NEAR(values[1], 80.81, 0.02), CHECK_NEAR(values[2], 69.89, 0.02);
    convert(in_units, format_of(8, 3, NULL, 0), ROW(values, 3), ROW(back, 3));
    CHECK_SAME(back, red);

    /* With a white of D65 it is 53.24, 80.09 and 67.20. The default range is -100 to 100. */
    CGColorSpaceRef space = CGColorSpaceCreateLab(d65, NULL, NULL);
    convert(format_of(8, 3, NULL, 0), format_of(32, 3, space, FLOATS), ROW(red, 3), ROW(values, 3));
    CHECK_NEAR(values[0], 0.5324, 3e-4), CHECK_NEAR(values[1], 0.90045, 3e-4), CHECK_NEAR(values[2], 0.8360, 3e-4);
    CHECK(CGColorSpaceGetModel(space) == kCGColorSpaceModelLab && !CFEqual(space, NAMED(GenericLab)));
    CHECK(!CGColorSpaceGetName(space) && !vImageCVImageFormat_Create(kCVPixelFormatType_32BGRA, NULL, NULL, space, 0));
    CHECK(!CGColorSpaceCreateLab(NULL, NULL, NULL) && !CGColorSpaceCreateLab(empty, NULL, NULL) && !CGColorSpaceCreateLab(d65, NULL, empty));

    /* An image's decode array is in Lab's own units. */
    const CGFloat decode[6] = {100, 0, 0, 1e-3, 0, 1e-3};
    CGDataProviderRef provider = CGDataProviderCreateWithData(NULL, "\0\1\2", 3, NULL);
    CGImageRef image = CGImageCreate(1, 1, 8, 24, 3, space, 0, provider, decode, false, 0);
    vImage_Buffer buffer = ROW(back, 3);
    vImage_CGImageFormat rgb = format_of(8, 3, NULL, 0);
    CHECK_OK(vImageBuffer_InitWithCGImage(&buffer, &rgb, NULL, image, kvImageNoAllocate));
    CHECK(back[0] == 255 && back[1] == 255 && back[2] == 255 && CGImageGetDecode(image)[0] == decode[0]);
    CFRelease(image), CFRelease(provider), CFRelease(space);
}

enum { WIDEST = 2051, HEIGHT = 3, MOST_BYTES = 16 };

/* Indices give what their colours give. The last byte of each row is padding. */
static void check_palette(CGColorSpaceRef base, uint32_t bits, size_t width, vImage_CGImageFormat dest) {
    static uint8_t palette[1024], indices[HEIGHT * (WIDEST + 1)], colours[HEIGHT * WIDEST * 4];
    static uint8_t results[2][HEIGHT * (WIDEST * MOST_BYTES + 1)];
    const size_t channels = CGColorSpaceGetNumberOfComponents(base), last = (1u << bits) * 3 / 4;
    const size_t index_bytes = (width * bits + 7) / 8 + 1, dest_bytes = (width * dest.bitsPerPixel + 7) / 8 + 1;
    for (size_t i = 0; i < sizeof palette; i++) palette[i] = (uint8_t)(rand() >> 4);
    for (size_t i = 0; i < HEIGHT * index_bytes; i++) indices[i] = (uint8_t)(rand() >> 4);
    for (size_t i = 0; i < HEIGHT * width; i++) {
        size_t bit = i % width * bits;
        size_t index = indices[i / width * index_bytes + bit / 8] >> (8 - bits - bit % 8) & ((1u << bits) - 1);
        memcpy(colours + i * channels, palette + (index < last ? index : last) * channels, channels);
    }
    memset(results[0], 0x55, HEIGHT * dest_bytes), memset(results[1], 0x55, HEIGHT * dest_bytes);
    CGColorSpaceRef indexed = CGColorSpaceCreateIndexed(base, last, palette);
    convert(format_of(bits, 1, indexed, 0), dest, packed(indices, HEIGHT * index_bytes, width, HEIGHT),
            packed(results[0], HEIGHT * dest_bytes, width, HEIGHT));
    convert(format_of(8, (uint32_t)channels, base, 0), dest, packed(colours, HEIGHT * width * channels, width, HEIGHT),
            packed(results[1], HEIGHT * dest_bytes, width, HEIGHT));
    CHECK(!memcmp(results[0], results[1], HEIGHT * dest_bytes));
    CFRelease(indexed);
}

static void palettes_to_every_layout(void) {
    CGColorSpaceRef grey = CGColorSpaceCreateDeviceGray(), cmyk = CGColorSpaceCreateDeviceCMYK();
    const CGColorSpaceRef bases[] = {NAMED(SRGB), grey, cmyk, NAMED(GenericLab)};
    const vImage_CGImageFormat dests[] = {
        format_of(8, 1, grey, 0), {5, 16, NULL, kCGImageAlphaNoneSkipFirst, 0, NULL, 0}, format_of(8, 3, NULL, 0),
        format_of(8, 4, NAMED(DisplayP3), kCGImageAlphaPremultipliedFirst | kCGBitmapByteOrder32Little),
        format_of(16, 3, NULL, 0), format_of(16, 4, NULL, kCGImageAlphaLast | HALVES), format_of(32, 3, NULL, FLOATS),
        format_of(32, 4, NAMED(LinearSRGB), kCGImageAlphaLast | FLOATS), format_of(8, 5, cmyk, kCGImageAlphaLast)};
    const size_t widths[] = {1, 67, 8, WIDEST};
    for (size_t i = 0; i < 4 * sizeof dests / sizeof *dests; i++)
        for (uint32_t power = 0; power < 4; power++)
            check_palette(bases[i % 4], 1u << power, widths[(i + i / 4 + power) % 4], dests[i / 4]);
    check_palette(grey, 8, 67, format_of(4, 1, grey, 0));
    check_palette(grey, 2, WIDEST, format_of(1, 1, grey, 0));
}

static void palettes(void) {
    const uint8_t table[6] = {255, 0, 0, 0, 0, 255};
    uint8_t copy[6], indices[4] = {0, 0, 0, 0}, bits = 0x40, rgb[6], luma[4], chroma[2];
    CGColorSpaceRef indexed = CGColorSpaceCreateIndexed(NAMED(SRGB), 1, table);
    CGColorSpaceGetColorTable(indexed, copy);
    CHECK_SAME(copy, table);
    CHECK(CGColorSpaceGetColorTableCount(indexed) == 2 && CGColorSpaceGetBaseColorSpace(indexed) == NAMED(SRGB));
    CHECK(CGColorSpaceGetModel(indexed) == kCGColorSpaceModelIndexed && CGColorSpaceGetNumberOfComponents(indexed) == 1);
    CHECK(!CGColorSpaceCreateIndexed(indexed, 0, table) && !CGColorSpaceCreateIndexed(NAMED(SRGB), 256, table));
    CHECK(!CGColorSpaceCreateIndexed(NULL, 0, table) && !CGColorSpaceGetColorTableCount(NAMED(SRGB)));

    vImage_Error error;
    vImage_CGImageFormat own = format_of(8, 1, indexed, 0), plain = format_of(8, 3, NULL, 0);
    vImage_CGImageFormat deep = format_of(16, 1, indexed, 0), with_alpha = format_of(8, 2, indexed, kCGImageAlphaLast);
    const vImage_CGImageFormat *refused[3][2] = {{&plain, &own}, {&deep, &plain}, {&with_alpha, &plain}};
    for (int i = 0; i < 3; i++)
        CHECK(!vImageConverter_CreateWithCGImageFormat(refused[i][0], refused[i][1], NULL, 0, &error) &&
              error == kvImageInvalidImageFormat);

    /* Red in BT.709's video range is 63, 102 and 240. */
    vImageCVImageFormatRef nv12 =
        vImageCVImageFormat_Create(kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange, kvImage_ARGBToYpCbCrMatrix_ITU_R_709_2,
                                   kCVImageBufferChromaLocation_Left, NAMED(ITUR_709), 0);
    vImageConverterRef converter = vImageConverter_CreateForCGToCVImageFormat(&own, nv12, NULL, 0, NULL);
    const vImage_Buffer square = packed(indices, 4, 2, 2), planes[2] = {packed(luma, 4, 2, 2), ROW(chroma, 2)};
    CHECK_OK(vImageConvert_AnyToAny(converter, &square, planes, NULL, 0));
    CHECK(luma[3] == 63 && chroma[0] == 102 && chroma[1] == 240);
    CFRelease(converter), CFRelease(nv12);

    /* An image keeps its indices, and a decode array may reverse them. */
    vImage_Buffer buffer = packed(&bits, 1, 2, 1), result = ROW(rgb, 3);
    vImage_CGImageFormat one_bit = format_of(1, 1, indexed, 0), found = {0, 0, NULL, 0, 0, NULL, 0};
    CGImageRef image = vImageCreateCGImageFromBuffer(&buffer, &one_bit, NULL, NULL, 0, NULL);
    CHECK_OK(vImageBuffer_InitWithCGImage(&result, &plain, NULL, image, kvImageNoAllocate));
    CHECK_SAME(rgb, table);
    CHECK_OK(vImageBuffer_InitWithCGImage(&buffer, &found, NULL, image, 0));
    CHECK(vImageCGImageFormat_IsEqual(&found, &one_bit) && *(uint8_t *)buffer.data >> 6 == 1);
    free(buffer.data), CFRelease(found.colorSpace), CFRelease(image);
    indices[1] = 255, own.decode = (const CGFloat[]){1, 0};
    convert(own, plain, packed(indices, 2, 2, 1), result);
    CHECK(rgb[2] == 255 && rgb[3] == 255);
    CFRelease(indexed);
}

int main(void) {
    names();
    device_cmyk();
    lab();
    palettes_to_every_layout();
    palettes();
    return 0;
}
