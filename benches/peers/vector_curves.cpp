// Compiled once for AVX2 and once for AVX-512.
#include "vector_curves.hpp"

#include <cmath>
#include <cstring>
#include <immintrin.h>
#include <ipp.h>
#include <sleef.h>

#ifdef __AVX512F__
#define CURVES CURVES_AVX512
#define LIBMVEC_POW _ZGVeN16vv_powf
#define SLEEF_POW Sleef_powf16_u10avx512f
using Floats = __m512;
#else
#define CURVES CURVES_AVX2
#define LIBMVEC_POW _ZGVdN8vv_powf
#define SLEEF_POW Sleef_powf8_u10avx2
using Floats = __m256;
#endif

extern "C" Floats LIBMVEC_POW(Floats, Floats);

namespace {

constexpr size_t LANES = sizeof(Floats) / sizeof(float);
using Ints = int __attribute__((vector_size(sizeof(Floats))));

Floats load(const float *from) {
    Floats vector;
    memcpy(&vector, from, sizeof vector);
    return vector;
}

void store(float *to, Floats vector) { memcpy(to, &vector, sizeof vector); }

Floats magnitude(const Curve &curve, Floats x) { return Floats(Ints(x) & (curve.symmetric ? 0x7FFFFFFF : -1)); }

// Lanes on the line get a harmless base, which keeps them off the libraries' slow paths.
Floats base(const Curve &curve, Floats x) {
    x = magnitude(curve, x);
    return x < curve.boundary ? Floats{} + 1 : x * curve.exponential[0] + curve.exponential[1];
}

Floats finish(const Curve &curve, Floats signed_x, Floats power) {
    Floats x = magnitude(curve, signed_x);
    Floats y = x < curve.boundary ? x * curve.linear[0] + curve.linear[1] : power + curve.exponential[2];
    return Floats(Ints(y) ^ Ints(x) ^ Ints(signed_x));
}

void scalar(Curve curve, const float *in, float *out, size_t count) {
    for (size_t i = 0; i < count; i++) {
        float x = curve.symmetric ? std::fabs(in[i]) : in[i];
        float y = x < curve.boundary ? x * curve.linear[0] + curve.linear[1]
                                     : powf(x * curve.exponential[0] + curve.exponential[1], curve.gamma) + curve.exponential[2];
        out[i] = curve.symmetric ? y * std::copysign(1.0f, in[i]) : y;
    }
}

template <auto power> void by_vector(Curve curve, const float *in, float *out, size_t count) {
    for (size_t i = 0; i < count; i += LANES) {
        Floats x = load(in + i);
        store(out + i, finish(curve, x, power(base(curve, x), Floats{} + curve.gamma)));
    }
}

// IPP works on arrays, so it is given pieces that stay in the first-level cache.
template <auto power> void by_array(Curve curve, const float *in, float *out, size_t count) {
    constexpr size_t PIECE = 1024;
    alignas(64) float bases[PIECE], powers[PIECE];
    for (size_t start = 0; start < count; start += PIECE) {
        size_t length = count - start < PIECE ? count - start : PIECE;
        for (size_t i = 0; i < length; i += LANES) store(bases + i, base(curve, load(in + start + i)));
        power(bases, curve.gamma, powers, int(length));
        for (size_t i = 0; i < length; i += LANES)
            store(out + start + i, finish(curve, load(in + start + i), load(powers + i)));
    }
}

// Plain C that the compiler vectorises: every segment's polynomial, then a choice.
void horner(const float *const *coefficients, const float *boundaries, const float *__restrict in,
            float *__restrict out, size_t count) {
    float c[4][6], b[5];
    for (int segment = 0; segment < 4; segment++) memcpy(c[segment], coefficients[segment], sizeof c[0]);
    memcpy(b, boundaries, sizeof b);
    for (size_t i = 0; i < count; i++) {
        float x = in[i] < b[0] ? b[0] : in[i], result = 0;
        x = x > b[4] ? b[4] : x;
#pragma GCC unroll 4
        for (int segment = 0; segment < 4; segment++) {
            const float *k = c[segment];
            float y = k[0] + x * (k[1] + x * (k[2] + x * (k[3] + x * (k[4] + x * k[5]))));
            result = segment == 0 || x >= b[segment] ? y : result;
        }
        out[i] = result;
    }
}

} // namespace

const VectorCurves CURVES = {scalar, by_vector<LIBMVEC_POW>, by_vector<SLEEF_POW>, by_array<ippsPowx_32f_A21>,
                             by_array<ippsPowx_32f_A24>, horner};
