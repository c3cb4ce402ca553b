/* A program that links by Apple's names, with its own declarations, as a binding in another language does. */
#include <stddef.h>
#include <stdint.h>

#ifdef _WIN32
#define VARIABLE extern __declspec(dllimport)
#else
#define VARIABLE extern
#endif

typedef struct { void *data; size_t height, width, row_bytes; } Buffer;
typedef struct { uint32_t bits, pixel_bits; void *space; uint32_t info, version; const double *decode; int32_t intent; } Format;
typedef struct { double a, b, c, d, tx, ty; } Transform;

VARIABLE void *const kCGColorSpaceDisplayP3;
VARIABLE const double *const kvImageDecodeArray_16Q12Format;
VARIABLE const float *const kvImage_ARGBToYpCbCrMatrix_ITU_R_601_4;
VARIABLE const Transform CGAffineTransformIdentity;
void *CGColorSpaceCreateWithName(void *name);
void CFRelease(void *object);
Transform CGAffineTransformTranslate(Transform transform, double x, double y);
void *vImageConverter_CreateWithCGImageFormat(const Format *, const Format *, const double *, uint32_t, ptrdiff_t *);
ptrdiff_t vImageConvert_AnyToAny(void *converter, const Buffer *, const Buffer *, void *, uint32_t);

int main(void) {
    int16_t green[3] = {0, 4096, 0};
    uint8_t result[3] = {0};
    const Buffer source = {green, 1, 1, 6}, dest = {result, 1, 1, 3};
    const Format q12 = {16, 48, NULL, 0x1000, 0, kvImageDecodeArray_16Q12Format, 0};
    const Format p3 = {8, 24, CGColorSpaceCreateWithName(kCGColorSpaceDisplayP3), 0, 0, NULL, 0};
    void *converter = vImageConverter_CreateWithCGImageFormat(&q12, &p3, NULL, 0, NULL);
    if (vImageConvert_AnyToAny(converter, &source, &dest, NULL, 0)) return 1;
    CFRelease(converter);
    if (result[0] != 117 || result[1] != 251 || result[2] != 76) return 2;
    const Transform moved = CGAffineTransformTranslate(CGAffineTransformIdentity, 2, 3);
    return moved.d == 1 && moved.ty == 3 && kvImage_ARGBToYpCbCrMatrix_ITU_R_601_4[0] > 0.298f ? 0 : 3;
}
