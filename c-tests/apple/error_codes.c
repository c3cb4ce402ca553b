/* The codes that Apple's headers give each function for a bad format. */
#include "formats.h"

#define NV12 kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange

static void bad_formats(CVPixelBufferRef frame, vImage_Buffer pixels) {
    vImage_CGImageFormat good = format_of(8, 4, NULL, kCGImageAlphaLast), bad[4] = {good, good, good, good};
    bad[0].bitmapInfo |= 0x800000, bad[1].version = 2, bad[2].bitsPerComponent = 7, bad[3].renderingIntent = 9;
    vImageCVImageFormatRef video = vImageCVImageFormat_CreateWithCVPixelBuffer(frame);
    CGImageRef image = vImageCreateCGImageFromBuffer(&pixels, &good, NULL, NULL, 0, NULL);
    for (int i = 0; i < 4; i++) {
        vImage_Error error, of_images = i < 3 ? kvImageInvalidParameter : kvImageInvalidImageFormat;
        vImage_Buffer made;
        CHECK(vImageBuffer_InitWithCVPixelBuffer(&made, &bad[i], frame, NULL, NULL, 0) == kvImageInvalidImageFormat);
        CHECK(vImageBuffer_CopyToCVPixelBuffer(&pixels, &bad[i], frame, NULL, NULL, 0) == kvImageInvalidImageFormat);
        CHECK(!vImageConverter_CreateForCGToCVImageFormat(&bad[i], video, NULL, 0, &error));
        CHECK(error == kvImageInvalidImageFormat);
        CHECK(!vImageConverter_CreateForCVToCGImageFormat(video, &bad[i], NULL, 0, &error));
        CHECK(error == kvImageInvalidImageFormat);
        CHECK(vImageBuffer_InitWithCGImage(&made, &bad[i], NULL, image, 0) == of_images);
        CHECK(!vImageCreateCGImageFromBuffer(&pixels, &bad[i], NULL, NULL, 0, &error) && error == of_images);
    }
    CFRelease(video), CFRelease(image);
}

static void undefined_byte_orders(CVPixelBufferRef frame, vImage_Buffer pixels) {
    uint8_t expected[16], result[16];
    vImage_CGImageFormat format = format_of(8, 4, NULL, kCGImageAlphaLast);
    vImage_Buffer plain = packed(expected, 16, 2, 2), other = packed(result, 16, 2, 2);
    CHECK_OK(vImageBuffer_CopyToCVPixelBuffer(&pixels, &format, frame, NULL, NULL, 0));
    CHECK_OK(vImageBuffer_InitWithCVPixelBuffer(&plain, &format, frame, NULL, NULL, kvImageNoAllocate));
    for (CGBitmapInfo order = 0x5000; order <= kCGBitmapByteOrderMask; order += 0x1000) {
        format.bitmapInfo = order | kCGImageAlphaLast;
        memset(result, 0, sizeof result);
        CHECK_OK(vImageBuffer_InitWithCVPixelBuffer(&other, &format, frame, NULL, NULL, kvImageNoAllocate));
        CHECK_SAME(result, expected);
    }
}

int main(void) {
    uint8_t bytes[16] = {200, 90, 30, 255, 200, 90, 30, 255, 200, 90, 30, 255, 200, 90, 30, 255};
    vImage_Buffer pixels = packed(bytes, sizeof bytes, 2, 2);
    vImage_CGImageFormat rgba = format_of(8, 4, NULL, kCGImageAlphaLast);
    CVPixelBufferRef frame = pixel_buffer(2, 2, NV12);
    ATTACH(frame, YCbCrMatrixKey, kCVImageBufferYCbCrMatrix_ITU_R_709_2);
    CHECK(vImageBuffer_CopyToCVPixelBuffer(&pixels, &rgba, frame, NULL, NULL, 0) == kvImageCVImageFormat_ChromaSiting);
    tag_as_709(frame);
    bad_formats(frame, pixels);
    undefined_byte_orders(frame, pixels);
    CFRelease(frame);
    return 0;
}
