#include "compare.hpp"
#include "ipp_lut.hpp"
#include "vector_curves.hpp"

namespace {

const VectorCurves &loops() { return peers_use_avx2() ? CURVES_AVX2 : CURVES_AVX512; }

// The loops do whole vectors, so they finish a row in its padding.
void on_runs(CurveLoop loop, Curve c, const Image<float> &in, const Image<float> &out) {
    each_run(in, out, [&](const float *from, float *to, size_t count) { loop(c, from, to, (count + 15) / 16 * 16); });
}

Run our_gamma(Curve c, Image<float> in, Image<float> out) {
    auto function = c.symmetric ? vImageSymmetricPiecewiseGamma_PlanarF : vImagePiecewiseGamma_PlanarF;
    return [=] { ok(function(in, out, c.exponential, c.gamma, c.linear, c.boundary, ONE_THREAD)); };
}

// The same pixels, in calls too small for any special treatment of large images.
Contender in_strips(Curve c, Image<float> in, Image<float> out) {
    auto function = c.symmetric ? vImageSymmetricPiecewiseGamma_PlanarF : vImagePiecewiseGamma_PlanarF;
    size_t rows = 1920 * 1080 / in.width;
    return {"vimage in strips", [=] {
        for (size_t y = 0; y < in.height; y += rows) {
            vImage_Buffer from = in.rows(y, rows), to = out.rows(y, rows);
            ok(function(&from, &to, c.exponential, c.gamma, c.linear, c.boundary, ONE_THREAD));
        }
    }};
}

// In ULP of the power or the result, whichever is larger. A sample of the pixels keeps this quick.
double ulp_error(Curve c, const Image<float> &in, const Image<float> &out) {
    double worst = 0;
    for (size_t i = 0; i < in.count(); i += 1 + in.count() / 300000) {
        if (i % in.pitch >= in.width) continue;
        float x = c.symmetric ? std::fabs(in.data[i]) : in.data[i];
        double power = x < c.boundary ? 0 : std::pow(double(std::fma(x, c.exponential[0], c.exponential[1])), c.gamma);
        double exact = x < c.boundary ? double(x) * c.linear[0] + c.linear[1] : power + c.exponential[2];
        double ulp = std::ldexp(1.0, std::max(-126, std::ilogb(std::max(power, std::fabs(exact)))) - 23);
        double error = std::fabs(out.data[i] - (c.symmetric ? exact * std::copysign(1, in.data[i]) : exact)) / ulp;
        if (!(error <= worst)) worst = std::isnan(error) ? INFINITY : error;
    }
    return worst;
}

void float_gamma(Curve c, Image<float> in, std::vector<Target> targets, std::vector<Contender> yardsticks = {}) {
    Image<float> out(1, in.width, in.height);
    auto on = [&](CurveLoop loop) -> Run { return [&, loop] { on_runs(loop, c, in, out); }; };
    std::vector<Contender> peers = {{"powf loop", on(loops().scalar)}, {"libmvec", on(loops().libmvec)},
                                    {"SLEEF u10", on(loops().sleef)},  {"IPP A21", on(loops().ipp_a21)},
                                    {"IPP A24", on(loops().ipp_a24)}};
    if (in.width > size_t(W)) peers.clear();
    if (in.width > 1920) {
        yardsticks.push_back(in_strips(c, in, out));
        targets.push_back({"vimage in strips", 0.8, true});
    }
    yardsticks.push_back(memcpy_of(2 * in.bytes()));
    measure({.ours = our_gamma(c, in, out), .peers = peers, .yardsticks = yardsticks,
             .spoil = [&] { std::fill_n(out.data, out.count(), NAN); }, .error = [&] { return ulp_error(c, in, out); },
             .tolerance = 4, .unit = "ULP", .targets = targets});
}

Image<float> unit_floats(Curve c, size_t width = W, size_t height = H) {
    Image<float> image = Image<float>(1, width, height).randomize();
    if (c.symmetric) std::for_each(image.data, image.data + image.count(), [](float &x) { x = 2 * x - 1; });
    return image;
}

// 30% zeros, 20% negative, and magnitudes spread evenly over the exponents from 1e-6 to 1e4.
Image<float> mixed_floats() {
    Image<float> image = Image<float>().randomize(), kind = Image<float>().randomize();
    for (size_t i = 0; i < image.count(); i++)
        image.data[i] = std::pow(10.0f, 10 * image.data[i] - 6) * (kind.data[i] < 0.3f ? 0 : kind.data[i] < 0.5f ? -1 : 1);
    return image;
}

void float_gamma_rows(const std::string &name, Curve c) {
    pointwise_row("PlanarF " + name, [&] {
        std::vector<Target> on_avx2 = {{BEST, 4}, {"libmvec", 7, in_cache()}, {"IPP", 5, in_cache()}};
        float_gamma(c, unit_floats(c), we_use_avx2() ? on_avx2 : std::vector<Target>{{BEST, 10, in_cache() || at_1080p()}});
    });
    pointwise_row("PlanarF " + name + ", mixed values", [&] {
        float_gamma(c, mixed_floats(), {{"vimage on 0 to 1", 0.5, true}},
                    {{"vimage on 0 to 1", our_gamma(c, unit_floats(c), Image<float>())}});
    });
    row("PlanarF " + name + ", 7680x4320", [&] { float_gamma(c, unit_floats(c, 7680, 4320), {{"memcpy", 0.8}}); });
}

// The peers' tables are built beforehand and untimed; ours is part of the call.
template <class T> std::vector<T> decoding_table(size_t entries, double one) {
    std::vector<T> table(entries);
    for (size_t i = 0; i < entries; i++) {
        double x = double(i) / one, y = x < 0.04045 ? x / 12.92 : std::pow((x + 0.055) / 1.055, 2.4);
        table[i] = T(std::min(std::round(y * one), double(std::numeric_limits<T>::max())));
    }
    return table;
}

void planar8_gamma() {
    const Curve c = SRGB_DECODE;
    Image<uint8_t> in = Image<uint8_t>().randomize(), out;
    std::vector<uint8_t> table = decoding_table<uint8_t>(256, 255);
    IppLut lut({table.data()});
    measure_against_ours<uint8_t>({out}, 1, {
        .ours = [&] { ok(vImagePiecewiseGamma_Planar8(in, out, c.exponential, c.gamma, c.linear, 11, ONE_THREAD)); },
        .peers = {{"IPP LUTPalette", [&] { ipp_ok(ippiLUTPalette_8u_C1R(in.data, in.step(), out.data, out.step(), in.size(), table.data(), 8)); }},
                  {"IPP LUT", [&] { ipp_ok(ippiLUT_8u_C1R(in.data, in.step(), out.data, out.step(), in.size(), lut.spec())); }},
                  {"OpenCV LUT", [&] { cv::LUT(in.mat(), table, out.mat()); }}},
        .yardsticks = {memcpy_of(2 * in.bytes())},
        .targets = we_use_avx2() ? std::vector<Target>{{BEST, 1.5}} : std::vector<Target>{{"memcpy", 0.8}, {"IPP", 8}}});
}

// A caller whose curve changes with each image makes the table too, here with IPP's vector power.
void planar8_gamma_with_table() {
    const Curve c = SRGB_DECODE;
    Image<uint8_t> in = Image<uint8_t>().randomize(), out;
    alignas(64) float levels[256], results[256];
    for (int i = 0; i < 256; i++) levels[i] = float(i) / 255;
    measure_against_ours<uint8_t>({out}, 1, {
        .ours = [&] { ok(vImagePiecewiseGamma_Planar8(in, out, c.exponential, c.gamma, c.linear, 11, ONE_THREAD)); },
        .peers = {{"IPP power and LUTPalette", [&] {
                       uint8_t table[256];
                       loops().ipp_a21(c, levels, results, 256);
                       ipp_ok(ippiScaleC_32f8u_C1R(results, sizeof results, 255, 0, table, sizeof table, {256, 1}, ippAlgHintFast));
                       ipp_ok(ippiLUTPalette_8u_C1R(in.data, in.step(), out.data, out.step(), in.size(), table, 8));
                   }}},
        .targets = {{BEST, 1, true}}});
}

void fixed_point_gamma() {
    const Curve c = SRGB_DECODE;
    Image<uint16_t> in = Image<uint16_t>().randomize(4097), out;
    Image<float> floats = unit_floats(c), float_out;
    std::vector<uint16_t> table = decoding_table<uint16_t>(65536, 4096);
    measure_against_ours<uint16_t>({out}, 1, {
        .ours = [&] { ok(vImagePiecewiseGamma_Planar16Q12(in, out, c.exponential, c.gamma, c.linear, 166, ONE_THREAD)); },
        .peers = {{"IPP LUTPalette", [&] { ipp_ok(ippiLUTPalette_16u_C1R(in.data, in.step(), out.data, out.step(), in.size(), table.data(), 16)); }}},
        .yardsticks = {{"libmvec on floats", [&] { on_runs(loops().libmvec, c, floats, float_out); }},
                       memcpy_of(2 * in.bytes())},
        .targets = we_use_avx2() ? std::vector<Target>{{"libmvec", 7, in_cache()}, {"IPP", 1}} : std::vector<Target>{{"libmvec", 8}, {"IPP", 1.3}}});
}

void polynomial(uint32_t log2segments) {
    size_t segments = size_t(1) << log2segments;
    Image<float> in = Image<float>().randomize(), out, coefficients = Image<float>(1, 6, segments).randomize();
    std::vector<const float *> lists;
    std::vector<float> boundaries = {0};
    for (size_t i = 0; i < segments; i++) {
        lists.push_back(coefficients.row(i));
        boundaries.push_back(float(i + 1) / float(segments));
    }
    // The same width as ours, since what is compared is the method.
    auto horner = (we_use_avx2() ? CURVES_AVX2 : CURVES_AVX512).horner;
    Contender vectorised = {"vectorised Horner", [&] {
        each_run(in, out, [&](const float *from, float *to, size_t count) { horner(lists.data(), boundaries.data(), from, to, count); });
    }};
    Contender scalar = {"scalar search and Horner", [&] {
        each_run(in, out, [&](const float *from, float *to, size_t count) {
            for (size_t i = 0; i < count; i++) {
                size_t segment = 0;
                float x = std::clamp(from[i], 0.0f, 1.0f);
                for (size_t step = segments / 2; step; step /= 2) segment += step * (x >= boundaries[segment + step]);
                const float *k = lists[segment];
                to[i] = k[0] + x * (k[1] + x * (k[2] + x * (k[3] + x * (k[4] + x * k[5]))));
            }
        });
    }};
    measure_against_ours<float>({out}, 1e-5, {
        .ours = [&] { ok(vImagePiecewisePolynomial_PlanarF(in, out, lists.data(), boundaries.data(), 5, log2segments, ONE_THREAD)); },
        .peers = {segments == 4 ? vectorised : scalar},
        .yardsticks = {memcpy_of(2 * in.bytes())},
        .targets = segments == 4 ? std::vector<Target>{{"memcpy", 0.6}, {BEST, 1.5, we_use_avx2() && in_cache()}} : std::vector<Target>{{BEST, 3, true}}});
}

void small_calls() {
    Image<float> in = Image<float>(1, 32, 32).randomize(), out(1, 32, 32);
    Run decode = our_gamma(SRGB_DECODE, in, out), encode = our_gamma(SRGB_ENCODE, in, out);
    measure_against_ours<float>({out}, 1e-6, {
        .ours = [&] { decode(), encode(); },
        .peers = {{"powf loop", [&] { for (Curve c : {SRGB_DECODE, SRGB_ENCODE}) loops().scalar(c, in.data, out.data, in.count()); }}},
        .targets = {{BEST, 2}}});
}

void ten_times_4k() {
    const Curve c = SRGB_DECODE;
    Run at_8k = our_gamma(c, unit_floats(c, 7680, 4320), Image<float>(1, 7680, 4320));
    Run at_10x4k = our_gamma(c, unit_floats(c, 3840, 21600), Image<float>(1, 3840, 21600));
    measure({.ours = [&] { at_10x4k(), at_10x4k(); },
             .yardsticks = {{"vimage on five 8K images", [&] { for (int i = 0; i < 5; i++) at_8k(); }}},
             .targets = {{"vimage on five", 0.83}}});
}

} // namespace

void curves() {
    section("Curves");
    for (auto [name, curve] : {std::pair{"sRGB decode", SRGB_DECODE}, {"sRGB encode", SRGB_ENCODE}}) {
        float_gamma_rows(name, curve);
        curve.symmetric = true;
        float_gamma_rows(std::string("symmetric ") + name, curve);
    }
    float_gamma_rows("gamma 2.2", PURE_POWER);
    pointwise_row("Planar8 gamma", planar8_gamma);
    image_row("Planar8 gamma, the peer making its table", planar8_gamma_with_table);
    // Below 0.33 these powers underflow, which sends the peers to slow paths. PQ's bases stay clear of that.
    const Curve steep = {{1, 0, 0}, 78.84f, {0, 0}, 0}, pq = {{0.1641f, 0.8359f, 0}, 78.84f, {0, 0}, 0};
    pointwise_row("PlanarF gamma 78.84", [&] { float_gamma(steep, unit_floats(steep), {{BEST, 2}}); });
    pointwise_row("PlanarF gamma 78.84, bases from 0.84 to 1", [&] { float_gamma(pq, unit_floats(pq), {{BEST, 2}}); });
    pointwise_row("16Q12 gamma", fixed_point_gamma);
    pointwise_row("Polynomial, order 5, 4 segments", [] { polynomial(2); });
    pointwise_row("Polynomial, order 5, 64 segments", [] { polynomial(6); });
    row("Two 32x32 calls with different gammas", small_calls);
    row("PlanarF sRGB decode, two images of ten times 4K", ten_times_4k);
}
