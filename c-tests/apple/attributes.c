/* The attributes of a new pixel buffer, and its attachments. */
#include "formats.h"

#define NV12 kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange
#define BGRA kCVPixelFormatType_32BGRA
enum { KEEP = kCVAttachmentMode_ShouldNotPropagate, PASS_ON = kCVAttachmentMode_ShouldPropagate };

static CFMutableDictionaryRef dictionary(void) {
    return CFDictionaryCreateMutable(NULL, 0, &kCFTypeDictionaryKeyCallBacks, &kCFTypeDictionaryValueCallBacks);
}

static void set_number(CFMutableDictionaryRef dictionary, CFStringRef key, double value) {
    CFNumberRef number = CFNumberCreate(NULL, kCFNumberDoubleType, &value);
    CFDictionarySetValue(dictionary, key, number);
    CFRelease(number);
}

static CVPixelBufferRef with_margins(OSType type, size_t width, size_t height, int rows, int planes) {
    CFMutableDictionaryRef attributes = dictionary(), surface = dictionary();
    set_number(attributes, kCVPixelBufferBytesPerRowAlignmentKey, rows);
    set_number(attributes, kCVPixelBufferPlaneAlignmentKey, planes);
    set_number(attributes, kCVPixelBufferExtendedPixelsLeftKey, 3);
    set_number(attributes, kCVPixelBufferExtendedPixelsRightKey, 6);
    set_number(attributes, kCVPixelBufferExtendedPixelsTopKey, 2);
    set_number(attributes, kCVPixelBufferExtendedPixelsBottomKey, 5);
    CFDictionarySetValue(attributes, kCVPixelBufferIOSurfacePropertiesKey, surface);
    CFDictionarySetValue(attributes, kCVPixelBufferMetalCompatibilityKey, kCFBooleanTrue);
    CVPixelBufferRef buffer;
    CHECK(CVPixelBufferCreate(NULL, width, height, type, attributes, &buffer) == kCVReturnSuccess);
    CFRelease(attributes), CFRelease(surface);
    return buffer;
}

static int nearest(int place, int count) { return place < 0 ? 0 : place < count ? place : count - 1; }

/* Each byte of each plane's margins is that of the nearest pixel, so no plane overlaps another. */
static void check_margins(OSType type, const int pixel_bytes[], int rows, int planes) {
    CVPixelBufferRef buffer = with_margins(type, 7, 5, rows, planes);
    size_t left, right, top, bottom;
    CVPixelBufferGetExtendedPixels(buffer, &left, &right, &top, &bottom);
    CHECK(left == 3 && right == 6 && top == 2 && bottom == 5);
    CHECK(CGSizeEqualToSize(CVImageBufferGetEncodedSize(buffer), CGSizeMake(7, 5)));
    for (int is_filled = 0; is_filled < 2; is_filled++) {
        for (int plane = 0; pixel_bytes[plane]; plane++) {
            uint8_t *first = CVPixelBufferGetBaseAddressOfPlane(buffer, plane);
            int stride = (int)CVPixelBufferGetBytesPerRowOfPlane(buffer, plane), bytes = pixel_bytes[plane];
            int width = plane ? 4 : 7, height = plane ? 3 : 5;
            CHECK(stride % rows == 0 && (uintptr_t)first % (uintptr_t)planes == 0);
            for (int y = plane ? -1 : -2; y < height + (plane ? 3 : 5); y++)
                for (int x = plane ? -2 : -3; x < width + (plane ? 3 : 6); x++)
                    for (int byte = 0; byte < bytes; byte++) {
                        uint8_t *sample = first + y * stride + x * bytes + byte;
                        uint8_t value = (uint8_t)(1 + nearest(x, width) + 7 * nearest(y, height) + 40 * byte + 99 * plane);
                        if (is_filled) CHECK(*sample == value);
                        else if (x == nearest(x, width) && y == nearest(y, height)) *sample = value;
                    }
        }
        CHECK(CVPixelBufferFillExtendedPixels(buffer) == kCVReturnSuccess);
    }
    memset(CVPixelBufferGetBaseAddress(buffer), 0, CVPixelBufferGetDataSize(buffer));
    CVBufferRelease(buffer);
}

static void margins_of_shared_bytes(void) {
    /* Cb, Y, Cr and Y. A margin has the edge's luma, and its pair's chroma. */
    const uint8_t pairs[8] = {10, 1, 20, 2, 30, 3, 40, 4};
    const uint8_t extended[16] = {10, 1, 20, 1, 10, 1, 20, 2, 30, 3, 40, 4, 30, 4, 40, 4};
    CVPixelBufferRef buffer = with_margins(kCVPixelFormatType_422YpCbCr8, 4, 1, 1, 1);
    uint8_t *first = memcpy(CVPixelBufferGetBaseAddress(buffer), pairs, 8);
    CHECK(!CVPixelBufferFillExtendedPixels(buffer));
    CHECK(!memcmp(first - 2 * CVPixelBufferGetBytesPerRow(buffer) - 4, extended, 16));
    CVBufferRelease(buffer);

    buffer = with_margins(kCVPixelFormatType_2IndexedGray_WhiteIsZero, 3, 1, 1, 1);
    first = CVPixelBufferGetBaseAddress(buffer), *first = 0x78; /* 1, 3 and 2 */
    CHECK(!CVPixelBufferFillExtendedPixels(buffer) && first[-1] == 0x15 && first[0] == 0x7A && first[1] == 0xAA);
    CVBufferRelease(buffer);

    buffer = with_margins(kCVPixelFormatType_422YpCbCr10, 6, 1, 1, 1);
    CHECK(CVPixelBufferGetBytesPerRow(buffer) == 128 && CVPixelBufferFillExtendedPixels(buffer) == kCVReturnUnsupported);
    CVBufferRelease(buffer);
}

static void alignments_and_refusals(void) {
    CVPixelBufferRef buffer;
    CFMutableDictionaryRef attributes = dictionary();
    set_number(attributes, kCVPixelBufferBytesPerRowAlignmentKey, 1);
    CHECK(!CVPixelBufferCreate(NULL, 10, 4, NV12, attributes, &buffer));
    uint8_t *luma = CVPixelBufferGetBaseAddressOfPlane(buffer, 0);
    CHECK(CVPixelBufferGetBytesPerRowOfPlane(buffer, 0) == 10 && CVPixelBufferGetBaseAddressOfPlane(buffer, 1) == luma + 40);
    CVBufferRelease(buffer);

    const double invalid[] = {-1, 0.5, NAN};
    for (int i = 0; i < 4; i++) {
        if (i < 3) set_number(attributes, kCVPixelBufferExtendedPixelsTopKey, invalid[i]);
        else CFDictionarySetValue(attributes, kCVPixelBufferExtendedPixelsTopKey, CFSTR("2"));
        CHECK(CVPixelBufferCreate(NULL, 2, 2, BGRA, attributes, &buffer) == kCVReturnInvalidPixelBufferAttributes && !buffer);
    }
    set_number(attributes, kCVPixelBufferExtendedPixelsTopKey, 4e18);
    CHECK(CVPixelBufferCreate(NULL, 2, 2, BGRA, attributes, &buffer) == kCVReturnInvalidSize);
    CHECK(CVPixelBufferCreate(NULL, 2, 2, BGRA, (CFDictionaryRef)kCFBooleanTrue, &buffer) == kCVReturnInvalidArgument);
    CFRelease(attributes);
}

static void attachments(void) {
    CFMutableDictionaryRef tags = dictionary(), attributes = dictionary();
    CFDictionarySetValue(tags, kCVImageBufferColorPrimariesKey, CFSTR("P3_D65"));
    CFDictionarySetValue(tags, kCVImageBufferTransferFunctionKey, kCVImageBufferTransferFunction_sRGB);
    CFDictionarySetValue(attributes, kCVBufferPropagatedAttachmentsKey, tags);
    CVPixelBufferRef source, dest = pixel_buffer(2, 2, BGRA);
    CHECK(!CVPixelBufferCreate(NULL, 2, 2, BGRA, attributes, &source));
    CFStringRef key = CFStringCreateWithCString(NULL, "mine", kCFStringEncodingUTF8);
    CVBufferSetAttachment(source, key, attributes, KEEP);
    CFRelease(key);

    CFDictionaryRef live = CVBufferGetAttachments(dest, PASS_ON);
    CHECK(live && !CFDictionaryGetCount(live) && !CVBufferCopyAttachments(dest, PASS_ON) && !CVBufferGetAttachments(dest, 2));
    CVBufferPropagateAttachments(source, dest), CVBufferPropagateAttachments(dest, dest);
    CHECK(CFEqual(live, tags) && !CVBufferHasAttachment(dest, CFSTR("mine")) && CVBufferHasAttachment(source, CFSTR("mine")));
    CVAttachmentMode mode = 9;
    CHECK(CVBufferCopyAttachment(source, CFSTR("mine"), &mode) == attributes && mode == KEEP);
    CVBufferRemoveAttachment(source, CFSTR("mine"));
    CHECK(CFGetRetainCount(attributes) == 2);
    CFRelease(attributes);

    /* A key has one mode at a time. */
    CFDictionaryRef before = CVBufferCopyAttachments(dest, PASS_ON);
    CVBufferSetAttachments(dest, live, KEEP);
    CHECK(!CFDictionaryGetCount(live) && CFEqual(CVBufferGetAttachments(dest, KEEP), before));
    CVBufferRemoveAllAttachments(dest);
    CHECK(!CVBufferHasAttachment(dest, kCVImageBufferColorPrimariesKey) && CFEqual(before, tags));

    CGColorSpaceRef space = CVImageBufferCreateColorSpaceFromAttachments(tags);
    CHECK(CFEqual(space, NAMED(DisplayP3)));
    CFRelease(space);
    CFDictionarySetValue(tags, kCVImageBufferTransferFunctionKey, kCVImageBufferTransferFunction_UseGamma);
    CHECK(!CVImageBufferCreateColorSpaceFromAttachments(tags));
    set_number(tags, kCVImageBufferGammaLevelKey, 2);
    space = CVImageBufferCreateColorSpaceFromAttachments(tags);
    uint8_t grey[3] = {128, 128, 128};
    convert(format_of(8, 3, space, 0), format_of(8, 3, NAMED(LinearDisplayP3), 0), ROW(grey, 3), ROW(grey, 3));
    CHECK(grey[0] == 64 && grey[2] == 64);
    CFRelease(space);
    CFDataRef profile = CGColorSpaceCopyICCData(NAMED(AdobeRGB1998));
    CFDictionarySetValue(tags, kCVImageBufferICCProfileKey, profile);
    space = CVImageBufferCreateColorSpaceFromAttachments(tags);
    CHECK(CFEqual(CGColorSpaceGetName(space), kCGColorSpaceAdobeRGB1998));
    CFRelease(space), CFRelease(profile), CFRelease(before), CFRelease(tags), CFRelease(attributes);
    CVBufferRelease(CVBufferRetain(source)), CVBufferRelease(source), CVBufferRelease(dest);
}

int main(void) {
    const int alignments[][2] = {{1, 1}, {64, 4096}, {24, 48}, {256, 16}};
    for (int i = 0; i < 4; i++) {
        check_margins(BGRA, (const int[]){4, 0}, alignments[i][0], alignments[i][1]);
        check_margins(kCVPixelFormatType_24RGB, (const int[]){3, 0}, alignments[i][0], alignments[i][1]);
        check_margins(NV12, (const int[]){1, 2, 0}, alignments[i][0], alignments[i][1]);
        check_margins(kCVPixelFormatType_420YpCbCr8Planar, (const int[]){1, 1, 1, 0}, alignments[i][0], alignments[i][1]);
    }
    margins_of_shared_bytes();
    alignments_and_refusals();
    attachments();
    return 0;
}
