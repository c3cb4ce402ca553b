/* Each curve function, called as ported code calls it. */
#include "check.h"

static const float identity[3] = {1, 0, 0}, doubling[2] = {2, 0};

static void gamma_in_every_format(void) {
    Pixel_8 bytes[2] = {64, 191}, bytes_out[2], expected_bytes[2] = {128, 143};
    Pixel_16Q12 fixed[2] = {1024, 3072}, fixed_out[2];
    Pixel_F floats[2] = {0.25f, 0.75f}, floats_out[2];
    vImage_Buffer b = ROW(bytes, 1), b_out = ROW(bytes_out, 1), q = ROW(fixed, 1), q_out = ROW(fixed_out, 1),
                  f = ROW(floats, 1), f_out = ROW(floats_out, 1);

    CHECK_OK(vImagePiecewiseGamma_Planar8toPlanar16Q12(&b, &q_out, identity, 2, doubling, 127, kvImageNoFlags));
    CHECK(fixed_out[0] == 2056 && fixed_out[1] == 2298);
    CHECK_OK(vImagePiecewiseGamma_Planar8toPlanarF(&b, &f_out, identity, 2, doubling, 127, kvImageNoFlags));
    CHECK_NEAR(floats_out[1], 191.0 * 191 / 255 / 255, 1e-6);
    CHECK_OK(vImagePiecewiseGamma_Planar16Q12(&q, &q_out, identity, 2, doubling, 2048, kvImageNoFlags));
    CHECK(fixed_out[0] == 2048 && fixed_out[1] == 2304);
    CHECK_OK(vImagePiecewiseGamma_Planar16Q12toPlanar8(&q, &b_out, identity, 2, doubling, 2048, kvImageNoFlags));
    CHECK_SAME(bytes_out, expected_bytes);
    CHECK_OK(vImagePiecewiseGamma_PlanarFtoPlanar8(&f, &b_out, identity, 2, doubling, 0.5f, kvImageDoNotTile));
    CHECK_SAME(bytes_out, expected_bytes);
    CHECK_OK(vImagePiecewiseGamma_Planar8(&b, &b, identity, 2, doubling, 127, kvImageNoFlags));
    CHECK_SAME(bytes, expected_bytes);
    fixed[1] = -3072;
    CHECK_OK(vImageSymmetricPiecewiseGamma_Planar16Q12(&q, &q, identity, 2, doubling, 2048, kvImageNoFlags));
    CHECK(fixed[0] == 2048 && fixed[1] == -2304);
}

static void srgb_decoding(void) {
    const float exponential[3] = {1 / 1.055f, 0.055f / 1.055f, 0}, linear[2] = {1 / 12.92f, 0};
    float in[2] = {-0.5f, 0.5f}, out[2];
    /* A flat array: one row, with the rowBytes of one element. */
    vImage_Buffer src = {in, 1, 2, sizeof(float)}, dest = {out, 1, 2, sizeof(float)};
    CHECK_OK(vImageSymmetricPiecewiseGamma_PlanarF(&src, &dest, exponential, 2.4f, linear, 0.04045f, kvImageNoFlags));
    CHECK_NEAR(out[0], -0.2140, 5e-5);
    CHECK_OK(vImagePiecewiseGamma_PlanarF(&src, &dest, exponential, 2.4f, linear, 0.04045f, kvImageNoFlags));
    CHECK_NEAR(out[0], -0.0387, 5e-5);
    CHECK_NEAR(out[1], 0.2140, 5e-5);
}

static void polynomials(void) {
    const float low[3] = {0, 10, 0}, high[3] = {0, 0, 100}, two[1] = {2}, boundaries[3] = {0, 0.5f, 1};
    const float *top[2] = {low, high}, *bottom[2] = {two, two};
    float in[3] = {-0.25f, 0.25f, 0.75f}, out[3];
    Pixel_8 bytes[3];
    vImage_Buffer src = ROW(in, 1), dest = ROW(out, 1), narrow = ROW(bytes, 1);

    CHECK_OK(vImagePiecewisePolynomial_PlanarF(&src, &dest, top, boundaries, 2, 1, kvImageNoFlags));
    CHECK(out[0] == 0 && out[1] == 2.5f && out[2] == 56.25f);
    CHECK_OK(vImageSymmetricPiecewisePolynomial_PlanarF(&src, &dest, top, boundaries, 2, 1, kvImageNoFlags));
    CHECK(out[0] == -2.5f && out[1] == 2.5f);
    CHECK_OK(vImagePiecewiseRational_PlanarF(&src, &dest, top, bottom, boundaries, 2, 0, 1, kvImageNoFlags));
    CHECK(out[1] == 1.25f && out[2] == 28.125f);
    CHECK_OK(vImagePiecewisePolynomial_PlanarFtoPlanar8(&src, &narrow, top, boundaries, 2, 1, kvImageNoFlags));
    CHECK(bytes[0] == 0 && bytes[1] == 2 && bytes[2] == 56);
    CHECK_OK(vImagePiecewisePolynomial_Planar8toPlanarF(&narrow, &dest, top, boundaries, 2, 1, kvImageNoFlags));
    CHECK_NEAR(out[2], 560.0 / 255, 1e-6);
}

int main(void) {
    gamma_in_every_format();
    srgb_decoding();
    polynomials();
    return 0;
}
