/* The paths by which programs reach into Apple's frameworks. */
#include <Accelerate/../Frameworks/vImage.framework/Headers/Conversion.h>
#include <Accelerate/../Frameworks/vImage.framework/Headers/vImage_Utilities.h>
#include <Accelerate/vImage.h>
#include <CoreGraphics/CGAffineTransform.h>

int main(void) {
    const vImage_CGImageFormat rgb = {8, 24, NULL, 0, 0, NULL, 0};
    return vImageCGImageFormat_GetComponentCount(&rgb) != 3;
}
