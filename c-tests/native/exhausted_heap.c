/* With no memory left, each function that makes an object fails cleanly. Memory then comes back a little at a time,
 * so that each of the function's allocations is in turn the one that fails. */
#define VIMAGE_COREGRAPHICS
#include "../apple/formats.h"
#include <errno.h>

#define NV12 kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *__libc_memalign(size_t, size_t), __libc_free(void *);

/* Allocations that may still succeed, or -1 for any number. After a large probe for room, small ones find that room. */
static long allowed = -1, live;
static int has_probed, releases;

static int refuses(size_t size) {
    if (allowed < 0 || (has_probed && size < 256 << 10)) return 0;
    has_probed = allowed > 0 && size >= 256 << 10;
    return allowed == 0 || (allowed--, 0);
}

void *malloc(size_t size) { return refuses(size) ? NULL : (live++, __libc_malloc(size)); }
void *calloc(size_t count, size_t size) { return refuses(count * size) ? NULL : (live++, __libc_calloc(count, size)); }
void *realloc(void *old, size_t size) { return refuses(size) ? NULL : (live += !old, __libc_realloc(old, size)); }
void free(void *memory) { live -= memory != NULL, __libc_free(memory); }
int posix_memalign(void **memory, size_t alignment, size_t size) {
    return refuses(size) || (live++, !(*memory = __libc_memalign(alignment, size))) ? ENOMEM : 0;
}

static void count_pixels(void *user, void *pixels) { releases += user != pixels; }
static void count_bytes(void *user, const void *bytes) { releases += user != bytes; }
static void count_data(void *user, const void *bytes, size_t size) { releases += user != bytes && size; }

/* `made` is null exactly if `error`, where the function has one, says that memory ran out. */
#define UNTIL_MADE(expression, release)                                            \
    for (long limit = 0;; limit++) {                                               \
        const long before = live;                                                  \
        vImage_Error error = 1;                                                    \
        allowed = limit, has_probed = releases = 0;                                \
        void *made = (void *)(expression);                                         \
        allowed = -1;                                                              \
        CHECK(!releases && limit < 1000);                                          \
        CHECK(error == 1 || error == (made ? 0 : kvImageMemoryAllocationError));   \
        if (made) release(made);                                                   \
        CHECK(live == before && (limit > 0 || !made));                             \
        if (made) break;                                                           \
    }
#define UNTIL_OBJECT(expression) UNTIL_MADE(expression, CFRelease)
#define UNTIL_SUCCESS(call) UNTIL_MADE((error = (call)) ? NULL : kCFBooleanTrue, CFRelease)
#define UNTIL_BUFFER(call) UNTIL_OBJECT((error = (call) == kCVReturnAllocationFailed ? kvImageMemoryAllocationError : 0, made_buffer))

int main(void) {
    static uint8_t pixels[64];
    static const uint16_t grid[8] = {0};
    const uint8_t sides[3] = {2, 2, 2};
    const CGFloat background[4] = {0, 1, 0, 0};
    const vImageRGBPrimaries primaries = {0.64f, 0.3f, 0.15f, 0.3127f, 0.33f, 0.6f, 0.06f, 0.329f};
    const vImageWhitePoint white = {0.3127f, 0.329f};
    const vImageTransferFunction tf = {1, 1, 0, 0, 0.45, -INFINITY, 0, 0};
    vImage_Buffer buffer = packed(pixels, 16, 2, 2);
    vImage_CGImageFormat rgba = format_of(8, 4, NULL, kCGImageAlphaPremultipliedLast);
    CVPixelBufferRef made_buffer, frame = pixel_buffer(2, 2, NV12), grey = pixel_buffer(2, 2, kCVPixelFormatType_OneComponent8);
    tag_as_709(frame), ATTACH(grey, TransferFunctionKey, kCVImageBufferTransferFunction_Linear);

    UNTIL_MADE(vImageCreateGammaFunction(2.2f, kvImageGamma_UseGammaValue_half_precision, 0), vImageDestroyGammaFunction);
    UNTIL_MADE(vImageNewResamplingFilter(0.5f, 0), vImageDestroyResamplingFilter);
    UNTIL_MADE(vImageMultidimensionalTable_Create(grid, 3, 1, sides, kvImageMDTableHint_Float, 0, &error),
               vImageMultidimensionalTable_Release);
    UNTIL_OBJECT(CFDataCreate(NULL, pixels, 4));
    UNTIL_OBJECT(CFDataCreateWithBytesNoCopy(NULL, pixels, 4, kCFAllocatorNull));
    UNTIL_OBJECT(CGDataProviderCreateWithData(NULL, pixels, 4, count_data));
    UNTIL_OBJECT(CGColorSpaceCopyICCData(NAMED(ITUR_2100_PQ)));
    UNTIL_OBJECT(CGColorConversionInfoCreate(NAMED(SRGB), NAMED(DisplayP3)));
    UNTIL_OBJECT(vImageCreateRGBColorSpaceWithPrimariesAndTransferFunction(&primaries, &tf, 0, 0, &error));
    UNTIL_OBJECT(vImageCreateMonochromeColorSpaceWithWhitePointAndTransferFunction(&white, &tf, 0, 0, &error));
    UNTIL_OBJECT(vImageCreateCGImageFromBuffer(&buffer, &rgba, NULL, NULL, 0, &error));
    UNTIL_OBJECT(vImageCreateCGImageFromBuffer(&buffer, &rgba, count_pixels, NULL, kvImageNoAllocate, &error));
    UNTIL_OBJECT(vImageCVImageFormat_Create(NV12, NULL, NULL, NULL, 0));
    UNTIL_OBJECT(vImageCVImageFormat_CreateWithCVPixelBuffer(frame));
    UNTIL_BUFFER(CVPixelBufferCreate(NULL, 2, 2, kCVPixelFormatType_420YpCbCr8Planar, NULL, &made_buffer));
    UNTIL_BUFFER(CVPixelBufferCreateWithBytes(NULL, 2, 2, kCVPixelFormatType_32BGRA, pixels, 8, count_bytes, NULL, NULL, &made_buffer));
    UNTIL_SUCCESS(vImageBuffer_CopyToCVPixelBuffer(&buffer, &rgba, frame, NULL, background, 0));
    UNTIL_SUCCESS(vImageBuffer_CopyToCVPixelBuffer(&buffer, &rgba, grey, NULL, background, 0));
    UNTIL_SUCCESS(vImageBuffer_InitWithCVPixelBuffer(&buffer, &rgba, frame, NULL, NULL, kvImageNoAllocate));

    const void *keys[2] = {kCVImageBufferColorPrimariesKey, kCVImageBufferTransferFunctionKey};
    const void *values[2] = {CFSTR("P3_D65"), CFSTR("sRGB")};
    CFDictionaryRef tags = CFDictionaryCreate(NULL, keys, values, 2, &kCFTypeDictionaryKeyCallBacks, NULL);
    CGColorSpaceRef indexed = CGColorSpaceCreateIndexed(NAMED(DisplayP3), 3, pixels);
    vImage_CGImageFormat indices = format_of(2, 1, indexed, 0);
    UNTIL_OBJECT(CFStringCreateWithCString(NULL, "text", kCFStringEncodingUTF8));
    UNTIL_OBJECT(CFNumberCreate(NULL, kCFNumberIntType, pixels));
    UNTIL_OBJECT(CFDictionaryCreate(NULL, keys, values, 2, NULL, NULL));
    UNTIL_OBJECT(CFDictionaryCreateMutableCopy(NULL, 0, tags));
    UNTIL_OBJECT(CVBufferCopyAttachments(frame, kCVAttachmentMode_ShouldPropagate));
    UNTIL_OBJECT(CVImageBufferCreateColorSpaceFromAttachments(tags));
    UNTIL_OBJECT(CGColorSpaceCreateLab(((const CGFloat[]){1, 1, 1}), NULL, NULL));
    UNTIL_OBJECT(CGColorSpaceCreateIndexed(NAMED(SRGB), 3, pixels));
    UNTIL_OBJECT(vImageConverter_CreateWithCGImageFormat(&indices, &rgba, NULL, 0, &error));

    CFDataRef profile = CGColorSpaceCopyICCData(NAMED(DisplayP3));
    CGDataProviderRef provider = CGDataProviderCreateWithCFData(profile);
    vImageCVImageFormatRef video = vImageCVImageFormat_CreateWithCVPixelBuffer(frame);
    UNTIL_OBJECT(CGColorSpaceCreateWithICCData(profile));
    UNTIL_OBJECT(CGDataProviderCreateWithCFData(profile));
    UNTIL_OBJECT(CGDataProviderCopyData(provider));
    UNTIL_OBJECT(CGImageCreate(1, 1, 8, 24, 3, NAMED(SRGB), 0, provider, NULL, false, 0));
    UNTIL_OBJECT(vImageCVImageFormat_Copy(video));
    CGColorSpaceRef spaces[] = {NAMED(SRGB), NAMED(DisplayP3), NAMED(ITUR_2100_PQ), NAMED(ITUR_2100_HLG), NAMED(AdobeRGB1998)};
    for (size_t i = 0; i < 2 * sizeof spaces / sizeof *spaces; i++) {
        vImage_CGImageFormat other = format_of(8, i % 2 ? 4 : 8, spaces[i / 2], kCGImageAlphaNoneSkipFirst);
        UNTIL_OBJECT(vImageConverter_CreateWithCGImageFormat(&rgba, &other, background, 0, &error));
        UNTIL_OBJECT(vImageConverter_CreateWithCGImageFormat(&other, &rgba, background, 0, &error));
        UNTIL_OBJECT(vImageConverter_CreateForCVToCGImageFormat(video, &other, background, 0, &error));
        UNTIL_OBJECT(vImageConverter_CreateForCGToCVImageFormat(&other, video, background, 0, &error));
    }
    return 0;
}
