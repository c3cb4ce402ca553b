#include "compare.hpp"
#include "crates.hpp"

#include <libyuv.h>
extern "C" {
#include <libswscale/swscale.h>
}

namespace {

using Bytes = Image<uint8_t>;
using Words = Image<uint16_t>;
constexpr uint8_t BGRA[4] = {3, 2, 1, 0};
constexpr int ORDERED = kvImageConvert_DitherOrderedReproducible;
constexpr vImage_YpCbCrPixelRange VIDEO_10 = {64, 512, 940, 960, 1023, 0, 1023, 0};

// A conversion between random planes with so many bits in a pixel, beside memcpy.
void beside_memcpy(const std::string &title, size_t from_bits, size_t to_bits, double wanted, const std::function<vImage_Error(Pixels, Pixels)> &call) {
    pointwise_row(title, [&] {
        Bytes in = Bytes(1, W * from_bits / 8).randomize(from_bits == 128 ? 64 : 256), out(1, W * to_bits / 8);
        in.buffer.width = out.buffer.width = W;
        measure({.ours = [&] { ok(call(in, out)); }, .yardsticks = {memcpy_of(in.bytes() + out.bytes())}, .targets = {{"memcpy", wanted}}});
    });
}

using Libyuv = int (*)(const uint8_t *, int, uint8_t *, int, int, int);

// libyuv truncates where we round, so each field may differ by 1. `tolerance` is that of the highest.
template <class From, class To>
void beside_libyuv(const std::string &title, double tolerance, Libyuv peer, const std::function<vImage_Error(Pixels, Pixels)> &call) {
    pointwise_row(title, [&] {
        Image<From> in = Image<From>(sizeof(From) == 1 ? 4 : 1).randomize();
        Image<To> out(sizeof(To) == 1 ? 4 : 1);
        measure_against_ours<To>({out}, tolerance, {
            .ours = [&] { ok(call(in, out)); },
            .peers = {{"libyuv", [&] { peer((uint8_t *)in.data, in.step(), (uint8_t *)out.data, out.step(), W, H); }}},
            .yardsticks = {memcpy_of(in.bytes() + out.bytes())}, .targets = {{"memcpy", 0.7}, {"libyuv", 0.9, in_cache()}}});
    });
}

void undithered() {
    beside_libyuv<uint8_t, uint16_t>("BGRA to 565", 0x821, libyuv::ARGBToRGB565, [](Pixels in, Pixels out) { return vImageConvert_BGRA8888toRGB565(in, out, ONE_THREAD); });
    beside_libyuv<uint16_t, uint8_t>("565 to BGRA", 1, libyuv::RGB565ToARGB, [](Pixels in, Pixels out) { return vImageConvert_RGB565toBGRA8888(255, in, out, ONE_THREAD); });
    beside_libyuv<uint8_t, uint32_t>("BGRA to 2101010", 0x40100401, libyuv::ARGBToAR30, [](Pixels in, Pixels out) { return vImageConvert_ARGB8888ToARGB2101010(in, out, 0, 1023, BGRA, ONE_THREAD); });
    beside_libyuv<uint32_t, uint8_t>("2101010 to BGRA", 1, libyuv::AR30ToARGB, [](Pixels in, Pixels out) { return vImageConvert_ARGB2101010ToARGB8888(in, out, 0, 1023, BGRA, ONE_THREAD); });
    beside_memcpy("ARGB to 1555", 32, 16, 0.7, [](Pixels in, Pixels out) { return vImageConvert_ARGB8888toARGB1555(in, out, ONE_THREAD); });
    beside_memcpy("2101010 to halves", 32, 64, 0.7, [](Pixels in, Pixels out) { return vImageConvert_ARGB2101010ToARGB16F(in, out, 0, 1023, nullptr, ONE_THREAD); });
    beside_memcpy("12 bits to 16", 12, 16, 0.7, [](Pixels in, Pixels out) { return vImageConvert_12UTo16U(in, out, ONE_THREAD); });
    beside_memcpy("16 bits to 12", 16, 12, 0.7, [](Pixels in, Pixels out) { return vImageConvert_16UTo12U(in, out, ONE_THREAD); });
    beside_memcpy("1 bit to 8", 1, 8, 0.7, [](Pixels in, Pixels out) { return vImageConvert_Planar1toPlanar8(in, out, ONE_THREAD); });
    beside_memcpy("8 bits to 4", 8, 4, 0.7, [](Pixels in, Pixels out) { return vImageConvert_Planar8toPlanar4(in, out, nullptr, 0, ONE_THREAD); });
}

void dithered() {
    static const float ones[4] = {1, 1, 1, 1}, zeros[4] = {};
    beside_memcpy("ARGB to 565, ordered dither", 32, 16, 0.5, [](Pixels in, Pixels out) { return vImageConvert_ARGB8888toRGB565_dithered(in, out, nullptr, ORDERED, ONE_THREAD); });
    beside_memcpy("ARGB16U to bytes, ordered dither", 64, 32, 0.5, [](Pixels in, Pixels out) { return vImageConvert_ARGB16UtoARGB8888_dithered(in, out, ORDERED, nullptr, ONE_THREAD); });
    beside_memcpy("ARGBFFFF to bytes, ordered dither", 128, 32, 0.5, [](Pixels in, Pixels out) { return vImageConvert_ARGBFFFFtoARGB8888_dithered(in, out, ones, zeros, ORDERED, nullptr, ONE_THREAD); });
    beside_memcpy("8 bits to 1, ordered dither", 8, 1, 0.5, [](Pixels in, Pixels out) { return vImageConvert_Planar8toPlanar1(in, out, nullptr, ORDERED, ONE_THREAD); });
}

// Unpacks a row's groups into three planes, in a loop that the compiler may vectorise.
[[gnu::target("avx2"), gnu::optimize("O3")]]
void unpack_v210(const uint32_t *__restrict words, uint16_t *__restrict y, uint16_t *__restrict cb, uint16_t *__restrict cr, size_t groups) {
    for (size_t i = 0; i < groups; i++, words += 4, y += 6, cb += 3, cr += 3) {
        cb[0] = words[0] & 1023, y[0] = words[0] >> 10 & 1023, cr[0] = words[0] >> 20 & 1023;
        y[1] = words[1] & 1023, cb[1] = words[1] >> 10 & 1023, y[2] = words[1] >> 20 & 1023;
        cr[1] = words[2] & 1023, y[3] = words[2] >> 10 & 1023, cb[2] = words[2] >> 20 & 1023;
        y[4] = words[3] & 1023, cr[2] = words[3] >> 10 & 1023, y[5] = words[3] >> 20 & 1023;
    }
}

void v210(bool decodes) {
    vImage_ARGBToYpCbCr encoding;
    vImage_YpCbCrToARGB decoding;
    ok(vImageConvert_ARGBToYpCbCr_GenerateConversion(kvImage_ARGBToYpCbCrMatrix_ITU_R_601_4, &VIDEO_10, &encoding, kvImageARGB8888, kvImage422CrYpCbYpCbYpCbYpCrYpCrYp10, 0));
    ok(vImageConvert_YpCbCrToARGB_GenerateConversion(kvImage_YpCbCrToARGBMatrix_ITU_R_601_4, &VIDEO_10, &decoding, kvImage422CrYpCbYpCbYpCbYpCrYpCrYp10, kvImageARGB8888, 0));
    Bytes pixels = Bytes(4).randomize();
    Image<uint32_t> words(1, W / 6 * 4);
    words.buffer.width = W;
    Run encode = [&] { ok(vImageConvert_ARGB8888To422CrYpCbYpCbYpCbYpCrYpCrYp10(pixels, words, &encoding, BGRA, ONE_THREAD)); };
    Contender copy = memcpy_of(pixels.bytes() + words.bytes());
    if (!decodes) return measure({.ours = encode, .yardsticks = {copy}, .targets = {{"memcpy", 0.7}}});
    encode();
    Words luma, cb(1, W / 2), cr(1, W / 2);
    std::shared_ptr<SwsContext> scaler(sws_getContext(W, H, AV_PIX_FMT_YUV422P10LE, W, H, AV_PIX_FMT_BGRA, SWS_POINT, nullptr, nullptr, nullptr), sws_freeContext);
    const uint8_t *planes[4] = {(uint8_t *)luma.data, (uint8_t *)cb.data, (uint8_t *)cr.data};
    uint8_t *results[4] = {pixels.data};
    const int steps[4] = {luma.step(), cb.step(), cr.step()}, result_steps[4] = {pixels.step()};
    measure_against_ours<uint8_t>({pixels}, 4, {
        .ours = [&] { ok(vImageConvert_422CrYpCbYpCbYpCbYpCrYpCrYp10ToARGB8888(words, pixels, &decoding, BGRA, 255, ONE_THREAD)); },
        .peers = {{"libswscale", [&] {
                       unpack_v210(words.data, luma.data, cb.data, cr.data, words.count() / 4);
                       sws_scale(scaler.get(), planes, steps, 0, H, results, result_steps);
                   }}},
        .yardsticks = {copy}, .targets = {{BEST, 2}}});
}

// Both filter in place, so each run starts with a copy of the filtered rows.
void paeth(size_t channels) {
    Bytes filtered = Bytes(channels).randomize(), image(channels);
    auto restore = [&] { memcpy(image.data, filtered.data, image.bytes()); };
    measure_against_ours<uint8_t>({image}, 0, {
        .ours = [&] {
            restore();
            for (int y = 0; y < H; y++) ok(vImagePNGDecompressionFilter(image, y, 1, 8 * channels, 0, kvImage_PNG_FILTER_VALUE_PAETH, ONE_THREAD));
        },
        .peers = {{"png", [&] { restore(), png_crate_paeth(image); }}}, .targets = {{BEST, 1}}});
}

} // namespace

void packed() {
    section("Packed pixels");
    undithered();
    dithered();
    row("v210 to BGRA", [] { v210(true); });
    row("BGRA to v210", [] { v210(false); });
    for (size_t channels : {4, 3, 1}) row("PNG Paeth, " + std::to_string(8 * channels) + " bits", [&] { paeth(channels); });
}
