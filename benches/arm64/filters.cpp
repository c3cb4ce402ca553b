#include "count.hpp"

#include <libyuv.h>

void filters() {
    section("Filters and geometry");
    constexpr vImage_Flags EXTEND = kvImageEdgeExtend | ONE_THREAD;
    Image<uint8_t> in(4), out(4), third(4, 256, W / 3, H / 3), turned(4, 256, H, W);
    int16_t weights[25];
    int divisor = 0;
    for (int i = 0; i < 25; i++) divisor += weights[i] = int16_t((i * i * 7 + 3) % 23 - 4);
    float gaussian[15];
    for (int i = 0; i < 15; i++) gaussian[i] = std::exp(float(-(i - 7) * (i - 7)) / 13.52f) / 6.493f;

    row("ARGB8888 box, 31x31", [&] { return vImageBoxConvolve_ARGB8888(in, out, nullptr, 0, 0, 31, 31, nullptr, EXTEND); });
    row("ARGB8888 convolution, 5x5", [&] { return vImageConvolve_ARGB8888(in, out, nullptr, 0, 0, weights, 5, 5, divisor, nullptr, EXTEND); });
    row("ARGB8888 separable, 15 taps", [&] { return vImageSepConvolve_ARGB8888(in, out, nullptr, 0, 0, gaussian, 15, gaussian, 15, 0, nullptr, EXTEND); });
    row("ARGB8888 max, 15x15", [&] { return vImageMax_ARGB8888(in, out, nullptr, 0, 0, 15, 15, ONE_THREAD); });
    row("ARGB8888 scale to a third", [&] { return vImageScale_ARGB8888(in, third, nullptr, ONE_THREAD); });
    row("ARGB8888 horizontal reflection", [&] { return vImageHorizontalReflect_ARGB8888(in, out, ONE_THREAD); },
        {{"libyuv", [&] { libyuv::ARGBMirror(in.data, in.step, out.data, out.step, W, H); }}});
    row("ARGB8888 quarter turn", [&] { return vImageRotate90_ARGB8888(in, turned, kRotate90DegreesClockwise, in.data, ONE_THREAD); },
        {{"libyuv", [&] { libyuv::ARGBRotate(in.data, in.step, turned.data, turned.step, W, H, libyuv::kRotate90); }}});
}
