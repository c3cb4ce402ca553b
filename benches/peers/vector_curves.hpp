// The curves as a careful user of each vector library would write them. Counts are multiples of 16.
#pragma once

#include <cstddef>

struct Curve {
    float exponential[3], gamma, linear[2], boundary;
    bool symmetric = false;
};

inline constexpr Curve SRGB_DECODE = {{1 / 1.055f, 0.055f / 1.055f, 0}, 2.4f, {1 / 12.92f, 0}, 0.04045f};
inline constexpr Curve SRGB_ENCODE = {{1.137119f, 0, -0.055f}, 1 / 2.4f, {12.92f, 0}, 0.0031308f};
// With no line below it, the power has to reach down to zero.
inline constexpr Curve PURE_POWER = {{1, 0, 0}, 2.2f, {0, 0}, 0};

using CurveLoop = void (*)(Curve, const float *, float *, size_t);

struct VectorCurves {
    CurveLoop scalar, libmvec, sleef, ipp_a21, ipp_a24;
    // Order 5, four segments.
    void (*horner)(const float *const *coefficients, const float *boundaries, const float *, float *, size_t);
};

extern const VectorCurves CURVES_AVX2, CURVES_AVX512;
