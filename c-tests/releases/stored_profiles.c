/* Each argument is a profile that an earlier release wrote, in a file with the name of its colour space. */
#define VIMAGE_COREGRAPHICS
#include "../apple/formats.h"

static CGColorSpaceRef named_after(const char *path) {
    char name[100];
    CHECK(sscanf(strrchr(path, '/'), "/%99[^.]", name) == 1);
    CFStringRef string = CFStringCreateWithCString(NULL, name, kCFStringEncodingASCII);
    CGColorSpaceRef space = CGColorSpaceCreateWithName(string);
    CFRelease(string);
    return space;
}

int main(int count, char **paths) {
    CHECK(count > 1);
    for (int i = 1; i < count; i++) {
        static uint8_t bytes[1 << 16];
        FILE *file = fopen(paths[i], "rb");
        CHECK(file);
        const size_t size = fread(bytes, 1, sizeof bytes, file);
        CFDataRef data = CFDataCreate(NULL, bytes, (CFIndex)size);
        CGColorSpaceRef stored = CGColorSpaceCreateWithICCData(data), named = named_after(paths[i]);
        CFDataRef again = CGColorSpaceCopyICCData(stored);
        CHECK(stored && named && CFEqual(data, again));

        const uint32_t channels = (uint32_t)CGColorSpaceGetNumberOfComponents(named);
        uint8_t colours[768], results[2][768];
        for (size_t sample = 0; sample < sizeof colours; sample++) colours[sample] = (uint8_t)(sample * 89);
        for (int which = 0; which < 2; which++)
            convert(format_of(8, channels, which ? stored : named, 0), format_of(8, 3, NAMED(ITUR_2100_PQ), 0),
                    packed(colours, sizeof colours, 256, 1), ROW(results[which], 3));
        for (size_t sample = 0; sample < sizeof colours; sample++) CHECK_NEAR(results[1][sample], results[0][sample], 1);
        CFRelease(again), CFRelease(stored), CFRelease(data), fclose(file);
    }
    return 0;
}
