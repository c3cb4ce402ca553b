#include "../peers/vector_curves.hpp"
#include "count.hpp"

#include <arm_neon.h>

extern "C" float32x4_t Sleef_powf4_u10advsimd(float32x4_t, float32x4_t);

namespace {

void sleef_gamma(Curve c, const float *in, float *out, int count) {
    for (int i = 0; i < count; i += 4) {
        float32x4_t signed_x = vld1q_f32(in + i), x = c.symmetric ? vabsq_f32(signed_x) : signed_x;
        float32x4_t power = Sleef_powf4_u10advsimd(x * c.exponential[0] + c.exponential[1], vdupq_n_f32(c.gamma));
        float32x4_t y = x < c.boundary ? x * c.linear[0] + c.linear[1] : power + c.exponential[2];
        vst1q_f32(out + i, c.symmetric ? (signed_x < 0 ? -y : y) : y);
    }
}

void float_gamma(const std::string &name, Curve c, const Image<float> &in) {
    Image<float> out;
    auto function = c.symmetric ? vImageSymmetricPiecewiseGamma_PlanarF : vImagePiecewiseGamma_PlanarF;
    row("PlanarF " + name, [&] { return function(in, out, c.exponential, c.gamma, c.linear, c.boundary, ONE_THREAD); },
        {{"SLEEF u10", [&] { each_run(in, out, [&](auto *from, auto *to, int count) { sleef_gamma(c, from, to, count); }); }}});
}

void polynomial(const Image<float> &in, uint32_t log2segments) {
    size_t segments = size_t(1) << log2segments;
    Image<float> out, coefficients(1, 1, 6, segments);
    std::vector<const float *> lists;
    std::vector<float> boundaries = {0};
    for (size_t i = 0; i < segments; i++) {
        lists.push_back(coefficients.row(int(i)));
        boundaries.push_back(float(i + 1) / float(segments));
    }
    row("Polynomial, order 5, " + std::to_string(segments) + " segments",
        [&] { return vImagePiecewisePolynomial_PlanarF(in, out, lists.data(), boundaries.data(), 5, log2segments, ONE_THREAD); });
}

} // namespace

void curves() {
    section("Curves");
    Image<float> unit, mixed, kind;
    // As in the timed rows: 30% zeros, 20% negative, and magnitudes from 1e-6 to 1e4.
    for (size_t i = 0; i < mixed.samples.size(); i++)
        mixed.data[i] = std::pow(10.0f, 10 * mixed.data[i] - 6) * (kind.data[i] < 0.3f ? 0 : kind.data[i] < 0.5f ? -1 : 1);
    Curve symmetric = SRGB_DECODE;
    symmetric.symmetric = true;
    float_gamma("sRGB decode", SRGB_DECODE, unit);
    float_gamma("sRGB decode, mixed values", SRGB_DECODE, mixed);
    float_gamma("symmetric sRGB decode", symmetric, unit);
    float_gamma("sRGB encode", SRGB_ENCODE, unit);
    float_gamma("gamma 2.2", PURE_POWER, unit);
    float_gamma("gamma 2.2, mixed values", PURE_POWER, mixed);

    const Curve c = SRGB_DECODE;
    Image<uint8_t> bytes, byte_results;
    row("Planar8 gamma", [&] { return vImagePiecewiseGamma_Planar8(bytes, byte_results, c.exponential, c.gamma, c.linear, 11, ONE_THREAD); });
    Image<int16_t> fixed(1, 4097), fixed_results;
    row("16Q12 gamma", [&] { return vImagePiecewiseGamma_Planar16Q12(fixed, fixed_results, c.exponential, c.gamma, c.linear, 166, ONE_THREAD); });
    polynomial(unit, 2);
    polynomial(unit, 6);
}
