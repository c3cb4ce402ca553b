/* The guards that programs put around their vImage code all choose it. */
#include <Availability.h>
#include <AvailabilityMacros.h>
#include <TargetConditionals.h>

#if !TARGET_OS_MAC || !TARGET_OS_OSX || TARGET_OS_IPHONE || TARGET_OS_SIMULATOR || TARGET_CPU_X86_64 == TARGET_CPU_ARM64
#error not a Mac
#endif
#if __MAC_OS_X_VERSION_MIN_REQUIRED < __MAC_13_0 || MAC_OS_X_VERSION_MAX_ALLOWED < MAC_OS_VERSION_14_0 || \
    MAC_OS_X_VERSION_10_9 != 1090 || __MAC_10_13_4 != 101304 || defined(__IPHONE_OS_VERSION_MIN_REQUIRED)
#error not a current macOS
#endif

#include "../check.h"

API_AVAILABLE(macos(10.13), ios(11.0)) API_UNAVAILABLE(watchos) static int reflect(vImage_Buffer row);
static int reflect(vImage_Buffer row) __OSX_AVAILABLE_STARTING(__MAC_10_3, __IPHONE_5_0) DEPRECATED_ATTRIBUTE;

static int reflect(vImage_Buffer row) {
    if (__builtin_available(macOS 13.0, iOS 16.0, *)) return !vImageHorizontalReflect_Planar8(&row, &row, 0);
    return 0;
}

/* MacTypes.h has these on a Mac. */
typedef int Point, Size, Rect;

int main(void) {
    uint8_t row[2] = {1, 2};
    CHECK(reflect(ROW(row, 1)) && row[0] == 2 && TRUE == 1 && FALSE == 0);
    return 0;
}
