/* Results that were published for Apple's converter: by Apple, and in the tests of Swift, WebKit, ironpark/accelerate and
 * mdejong/MetalBT709Decoder. */
#include "formats.h"

#define NV12 kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange

static void colours(void) {
    uint8_t green[4] = {0, 255, 0, 255}, result[4], in_p3[4] = {117, 251, 76, 255}, orange[3] = {255, 128, 0};
    for (uint32_t channels = 3; channels <= 4; channels++) {
        CGBitmapInfo alpha = channels == 4 ? kCGImageAlphaLast : kCGImageAlphaNone;
        vImage_CGImageFormat srgb = format_of(8, channels, NAMED(SRGB), alpha),
                             p3 = format_of(8, channels, NAMED(DisplayP3), alpha);
        convert(srgb, p3, ROW(green, 4), ROW(result, 4));
        CHECK(!memcmp(result, in_p3, channels));
        convert(p3, srgb, ROW(green, 4), ROW(result, 4));
        CHECK(!memcmp(result, green, channels));
    }
    uint16_t halves[3], expected[3] = {0x3C00, 0x3804, 0};
    convert(format_of(8, 3, NULL, 0), format_of(16, 3, NULL, HALVES), ROW(orange, 3), ROW(halves, 3));
    CHECK_SAME(halves, expected);
}

static void video(void) {
    static const uint8_t cases[8][6] = {{225, 225, 225, 206, 128, 128}, {128, 128, 128, 117, 128, 128},
                                        {85, 85, 85, 80, 128, 128},     {8, 8, 8, 25, 128, 128},
                                        {2, 2, 2, 18, 128, 128},        {0, 0, 255, 32, 240, 118},
                                        {0, 170, 0, 114, 74, 64},       {255, 0, 0, 63, 102, 240}};
    vImage_CGImageFormat srgb = format_of(8, 3, NAMED(SRGB), 0);
    CVPixelBufferRef frame = pixel_buffer(2, 2, NV12);
    uint8_t rgb[12] = {0}, *luma = CVPixelBufferGetBaseAddressOfPlane(frame, 0),
            *chroma = CVPixelBufferGetBaseAddressOfPlane(frame, 1);
    vImage_Buffer pixels = packed(rgb, sizeof rgb, 2, 2);
    CHECK(vImageBuffer_CopyToCVPixelBuffer(&pixels, &srgb, frame, NULL, NULL, kvImageNoFlags) == -21782);
    tag_as_709(frame);
    for (int i = 0; i < 8; i++) {
        for (int byte = 0; byte < 12; byte++) rgb[byte] = cases[i][byte % 3];
        CHECK_OK(vImageBuffer_CopyToCVPixelBuffer(&pixels, &srgb, frame, NULL, NULL, kvImageNoFlags));
        CHECK_NEAR(luma[0], cases[i][3], 1);
        CHECK_NEAR(chroma[0], cases[i][4], 1);
        CHECK_NEAR(chroma[1], cases[i][5], 1);
    }
    static const uint8_t to_video[2][2] = {{225, 206}, {188, 171}}, from_video[3][2] = {{206, 225}, {80, 85}, {37, 25}};
    for (int i = 0; i < 2; i++) {
        memset(rgb, to_video[i][0], sizeof rgb);
        CHECK_OK(vImageBuffer_CopyToCVPixelBuffer(&pixels, &srgb, frame, NULL, NULL, kvImageNoFlags));
        CHECK(luma[0] == to_video[i][1] && chroma[0] == 128 && chroma[1] == 128);
    }
    for (int i = 0; i < 3; i++) {
        luma[0] = from_video[i][0];
        CHECK_OK(vImageBuffer_InitWithCVPixelBuffer(&pixels, &srgb, frame, NULL, NULL, kvImageNoAllocate));
        CHECK(rgb[0] == from_video[i][1] && rgb[1] == rgb[0] && rgb[2] == rgb[0]);
    }

    vImageCVImageFormatRef format = vImageCVImageFormat_CreateWithCVPixelBuffer(frame);
    vImageConverterRef converter =
        vImageConverter_CreateForCGToCVImageFormat(&srgb, format, NULL, kvImageNoFlags, NULL);
    const vImageBufferTypeCode graphics[] = {24, 0}, planes[] = {20, 21, 0};
    CHECK(!memcmp(vImageConverter_GetSourceBufferOrder(converter), graphics, sizeof graphics));
    CHECK(!memcmp(vImageConverter_GetDestinationBufferOrder(converter), planes, sizeof planes));
    CHECK(vImageConverter_GetNumberOfSourceBuffers(converter) == 1 &&
          vImageConverter_GetNumberOfDestinationBuffers(converter) == 2);
    CFRelease(converter), CFRelease(format), CFRelease(frame);
}

static void graphics_formats(void) {
    vImage_Error error;
    vImage_CGImageFormat argb = format_of(8, 4, NULL, kCGImageAlphaFirst),
                         xrgb = format_of(8, 4, NULL, kCGImageAlphaNoneSkipFirst);
    vImage_CGImageFormat grey = format_of(8, 1, CGColorSpaceCreateDeviceGray(), 0),
                         cramped = format_of(8, 3, NULL, kCGImageAlphaFirst);
    CHECK(!vImageConverter_CreateWithCGImageFormat(&cramped, &argb, NULL, kvImageNoFlags, &error) && error == -21778);
    CHECK(vImageCGImageFormat_GetComponentCount(&argb) == 4 && vImageCGImageFormat_GetComponentCount(&xrgb) == 4);
    CHECK(vImageCGImageFormat_GetComponentCount(&grey) == 1);
    CHECK(!vImageCGImageFormat_IsEqual(&argb, NULL) && !vImageCGImageFormat_IsEqual(NULL, &argb) &&
          !vImageCGImageFormat_IsEqual(NULL, NULL));

    float values[3] = {0, 0.125f, 0.5f}, expected[3] = {0, 0.25f, 1};
    CGFloat decode[2] = {0, 0.5};
    vImage_Buffer row = ROW(values, 1);
    grey = format_of(32, 1, grey.colorSpace, FLOATS), grey.decode = decode;
    CGImageRef image = vImageCreateCGImageFromBuffer(&row, &grey, NULL, NULL, kvImageNoFlags, NULL);
    CFDataRef data = CGDataProviderCopyData(CGImageGetDataProvider(image));
    CHECK(CFDataGetLength(data) >= 12 && !memcmp(CFDataGetBytePtr(data), expected, sizeof expected));
    CFRelease(data), CFRelease(image);
}

static vImageCVImageFormatRef format_of_bare(OSType type) {
    CVPixelBufferRef buffer = pixel_buffer(4, 4, type);
    vImageCVImageFormatRef format = vImageCVImageFormat_CreateWithCVPixelBuffer(buffer);
    CVPixelBufferRelease(buffer);
    return format;
}

static void video_formats(void) {
    vImageMatrixType type;
    vImageCVImageFormatRef format = format_of_bare(kCVPixelFormatType_32BGRA);
    CHECK(vImageCVImageFormat_GetChannelCount(format) == 4 && vImageCVImageFormat_GetAlphaHint(format) == 0);
    CHECK(!vImageCVImageFormat_GetConversionMatrix(format, &type) && type == kvImageMatrixType_None);
    CFRelease(format);

    const vImageBufferTypeCode names[] = {kvImageBufferTypeCode_Cb, kvImageBufferTypeCode_Luminance,
                                          kvImageBufferTypeCode_Cr, kvImageBufferTypeCode_Alpha, 0};
    format = format_of_bare(kCVPixelFormatType_4444YpCbCrA8);
    CHECK(!memcmp(vImageCVImageFormat_GetChannelNames(format), names, sizeof names));
    CHECK(vImageCVImageFormat_GetChannelDescription(format, kvImageBufferTypeCode_Luminance)->zero == 16);
    CFRelease(format);

    const OSType types[] = {NV12, kCVPixelFormatType_420YpCbCr8Planar};
    const vImageChannelDescription luma = {0, 16, 235, 255}, chroma = {0, 128, 240, 255};
    for (int i = 0; i < 2; i++) {
        format = format_of_bare(types[i]);
        CHECK(vImageCVImageFormat_GetChannelCount(format) == 3 && vImageCVImageFormat_GetAlphaHint(format) == 2);
        CHECK(!vImageCVImageFormat_GetColorSpace(format));
        CHECK(!memcmp(vImageCVImageFormat_GetChannelDescription(format, kvImageBufferTypeCode_Luminance), &luma,
                      sizeof luma));
        CHECK(!memcmp(vImageCVImageFormat_GetChannelDescription(format, kvImageBufferTypeCode_Cb), &chroma,
                      sizeof chroma));
        CHECK(!memcmp(vImageCVImageFormat_GetChannelDescription(format, kvImageBufferTypeCode_Cr), &chroma,
                      sizeof chroma));
        CFRelease(format);
    }
}

int main(void) {
    colours();
    video();
    graphics_formats();
    video_formats();
    return 0;
}
