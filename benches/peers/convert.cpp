#include "compare.hpp"
#include "crates.hpp"

#include <libyuv.h>

namespace {

using Bytes = Image<uint8_t>;

template <class T> void at_memory_speed(size_t source_bytes, std::vector<Image<T>> outputs, double tolerance, Run ours, std::vector<Contender> peers) {
    size_t traffic = source_bytes + outputs.size() * outputs[0].bytes();
    measure_against_ours<T>(outputs, tolerance, {.ours = ours, .peers = peers, .yardsticks = {memcpy_of(traffic)}, .targets = {{"memcpy", 0.85}}});
}

void permute() {
    const uint8_t map[4] = {3, 2, 1, 0};
    const int order[4] = {3, 2, 1, 0};
    Bytes in = Bytes(4).randomize(), out(4);
    at_memory_speed<uint8_t>(in.bytes(), {out}, 0, [&] { ok(vImagePermuteChannels_ARGB8888(in, out, map, ONE_THREAD)); },
        {{"IPP", [&] { ipp_ok(ippiSwapChannels_8u_C4R(in.data, in.step(), out.data, out.step(), in.size(), order)); }},
         {"libyuv", [&] { libyuv::ARGBToBGRA(in.data, in.step(), out.data, out.step(), W, H); }}});
}

void interleave() {
    Bytes a = Bytes().randomize(), b = Bytes().randomize(), c = Bytes().randomize(), d = Bytes().randomize(), out(4);
    const uint8_t *planes[4] = {a.data, b.data, c.data, d.data};
    at_memory_speed<uint8_t>(out.bytes(), {out}, 0, [&] { ok(vImageConvert_Planar8toARGB8888(a, b, c, d, out, ONE_THREAD)); },
        {{"IPP", [&] { ipp_ok(ippiCopy_8u_P4C4R(planes, a.step(), out.data, out.step(), out.size())); }},
         {"libyuv", [&] { libyuv::MergeARGBPlane(c.data, c.step(), b.data, b.step(), a.data, a.step(), d.data, d.step(), out.data, out.step(), W, H); }}});
}

void deinterleave() {
    Bytes in = Bytes(4).randomize(), a, b, c, d;
    uint8_t *planes[4] = {a.data, b.data, c.data, d.data};
    at_memory_speed<uint8_t>(in.bytes(), {a, b, c, d}, 0, [&] { ok(vImageConvert_ARGB8888toPlanar8(in, a, b, c, d, ONE_THREAD)); },
        {{"IPP", [&] { ipp_ok(ippiCopy_8u_C4P4R(in.data, in.step(), planes, a.step(), in.size())); }},
         {"libyuv", [&] { libyuv::SplitARGBPlane(in.data, in.step(), c.data, c.step(), b.data, b.step(), a.data, a.step(), d.data, d.step(), W, H); }}});
}

void add_alpha() {
    const int order[4] = {0, 1, 2, 3};
    Bytes in = Bytes(3).randomize(), out(4);
    at_memory_speed<uint8_t>(in.bytes(), {out}, 0, [&] { ok(vImageConvert_RGB888toRGBA8888(in, nullptr, 255, out, false, ONE_THREAD)); },
        {{"IPP", [&] { ipp_ok(ippiSwapChannels_8u_C3C4R(in.data, in.step(), out.data, out.step(), in.size(), order, 255)); }},
         {"libyuv", [&] { libyuv::RGB24ToARGB(in.data, in.step(), out.data, out.step(), W, H); }}});
}

void drop_alpha() {
    Bytes in = Bytes(4).randomize(), out(3);
    at_memory_speed<uint8_t>(in.bytes(), {out}, 0, [&] { ok(vImageConvert_RGBA8888toRGB888(in, out, ONE_THREAD)); },
        {{"IPP", [&] { ipp_ok(ippiCopy_8u_AC4C3R(in.data, in.step(), out.data, out.step(), in.size())); }},
         {"libyuv", [&] { libyuv::ARGBToRGB24(in.data, in.step(), out.data, out.step(), W, H); }}});
}

void depths() {
    struct Planes {
        Bytes bytes = Bytes().randomize();
        Image<float> floats = Image<float>().randomize();
        Image<Ipp16f> halves = Image<Ipp16f>().randomize(0x3C00);
    };
    pointwise_row("Bytes to floats", [] {
        Planes p;
        at_memory_speed<float>(p.bytes.bytes(), {p.floats}, 1e-6, [&] { ok(vImageConvert_Planar8toPlanarF(p.bytes, p.floats, 1, 0, ONE_THREAD)); },
            {{"IPP", [&] { ipp_ok(ippiScaleC_8u32f_C1R(p.bytes.data, p.bytes.step(), 1 / 255.0, 0, p.floats.data, p.floats.step(), {W, H}, ippAlgHintFast)); }},
             {"libyuv", [&] { each_run(p.bytes, p.floats, [](auto *from, auto *to, int count) { libyuv::ByteToFloat(from, to, 1 / 255.0f, count); }); }}});
    });
    pointwise_row("Floats to bytes", [] {
        Planes p;
        at_memory_speed<uint8_t>(p.floats.bytes(), {p.bytes}, 1, [&] { ok(vImageConvert_PlanarFtoPlanar8(p.floats, p.bytes, 1, 0, ONE_THREAD)); },
            {{"IPP", [&] { ipp_ok(ippiScaleC_32f8u_C1R(p.floats.data, p.floats.step(), 255, 0, p.bytes.data, p.bytes.step(), {W, H}, ippAlgHintFast)); }}});
    });
    pointwise_row("Halves to floats", [] {
        Planes p;
        at_memory_speed<float>(p.halves.bytes(), {p.floats}, 0, [&] { ok(vImageConvert_Planar16FtoPlanarF(p.halves, p.floats, ONE_THREAD)); },
            {{"IPP", [&] { each_run(p.halves, p.floats, [](auto *from, auto *to, int count) { ipp_ok(ippsConvert_16f32f(from, to, count)); }); }}});
    });
    pointwise_row("Floats to halves", [] {
        Planes p;
        at_memory_speed<Ipp16f>(p.floats.bytes(), {p.halves}, 0, [&] { ok(vImageConvert_PlanarFtoPlanar16F(p.floats, p.halves, ONE_THREAD)); },
            {{"IPP", [&] { each_run(p.floats, p.halves, [](auto *from, auto *to, int count) { ipp_ok(ippsConvert_32f16f(from, to, count, ippRndNear)); }); }}});
    });
    pointwise_row("Bytes to halves", [] {
        Planes p;
        at_memory_speed<Ipp16f>(p.bytes.bytes(), {p.halves}, 0, [&] { ok(vImageConvert_Planar8toPlanar16F(p.bytes, p.halves, ONE_THREAD)); }, {});
    });
    pointwise_row("Halves to bytes", [] {
        Planes p;
        at_memory_speed<uint8_t>(p.halves.bytes(), {p.bytes}, 0, [&] { ok(vImageConvert_Planar16FtoPlanar8(p.halves, p.bytes, ONE_THREAD)); }, {});
    });
}

Bytes premultiplied_pixels() {
    Bytes image = Bytes(4).randomize();
    ok(vImagePremultiplyData_RGBA8888(image, image, ONE_THREAD));
    return image;
}

void premultiply() {
    Bytes in = Bytes(4).randomize(), out(4);
    measure_against_ours<uint8_t>({out}, 1, {
        .ours = [&] { ok(vImagePremultiplyData_RGBA8888(in, out, ONE_THREAD)); },
        .peers = {{"IPP", [&] { ipp_ok(ippiAlphaPremul_8u_AC4R(in.data, in.step(), out.data, out.step(), in.size())); }},
                  {"libyuv", [&] { libyuv::ARGBAttenuate(in.data, in.step(), out.data, out.step(), W, H); }}},
        .yardsticks = {memcpy_of(2 * in.bytes())}, .targets = {{BEST, 1.4}}});
}

void unpremultiply() {
    Bytes in = premultiplied_pixels(), out(4);
    measure_against_ours<uint8_t>({out}, 2, {
        .ours = [&] { ok(vImageUnpremultiplyData_RGBA8888(in, out, ONE_THREAD)); },
        .peers = {{"libyuv", [&] { libyuv::ARGBUnattenuate(in.data, in.step(), out.data, out.step(), W, H); }}},
        .yardsticks = {memcpy_of(2 * in.bytes())}, .targets = {{BEST, 2}}});
}

// libyuv makes the result opaque, so the bottom is.
void blend() {
    Bytes top = premultiplied_pixels(), bottom = Bytes(4).randomize(), out(4);
    ok(vImageOverwriteChannelsWithScalar_ARGB8888(255, bottom, bottom, 1, ONE_THREAD));
    measure_against_ours<uint8_t>({out}, 2, {
        .ours = [&] { ok(vImagePremultipliedAlphaBlend_RGBA8888(top, bottom, out, ONE_THREAD)); },
        .peers = {{"IPP", [&] { ipp_ok(ippiAlphaComp_8u_AC4R(top.data, top.step(), bottom.data, bottom.step(), out.data, out.step(), {W, H}, ippAlphaOverPremul)); }},
                  {"libyuv", [&] { libyuv::ARGBBlend(top.data, top.step(), bottom.data, bottom.step(), out.data, out.step(), W, H); }}},
        .yardsticks = {memcpy_of(3 * top.bytes())}, .targets = {{BEST, 2}}});
}

// BT.601 at video range, with BGRA pixels.
struct Video {
    static constexpr uint8_t BGRA[4] = {3, 2, 1, 0};
    Bytes pixels = Bytes(4).randomize(), luma, pairs = Bytes(2, W / 2, H / 2), cb = Bytes(1, W / 2, H / 2), cr = Bytes(1, W / 2, H / 2);
    vImage_ARGBToYpCbCr to;
    vImage_YpCbCrToARGB from;
    uint8_t *planes[3] = {luma.data, cb.data, cr.data};
    int steps[3] = {luma.step(), cb.step(), cr.step()};

    Video() {
        vImage_YpCbCrPixelRange range = {16, 128, 235, 240, 255, 0, 255, 0};
        ok(vImageConvert_ARGBToYpCbCr_GenerateConversion(kvImage_ARGBToYpCbCrMatrix_ITU_R_601_4, &range, &to, kvImageARGB8888, kvImage420Yp8_CbCr8, 0));
        ok(vImageConvert_YpCbCrToARGB_GenerateConversion(kvImage_YpCbCrToARGBMatrix_ITU_R_601_4, &range, &from, kvImage420Yp8_CbCr8, kvImageARGB8888, 0));
        to_nv12(), to_i420();
    }

    void to_nv12() { ok(vImageConvert_ARGB8888To420Yp8_CbCr8(pixels, luma, pairs, &to, BGRA, ONE_THREAD)); }
    void to_i420() { ok(vImageConvert_ARGB8888To420Yp8_Cb8_Cr8(pixels, luma, cb, cr, &to, BGRA, ONE_THREAD)); }

    void compare(std::vector<Bytes> outputs, Run ours, std::vector<Contender> peers) {
        measure_against_ours<uint8_t>(outputs, 3, {.ours = ours, .peers = peers, .yardsticks = {memcpy_of(W * H * 11 / 2)}, .targets = {{BEST, 1.3}}});
    }
};

void video() {
    pointwise_row("NV12 to ARGB", [] {
        Video v;
        v.compare({v.pixels}, [&] { ok(vImageConvert_420Yp8_CbCr8ToARGB8888(v.luma, v.pairs, v.pixels, &v.from, v.BGRA, 255, ONE_THREAD)); },
            {{"IPP", [&] { ipp_ok(ippiYCbCr420ToBGR_8u_P2C4R(v.luma.data, v.luma.step(), v.pairs.data, v.pairs.step(), v.pixels.data, v.pixels.step(), {W, H}, 255)); }},
             {"libyuv", [&] { libyuv::NV12ToARGB(v.luma.data, v.luma.step(), v.pairs.data, v.pairs.step(), v.pixels.data, v.pixels.step(), W, H); }},
             {"yuv crate", [&] { yuv_crate_decode(v.luma, v.pairs, nullptr, v.pixels); }}});
    });
    pointwise_row("I420 to ARGB", [] {
        Video v;
        v.compare({v.pixels}, [&] { ok(vImageConvert_420Yp8_Cb8_Cr8ToARGB8888(v.luma, v.cb, v.cr, v.pixels, &v.from, v.BGRA, 255, ONE_THREAD)); },
            {{"IPP", [&] { ipp_ok(ippiYCbCr420ToBGR_8u_P3C4R(const_cast<const uint8_t **>(v.planes), v.steps, v.pixels.data, v.pixels.step(), {W, H}, 255)); }},
             {"libyuv", [&] { libyuv::I420ToARGB(v.luma.data, v.luma.step(), v.cb.data, v.cb.step(), v.cr.data, v.cr.step(), v.pixels.data, v.pixels.step(), W, H); }},
             {"yuv crate", [&] { yuv_crate_decode(v.luma, v.cb, v.cr, v.pixels); }}});
    });
    pointwise_row("ARGB to NV12", [] {
        Video v;
        v.compare({v.luma, v.pairs}, [&] { v.to_nv12(); },
            {{"IPP", [&] { ipp_ok(ippiBGRToYCbCr420_8u_AC4P2R(v.pixels.data, v.pixels.step(), v.luma.data, v.luma.step(), v.pairs.data, v.pairs.step(), {W, H})); }},
             {"libyuv", [&] { libyuv::ARGBToNV12(v.pixels.data, v.pixels.step(), v.luma.data, v.luma.step(), v.pairs.data, v.pairs.step(), W, H); }},
             {"yuv crate", [&] { yuv_crate_encode(v.pixels, v.luma, v.pairs, nullptr); }}});
    });
    pointwise_row("ARGB to I420", [] {
        Video v;
        v.compare({v.luma, v.cb, v.cr}, [&] { v.to_i420(); },
            {{"IPP", [&] { ipp_ok(ippiBGRToYCbCr420_8u_AC4P3R(v.pixels.data, v.pixels.step(), v.planes, v.steps, {W, H})); }},
             {"libyuv", [&] { libyuv::ARGBToI420(v.pixels.data, v.pixels.step(), v.luma.data, v.luma.step(), v.cb.data, v.cb.step(), v.cr.data, v.cr.step(), W, H); }},
             {"yuv crate", [&] { yuv_crate_encode(v.pixels, v.luma, v.cb, v.cr); }}});
    });
}

} // namespace

void conversions() {
    section("Conversions and alpha");
    pointwise_row("Permute ARGB8888", permute);
    pointwise_row("Interleave four planes", interleave);
    pointwise_row("De-interleave four planes", deinterleave);
    pointwise_row("RGB to RGBA", add_alpha);
    pointwise_row("RGBA to RGB", drop_alpha);
    depths();
    pointwise_row("Premultiply", premultiply);
    pointwise_row("Unpremultiply", unpremultiply);
    pointwise_row("Premultiplied blend", blend);
    video();
}
