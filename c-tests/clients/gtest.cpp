// GoogleTest's headers take their Mac path under -D__APPLE__.
#include <gtest/gtest.h>

#if defined(__APPLE__) && TARGET_OS_MAC
#include <Accelerate/Accelerate.h>
#endif

TEST(Guard, ChoosesVImage) {
    Pixel_8 pixels[2] = {1, 2};
    vImage_Buffer row = {pixels, 1, 2, 2};
    ASSERT_EQ(vImageRotate90_Planar8(&row, &row,
                                     pixels[0] ? kRotate180DegreesClockwise : kRotate0DegreesCounterClockwise, 0, 0),
              kvImageNoError);
    EXPECT_EQ(pixels[0], 2);
}
