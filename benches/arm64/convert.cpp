#include "count.hpp"

#include <libyuv.h>

using namespace libyuv;

namespace {

using Bytes = Image<uint8_t>;
constexpr uint8_t BGRA[4] = {3, 2, 1, 0};

template <class Call> std::vector<Peer> in_libyuv(Call call) { return {{"libyuv", call}}; }

void channels() {
    Bytes in(4), out(4), rgb(3), a, b, c, d;
    row("Permute ARGB8888", [&] { return vImagePermuteChannels_ARGB8888(in, out, BGRA, ONE_THREAD); },
        in_libyuv([&] { ARGBToBGRA(in.data, in.step, out.data, out.step, W, H); }));
    row("Interleave four planes", [&] { return vImageConvert_Planar8toARGB8888(a, b, c, d, out, ONE_THREAD); },
        in_libyuv([&] { MergeARGBPlane(c.data, c.step, b.data, b.step, a.data, a.step, d.data, d.step, out.data, out.step, W, H); }));
    row("De-interleave four planes", [&] { return vImageConvert_ARGB8888toPlanar8(in, a, b, c, d, ONE_THREAD); },
        in_libyuv([&] { SplitARGBPlane(in.data, in.step, c.data, c.step, b.data, b.step, a.data, a.step, d.data, d.step, W, H); }));
    row("RGB to RGBA", [&] { return vImageConvert_RGB888toRGBA8888(rgb, nullptr, 255, out, false, ONE_THREAD); },
        in_libyuv([&] { RGB24ToARGB(rgb.data, rgb.step, out.data, out.step, W, H); }));
    row("RGBA to RGB", [&] { return vImageConvert_RGBA8888toRGB888(in, rgb, ONE_THREAD); },
        in_libyuv([&] { ARGBToRGB24(in.data, in.step, rgb.data, rgb.step, W, H); }));
}

void depths() {
    Bytes bytes;
    Image<float> floats;
    Image<uint16_t> halves;
    row("Bytes to floats", [&] { return vImageConvert_Planar8toPlanarF(bytes, floats, 1, 0, ONE_THREAD); },
        in_libyuv([&] { each_run(bytes, floats, [](auto *from, auto *to, int count) { ByteToFloat(from, to, 1 / 255.0f, count); }); }));
    row("Floats to bytes", [&] { return vImageConvert_PlanarFtoPlanar8(floats, bytes, 1, 0, ONE_THREAD); });
    row("Floats to halves", [&] { return vImageConvert_PlanarFtoPlanar16F(floats, halves, ONE_THREAD); });
    row("Halves to floats", [&] { return vImageConvert_Planar16FtoPlanarF(halves, floats, ONE_THREAD); });
}

void alpha_and_matrix() {
    Bytes in(4), top(4), out(4);
    row("Premultiply", [&] { return vImagePremultiplyData_RGBA8888(in, top, ONE_THREAD); },
        in_libyuv([&] { ARGBAttenuate(in.data, in.step, top.data, top.step, W, H); }));
    row("Unpremultiply", [&] { return vImageUnpremultiplyData_RGBA8888(top, out, ONE_THREAD); },
        in_libyuv([&] { ARGBUnattenuate(top.data, top.step, out.data, out.step, W, H); }));
    row("Premultiplied blend", [&] { return vImagePremultipliedAlphaBlend_RGBA8888(top, in, out, ONE_THREAD); },
        in_libyuv([&] { ARGBBlend(top.data, top.step, in.data, in.step, out.data, out.step, W, H); }));
    const int8_t by_result[16] = {17, 68, -21, 0, 22, 50, 9, 0, -8, 30, 60, 0, 0, 0, 0, 64};
    int16_t by_source[16];
    for (int i = 0; i < 16; i++) by_source[i % 4 * 4 + i / 4] = by_result[i];
    row("ARGB8888 matrix", [&] { return vImageMatrixMultiply_ARGB8888(in, out, by_source, 64, nullptr, nullptr, ONE_THREAD); },
        in_libyuv([&] { ARGBColorMatrix(in.data, in.step, out.data, out.step, by_result, W, H); }));
}

void video() {
    Bytes pixels(4), luma, pairs(2, 256, W / 2, H / 2), cb(1, 256, W / 2, H / 2), cr(1, 256, W / 2, H / 2);
    vImage_YpCbCrPixelRange range = {16, 128, 235, 240, 255, 0, 255, 0};
    vImage_ARGBToYpCbCr to;
    vImage_YpCbCrToARGB from;
    vImageConvert_ARGBToYpCbCr_GenerateConversion(kvImage_ARGBToYpCbCrMatrix_ITU_R_601_4, &range, &to, kvImageARGB8888, kvImage420Yp8_CbCr8, 0);
    vImageConvert_YpCbCrToARGB_GenerateConversion(kvImage_YpCbCrToARGBMatrix_ITU_R_601_4, &range, &from, kvImage420Yp8_CbCr8, kvImageARGB8888, 0);
    row("NV12 to ARGB", [&] { return vImageConvert_420Yp8_CbCr8ToARGB8888(luma, pairs, pixels, &from, BGRA, 255, ONE_THREAD); },
        in_libyuv([&] { NV12ToARGB(luma.data, luma.step, pairs.data, pairs.step, pixels.data, pixels.step, W, H); }));
    row("I420 to ARGB", [&] { return vImageConvert_420Yp8_Cb8_Cr8ToARGB8888(luma, cb, cr, pixels, &from, BGRA, 255, ONE_THREAD); },
        in_libyuv([&] { I420ToARGB(luma.data, luma.step, cb.data, cb.step, cr.data, cr.step, pixels.data, pixels.step, W, H); }));
    row("ARGB to NV12", [&] { return vImageConvert_ARGB8888To420Yp8_CbCr8(pixels, luma, pairs, &to, BGRA, ONE_THREAD); },
        in_libyuv([&] { ARGBToNV12(pixels.data, pixels.step, luma.data, luma.step, pairs.data, pairs.step, W, H); }));
    row("ARGB to I420", [&] { return vImageConvert_ARGB8888To420Yp8_Cb8_Cr8(pixels, luma, cb, cr, &to, BGRA, ONE_THREAD); },
        in_libyuv([&] { ARGBToI420(pixels.data, pixels.step, luma.data, luma.step, cb.data, cb.step, cr.data, cr.step, W, H); }));
}

void packed() {
    Bytes pixels(4), words(2), tens(4);
    row("BGRA to 565", [&] { return vImageConvert_BGRA8888toRGB565(pixels, words, ONE_THREAD); },
        in_libyuv([&] { ARGBToRGB565(pixels.data, pixels.step, words.data, words.step, W, H); }));
    row("565 to BGRA", [&] { return vImageConvert_RGB565toBGRA8888(255, words, pixels, ONE_THREAD); },
        in_libyuv([&] { RGB565ToARGB(words.data, words.step, pixels.data, pixels.step, W, H); }));
    row("ARGB to 1555", [&] { return vImageConvert_ARGB8888toARGB1555(pixels, words, ONE_THREAD); },
        in_libyuv([&] { ARGBToARGB1555(pixels.data, pixels.step, words.data, words.step, W, H); }));
    row("1555 to ARGB", [&] { return vImageConvert_ARGB1555toARGB8888(words, pixels, ONE_THREAD); },
        in_libyuv([&] { ARGB1555ToARGB(words.data, words.step, pixels.data, pixels.step, W, H); }));
    row("BGRA to 565, ordered dither", [&] { return vImageConvert_BGRA8888toRGB565_dithered(pixels, words, nullptr, kvImageConvert_DitherOrdered, ONE_THREAD); },
        in_libyuv([&] { ARGBToRGB565Dither(pixels.data, pixels.step, words.data, words.step, nullptr, W, H); }));
    row("BGRA to 2101010", [&] { return vImageConvert_ARGB8888ToARGB2101010(pixels, tens, 0, 1023, BGRA, ONE_THREAD); },
        in_libyuv([&] { ARGBToAR30(pixels.data, pixels.step, tens.data, tens.step, W, H); }));
    row("2101010 to BGRA", [&] { return vImageConvert_ARGB2101010ToARGB8888(tens, pixels, 0, 1023, BGRA, ONE_THREAD); },
        in_libyuv([&] { AR30ToARGB(tens.data, tens.step, pixels.data, pixels.step, W, H); }));
}

} // namespace

void conversions() {
    section("Conversions and alpha");
    channels();
    depths();
    alpha_and_matrix();
    video();
    section("Packed pixels");
    packed();
}
