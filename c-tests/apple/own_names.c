/* A program for version 0.2.0 may have defined names that later versions declare. */
#define VIMAGE_ONLY_0_2_NAMES
#include "../check.h"

enum { FALSE, TRUE, kCFNumberIntType, kCVReturnError };
typedef unsigned long UInt32;
typedef struct { float x, y; } CGPoint, CGRect, CGAffineTransform, CVPlanarComponentInfo;
typedef int CFNumberRef, CFMutableDictionaryRef;
static const int CGRectZero = 1, kCVPixelBufferWidthKey = 2, kCGColorSpaceGenericLab = 3;
static int CFSTR(void) { return 4; }
static int CFGetRetainCount(void) { return 5; }
static int CGPointMake(void) { return 6; }

/* Its stand-in for a dictionary is ignored. */
struct __CFDictionary { int entries; };

int main(void) {
    const struct __CFDictionary attributes = {0};
    CVPixelBufferRef buffer;
    CHECK(CVPixelBufferCreate(NULL, 2, 2, kCVPixelFormatType_32BGRA, &attributes, &buffer) == kCVReturnSuccess);
    CVPixelBufferRelease(buffer);
    CHECK(CGRectZero + kCVPixelBufferWidthKey + kCGColorSpaceGenericLab + CFSTR() + CFGetRetainCount() + CGPointMake() == 21);
    return 0;
}
