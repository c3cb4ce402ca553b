// Scaling, turns and reflections of each sample type.
#include "crates.hpp"
#include "table.hpp"
#include "zimg_rows.hpp"

namespace {

IppiSize turned(int width, int height) { return {height, width}; }
IppiSize two_thirds(int width, int height) { return {width * 2 / 3, height * 2 / 3}; }

// IPP's functions for one sample type.
template <class Size, class Init, class BufferSize> struct Resizer {
    Size size;
    Init init;
    BufferSize buffer_size;
};

// The noise has half of full contrast, since the peers clip between their passes. They treat the edges differently.
template <class T> void scale(const std::string &format, size_t channels, double tolerance, auto ours, auto resizer, auto shrink, auto enlarge) {
    for (auto [words, size] : {std::pair{" scale to a half", &halved}, {" scale to two thirds", &two_thirds}, {" scale by 1.5", &enlarged}})
        table_row<T>(format + words, {channels, channels, tolerance, 8, size}, [&, size = size](auto &i) {
            bool shrinks = size != enlarged;
            if constexpr (std::is_integral_v<T>) i.a.mat().convertTo(i.a.mat(), -1, 0.5, std::numeric_limits<T>::max() / 4);
            Calls calls = CALLS(ours(i.a, i.out, nullptr, ONE_THREAD))(i);
            if (channels == 1 && !std::is_same_v<T, int16_t>) calls.peers.push_back({"zimg", zimg_lanczos(i.a, i.out)});
            if constexpr (sizeof(T) == 1) {
                calls.peers.push_back({"fast_image_resize", [job = fast_image_resize_job(i.a, i.out)] { run_job(job); }});
                calls.peers.push_back({"pic-scale", [job = pic_scale_job(i.a, i.out)] { run_job(job); }});
            }
            if constexpr (!std::is_same_v<T, Half>) {
                ipp_ok(resizer.size(i.a.size(), i.out.size(), ippLanczos, shrinks, &i.spec_bytes, &i.buffer_bytes)), i.allocate();
                auto spec = i.template as<IppiResizeSpec_32f>();
                ipp_ok((shrinks ? ippiResizeAntialiasingLanczosInit : resizer.init)(i.a.size(), i.out.size(), 3, spec, i.buffer.data()));
                ipp_ok(resizer.buffer_size(spec, i.out.size(), Ipp32u(channels), &i.buffer_bytes)), i.allocate();
                calls.peers.push_back(IPP(i.out.size().width < W ? shrink(AT(i.a), AT(i.out), {0, 0}, i.out.size(), ippBorderRepl, nullptr, i.template as<IppiResizeSpec_32f>(), i.buffer.data())
                                                                 : enlarge(AT(i.a), AT(i.out), {0, 0}, i.out.size(), ippBorderRepl, nullptr, i.template as<IppiResizeSpec_32f>(), i.buffer.data())));
            }
            return calls;
        });
}

// IPP has no quarter turn. Its transpose moves the same pixels, to a mirrored place.
template <class T> void turns(const std::string &format, size_t channels, auto rotate, auto reflect, auto transpose, auto mirror) {
    table_row<T>(format + " quarter turn", {channels, channels, LIKE_WORK, 0, turned}, CALLS(rotate(i.a, i.out, kRotate90DegreesClockwise, NoBorder<T>(), ONE_THREAD),
        IPP(transpose(AT(i.a), AT(i.out), {W, H})), OPENCV(cv::rotate(i.a.mat(), i.out.mat(), cv::ROTATE_90_CLOCKWISE))));
    table_row<T>(format + " half turn", {channels, channels}, CALLS(rotate(i.a, i.out, kRotate180DegreesClockwise, NoBorder<T>(), ONE_THREAD),
        IPP(mirror(AT(i.a), AT(i.out), {W, H}, ippAxsBoth)), OPENCV(cv::flip(i.a.mat(), i.out.mat(), -1))));
    table_row<T>(format + " horizontal reflection", {channels, channels}, CALLS(reflect(i.a, i.out, ONE_THREAD),
        IPP(mirror(AT(i.a), AT(i.out), {W, H}, ippAxsVertical)), OPENCV(cv::flip(i.a.mat(), i.out.mat(), 1))));
}

// IPP's best filter for warps is cubic, with 4x4 taps, where vImage has Lanczos.
template <class T> void warp(const std::string &format, size_t channels, auto affine, auto ipp_cubic) {
    const vImage_AffineTransform matrix = {0.9f, 0.2f, -0.1f, 1.1f, 10, -20};
    const double like[2][3] = {{0.9, 0.1, 10}, {-0.2, 1.1, 20}}, black[4] = {};
    table_row<T>(format + " affine warp", {channels, channels, LIKE_WORK}, [&](auto &i) {
        ipp_ok(ippiWarpAffineGetSize({W, H}, {W, H}, IPP_TYPE<T>, like, ippCubic, ippWarpForward, ippBorderConst, &i.spec_bytes, &i.buffer_bytes)), i.allocate();
        ipp_ok(ippiWarpAffineCubicInit({W, H}, {W, H}, IPP_TYPE<T>, like, ippWarpForward, int(channels), 0, 0.5, ippBorderConst, black, 0, i.template as<IppiWarpSpec>(), i.buffer.data()));
        ipp_ok(ippiWarpGetBufferSize(i.template as<IppiWarpSpec>(), {W, H}, &i.buffer_bytes)), i.buffer_bytes++, i.allocate();
        return CALLS(affine(i.a, i.out, nullptr, &matrix, NoBorder<T>(), kvImageBackgroundColorFill | ONE_THREAD),
            IPP(ipp_cubic(AT(i.a), AT(i.out), {0, 0}, {W, H}, i.template as<IppiWarpSpec>(), i.buffer.data())))(i);
    });
}

template <class T> void perspective(const std::string &format, size_t channels, auto ours, auto ipp_linear) {
    const vImage_PerpsectiveTransform matrix = {0.9f, 0.1f, -0.1f, 1.1f, 10, -20, 0.1f / float(W), 0.05f / float(H), 1};
    const double like[3][3] = {{0.9, -0.1, 10}, {0.1, 1.1, -20}, {0.1 / W, 0.05 / H, 1}}, black[4] = {};
    table_row<T>(format + " linear perspective warp", {channels, channels, LIKE_WORK}, [&](auto &i) {
        ipp_ok(ippiWarpPerspectiveGetSize({W, H}, ippRectInfinite, {W, H}, IPP_TYPE<T>, like, ippLinear, ippWarpForward, ippBorderConst, &i.spec_bytes, &i.buffer_bytes)), i.allocate();
        ipp_ok(ippiWarpPerspectiveLinearInit({W, H}, ippRectInfinite, {W, H}, IPP_TYPE<T>, like, ippWarpForward, int(channels), ippBorderConst, black, 0, i.template as<IppiWarpSpec>()));
        ipp_ok(ippiWarpGetBufferSize(i.template as<IppiWarpSpec>(), {W, H}, &i.buffer_bytes)), i.buffer_bytes++, i.allocate();
        return CALLS(ours(i.a, i.out, nullptr, &matrix, kvImageInterpolationLinear, NoBorder<T>(), kvImageBackgroundColorFill | ONE_THREAD),
            IPP(ipp_linear(AT(i.a), AT(i.out), {0, 0}, {W, H}, i.template as<IppiWarpSpec>(), i.buffer.data())))(i);
    });
}

} // namespace

void geometry_table() {
    section("Geometry");
    Resizer words = {ippiResizeGetSize_16u, ippiResizeLanczosInit_16u, ippiResizeGetBufferSize_16u};
    Resizer floats = {ippiResizeGetSize_32f, ippiResizeLanczosInit_32f, ippiResizeGetBufferSize_32f};
    Resizer bytes = {ippiResizeGetSize_8u, ippiResizeLanczosInit_8u, ippiResizeGetBufferSize_8u};
    Resizer signed_words = {ippiResizeGetSize_16s, ippiResizeLanczosInit_16s, ippiResizeGetBufferSize_16s};
    scale<uint8_t>("Planar8", 1, 2, vImageScale_Planar8, bytes, ippiResizeAntialiasing_8u_C1R, ippiResizeLanczos_8u_C1R);
    scale<uint8_t>("ARGB8888", 4, 2, vImageScale_ARGB8888, bytes, ippiResizeAntialiasing_8u_C4R, ippiResizeLanczos_8u_C4R);
    scale<int16_t>("Planar16S", 1, 400, vImageScale_Planar16S, signed_words, ippiResizeAntialiasing_16s_C1R, ippiResizeLanczos_16s_C1R);
    scale<uint16_t>("Planar16U", 1, 400, vImageScale_Planar16U, words, ippiResizeAntialiasing_16u_C1R, ippiResizeLanczos_16u_C1R);
    scale<uint16_t>("ARGB16U", 4, 400, vImageScale_ARGB16U, words, ippiResizeAntialiasing_16u_C4R, ippiResizeLanczos_16u_C4R);
    scale<Half>("Planar16F", 1, 0.01, vImageScale_Planar16F, nullptr, nullptr, nullptr);
    scale<float>("PlanarF", 1, 0.01, vImageScale_PlanarF, floats, ippiResizeAntialiasing_32f_C1R, ippiResizeLanczos_32f_C1R);
    scale<float>("ARGBFFFF", 4, 0.01, vImageScale_ARGBFFFF, floats, ippiResizeAntialiasing_32f_C4R, ippiResizeLanczos_32f_C4R);
    turns<uint16_t>("Planar16U", 1, vImageRotate90_Planar16U, vImageHorizontalReflect_Planar16U, ippiTranspose_16u_C1R, ippiMirror_16u_C1R);
    turns<uint16_t>("ARGB16U", 4, vImageRotate90_ARGB16U, vImageHorizontalReflect_ARGB16U, ippiTranspose_16u_C4R, ippiMirror_16u_C4R);
    turns<float>("PlanarF", 1, vImageRotate90_PlanarF, vImageHorizontalReflect_PlanarF, ippiTranspose_32f_C1R, ippiMirror_32f_C1R);
    turns<float>("ARGBFFFF", 4, vImageRotate90_ARGBFFFF, vImageHorizontalReflect_ARGBFFFF, ippiTranspose_32f_C4R, ippiMirror_32f_C4R);
    section("Warps");
    warp<uint16_t>("ARGB16U", 4, vImageAffineWarp_ARGB16U, ippiWarpAffineCubic_16u_C4R);
    warp<float>("PlanarF", 1, vImageAffineWarp_PlanarF, ippiWarpAffineCubic_32f_C1R);
    warp<float>("ARGBFFFF", 4, vImageAffineWarp_ARGBFFFF, ippiWarpAffineCubic_32f_C4R);
    perspective<uint16_t>("Planar16U", 1, vImagePerspectiveWarp_Planar16U, ippiWarpPerspectiveLinear_16u_C1R);
    perspective<uint16_t>("ARGB16U", 4, vImagePerspectiveWarp_ARGB16U, ippiWarpPerspectiveLinear_16u_C4R);
}
