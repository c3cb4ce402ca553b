/* A build that chooses iOS, as with -DTARGET_OS_IPHONE=1, keeps its choice. */
#define TARGET_OS_IPHONE 1
#include "../check.h"

#if !TARGET_OS_MAC || TARGET_OS_OSX || !TARGET_OS_IPHONE || !TARGET_OS_IOS || TARGET_OS_TV || TARGET_OS_SIMULATOR
#error not an iPhone
#endif

int main(void) {
    CHECK(__IPHONE_OS_VERSION_MIN_REQUIRED >= __IPHONE_16_0);
    return 0;
}
