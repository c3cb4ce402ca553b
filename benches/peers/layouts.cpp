// The converter between layouts of one colour space: beside memcpy, libyuv and our own functions.
#include "table.hpp"

#include <libyuv.h>

namespace {

using Bytes = Image<uint8_t>;
using Converter = std::shared_ptr<vImageConverter>;

// A plane's bytes for each sample position, and the pixels across and down that share one.
struct PlaneShape {
    size_t bytes, across = 1, down = 1;
};

struct Layout {
    std::string name;
    std::vector<PlaneShape> planes;
    // For CoreGraphics.
    uint32_t bits = 0;
    CGBitmapInfo info = 0;
    // For CoreVideo.
    OSType code = 0;
    bool is_centred = false;
};

constexpr CGBitmapInfo LITTLE_16 = kCGBitmapByteOrder16Little, LITTLE_32 = kCGBitmapByteOrder32Little;
constexpr CGBitmapInfo STRAIGHT = kCGImageAlphaLast, FLOATS = kCGBitmapFloatComponents;

Layout video(std::string name, OSType code, std::vector<PlaneShape> planes) { return {.name = name, .planes = planes, .code = code}; }

Layout centred(Layout layout) {
    layout.name += " centred", layout.is_centred = true;
    return layout;
}

const Layout RGBA = {"RGBA", {{4}}, 8, STRAIGHT};
const Layout BGRA = {"BGRA premultiplied", {{4}}, 8, kCGImageAlphaPremultipliedFirst | LITTLE_32};
const Layout STRAIGHT_BGRA = {"BGRA", {{4}}, 8, kCGImageAlphaFirst | LITTLE_32};
const Layout BGRX = {"BGRX", {{4}}, 8, kCGImageAlphaNoneSkipFirst | LITTLE_32};
const Layout RGB = {"RGB", {{3}}, 8};
const Layout GREY = {"Grey", {{1}}, 8};
const Layout RGB565 = {"565", {{2}}, 5, LITTLE_16 | kCGImagePixelFormatRGB565};
const Layout WORDS = {"RGBA16", {{8}}, 16, STRAIGHT | LITTLE_16};
const Layout HALVES = {"RGBA halves", {{8}}, 16, STRAIGHT | FLOATS | LITTLE_16};
const Layout SINGLES = {"RGBA floats", {{16}}, 32, STRAIGHT | FLOATS | LITTLE_32};
const Layout PLANAR = video("y420", kCVPixelFormatType_420YpCbCr8Planar, {{1}, {1, 2, 2}, {1, 2, 2}});
const Layout BIPLANAR = video("420v", kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange, {{1}, {2, 2, 2}});
const Layout PACKED = video("2vuy", kCVPixelFormatType_422YpCbCr8, {{2}});
const Layout TEN_BITS = video("x420", kCVPixelFormatType_420YpCbCr10BiPlanarVideoRange, {{2}, {4, 2, 2}});

vImage_CGImageFormat graphics_format(const Layout &layout) {
    static CGColorSpaceRef rgb = CGColorSpaceCreateDeviceRGB(), grey = CGColorSpaceCreateDeviceGray();
    return {layout.bits, uint32_t(8 * layout.planes[0].bytes), layout.name == GREY.name ? grey : rgb, layout.info};
}

// Chroma is at the left, as cameras have it, unless the layout is centred.
std::shared_ptr<vImageCVImageFormat> video_format(const Layout &layout) {
    CFStringRef siting = layout.is_centred ? kCVImageBufferChromaLocation_Center : kCVImageBufferChromaLocation_Left;
    return {vImageCVImageFormat_Create(layout.code, kvImage_ARGBToYpCbCrMatrix_ITU_R_601_4, siting, graphics_format(RGBA).colorSpace, 0), vImageCVImageFormat_Release};
}

Converter converter(const Layout &from, const Layout &to, vImage_Flags flags = 0) {
    vImage_CGImageFormat source = graphics_format(from), dest = graphics_format(to);
    vImage_Error error;
    vImageConverterRef made = from.code ? vImageConverter_CreateForCVToCGImageFormat(video_format(from).get(), &dest, nullptr, flags, &error)
                              : to.code ? vImageConverter_CreateForCGToCVImageFormat(&source, video_format(to).get(), nullptr, flags, &error)
                                        : vImageConverter_CreateWithCGImageFormat(&source, &dest, nullptr, flags, &error);
    ok(error);
    return {made, vImageConverter_Release};
}

struct Frame {
    std::vector<Bytes> planes;
    std::vector<vImage_Buffer> buffers;
    size_t bytes = 0;

    explicit Frame(const Layout &layout) {
        for (PlaneShape shape : layout.planes) {
            planes.emplace_back(shape.bytes, W / shape.across, H / shape.down);
            buffers.push_back(planes.back().buffer);
            bytes += planes.back().bytes();
        }
    }

    const Bytes &operator[](size_t plane) const { return planes[plane]; }
};

Run running(Converter converter, const Frame &in, const Frame &out) {
    return [=] { ok(vImageConvert_AnyToAny(converter.get(), in.buffers.data(), out.buffers.data(), nullptr, ONE_THREAD)); };
}

// Noise whose colours are valid in the layout.
Frame noise(const Layout &layout) {
    Frame pixels(RGBA), frame(layout);
    pixels.planes[0].randomize();
    running(converter(RGBA, layout), pixels, frame)();
    return frame;
}

void grid() {
    const Layout all[] = {RGBA, BGRA, BGRX, RGB, GREY, WORDS, HALVES, SINGLES, PLANAR, BIPLANAR, centred(BIPLANAR), PACKED, TEN_BITS};
    for (const Layout &from : all)
        for (const Layout &to : all)
            if (&from != &to && !(from.code && to.code))
                row(from.name + " to " + to.name, [&] {
                    Frame in = noise(from), out(to);
                    measure({.ours = running(converter(from, to), in, out), .yardsticks = {memcpy_of(in.bytes + out.bytes)}, .targets = {{"memcpy", 0.1, to.name != GREY.name}}});
                });
}

using Work = std::function<void(const Frame &in, const Frame &out)>;

struct Pair {
    Layout from, to;
    // The peer's rounding differs by up to so many levels.
    double tolerance;
    Work work;
    vImage_Flags flags = 0;
};

void beside(const std::string &peer, double ratio, const std::vector<Pair> &pairs) {
    for (const Pair &pair : pairs)
        image_row("AnyToAny, " + pair.from.name + (pair.flags ? " interpolated" : "") + " to " + pair.to.name + ", beside " + peer, [&] {
            Frame in = noise(pair.from), out(pair.to);
            measure_against_ours<uint8_t>(out.planes, pair.tolerance, {
                .ours = running(converter(pair.from, pair.to, pair.flags), in, out),
                .peers = {{peer, [&] { pair.work(in, out); }}}, .targets = {{BEST, ratio}}}, 1);
        });
}

#define WORDS_AT(plane) reinterpret_cast<uint16_t *>(plane.data), plane.step() / 2
#define WORK(...) [](const Frame &in, const Frame &out) { __VA_ARGS__; }

void beside_libyuv() {
    using namespace libyuv;
    constexpr vImage_Flags INTERPOLATES = kvImageHighQualityResampling;
    beside("libyuv", 0.8, {
        {BGRA, RGBA, 2, WORK(ARGBUnattenuate(AT(in[0]), AT(out[0]), W, H), ARGBToABGR(AT(out[0]), AT(out[0]), W, H))},
        {RGBA, BGRA, 2, WORK(ABGRToARGB(AT(in[0]), AT(out[0]), W, H), ARGBAttenuate(AT(out[0]), AT(out[0]), W, H))},
        {GREY, BGRX, 0, WORK(J400ToARGB(AT(in[0]), AT(out[0]), W, H))},
        {BGRX, RGB, 0, WORK(ARGBToRAW(AT(in[0]), AT(out[0]), W, H))},
        {RGB, BGRX, 0, WORK(RAWToARGB(AT(in[0]), AT(out[0]), W, H))},
        {STRAIGHT_BGRA, WORDS, 0, WORK(ARGBToAB64(AT(in[0]), WORDS_AT(out[0]), W, H))},
        {WORDS, STRAIGHT_BGRA, 1, WORK(AB64ToARGB(WORDS_AT(in[0]), AT(out[0]), W, H))},
        {RGB565, BGRX, 1, WORK(RGB565ToARGB(AT(in[0]), AT(out[0]), W, H))},
        {centred(BIPLANAR), BGRX, 3, WORK(NV12ToARGB(AT(in[0]), AT(in[1]), AT(out[0]), W, H))},
        {centred(BIPLANAR), RGB, 3, WORK(NV12ToRAW(AT(in[0]), AT(in[1]), AT(out[0]), W, H))},
        {centred(PLANAR), BGRX, 4, WORK(I420ToARGBMatrixFilter(AT(in[0]), AT(in[1]), AT(in[2]), AT(out[0]), &kYuvI601Constants, W, H, kFilterBilinear)), INTERPOLATES},
        {centred(PACKED), BGRX, 3, WORK(UYVYToARGB(AT(in[0]), AT(out[0]), W, H))},
        {centred(TEN_BITS), BGRX, 4, WORK(P010ToARGBMatrix(WORDS_AT(in[0]), WORDS_AT(in[1]), AT(out[0]), &kYuvI601Constants, W, H))},
        {centred(TEN_BITS), BGRX, 4, WORK(P010ToARGBMatrixFilter(WORDS_AT(in[0]), WORDS_AT(in[1]), AT(out[0]), &kYuvI601Constants, W, H, kFilterBilinear)), INTERPOLATES},
        {BGRX, centred(BIPLANAR), 3, WORK(ARGBToNV12(AT(in[0]), AT(out[0]), AT(out[1]), W, H))},
        {BGRX, centred(PLANAR), 3, WORK(ARGBToI420(AT(in[0]), AT(out[0]), AT(out[1]), AT(out[2]), W, H))},
        {RGB, centred(PLANAR), 3, WORK(RAWToI420(AT(in[0]), AT(out[0]), AT(out[1]), AT(out[2]), W, H))},
        {BGRX, centred(PACKED), 3, WORK(ARGBToUYVY(AT(in[0]), AT(out[0]), W, H))},
    });
}

vImage_Buffer as_plane(const Bytes &pixels) { return {pixels.data, pixels.height, 4 * pixels.width, size_t(pixels.step())}; }

void beside_our_functions() {
    static const uint8_t SWAPPED[4] = {2, 1, 0, 3}, BLACK[4] = {0, 0, 0, 255};
    beside("vimage's own functions", 1 / 1.15, {
        {BGRA, RGBA, 0, WORK(ok(vImageUnpremultiplyData_RGBA8888(in[0], out[0], ONE_THREAD)), ok(vImagePermuteChannels_ARGB8888(out[0], out[0], SWAPPED, ONE_THREAD)))},
        {RGBA, BGRA, 0, WORK(ok(vImagePremultiplyData_RGBA8888(in[0], out[0], ONE_THREAD)), ok(vImagePermuteChannels_ARGB8888(out[0], out[0], SWAPPED, ONE_THREAD)))},
        {RGBA, RGB, 0, WORK(ok(vImageFlatten_RGBA8888ToRGB888(in[0], out[0], BLACK, false, ONE_THREAD)))},
        {WORDS, STRAIGHT_BGRA, 0, WORK(ok(vImageConvert_ARGB16UToARGB8888(in[0], out[0], SWAPPED, 0, BLACK, ONE_THREAD)))},
        {SINGLES, BGRA, 1, [](const Frame &in, const Frame &out) {
            vImage_Buffer source = as_plane(in[0]), dest = as_plane(out[0]);
            ok(vImageConvert_PlanarFtoPlanar8(&source, &dest, 1, 0, ONE_THREAD));
            ok(vImagePremultiplyData_RGBA8888(out[0], out[0], ONE_THREAD));
            ok(vImagePermuteChannels_ARGB8888(out[0], out[0], SWAPPED, ONE_THREAD));
        }},
    });
}

} // namespace

void layouts() {
    section("The converter's grid");
    grid();
    section("The converter's layouts");
    beside_libyuv();
    beside_our_functions();
    for (auto [from, to] : {std::pair(BGRA, RGBA), {BIPLANAR, BGRX}, {SINGLES, TEN_BITS}})
        row("Creating a converter from " + from.name + " to " + to.name, [&] { measure({.ours = [&] { converter(from, to); }}); });
}
