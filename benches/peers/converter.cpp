#include "crates.hpp"
#include "zimg_rows.hpp"

#include <lcms2.h>

namespace {

using Bytes = Image<uint8_t>;
using Halves = Image<uint16_t>;
using Floats = Image<float>;
using Converter = std::shared_ptr<vImageConverter>;

constexpr CGBitmapInfo RGBA = kCGImageAlphaLast, BGRA = kCGImageAlphaFirst | CGBitmapInfo(kCGBitmapByteOrder32Little);
constexpr uint16_t HALF_ONE = 0x3C00;
constexpr uint8_t SWAP_RED_AND_BLUE[4] = {2, 1, 0, 3};

vImage_CGImageFormat format(uint32_t bits, CFStringRef space, CGBitmapInfo info = RGBA) {
    if (bits > 8) info |= kCGBitmapFloatComponents | (bits == 16 ? kCGBitmapByteOrder16Host : kCGBitmapByteOrder32Host);
    return {bits, bits * (info ? 4 : 3), CGColorSpaceCreateWithName(space), info};
}

Converter converter(vImage_CGImageFormat from, vImage_CGImageFormat to) {
    return {vImageConverter_CreateWithCGImageFormat(&from, &to, nullptr, 0, nullptr), vImageConverter_Release};
}

// By default chroma is at the left, and so interpolated.
Converter converter(OSType code, const vImage_ARGBToYpCbCrMatrix *matrix, CGColorSpaceRef space, vImage_CGImageFormat to, CFStringRef siting = kCVImageBufferChromaLocation_Left) {
    std::shared_ptr<vImageCVImageFormat> from(vImageCVImageFormat_Create(code, matrix, siting, space, 0), vImageCVImageFormat_Release);
    return {vImageConverter_CreateForCVToCGImageFormat(from.get(), &to, nullptr, 0, nullptr), vImageConverter_Release};
}

Run running(Converter converter, std::vector<vImage_Buffer> sources, Pixels dest) {
    return [=] { ok(vImageConvert_AnyToAny(converter.get(), sources.data(), dest, nullptr, ONE_THREAD)); };
}

Bytes profile(CFStringRef name) {
    CFDataRef data = CGColorSpaceCopyICCData(CGColorSpaceCreateWithName(name));
    Bytes bytes(1, CFDataGetLength(data), 1);
    memcpy(bytes.data, CFDataGetBytePtr(data), bytes.bytes());
    CFRelease(data);
    return bytes;
}

Contender little_cms(const Bytes &from, const Bytes &to, cmsUInt32Number type, Pixels in, Pixels out) {
    cmsHPROFILE source = cmsOpenProfileFromMem(from.data, from.bytes()), dest = cmsOpenProfileFromMem(to.data, to.bytes());
    std::shared_ptr<void> transform(cmsCreateTransform(source, type, dest, type, INTENT_PERCEPTUAL, cmsFLAGS_COPY_ALPHA), cmsDeleteTransform);
    cmsCloseProfile(source), cmsCloseProfile(dest);
    return {"Little CMS", [=] { cmsDoTransformLineStride(transform.get(), in->data, out->data, W, H, in->rowBytes, out->rowBytes, 0, 0); }};
}

Contender job(const std::string &name, Job *job) { return {name, [=] { run_job(job); }}; }

// Inside 0 to 1, since the peers do not mirror the curve.
Floats opaque_floats() {
    Floats pixels = Floats(4).randomize();
    for (size_t i = 3; i < pixels.count(); i += 4) pixels.data[i] = 1;
    return pixels;
}

void bytes_to_p3() {
    Bytes in = Bytes(4).randomize(), out(4), from = profile(kCGColorSpaceSRGB), to = profile(kCGColorSpaceDisplayP3);
    measure_against_ours<uint8_t>({out}, 2, {
        .ours = running(converter(format(8, kCGColorSpaceSRGB), format(8, kCGColorSpaceDisplayP3)), {in.buffer}, out),
        .peers = {job("moxcms", moxcms_job(from, to, in, out)), job("qcms", qcms_job(from, to, in, out)), little_cms(from, to, TYPE_RGBA_8, in, out)},
        .targets = {{BEST, 1.5}, {"Little CMS", 5}}});
}

template <class T> void floats_to_2020() {
    constexpr bool IS_HALF = sizeof(T) == 2;
    Image<T> in(4), out(4);
    Bytes from = profile(kCGColorSpaceSRGB), to = profile(kCGColorSpaceExtendedLinearITUR_2020);
    running(converter(format(32, kCGColorSpaceSRGB), format(8 * sizeof(T), kCGColorSpaceSRGB)), {opaque_floats().buffer}, in)();
    zimg_pixel_type_e type = IS_HALF ? ZIMG_PIXEL_HALF : ZIMG_PIXEL_FLOAT;
    Zimg zimg(Zimg::format(type, ZIMG_PRIMARIES_BT709, ZIMG_TRANSFER_IEC_61966_2_1), Zimg::format(type, ZIMG_PRIMARIES_BT2020, ZIMG_TRANSFER_LINEAR),
              from_rgba(in), to_pixels<T>(out, 0, IS_HALF ? HALF_ONE : 1));
    std::vector<Contender> peers = {{"zimg", std::ref(zimg)}, little_cms(from, to, IS_HALF ? TYPE_RGBA_HALF_FLT : TYPE_RGBA_FLT, in, out)};
    if (!IS_HALF) peers.push_back(job("moxcms", moxcms_job(from, to, in, out)));
    measure_against_ours<T>({out}, IS_HALF ? 32 : 5e-4, {
        .ours = running(converter(format(8 * sizeof(T), kCGColorSpaceExtendedSRGB), format(8 * sizeof(T), kCGColorSpaceExtendedLinearITUR_2020)), {in.buffer}, out),
        .peers = peers, .yardsticks = {memcpy_of(2 * in.bytes())}, .targets = {{BEST, 3}}});
}

// Noise that stays inside the RGB cube.
template <class T> std::pair<Image<T>, Image<T>> frame() {
    Image<T> luma = Image<T>().randomize(120), pairs = Image<T>(2, W / 2, H / 2).randomize(40);
    for (size_t i = 0; i < luma.count(); i++) luma.data[i] = T((luma.data[i] + 60) << 8 * (sizeof(T) - 1));
    for (size_t i = 0; i < pairs.count(); i++) pairs.data[i] = T((pairs.data[i] + 108) << 8 * (sizeof(T) - 1));
    return {luma, pairs};
}

// zimg's BT.709 has a gamma of 2.4, so ours is given that too.
void nv12_to_srgb() {
    auto [luma, pairs] = frame<uint8_t>();
    Bytes out(4);
    vImageRGBPrimaries primaries = {0.64f, 0.3f, 0.15f, 0.3127f, 0.33f, 0.6f, 0.06f, 0.329f};
    vImageTransferFunction curve = {1, 1, 0, 0, 1 / 2.4, -INFINITY};
    std::shared_ptr<CGColorSpace> space(vImageCreateRGBColorSpaceWithPrimariesAndTransferFunction(&primaries, &curve, 0, 0, nullptr), CGColorSpaceRelease);
    Zimg zimg(Zimg::as_420(Zimg::format(ZIMG_PIXEL_BYTE, ZIMG_PRIMARIES_BT709, ZIMG_TRANSFER_BT709), ZIMG_MATRIX_BT709, 8),
              Zimg::format(ZIMG_PIXEL_BYTE, ZIMG_PRIMARIES_BT709, ZIMG_TRANSFER_IEC_61966_2_1), from_two_planes(luma, pairs), to_pixels<uint8_t>(out, 2, 255));
    Converter ours = converter(kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange, kvImage_ARGBToYpCbCrMatrix_ITU_R_709_2, space.get(), format(8, kCGColorSpaceSRGB, BGRA));
    measure_against_ours<uint8_t>({out}, 1, {.ours = running(ours, {luma.buffer, pairs.buffer}, out), .peers = {{"zimg", std::ref(zimg)}}, .targets = {{BEST, 2}}}, 1);
}

void pq_to_halves() {
    auto [luma, pairs] = frame<uint16_t>();
    Halves out(4);
    const vImage_ARGBToYpCbCrMatrix matrix = {0.2627f, 0.678f, 0.0593f, -0.13963f, -0.36037f, 0.5f, -0.459786f, -0.040214f};
    Zimg zimg(Zimg::as_420(Zimg::format(ZIMG_PIXEL_WORD, ZIMG_PRIMARIES_BT2020, ZIMG_TRANSFER_ST2084), ZIMG_MATRIX_BT2020_NCL, 10),
              Zimg::format(ZIMG_PIXEL_HALF, ZIMG_PRIMARIES_BT2020, ZIMG_TRANSFER_LINEAR), from_two_planes(luma, pairs), to_pixels(out, 0, HALF_ONE));
    Converter ours = converter(kCVPixelFormatType_420YpCbCr10BiPlanarVideoRange, &matrix, CGColorSpaceCreateWithName(kCGColorSpaceITUR_2100_PQ),
                               format(16, kCGColorSpaceExtendedLinearITUR_2020));
    measure_against_ours<uint16_t>({out}, 16, {.ours = running(ours, {luma.buffer, pairs.buffer}, out), .peers = {{"zimg", std::ref(zimg)}}, .targets = {{BEST, 2}}}, 1);
}

template <class T> void layout(const std::string &title, vImage_CGImageFormat from, vImage_CGImageFormat to, const std::function<vImage_Error(Pixels, Pixels)> &dedicated) {
    pointwise_row("AnyToAny, " + title, [&] {
        Bytes in = Bytes(from.bitsPerPixel / 8).randomize();
        Image<T> out(4);
        measure_against_ours<T>({out}, 0, {.ours = running(converter(from, to), {in.buffer}, out), .peers = {{"vimage's own function", [&] { ok(dedicated(in, out)); }}}, .targets = {{BEST, 0.95}}});
    });
}

vImage_Buffer as_plane(Pixels pixels) { return {pixels->data, pixels->height, 4 * pixels->width, pixels->rowBytes}; }

const float DECODE[3] = {1 / 1.055f, 0.055f / 1.055f, 0}, DECODE_TOE[2] = {1 / 12.92f, 0};
const float ENCODE[3] = {std::pow(1.055f, 2.4f), 0, -0.055f}, ENCODE_TOE[2] = {12.92f, 0};
const float TO_P3[16] = {0.8224621f, 0.0331941f, 0.0170827f, 0, 0.177538f, 0.9668058f, 0.0723974f, 0, 0, 0, 0.9105199f, 0, 0, 0, 0, 1};

void bytes_in_three_calls(Pixels in, const Floats &light, Pixels out) {
    vImage_Buffer source = as_plane(in), middle = as_plane(light), dest = as_plane(out);
    ok(vImagePiecewiseGamma_Planar8toPlanarF(&source, &middle, DECODE, 2.4f, DECODE_TOE, 11, ONE_THREAD));
    ok(vImageMatrixMultiply_ARGBFFFF(light, light, TO_P3, nullptr, nullptr, ONE_THREAD));
    ok(vImagePiecewiseGamma_PlanarFtoPlanar8(&middle, &dest, ENCODE, 1 / 2.4f, ENCODE_TOE, 0.0031308f, ONE_THREAD));
}

template <class T> void against_separate_calls(const Image<T> &out, double tolerance, Run ours, Run separate) {
    measure_against_ours<T>({out}, tolerance, {.ours = ours, .peers = {{"vimage's separate calls", separate}}, .targets = {{BEST, 1.5, W > 1920}}});
}

void fused() {
    pointwise_row("One pass, RGBA8 sRGB to Display P3", [] {
        Bytes in = Bytes(4).randomize(), out(4);
        Floats light(4);
        against_separate_calls(out, 1, running(converter(format(8, kCGColorSpaceSRGB), format(8, kCGColorSpaceDisplayP3)), {in.buffer}, out), [&] { bytes_in_three_calls(in, light, out); });
    });
    pointwise_row("One pass, float sRGB to Display P3", [] {
        Floats in = opaque_floats(), out(4);
        vImage_Buffer source = as_plane(in), dest = as_plane(out);
        against_separate_calls(out, 1e-5, running(converter(format(32, kCGColorSpaceExtendedSRGB), format(32, kCGColorSpaceExtendedDisplayP3)), {in.buffer}, out), [&] {
            ok(vImageSymmetricPiecewiseGamma_PlanarF(&source, &dest, DECODE, 2.4f, DECODE_TOE, 0.04045f, ONE_THREAD));
            ok(vImageMatrixMultiply_ARGBFFFF(out, out, TO_P3, nullptr, nullptr, ONE_THREAD));
            ok(vImageSymmetricPiecewiseGamma_PlanarF(&dest, &dest, ENCODE, 1 / 2.4f, ENCODE_TOE, 0.0031308f, ONE_THREAD));
        });
    });
    pointwise_row("One pass, NV12 to Display P3", [] {
        auto [luma, pairs] = frame<uint8_t>();
        Bytes out(4);
        Floats light(4);
        const vImage_YpCbCrPixelRange range = {16, 128, 235, 240, 255, 0, 255, 0};
        const uint8_t order[4] = {1, 2, 3, 0};
        vImage_YpCbCrToARGB decoding;
        ok(vImageConvert_YpCbCrToARGB_GenerateConversion(kvImage_YpCbCrToARGBMatrix_ITU_R_709_2, &range, &decoding, kvImage420Yp8_CbCr8, kvImageARGB8888, 0));
        Converter ours = converter(kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange, kvImage_ARGBToYpCbCrMatrix_ITU_R_709_2, CGColorSpaceCreateDeviceRGB(),
                                   format(8, kCGColorSpaceDisplayP3), kCVImageBufferChromaLocation_Center);
        against_separate_calls(out, 2, running(ours, {luma.buffer, pairs.buffer}, out), [&] {
            ok(vImageConvert_420Yp8_CbCr8ToARGB8888(luma, pairs, out, &decoding, order, 255, ONE_THREAD));
            bytes_in_three_calls(out, light, out);
        });
    });
}

void creation(uint32_t bits) {
    Image<uint8_t> in = Image<uint8_t>(bits / 2, 128, 128).randomize(64), out(bits / 2, 128, 128);
    vImage_CGImageFormat from = format(bits, kCGColorSpaceSRGB), to = format(bits, kCGColorSpaceDisplayP3);
    measure({.ours = [&] { ok(!converter(from, to)); }, .yardsticks = {{"converting 128x128", running(converter(from, to), {in.buffer}, out)}}, .targets = {{"converting", 1}}});
}

} // namespace

void converters() {
    section("The converter");
    pointwise_row("RGBA8 sRGB to Display P3", bytes_to_p3);
    pointwise_row("Float sRGB to linear BT.2020", floats_to_2020<float>);
    pointwise_row("Half sRGB to linear BT.2020", floats_to_2020<uint16_t>);
    pointwise_row("NV12 BT.709 to BGRA sRGB", nv12_to_srgb);
    pointwise_row("10-bit PQ video to linear halves", pq_to_halves);
    vImage_CGImageFormat rgba = format(8, kCGColorSpaceSRGB);
    layout<uint8_t>("RGBA to BGRA", rgba, format(8, kCGColorSpaceSRGB, BGRA), [](Pixels in, Pixels out) { return vImagePermuteChannels_ARGB8888(in, out, SWAP_RED_AND_BLUE, ONE_THREAD); });
    layout<uint8_t>("RGB to RGBA", format(8, kCGColorSpaceSRGB, 0), rgba, [](Pixels in, Pixels out) { return vImageConvert_RGB888toRGBA8888(in, nullptr, 255, out, false, ONE_THREAD); });
    layout<float>("bytes to floats", rgba, format(32, kCGColorSpaceSRGB), [](Pixels in, Pixels out) {
        vImage_Buffer source = as_plane(in), dest = as_plane(out);
        return vImageConvert_Planar8toPlanarF(&source, &dest, 1, 0, ONE_THREAD);
    });
    fused();
    for (uint32_t bits : {8, 32}) row("Creating a converter of " + std::to_string(bits) + " bits", [=] { creation(bits); });
}
