/* A program outside the checkout: a gamma curve on an image large enough to tile. */
#include <Accelerate/Accelerate.h>

int main(void) {
    const float exponential[3] = {1, 0, 0}, linear[2] = {2, 0};
    vImage_Buffer image;
    if (vImageBuffer_Init(&image, 3000, 4000, 8, kvImageNoFlags) != kvImageNoError) return 1;
    memset(image.data, 191, image.height * image.rowBytes);
    if (vImagePiecewiseGamma_Planar8(&image, &image, exponential, 2, linear, 127, kvImageNoFlags)) return 2;
    int last = ((Pixel_8 *)image.data)[2999 * image.rowBytes + 3999];
    free(image.data);
    return last == 143 ? 0 : 3;
}
