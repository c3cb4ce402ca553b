/* Pixel buffers, their formats and the conversions to and from them. */
#include "formats.h"

#define NV12 kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange

static int releases;

static void count_bytes(void *context, const void *base) { releases += context == base; }

static void count_planes(void *context, const void *data, size_t size, size_t count, const void *planes[]) {
    releases += !data && size == 0 && count == 2 && planes[1] == context;
}

static void count_user_data(vImageCVImageFormatRef format, void *count) {
    *(int *)count += vImageCVImageFormat_GetFormatCode(format) == NV12;
}

static void buffers(void) {
    CVPixelBufferRef buffer = pixel_buffer(5, 3, NV12), other;
    CHECK(CVPixelBufferGetWidth(buffer) == 5 && CVPixelBufferGetHeight(buffer) == 3 &&
          CVPixelBufferGetPixelFormatType(buffer) == NV12);
    CHECK(CVPixelBufferIsPlanar(buffer) && CVPixelBufferGetPlaneCount(buffer) == 2 &&
          !CVPixelBufferGetBaseAddressOfPlane(buffer, 2));
    CHECK(CVPixelBufferGetWidthOfPlane(buffer, 1) == 3 && CVPixelBufferGetHeightOfPlane(buffer, 1) == 2);
    CHECK(CVPixelBufferGetBytesPerRowOfPlane(buffer, 1) == 64 && CVPixelBufferGetDataSize(buffer) == 5 * 64);
    CHECK(!CVPixelBufferLockBaseAddress(buffer, kCVPixelBufferLock_ReadOnly) &&
          !CVPixelBufferUnlockBaseAddress(buffer, 0));

    uint8_t bgra[8];
    CVAttachmentMode mode;
    CHECK(
        !CVPixelBufferCreateWithBytes(NULL, 1, 2, kCVPixelFormatType_32BGRA, bgra, 4, count_bytes, bgra, NULL, &other));
    CHECK(CVPixelBufferGetBaseAddress(other) == bgra && CVPixelBufferGetBytesPerRow(other) == 4 &&
          !CVPixelBufferIsPlanar(other));
    ATTACH(buffer, CGColorSpaceKey, other);
    CVPixelBufferRelease(CVPixelBufferRetain(other)), CVPixelBufferRelease(other);
    CHECK(releases == 0 && !CVImageBufferGetColorSpace(buffer));
    ATTACH(buffer, CGColorSpaceKey, NAMED(DisplayP3));
    CHECK(releases == 1 && CVImageBufferGetColorSpace(buffer) == NAMED(DisplayP3));
    CHECK(CVBufferGetAttachment(buffer, kCVImageBufferCGColorSpaceKey, &mode) &&
          mode == kCVAttachmentMode_ShouldPropagate);
    CVPixelBufferRelease(buffer);

    CHECK(CVPixelBufferCreate(NULL, 0, 1, NV12, NULL, &buffer) == kCVReturnInvalidSize && !buffer);
    CHECK(CVPixelBufferCreate(NULL, SIZE_MAX, SIZE_MAX, NV12, NULL, &buffer) == kCVReturnInvalidSize);
    CHECK(CVPixelBufferCreate(NULL, 1, 1, 12345, NULL, &buffer) == kCVReturnInvalidPixelFormat);
    CHECK(CVPixelBufferCreateWithBytes(NULL, 2, 1, kCVPixelFormatType_32BGRA, bgra, 4, NULL, NULL, NULL, &buffer) ==
          kCVReturnInvalidArgument);

    const OSType colourless[] = {kCVPixelFormatType_14Bayer_RGGB, kCVPixelFormatType_DepthFloat32,
                                 kCVPixelFormatType_TwoComponent8};
    for (int i = 0; i < 3; i++) {
        buffer = pixel_buffer(2, 2, colourless[i]);
        CHECK(!vImageCVImageFormat_CreateWithCVPixelBuffer(buffer) &&
              !vImageCVImageFormat_Create(colourless[i], NULL, NULL, NULL, 0));
        CVPixelBufferRelease(buffer);
    }
}

static size_t big_endian(const void *number) {
    const uint8_t *bytes = number;
    return (size_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

static void planar_buffers(void) {
    const OSType types[] = {NV12, kCVPixelFormatType_420YpCbCr8Planar, kCVPixelFormatType_420YpCbCr10BiPlanarVideoRange};
    for (int i = 0; i < 3; i++) {
        const size_t height = 15 + i;
        CVPixelBufferRef frame = pixel_buffer(70, height, types[i]);
        uint8_t *base = CVPixelBufferGetBaseAddress(frame), *end = base + height * CVPixelBufferGetBytesPerRow(frame);
        const CVPlanarComponentInfo *info = ((CVPlanarPixelBufferInfo *)(void *)base)->componentInfo;
        for (size_t plane = 0; plane < CVPixelBufferGetPlaneCount(frame); plane++, info++) {
            uint8_t *data = CVPixelBufferGetBaseAddressOfPlane(frame, plane);
            size_t row_bytes = CVPixelBufferGetBytesPerRowOfPlane(frame, plane);
            CHECK(base + big_endian(&info->offset) == data && big_endian(&info->rowBytes) == row_bytes);
            CHECK(data + row_bytes * CVPixelBufferGetHeightOfPlane(frame, plane) <= end);
            size_t used = CVPixelBufferGetWidthOfPlane(frame, plane) * (plane && i != 1 ? 2 : 1) * (i == 2 ? 2 : 1);
            CHECK(data + row_bytes * (CVPixelBufferGetHeightOfPlane(frame, plane) - 1) + used <=
                  base + CVPixelBufferGetDataSize(frame));
            /* Clients fill a chroma plane to the luma's height, which valgrind would report. */
            memset(data, 128, height * row_bytes);
        }
        memset(base, 0, (size_t)(end - base));
        CFRelease(frame);
    }
}

static vImage_Error lack_of(vImageCVImageFormatRef format) {
    vImage_Error error;
    vImage_CGImageFormat rgb = format_of(8, 3, NULL, 0);
    vImageConverter_Release(vImageConverter_CreateForCVToCGImageFormat(format, &rgb, NULL, kvImageNoFlags, &error));
    return error;
}

static void formats(void) {
    vImageMatrixType type;
    vImageCVImageFormatRef format = vImageCVImageFormat_Create(NV12, NULL, NULL, NULL, 0);
    const vImage_ARGBToYpCbCrMatrix *matrices[] = {kvImage_ARGBToYpCbCrMatrix_ITU_R_601_4,
                                                   kvImage_ARGBToYpCbCrMatrix_ITU_R_709_2};
    CHECK(lack_of(format) == kvImageCVImageFormat_ConversionMatrix);
    CHECK(!vImageCVImageFormat_GetConversionMatrix(format, &type) && type == kvImageMatrixType_ARGBToYpCbCrMatrix);
    for (int i = 0; i < 2; i++)
        CHECK_OK(vImageCVImageFormat_CopyConversionMatrix(format, matrices[i], kvImageMatrixType_ARGBToYpCbCrMatrix));
    CHECK(vImageCVImageFormat_GetConversionMatrix(format, &type) == matrices[1] &&
          type == kvImageMatrixType_ARGBToYpCbCrMatrix);
    CHECK(lack_of(format) == kvImageCVImageFormat_ChromaSiting);
    CHECK_OK(vImageCVImageFormat_SetChromaSiting(format, kCVImageBufferChromaLocation_Left));
    CHECK_OK(vImageCVImageFormat_SetChromaSiting(format, kCVImageBufferChromaLocation_Center));
    CHECK(vImageCVImageFormat_SetChromaSiting(format, kCGColorSpaceSRGB) == kvImageInvalidParameter);
    CHECK(vImageCVImageFormat_GetChromaSiting(format) == kCVImageBufferChromaLocation_Center);
    CHECK(lack_of(format) == kvImageCVImageFormat_ColorSpace);
    CHECK_OK(vImageCVImageFormat_SetColorSpace(format, NAMED(DisplayP3)));
    CHECK_OK(vImageCVImageFormat_SetColorSpace(format, NAMED(SRGB)));
    CHECK(vImageCVImageFormat_SetColorSpace(format, CGColorSpaceCreateDeviceGray()) == kvImageInvalidParameter);
    CHECK(vImageCVImageFormat_GetColorSpace(format) == NAMED(SRGB) && lack_of(format) == kvImageNoError);
    CHECK(vImageCVImageFormat_GetChannelNames(format)[2] == kvImageBufferTypeCode_Cr &&
          !vImageCVImageFormat_GetChannelNames(format)[3]);

    int calls[2] = {0, 0};
    for (int i = 0; i < 2; i++) CHECK_OK(vImageCVImageFormat_SetUserData(format, &calls[i], count_user_data));
    vImageCVImageFormatRef copy = vImageCVImageFormat_Copy(format);
    CHECK(CFEqual(copy, format) && vImageCVImageFormat_GetUserData(format) == &calls[1] &&
          !vImageCVImageFormat_GetUserData(copy));
    vImageCVImageFormat_Retain(format), vImageCVImageFormat_Release(format);
    CHECK(calls[0] == 1 && calls[1] == 0);
    vImageCVImageFormat_Release(format);
    CHECK(calls[0] == 1 && calls[1] == 1);

    /* The caller's levels and limits, on an odd frame whose chroma is rounded down. */
    vImageChannelDescription levels = {120, 100, 200, 180}, empty = {0, 5, 5, 9};
    CHECK(vImageCVImageFormat_CopyChannelDescription(copy, &empty, kvImageBufferTypeCode_Luminance) ==
          kvImageInvalidParameter);
    CHECK(vImageCVImageFormat_CopyChannelDescription(copy, &levels, kvImageBufferTypeCode_Alpha) ==
          kvImageInvalidParameter);
    CHECK_OK(vImageCVImageFormat_CopyChannelDescription(copy, &levels, kvImageBufferTypeCode_Luminance));
    uint8_t luma[9] = {0, 140, 255, 0, 140, 255, 0, 140, 255}, *chroma = memset(malloc(2), 128, 2), *row;
    void *planes[2] = {luma, chroma};
    size_t sides[2] = {3, 1}, row_bytes[2] = {3, 2};
    CVPixelBufferRef frame;
    CHECK(!CVPixelBufferCreateWithPlanarBytes(NULL, 3, 3, NV12, NULL, 0, 2, planes, sides, sides, row_bytes,
                                              count_planes, chroma, NULL, &frame));
    CHECK(!CVPixelBufferGetBaseAddress(frame) && CVPixelBufferGetBytesPerRow(frame) == 4);
    for (uint32_t channels = 3; channels <= 4; channels++) {
        vImage_CGImageFormat rgb = format_of(8, channels, NULL, channels == 4 ? kCGImageAlphaLast : kCGImageAlphaNone);
        vImage_Buffer result;
        CHECK(vImageBuffer_InitWithCVPixelBuffer(&result, &rgb, frame, NULL, NULL, 0) ==
              kvImageCVImageFormat_ConversionMatrix);
        CHECK_OK(vImageBuffer_InitWithCVPixelBuffer(&result, &rgb, frame, copy, NULL, 0));
        row = (uint8_t *)result.data + 2 * result.rowBytes;
        CHECK(row[0] == 51 && row[channels] == 102 && row[2 * channels] == 204 && row[2 * channels + 2] == 204);
        CHECK_OK(vImageBuffer_CopyToCVPixelBuffer(&result, &rgb, frame, copy, NULL, 0));
        CHECK(luma[6] == 120 && luma[7] == 140 && luma[8] == 180 && chroma[1] == 128);
        luma[6] = 0, luma[8] = 255, free(result.data);
    }
    CFRelease(copy), CFRelease(frame), free(chroma);
    CHECK(releases == 2);
}

static void attachments_and_aliases(void) {
    CVPixelBufferRef bgra = pixel_buffer(1, 1, kCVPixelFormatType_32BGRA), frame = pixel_buffer(2, 2, NV12);
    uint8_t *stored = CVPixelBufferGetBaseAddress(bgra), result[12], in_p3[4] = {117, 251, 76, 255};
    vImage_CGImageFormat p3 = format_of(8, 4, NAMED(DisplayP3), kCGImageAlphaLast);
    vImage_Buffer given = {result, 0, 0, 4}, planes[2];
    CFDataRef profile = CGColorSpaceCopyICCData(NAMED(SRGB));
    ATTACH(bgra, ICCProfileKey, profile), ATTACH(bgra, AlphaChannelIsOpaque, kCFBooleanTrue);
    CFRelease(profile);
    stored[1] = 255;
    planes[0].data = NULL;
    CHECK(!vImageBuffer_InitWithCVPixelBuffer(planes, &p3, bgra, NULL, NULL, kvImageGetTempBufferSize) &&
          !planes[0].data);
    CHECK_OK(vImageBuffer_InitWithCVPixelBuffer(&given, &p3, bgra, NULL, NULL, kvImageNoAllocate));
    CHECK(!memcmp(result, in_p3, 4));
    vImageCVImageFormatRef format = vImageCVImageFormat_CreateWithCVPixelBuffer(bgra);
    CHECK(vImageCVImageFormat_GetAlphaHint(format) == 1 && !vImageCVImageFormat_SetAlphaHint(format, 0) &&
          !vImageCVImageFormat_GetAlphaHint(format));
    CHECK(vImageBuffer_InitWithCVPixelBuffer(&given, &p3, frame, format, NULL, kvImageNoAllocate) ==
          kvImageInvalidCVImageFormat);
    CFRelease(format);

    format = vImageCVImageFormat_Create(kCVPixelFormatType_32ARGB, NULL, NULL, NAMED(DisplayP3), 0);
    CHECK_OK(vImageBuffer_InitWithCVPixelBuffer(&given, &p3, bgra, format, NULL, kvImageNoAllocate));
    CHECK(result[0] == 255 && result[1] == 0);
    CHECK_OK(vImageCVImageFormat_CopyConversionMatrix(format, kvImage_ARGBToYpCbCrMatrix_ITU_R_709_2,
                                                      kvImageMatrixType_ARGBToYpCbCrMatrix));
    CHECK(!vImageCVImageFormat_GetConversionMatrix(format, NULL));
    CFRelease(format);

    tag_as_709(frame);
    CHECK(vImageBuffer_CopyToCVPixelBuffer(&given, &p3, frame, NULL, NULL, 0) == kvImageBufferSizeMismatch);
    format = vImageCVImageFormat_CreateWithCVPixelBuffer(frame);
    vImageConverterRef encode = vImageConverter_CreateForCGToCVImageFormat(&p3, format, NULL, 0, NULL);
    vImageConverterRef decode = vImageConverter_CreateForCVToCGImageFormat(format, &p3, NULL, 0, NULL);
    CHECK_OK(vImageBuffer_InitForCopyToCVPixelBuffer(planes, encode, frame, kvImageNoAllocate));
    CHECK_OK(vImageBuffer_InitForCopyFromCVPixelBuffer(planes, decode, frame, kvImageNoAllocate));
    CHECK(planes[1].data == CVPixelBufferGetBaseAddressOfPlane(frame, 1) && planes[1].width == 2 &&
          planes[1].height == 2);
    CHECK(vImageBuffer_InitForCopyFromCVPixelBuffer(planes, encode, frame, kvImageNoAllocate) ==
          kvImageInvalidCVImageFormat);
    CHECK(vImageBuffer_InitForCopyToCVPixelBuffer(planes, encode, frame, kvImageNoFlags) == kvImageInvalidParameter);
    CFRelease(encode), CFRelease(decode), CFRelease(format), CFRelease(frame), CFRelease(bgra);
}

static void backgrounds_of_grey_buffers(void) {
    uint8_t clear[4] = {0};
    const CGFloat backgrounds[2][3] = {{0, 1, 0}, {0.4, 0.4, 0.4}};
    vImage_Buffer pixel = ROW(clear, 4);
    vImage_CGImageFormat rgba = format_of(8, 4, NULL, kCGImageAlphaLast);
    CVPixelBufferRef grey = pixel_buffer(1, 1, kCVPixelFormatType_OneComponent8);
    ATTACH(grey, CGColorSpaceKey, CGColorSpaceCreateDeviceGray());
    for (int i = 0; i < 2; i++) {
        CHECK_OK(vImageBuffer_CopyToCVPixelBuffer(&pixel, &rgba, grey, NULL, backgrounds[i], kvImageNoFlags));
        CHECK(*(uint8_t *)CVPixelBufferGetBaseAddress(grey) == (i ? 102 : 220));
    }
    CFRelease(grey);
}

int main(void) {
    backgrounds_of_grey_buffers();
    buffers();
    planar_buffers();
    formats();
    attachments_and_aliases();
    return 0;
}
