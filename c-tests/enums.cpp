// Constants that share an enum on a Mac share one here, or C++ would warn where they are mixed.
#include "check.h"
#include <type_traits>

#define SAME_ENUM(first, second) static_assert(std::is_same<decltype(first), decltype(second)>::value, #second)
SAME_ENUM(kRotate90DegreesCounterClockwise, kRotate90DegreesClockwise);
SAME_ENUM(kvImageConvert_DitherOrdered, kvImageConvert_OrderedGaussianBlue);
SAME_ENUM(kvImageConvert_DitherOrdered, kvImageConvert_OrderedUniformBlue);

int main(int count, char **) {
    vimage_clockwise_turn right = kRotate90DegreesClockwise;
    enum vimage_clockwise_turn half = kRotate180DegreesClockwise;
    enum vimage_anticlockwise_turn left = kRotate90DegreesCounterClockwise;
    CHECK((count == 1 ? right : left) == 3 && half == kRotate180DegreesCounterClockwise);
    return 0;
}
