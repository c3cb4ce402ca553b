#include "compare.hpp"
#include "vector_curves.hpp"

namespace {

template <class T, class Function> void gamma(Function function, float exponent, size_t width, size_t height, double wanted) {
    const Curve c = SRGB_DECODE;
    Image<T> in = Image<T>(1, width, height).randomize(), out(1, width, height);
    tiled_against_untiled([&](vImage_Flags flags) { return function(in, out, c.exponential, exponent, c.linear, 0, flags); }, wanted);
}

} // namespace

void tiled_against_untiled(const std::function<vImage_Error(vImage_Flags)> &call, double wanted) {
    measure({.ours = [&] { ok(call(kvImageNoFlags)); },
             .yardsticks = {{"kvImageDoNotTile", [&] { ok(call(kvImageDoNotTile)); }}},
             .targets = {{"kvImageDoNotTile", wanted}}});
}

void tiling() {
    section("Tiling");
    row("PlanarF gamma 78.84, 1080p", [] { gamma<float>(vImagePiecewiseGamma_PlanarF, 78.84f, W, H, 1.6); });
    image_row("PlanarF gamma, tiled", [] { gamma<float>(vImagePiecewiseGamma_PlanarF, 2.4f, W, H, 0.95); });
    image_row("Planar8 gamma, tiled", [] { gamma<uint8_t>(vImagePiecewiseGamma_Planar8, 2.4f, W, H, 0.95); });
    for (size_t side : {16, 64, 256, 512, 724, 1024, 1448, 2048, 4096}) {
        std::string size = std::to_string(side) + "x" + std::to_string(side);
        row("PlanarF gamma, " + size, [&] { gamma<float>(vImagePiecewiseGamma_PlanarF, 2.4f, side, side, 0.95); });
        row("Planar8 gamma, " + size, [&] { gamma<uint8_t>(vImagePiecewiseGamma_Planar8, 2.4f, side, side, 0.95); });
    }
}
