#include "compare.hpp"
#include "crates.hpp"
#include "zimg_rows.hpp"

#include <libyuv.h>

namespace {

using Bytes = Image<uint8_t>;

// Noise of less than full contrast: the peers clip between their passes, so only this lets them agree.
// They also treat the edges differently, so those are left out of the check.
void scale(size_t channels, IppiSize from, IppiSize to) {
    Bytes in = Bytes(channels, size_t(from.width), size_t(from.height)).randomize(128), out(channels, size_t(to.width), size_t(to.height));
    std::for_each(in.data, in.data + in.count(), [](uint8_t &sample) { sample += 64; });
    bool shrinking = to.width < from.width;
    int spec_bytes, init_bytes, buffer_bytes;
    ipp_ok(ippiResizeGetSize_8u(from, to, ippLanczos, shrinking, &spec_bytes, &init_bytes));
    std::vector<uint8_t> spec_memory(spec_bytes), init(init_bytes);
    auto spec = reinterpret_cast<IppiResizeSpec_32f *>(spec_memory.data());
    ipp_ok((shrinking ? ippiResizeAntialiasingLanczosInit : ippiResizeLanczosInit_8u)(from, to, 3, spec, init.data()));
    ipp_ok(ippiResizeGetBufferSize_8u(spec, to, Ipp32u(channels), &buffer_bytes));
    std::vector<uint8_t> buffer(buffer_bytes);
    auto ipp = [&](auto function) { ipp_ok(function(in.data, in.step(), out.data, out.step(), {0, 0}, to, ippBorderRepl, nullptr, spec, buffer.data())); };
    Job *fast_image_resize = fast_image_resize_job(in, out), *pic_scale = pic_scale_job(in, out);
    measure_against_ours<uint8_t>({out}, 2, {
        .ours = [&] { ok((channels == 4 ? vImageScale_ARGB8888 : vImageScale_Planar8)(in, out, nullptr, ONE_THREAD)); },
        .peers = {{"IPP", [&] {
                       if (shrinking) ipp(channels == 4 ? ippiResizeAntialiasing_8u_C4R : ippiResizeAntialiasing_8u_C1R);
                       else ipp(channels == 4 ? ippiResizeLanczos_8u_C4R : ippiResizeLanczos_8u_C1R);
                   }},
                  {"fast_image_resize", [&] { run_job(fast_image_resize); }},
                  {"pic-scale", [&] { run_job(pic_scale); }}},
        .yardsticks = {memcpy_of(in.bytes() + out.bytes())},
        .targets = {{BEST, 1.3}}}, shrinking ? 4 : 10);
}

void scale_floats(IppiSize from, IppiSize to) {
    Image<float> in = Image<float>(1, size_t(from.width), size_t(from.height)).randomize(), out(1, size_t(to.width), size_t(to.height));
    int spec_bytes, init_bytes, buffer_bytes;
    ipp_ok(ippiResizeGetSize_32f(from, to, ippLanczos, 1, &spec_bytes, &init_bytes));
    std::vector<uint8_t> spec_memory(spec_bytes), init(init_bytes);
    auto spec = reinterpret_cast<IppiResizeSpec_32f *>(spec_memory.data());
    ipp_ok(ippiResizeAntialiasingLanczosInit(from, to, 3, spec, init.data()));
    ipp_ok(ippiResizeGetBufferSize_32f(spec, to, 1, &buffer_bytes));
    std::vector<uint8_t> buffer(buffer_bytes);
    measure_against_ours<float>({out}, 0.01, {
        .ours = [&] { ok(vImageScale_PlanarF(in, out, nullptr, ONE_THREAD)); },
        .peers = {{"IPP", [&] { ipp_ok(ippiResizeAntialiasing_32f_C1R(in.data, in.step(), out.data, out.step(), {0, 0}, to, ippBorderRepl, nullptr, spec, buffer.data())); }},
                  {"zimg", zimg_lanczos(in, out)}},
        .yardsticks = {memcpy_of(in.bytes() + out.bytes())},
        .targets = {{BEST, 1}}}, 4);
}

// IPP has no quarter turn. Its transpose moves the same pixels, to a mirrored place, and so is not checked.
void rotate(size_t channels) {
    Bytes in = Bytes(channels).randomize(), out(channels, H, W);
    const uint8_t black[4] = {};
    measure({.ours = [&] {
                 ok(channels == 4 ? vImageRotate90_ARGB8888(in, out, kRotate90DegreesClockwise, black, ONE_THREAD)
                                  : vImageRotate90_Planar8(in, out, kRotate90DegreesClockwise, 0, ONE_THREAD));
             },
             .peers = {{"IPP transpose", [&] { ipp_ok((channels == 4 ? ippiTranspose_8u_C4R : ippiTranspose_8u_C1R)(in.data, in.step(), out.data, out.step(), in.size())); }}},
             .yardsticks = {memcpy_of(2 * in.bytes())},
             .targets = {{"IPP", 1}}});
}

template <class Reflect> void reflect(Reflect function, size_t channels, IppiAxis axis) {
    Bytes in = Bytes(channels).randomize(), out(channels);
    // A negative height turns libyuv's source upside down.
    auto libyuv = [&] {
        if (axis == ippAxsHorizontal) libyuv::CopyPlane(in.data, in.step(), out.data, out.step(), W * int(channels), -H);
        else if (channels == 4) libyuv::ARGBMirror(in.data, in.step(), out.data, out.step(), W, H);
        else libyuv::MirrorPlane(in.data, in.step(), out.data, out.step(), W, H);
    };
    measure_against_ours<uint8_t>({out}, 0, {
        .ours = [&] { ok(function(in, out, ONE_THREAD)); },
        .peers = {{"IPP", [&] { ipp_ok((channels == 4 ? ippiMirror_8u_C4R : ippiMirror_8u_C1R)(in.data, in.step(), out.data, out.step(), in.size(), axis)); }},
                  {"libyuv", libyuv}},
        .yardsticks = {memcpy_of(2 * in.bytes())}, .targets = {{"memcpy", 0.85}}});
}

} // namespace

void geometry() {
    section("Geometry");
    for (size_t channels : {4, 1}) {
        std::string format = channels == 4 ? "ARGB8888" : "Planar8";
        image_row(format + " scale to a third", [&] { scale(channels, {W, H}, {W / 3, H / 3}); });
        row(format + " scale, 4K to 224x224", [&] { scale(channels, {3840, 2160}, {224, 224}); });
        row(format + " scale, 720p to 4K", [&] { scale(channels, {1280, 720}, {3840, 2160}); });
        image_row(format + " quarter turn", [&] { rotate(channels); });
        pointwise_row(format + " horizontal reflection", [&] { reflect(channels == 4 ? vImageHorizontalReflect_ARGB8888 : vImageHorizontalReflect_Planar8, channels, ippAxsVertical); });
        pointwise_row(format + " vertical reflection", [&] { reflect(channels == 4 ? vImageVerticalReflect_ARGB8888 : vImageVerticalReflect_Planar8, channels, ippAxsHorizontal); });
    }
    image_row("PlanarF scale to a third", [] { scale_floats({W, H}, {W / 3, H / 3}); });
}
