// Braces refuse to narrow, so these compile only if the enums have the underlying types that they have on a Mac.
#include <vImage/vImage.h>

int main(int count, char **) {
    const bool first = count == 1;
    vImage_CGImageFormat format = {8, 32, nullptr,
                                   (first ? kCGImageAlphaPremultipliedFirst : kCGImageAlphaFirst) | kCGBitmapByteOrder32Little,
                                   0, nullptr, first ? kCGRenderingIntentPerceptual : kCGRenderingIntentDefault};
    OSType code{first ? kCVPixelFormatType_32BGRA : kCVPixelFormatType_32ARGB};
    CVPixelBufferLockFlags lock{first ? kCVPixelBufferLock_ReadOnly : CVPixelBufferLockFlags{}};
    CVAttachmentMode mode{first ? kCVAttachmentMode_ShouldPropagate : kCVAttachmentMode_ShouldNotPropagate};
    CVReturn outcome{first ? kCVReturnInvalidSize : kCVReturnSuccess};
    vImage_Flags flags{first ? kvImageEdgeExtend : kvImageNoFlags};
    vImageBufferTypeCode channel{first ? kvImageBufferTypeCode_Cb : kvImageBufferTypeCode_Cr};
    return !(format.bitmapInfo == 0x2002 && format.renderingIntent == 3 && code == 0x42475241 && lock == 1 &&
             mode == 1 && outcome == -6681 && flags == 8 && channel == 22);
}
