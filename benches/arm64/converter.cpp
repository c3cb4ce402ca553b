#include "count.hpp"

namespace {

vImage_CGImageFormat format(uint32_t bits, CFStringRef space) {
    CGBitmapInfo info = kCGImageAlphaLast;
    if (bits > 8) info |= kCGBitmapFloatComponents | (bits == 16 ? kCGBitmapByteOrder16Host : kCGBitmapByteOrder32Host);
    return {bits, 4 * bits, CGColorSpaceCreateWithName(space), info, 0, nullptr, 0};
}

void convert(const std::string &title, vImageConverterRef converter, const vImage_Buffer *sources) {
    Image<float> room(4);
    row(title, [&] { return vImageConvert_AnyToAny(converter, sources, room, nullptr, ONE_THREAD); });
    vImageConverter_Release(converter);
}

vImageConverterRef between(vImage_CGImageFormat from, vImage_CGImageFormat to) {
    return vImageConverter_CreateWithCGImageFormat(&from, &to, nullptr, 0, nullptr);
}

template <class T> void from_video(const std::string &title, OSType code, CFStringRef space, vImage_CGImageFormat to) {
    Image<T> luma(1, 1 << 8 * sizeof(T)), pairs(2, 1 << 8 * sizeof(T), W / 2, H / 2);
    const vImage_Buffer planes[2] = {luma.buffer, pairs.buffer};
    vImageCVImageFormatRef from = vImageCVImageFormat_Create(code, kvImage_ARGBToYpCbCrMatrix_ITU_R_709_2, kCVImageBufferChromaLocation_Left, CGColorSpaceCreateWithName(space), 0);
    convert(title, vImageConverter_CreateForCVToCGImageFormat(from, &to, nullptr, 0, nullptr), planes);
    vImageCVImageFormat_Release(from);
}

vImage_CGImageFormat bytes(uint32_t channels, CGBitmapInfo info) {
    return {8, 8 * channels, channels == 1 ? CGColorSpaceCreateDeviceGray() : CGColorSpaceCreateDeviceRGB(), info, 0, nullptr, 0};
}

void to_video(const std::string &title, vImage_CGImageFormat from, OSType code) {
    Image<uint8_t> pixels(4);
    Image<uint16_t> luma(1), pairs(2, 1, W / 2, H / 2);
    const vImage_Buffer planes[2] = {luma.buffer, pairs.buffer};
    vImageCVImageFormatRef to = vImageCVImageFormat_Create(code, kvImage_ARGBToYpCbCrMatrix_ITU_R_709_2, kCVImageBufferChromaLocation_Left, CGColorSpaceCreateDeviceRGB(), 0);
    vImageConverterRef converter = vImageConverter_CreateForCGToCVImageFormat(&from, to, nullptr, 0, nullptr);
    row(title, [&] { return vImageConvert_AnyToAny(converter, pixels, planes, nullptr, ONE_THREAD); });
    vImageConverter_Release(converter);
    vImageCVImageFormat_Release(to);
}

} // namespace

void converters() {
    section("The converter");
    const CGBitmapInfo little = kCGBitmapByteOrder32Little;
    vImage_CGImageFormat bgrx = bytes(4, kCGImageAlphaNoneSkipFirst | little), premultiplied = bytes(4, kCGImageAlphaPremultipliedFirst | little);
    convert("AnyToAny, BGRA premultiplied to RGBA", between(premultiplied, bytes(4, kCGImageAlphaLast)), Image<uint8_t>(4));
    convert("AnyToAny, RGBA to BGRA premultiplied", between(bytes(4, kCGImageAlphaLast), premultiplied), Image<uint8_t>(4));
    convert("AnyToAny, RGBA floats to BGRA premultiplied", between(format(32, kCGColorSpaceSRGB), premultiplied), Image<float>(4));
    convert("AnyToAny, Grey to BGRX", between(bytes(1, 0), bgrx), Image<uint8_t>(1));
    convert("AnyToAny, BGRX to Grey", between(bgrx, bytes(1, 0)), Image<uint8_t>(4));
    from_video<uint8_t>("AnyToAny, 420v to BGRX", kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange, kCGColorSpaceSRGB, bgrx);
    from_video<uint16_t>("AnyToAny, x420 to BGRX", kCVPixelFormatType_420YpCbCr10BiPlanarVideoRange, kCGColorSpaceSRGB, bgrx);
    to_video("AnyToAny, BGRX to 420v", bgrx, kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange);
    to_video("AnyToAny, BGRX to x420", bgrx, kCVPixelFormatType_420YpCbCr10BiPlanarVideoRange);
    convert("RGBA8 sRGB to Display P3", between(format(8, kCGColorSpaceSRGB), format(8, kCGColorSpaceDisplayP3)), Image<uint8_t>(4));
    convert("Float sRGB to linear BT.2020", between(format(32, kCGColorSpaceExtendedSRGB), format(32, kCGColorSpaceExtendedLinearITUR_2020)), Image<float>(4));
    from_video<uint8_t>("NV12 BT.709 to RGBA sRGB", kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange, kCGColorSpaceITUR_709, format(8, kCGColorSpaceSRGB));
    from_video<uint16_t>("10-bit PQ video to linear halves", kCVPixelFormatType_420YpCbCr10BiPlanarVideoRange, kCGColorSpaceITUR_2100_PQ, format(16, kCGColorSpaceExtendedLinearITUR_2020));
}
