/* Formats for the converter's tests. */
#ifndef FORMATS_H
#define FORMATS_H

#include "../check.h"

#define HALVES (kCGBitmapFloatComponents | kCGBitmapByteOrder16Host)
#define FLOATS (kCGBitmapFloatComponents | kCGBitmapByteOrder32Host)

static inline vImage_CGImageFormat format_of(uint32_t bits, uint32_t channels, CGColorSpaceRef space,
                                             CGBitmapInfo info) {
    vImage_CGImageFormat format = {bits, bits * channels, space, info, 0, NULL, kCGRenderingIntentDefault};
    return format;
}

/* Named spaces need no release. */
#define NAMED(name) CGColorSpaceCreateWithName(kCGColorSpace##name)

static inline void convert(vImage_CGImageFormat from, vImage_CGImageFormat to, vImage_Buffer source,
                           vImage_Buffer dest) {
    vImageConverterRef converter = vImageConverter_CreateWithCGImageFormat(&from, &to, NULL, kvImageNoFlags, NULL);
    CHECK_OK(vImageConvert_AnyToAny(converter, &source, &dest, NULL, kvImageNoFlags));
    vImageConverter_Release(converter);
}

static inline CVPixelBufferRef pixel_buffer(size_t width, size_t height, OSType type) {
    CVPixelBufferRef buffer;
    CHECK(CVPixelBufferCreate(kCFAllocatorDefault, width, height, type, NULL, &buffer) == kCVReturnSuccess);
    return buffer;
}

#define ATTACH(buffer, key, value) \
    CVBufferSetAttachment(buffer, kCVImageBuffer##key, value, kCVAttachmentMode_ShouldPropagate)

static inline void tag_as_709(CVPixelBufferRef buffer) {
    ATTACH(buffer, YCbCrMatrixKey, kCVImageBufferYCbCrMatrix_ITU_R_709_2);
    ATTACH(buffer, ColorPrimariesKey, kCVImageBufferColorPrimaries_ITU_R_709_2);
    ATTACH(buffer, TransferFunctionKey, kCVImageBufferTransferFunction_ITU_R_709_2);
    ATTACH(buffer, ChromaLocationTopFieldKey, kCVImageBufferChromaLocation_Center);
}

#endif
