/* FIRST is what comes before the import: an include, another import or nothing. */
#if FIRST == 1
#include <vImage/Geometry.h>
#elif FIRST == 2
@import Accelerate.vImage;
#elif FIRST == 3
#include <CoreVideo/CVPixelBuffer.h>
#elif FIRST == 4
@import CoreGraphics;
#endif
@import Accelerate;
#include <vImage/Transform.h>

int main(void) {
    Pixel_8 pixels[2] = {1, 2};
    vImage_Buffer row = {pixels, 1, 2, 2}, image;
    if (vImageRotate90_Planar8(&row, &row, kRotate180DegreesClockwise, 0, kvImageNoFlags) || pixels[0] != 2) return 1;
    if (vImageBuffer_Init(&image, 1, 1, 8, kvImageNoFlags)) return 2;
    free(image.data);
#ifdef VIMAGE_COREGRAPHICS
    vImage_CGImageFormat grey = {8, 8, CGColorSpaceCreateDeviceGray(), kCGImageAlphaNone, 0, NULL, 0};
    if (vImageCGImageFormat_GetComponentCount(&grey) != 1) return 3;
#endif
    return 0;
}
