/* A program outside the checkout that needs the package vimage-apple: sRGB's green in Display P3. */
#include <Accelerate/Accelerate.h>
#include <CoreGraphics/CoreGraphics.h>

int main(void) {
    uint8_t pixel[3] = {0, 255, 0};
    vImage_Buffer buffer = {pixel, 1, 1, 3};
    vImage_CGImageFormat srgb = {8, 24}, p3 = {8, 24, CGColorSpaceCreateWithName(kCGColorSpaceDisplayP3)};
    vImageConverterRef converter = vImageConverter_CreateWithCGImageFormat(&srgb, &p3, NULL, kvImageNoFlags, NULL);
    if (vImageConvert_AnyToAny(converter, &buffer, &buffer, NULL, kvImageNoFlags)) return 1;
    CFRelease(converter);
    return pixel[0] == 117 ? 0 : 2;
}
