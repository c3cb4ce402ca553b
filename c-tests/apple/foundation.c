/* Strings, numbers and dictionaries. */
#include "formats.h"

static const CFStringRef FILE_SCOPE = CFSTR("file scope");

static void strings(void) {
    char text[8] = "-------";
    CFStringRef made = CFStringCreateWithCString(NULL, "Left", kCFStringEncodingASCII);
    CHECK(CFEqual(made, CFSTR("Left")) && CFEqual(CFSTR("Left"), kCVImageBufferChromaLocation_Left));
    CHECK(!CFEqual(made, CFSTR("Lef")) && !CFEqual(made, kCFBooleanTrue) && !CFEqual(kCFBooleanTrue, CFSTR("")));
    CHECK(CFGetTypeID(made) == CFStringGetTypeID() && CFGetTypeID(FILE_SCOPE) == CFStringGetTypeID());
    CHECK(CFGetRetainCount(made) == 1 && CFGetRetainCount(CFRetain(made)) == 2);
    CHECK(CFRetain(FILE_SCOPE) == FILE_SCOPE && CFGetRetainCount(FILE_SCOPE) == PTRDIFF_MAX);
    CFRelease(made), CFRelease(FILE_SCOPE), CFRelease(FILE_SCOPE);
    CHECK(!CFStringGetCString(made, text, 4, kCFStringEncodingUTF8) && !strcmp(text, "-------"));
    CHECK(CFStringGetCString(made, text, 5, kCFStringEncodingUTF8) && !strcmp(text, "Left"));

    /* A video format outlives the string that named its siting. */
    vImageCVImageFormatRef format =
        vImageCVImageFormat_Create(kCVPixelFormatType_420YpCbCr8Planar, NULL, made, NULL, 0);
    CFRelease(made);
    CHECK(vImageCVImageFormat_GetChromaSiting(format) == kCVImageBufferChromaLocation_Left);
    CFRelease(format);

    /* U+00E9 is one UTF-16 unit, and U+1F600 two. */
    CFStringRef wide = CFStringCreateWithCString(NULL, "\xC3\xA9\xF0\x9F\x98\x80", kCFStringEncodingUTF8);
    CHECK(CFStringGetLength(wide) == 3 && !CFStringGetCStringPtr(wide, kCFStringEncodingASCII));
    CHECK(!strcmp(CFStringGetCStringPtr(FILE_SCOPE, kCFStringEncodingUTF8), "file scope"));
    CHECK(!CFStringCreateWithCString(NULL, "\xFF", kCFStringEncodingUTF8) && !CFStringCreateWithCString(NULL, "a", 7));
    CFRelease(wide);
}

#define ROUND_TRIP(kind, type, value)                                                       \
    do {                                                                                    \
        type given = value, found[2] = {0, 7};                                              \
        double wide = 0;                                                                    \
        CFNumberRef number = CFNumberCreate(NULL, kCFNumber##kind##Type, &given);           \
        CHECK(CFNumberGetValue(number, kCFNumber##kind##Type, found));                      \
        CHECK(CFNumberGetValue(number, kCFNumberDoubleType, &wide));                        \
        CHECK(found[0] == given && found[1] == 7 && wide == (double)given);                 \
        CFRelease(number);                                                                  \
    } while (0)

static void numbers(void) {
    ROUND_TRIP(SInt8, SInt8, -100);
    ROUND_TRIP(SInt16, SInt16, -30000);
    ROUND_TRIP(SInt32, SInt32, -2000000000);
    ROUND_TRIP(SInt64, SInt64, -5000000000);
    ROUND_TRIP(Float32, Float32, 1.5f);
    ROUND_TRIP(Float64, Float64, 0.1);
    ROUND_TRIP(Char, char, 100);
    ROUND_TRIP(Short, short, -30000);
    ROUND_TRIP(Int, int, -2000000000);
    ROUND_TRIP(Long, long, LONG_MIN);
    ROUND_TRIP(LongLong, long long, 5000000000);
    ROUND_TRIP(Float, float, -1.5f);
    ROUND_TRIP(Double, double, 1e300);
    ROUND_TRIP(CFIndex, CFIndex, -5000000000);
    ROUND_TRIP(NSInteger, ptrdiff_t, 5000000000);
    ROUND_TRIP(CGFloat, CGFloat, 0.1);

    int whole = 300;
    SInt8 narrow;
    float single;
    const double same = 300, fraction = 2.1;
    CFNumberRef integer = CFNumberCreate(NULL, kCFNumberIntType, &whole);
    CFNumberRef equal = CFNumberCreate(NULL, kCFNumberDoubleType, &same);
    CFNumberRef other = CFNumberCreate(NULL, kCFNumberDoubleType, &fraction);
    CHECK(CFEqual(integer, equal) && !CFEqual(integer, other) && CFGetTypeID(other) == CFNumberGetTypeID());
    CHECK(!CFNumberIsFloatType(integer) && CFNumberIsFloatType(equal));
    CHECK(CFNumberGetType(integer) == kCFNumberSInt64Type && CFNumberGetType(equal) == kCFNumberFloat64Type);
    CHECK(!CFNumberGetValue(integer, kCFNumberSInt8Type, &narrow) && narrow == 44);
    CHECK(!CFNumberGetValue(other, kCFNumberIntType, &whole) && whole == 2);
    CHECK(!CFNumberGetValue(other, kCFNumberFloatType, &single) && single == 2.1f);
    CHECK(!CFNumberCreate(NULL, 0, &whole) && !CFNumberCreate(NULL, 17, &whole) && !CFNumberCreate(NULL, 9, NULL));
    CHECK(CFBooleanGetValue(kCFBooleanTrue) && !CFBooleanGetValue(kCFBooleanFalse));
    CHECK(CFGetTypeID(kCFBooleanFalse) == CFBooleanGetTypeID());
    CFRelease(integer), CFRelease(equal), CFRelease(other);
}

static void dictionaries_of_objects(void) {
    CFDataRef data = CFDataCreate(NULL, NULL, 0);
    const void *keys[3] = {CFSTR("a"), CFSTR("b"), CFSTR("a")}, *values[3] = {data, kCFBooleanTrue, kCFBooleanFalse};
    CFDictionaryRef fixed =
        CFDictionaryCreate(NULL, keys, values, 3, &kCFTypeDictionaryKeyCallBacks, &kCFTypeDictionaryValueCallBacks);
    CFStringRef key = CFStringCreateWithCString(NULL, "a", kCFStringEncodingUTF8);
    CHECK(CFDictionaryGetCount(fixed) == 2 && CFDictionaryGetValue(fixed, key) == data && CFGetRetainCount(data) == 2);
    CFDictionaryRemoveAllValues((CFMutableDictionaryRef)fixed);
    CHECK(CFDictionaryGetCount(fixed) == 2 && CFGetTypeID(fixed) == CFDictionaryGetTypeID());

    CFMutableDictionaryRef copy = CFDictionaryCreateMutableCopy(NULL, 0, fixed);
    CHECK(CFEqual(copy, fixed) && CFGetRetainCount(data) == 3);
    CFDictionaryAddValue(copy, key, kCFBooleanTrue), CFDictionaryReplaceValue(copy, CFSTR("c"), data);
    CHECK(CFEqual(copy, fixed));
    CFDictionaryReplaceValue(copy, key, kCFBooleanTrue), CFDictionaryAddValue(copy, CFSTR("c"), key);
    CHECK(!CFEqual(copy, fixed) && CFGetRetainCount(data) == 2 && CFDictionaryGetValue(copy, CFSTR("c")) == key);
    CFDictionaryRemoveValue(copy, CFSTR("b"));
    CFDictionaryGetKeysAndValues(copy, keys, NULL), CFDictionaryGetKeysAndValues(copy, NULL, values);
    CHECK(CFEqual(keys[0], key) && CFEqual(keys[1], CFSTR("c")) && values[0] == kCFBooleanTrue && values[1] == key);
    CFDictionaryRef second = CFDictionaryCreateCopy(NULL, copy);
    CFDictionaryRemoveAllValues(copy);
    CHECK(!CFDictionaryContainsKey(copy, key) && CFDictionaryContainsKey(second, key));
    CFRelease(fixed), CFRelease(copy), CFRelease(second);
    CHECK(CFGetRetainCount(data) == 1 && CFGetRetainCount(key) == 1);
    CFRelease(data), CFRelease(key);
}

static int held;
static const void *hold(CFAllocatorRef allocator, const void *value) { return held += !allocator, value; }
static void let_go(CFAllocatorRef allocator, const void *value) { held -= !allocator && value; }
static Boolean is_same_text(const void *first, const void *second) { return !strcmp(first, second); }
static void add_up(const void *key, const void *value, void *sum) { *(size_t *)sum += strlen(key) + (size_t)value; }

static void dictionaries_of_anything(void) {
    const CFDictionaryKeyCallBacks callbacks = {0, hold, let_go, NULL, is_same_text, NULL};
    const char key[] = "one";
    const void *value = key;
    size_t sum = 0;
    CFMutableDictionaryRef dictionary = CFDictionaryCreateMutable(NULL, 1, &callbacks, NULL);
    CFDictionarySetValue(dictionary, "one", (void *)10), CFDictionarySetValue(dictionary, "three", (void *)200);
    CFDictionarySetValue(dictionary, key, NULL);
    CHECK(held == 2 && CFDictionaryGetValueIfPresent(dictionary, "one", &value) && !value);
    CFDictionaryApplyFunction(dictionary, add_up, &sum);
    CFRelease(dictionary);
    CHECK(sum == 208 && held == 0);
    CHECK(!CFDictionaryCreate(NULL, NULL, NULL, 1, NULL, NULL) && !CFDictionaryCreateMutable(NULL, -1, NULL, NULL));
}

static void wrong_kinds(void) {
    void *wrong[] = {NULL, (void *)8, NAMED(SRGB)};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        int value = 5;
        CHECK(!CFNumberGetValue(wrong[i], kCFNumberIntType, &value) && value == 5 && !CFBooleanGetValue(wrong[i]));
        CHECK(!CFStringGetLength(wrong[i]) && !CFStringGetCStringPtr(wrong[i], kCFStringEncodingUTF8));
        CFDictionarySetValue(wrong[i], FILE_SCOPE, FILE_SCOPE), CFDictionaryRemoveAllValues(wrong[i]);
        CHECK(!CFDictionaryGetCount(wrong[i]) && !CFDictionaryCreateCopy(NULL, wrong[i]));
        CHECK(!CVImageBufferCreateColorSpaceFromAttachments(wrong[i]) && !CVBufferCopyAttachments(wrong[i], 1));
        CHECK(CVImageBufferGetEncodedSize(wrong[i]).width == 0);
        CHECK(CVPixelBufferFillExtendedPixels(wrong[i]) == kCVReturnInvalidArgument);
    }
    CHECK(!CFGetRetainCount(NULL) && !CFGetTypeID(NULL) && !CFDataGetLength((CFDataRef)FILE_SCOPE));
}

int main(void) {
    strings();
    numbers();
    dictionaries_of_objects();
    dictionaries_of_anything();
    wrong_kinds();
    return 0;
}
