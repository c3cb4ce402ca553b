#include "check.h"
#include <vImage/PixelBuffer.hpp>

using namespace vImage;
using Bytes = std::vector<Pixel_8>;
using Floats = std::vector<float>;

template <class Action> static std::string thrown(Action action) {
    try {
        action();
    } catch (const Error &error) {
        CHECK(error.code() < 0);
        return error.what();
    }
    return "nothing";
}

static void gamma_covers_every_channel() {
    PixelBuffer<Interleaved8x2> bytes({64, 191}, {1, 1});
    bytes.applyGamma({2, 0}, {1, 0, 2, 0}, 127, bytes);
    CHECK(bytes.array() == Bytes({128, 143}));

    PixelBuffer<InterleavedFx3> floats({0.25f, 0.5f, 1, 2, 3, 4}, {1, 2}), result(floats.size());
    floats.applyGamma({4, 1}, {2, 1, 2, -1}, 0.5f, result);
    CHECK(result.array() == Floats({2, 3, 8, 24, 48, 80}));

    PixelBuffer<Interleaved8x3> narrow(floats.size());
    floats.applyGamma({1, 0}, {0.25f, 0, 1, 0}, 0, narrow);
    CHECK(narrow.array() == Bytes({16, 32, 64, 128, 191, 255}));
    narrow.applyGamma({1, 0}, {1, 0, 1, 1}, 0, result);
    CHECK(result.row(1)[2] == 2);
}

static void a_view_leaves_padding_alone() {
    Pixel_8 pixels[4] = {10, 99, 20, 99}, expected[4] = {20, 99, 40, 99};
    PixelBuffer<Planar8> view(pixels, 1, 2, 2);
    view.applyGamma({2, 0}, {1, 0, 0, 0}, 255, view);
    CHECK_SAME(pixels, expected);
}

static void three_segments_are_padded_to_four() {
    PixelBuffer<InterleavedFx4> floats({0.25f, 0.5f, 0.75f, 1}, {1, 1});
    PixelBuffer<Interleaved8x4> bytes(floats.size());
    const Floats boundaries = {0, 1.0f / 3, 2.0f / 3, 1};
    floats.applyPolynomial({{255, 0, 0}, {0, 255, 0}, {0, 0, 255}}, boundaries, bytes);
    CHECK(bytes.array() == Bytes({255, 127, 143, 255}));
    floats.applyPolynomial({{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, boundaries, floats);
    CHECK(floats.array() == Floats({1, 0.5f, 0.5625f, 1}));
    bytes.applyPolynomial({{0, 2}}, {0, 1}, floats);
    CHECK(floats.row(0)[0] == 2);
}

static void copies_keep_the_pixels_alive() {
    PixelBuffer<PlanarF> copy(Size{0, 0});
    copy = PixelBuffer<PlanarF>({1, 2}, {2, 1});
    CHECK(copy.array() == Floats({1, 2}));
}

static void errors_name_their_code() {
    PixelBuffer<PlanarF> small(Size{1, 1}), large(Size{2, 2});
    CHECK(thrown([&] { small.applyGamma({1, 0}, {1, 0, 2, 0}, 0, large); }) == "kvImageBufferSizeMismatch");
    CHECK(thrown([&] { small.applyPolynomial({{1}, {1, 2}}, {0, 1, 2}, small); }) == "kvImageInvalidParameter");
    CHECK(thrown([&] { small.applyPolynomial({{1}}, {0}, small); }) == "kvImageInvalidParameter");
    CHECK(thrown([&] { small.applyPolynomial({{1}}, {1, 0}, small); }) == "kvImageInvalidParameter");
    CHECK(thrown([] { PixelBuffer<Planar8>({1, 2, 3}, {2, 1}); }) == "kvImageBufferSizeMismatch");
    CHECK(thrown([] { PixelBuffer<Planar8>(Size{SIZE_MAX, 2}); }) == "kvImageMemoryAllocationError");
}

int main() {
    gamma_covers_every_channel();
    a_view_leaves_padding_alone();
    three_segments_are_padded_to_four();
    copies_keep_the_pixels_alive();
    errors_name_their_code();
}
