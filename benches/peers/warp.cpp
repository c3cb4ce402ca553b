#include "compare.hpp"

#include <opencv2/imgproc.hpp>

namespace {

using Bytes = Image<uint8_t>;
constexpr vImage_Flags FILL = kvImageBackgroundColorFill;
constexpr uint8_t BLACK[4] = {};

// Waves that fade to black at the edges. On those, different filters and edge rules agree.
Bytes waves(size_t channels) {
    Bytes image(channels);
    for (int y = 0; y < H; y++)
        for (size_t i = 0; i < W * channels; i++) {
            int x = int(i / channels);
            double fade = std::clamp((std::min({x, y, W - 1 - x, H - 1 - y}) - 4) / 100.0, 0.0, 1.0);
            image.row(y)[i] = uint8_t(fade * (128 + 100 * std::sin(x / 31.0 + double(i % channels)) * std::cos(y / 23.0)) + 0.5);
        }
    return image;
}

// From vImage's coordinates, in which y points up and a pixel's centre is `centre` past its index, to the peers'.
cv::Matx33d from_top(cv::Matx33d matrix, double centre) {
    cv::Matx33d up(1, 0, centre, 0, -1, H - 1 + centre, 0, 0, 1);
    return up.inv() * matrix * up;
}

// IPP's plan and scratch for a warp.
struct IppWarp {
    std::vector<uint8_t> spec_memory, init, buffer;
    double coefficients[3][3], border[4] = {};
    IppiWarpSpec *spec;

    explicit IppWarp(cv::Matx33d matrix) { memcpy(coefficients, matrix.val, sizeof coefficients); }

    void allocate(int spec_bytes, int init_bytes) {
        spec_memory.resize(spec_bytes), init.resize(init_bytes + 1);
        spec = reinterpret_cast<IppiWarpSpec *>(spec_memory.data());
    }

    template <class Function> Run ready(Function function, const Bytes &in, const Bytes &out) {
        int bytes;
        ipp_ok(ippiWarpGetBufferSize(spec, out.size(), &bytes));
        buffer.resize(bytes + 1);
        return [=, this] { ipp_ok(function(in.data, in.step(), out.data, out.step(), {0, 0}, out.size(), spec, buffer.data())); };
    }
};

using Call = std::function<vImage_Error(const Bytes &in, const Bytes &out, vImage_Flags flags)>;

void against_filtered_peers(size_t channels, cv::Matx33d matrix, const Call &ours) {
    Bytes in = waves(channels), out(channels);
    matrix = from_top(matrix, 0.5);
    IppWarp ipp(matrix);
    int spec_bytes, init_bytes;
    ipp_ok(ippiWarpAffineGetSize(in.size(), out.size(), ipp8u, ipp.coefficients, ippCubic, ippWarpForward, ippBorderConst, &spec_bytes, &init_bytes));
    ipp.allocate(spec_bytes, init_bytes);
    ipp_ok(ippiWarpAffineCubicInit(in.size(), out.size(), ipp8u, ipp.coefficients, ippWarpForward, int(channels), 0, 0.5, ippBorderConst, ipp.border, 0, ipp.spec, ipp.init.data()));
    measure_against_ours<uint8_t>({out}, 4, {
        .ours = [&] { ok(ours(in, out, FILL | ONE_THREAD)); },
        .peers = {{"IPP cubic", ipp.ready(channels == 4 ? ippiWarpAffineCubic_8u_C4R : ippiWarpAffineCubic_8u_C1R, in, out)},
                  {"OpenCV Lanczos", [&] { cv::warpAffine(in.mat(), out.mat(), matrix.get_minor<2, 3>(0, 0), {W, H}, cv::INTER_LANCZOS4); }}},
        .yardsticks = {memcpy_of(2 * in.bytes())}, .targets = {{BEST, 2}}});
}

// With these first four fields, from the centre to the centre.
cv::Matx33d about_centre(double a, double b, double c, double d) {
    return {a, c, (W - a * W - c * H) / 2, b, d, (H - b * W - d * H) / 2, 0, 0, 1};
}

constexpr float ANGLE = float(M_PI / 6);

vImage_Error rotate(const Bytes &in, const Bytes &out, vImage_Flags flags) {
    return in.channels == 4 ? vImageRotate_ARGB8888(in, out, nullptr, ANGLE, BLACK, flags) : vImageRotate_Planar8(in, out, nullptr, ANGLE, 0, flags);
}

cv::Matx33d general() { return about_centre(0.9, 0.3, -0.2, 1.1); }

vImage_Error affine(const Bytes &in, const Bytes &out, vImage_Flags flags) {
    cv::Matx33d m = general();
    vImage_AffineTransform_Double fields = {m(0, 0), m(1, 0), m(0, 1), m(1, 1), m(0, 2), m(1, 2)};
    return in.channels == 4 ? vImageAffineWarpD_ARGB8888(in, out, nullptr, &fields, BLACK, flags) : vImageAffineWarpD_Planar8(in, out, nullptr, &fields, 0, flags);
}

// A page seen at a slant, straightened.
vImage_PerpsectiveTransform straightening() {
    const float w = float(W), h = float(H), u = w / 1920;
    const float from[4][2] = {{60 * u, 40 * u}, {w - 30 * u, 90 * u}, {w - 250 * u, h - 60 * u}, {200 * u, h - 20 * u}}, to[4][2] = {{0, 0}, {w, 0}, {w, h}, {0, h}};
    vImage_PerpsectiveTransform fields;
    ok(vImageGetPerspectiveWarp(from, to, &fields, 0));
    return fields;
}

vImage_Error perspective(const Bytes &in, const Bytes &out, vImage_Flags flags) {
    const vImage_PerpsectiveTransform fields = straightening();
    uint8_t black[4] = {};
    return in.channels == 4 ? vImagePerspectiveWarp_ARGB8888(in, out, nullptr, &fields, kvImageInterpolationLinear, black, flags)
                            : vImagePerspectiveWarp_Planar8(in, out, nullptr, &fields, kvImageInterpolationLinear, 0, flags);
}

void against_linear_peers(size_t channels) {
    Bytes in = waves(channels), out(channels);
    vImage_PerpsectiveTransform f = straightening();
    cv::Matx33d matrix = from_top({f.a, f.c, f.tx, f.b, f.d, f.ty, f.vx, f.vy, f.v}, 0);
    IppWarp ipp(matrix);
    int spec_bytes, init_bytes;
    ipp_ok(ippiWarpPerspectiveGetSize(in.size(), ippRectInfinite, out.size(), ipp8u, ipp.coefficients, ippLinear, ippWarpForward, ippBorderConst, &spec_bytes, &init_bytes));
    ipp.allocate(spec_bytes, init_bytes);
    ipp_ok(ippiWarpPerspectiveLinearInit(in.size(), ippRectInfinite, out.size(), ipp8u, ipp.coefficients, ippWarpForward, int(channels), ippBorderConst, ipp.border, 0, ipp.spec));
    measure_against_ours<uint8_t>({out}, 1, {
        .ours = [&] { ok(perspective(in, out, FILL | ONE_THREAD)); },
        .peers = {{"IPP", ipp.ready(channels == 4 ? ippiWarpPerspectiveLinear_8u_C4R : ippiWarpPerspectiveLinear_8u_C1R, in, out)},
                  {"OpenCV", [&] { cv::warpPerspective(in.mat(), out.mat(), matrix, {W, H}, cv::INTER_LINEAR); }}},
        .yardsticks = {memcpy_of(2 * in.bytes())}, .targets = {{"IPP", 1}, {"OpenCV", 1.3}}});
}

// No peer shears. Scaling the same axis by one pixel is a pass with the same filter.
void shear(size_t channels, bool vertical) {
    Bytes in = Bytes(channels).randomize(), out(channels), scaled(channels, W + !vertical, H + vertical);
    std::shared_ptr<void> filter(vImageNewResamplingFilter(1, 0), vImageDestroyResamplingFilter);
    auto call = [&](auto function, auto colour) { ok(function(in, out, 0, 0, -float(vertical ? W : H) / 20, 0.1f, filter.get(), colour, FILL | ONE_THREAD)); };
    measure({.ours = [&] {
                 if (channels == 4) call(vertical ? vImageVerticalShear_ARGB8888 : vImageHorizontalShear_ARGB8888, BLACK);
                 else call(vertical ? vImageVerticalShear_Planar8 : vImageHorizontalShear_Planar8, 0);
             },
             .yardsticks = {{"vimage's Scale of one axis", [&] { ok((channels == 4 ? vImageScale_ARGB8888 : vImageScale_Planar8)(in, scaled, nullptr, ONE_THREAD)); }}},
             .targets = {{"vimage's Scale", 1 / 1.5}}});
}

void tiled(size_t channels, const Call &call) {
    Bytes in = Bytes(channels).randomize(), out(channels);
    tiled_against_untiled([&](vImage_Flags flags) { return call(in, out, FILL | flags); }, 1.6);
}

} // namespace

void warps() {
    section("Warps");
    for (size_t channels : {4, 1}) {
        std::string format = channels == 4 ? "ARGB8888" : "Planar8";
        image_row(format + " rotation by 30 degrees", [&] { against_filtered_peers(channels, about_centre(cos(ANGLE), sin(ANGLE), -sin(ANGLE), cos(ANGLE)), rotate); });
        image_row(format + " affine warp", [&] { against_filtered_peers(channels, general(), affine); });
        image_row(format + " linear perspective warp", [&] { against_linear_peers(channels); });
        image_row(format + " horizontal shear", [&] { shear(channels, false); });
        image_row(format + " vertical shear", [&] { shear(channels, true); });
        row(format + " rotation by 30 degrees, tiled", [&] { tiled(channels, rotate); });
        row(format + " affine warp, tiled", [&] { tiled(channels, affine); });
        row(format + " linear perspective warp, tiled", [&] { tiled(channels, perspective); });
    }
}
