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

    // Edges are extended, and the angles slight, so that nearly every result of this low image is a sum.
    ResamplingFilter filter = vImageNewResamplingFilter(1, 0);
    const vImage_AffineTransform affine = {0.9f, 0.03f, -0.02f, 1.1f, 0, -40};
    const vImage_PerpsectiveTransform perspective = {1.2f, 0, 0.1f, 1.3f, -40, -10, 5e-5f, 1e-4f, 1};
    Image<uint8_t> plane, plane_out;
    row("ARGB8888 horizontal shear", [&] { return vImageHorizontalShear_ARGB8888(in, out, 0, 0, -1, 0.01f, filter, nullptr, EXTEND); });
    row("ARGB8888 vertical shear", [&] { return vImageVerticalShear_ARGB8888(in, out, 0, 0, -1, 0.001f, filter, nullptr, EXTEND); });
    row("ARGB8888 rotation", [&] { return vImageRotate_ARGB8888(in, out, nullptr, 0.01f, nullptr, EXTEND); });
    row("ARGB8888 affine warp", [&] { return vImageAffineWarp_ARGB8888(in, out, nullptr, &affine, nullptr, EXTEND); });
    row("ARGB8888 linear perspective warp", [&] { return vImagePerspectiveWarp_ARGB8888(in, out, nullptr, &perspective, kvImageInterpolationLinear, nullptr, EXTEND); });
    row("Planar8 rotation", [&] { return vImageRotate_Planar8(plane, plane_out, nullptr, 0.01f, 0, EXTEND); });
    row("Planar8 affine warp", [&] { return vImageAffineWarp_Planar8(plane, plane_out, nullptr, &affine, 0, EXTEND); });
    row("Planar8 linear perspective warp", [&] { return vImagePerspectiveWarp_Planar8(plane, plane_out, nullptr, &perspective, kvImageInterpolationLinear, 0, EXTEND); });
    vImageDestroyResamplingFilter(filter);
}
