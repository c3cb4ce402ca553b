// All filters extend the image's edges.
#include "compare.hpp"
#include "crates.hpp"

#include <numeric>
#include <opencv2/imgproc.hpp>

namespace {

using Bytes = Image<uint8_t>;
constexpr vImage_Flags EXTEND = kvImageEdgeExtend | ONE_THREAD;
constexpr uint8_t UNUSED_BORDER[4] = {};

// Memory for IPP, which states the size.
struct Scratch {
    int bytes = 0;
    std::vector<uint8_t> memory;

    template <class T = uint8_t> T *get() {
        memory.resize(size_t(bytes));
        return reinterpret_cast<T *>(memory.data());
    }
};

struct Pair {
    Bytes in, out;
    int step;

    explicit Pair(size_t channels = 4) : in(Bytes(channels).randomize()), out(channels), step(in.step()) {}

    void compare(double tolerance, Run ours, std::vector<Contender> peers, double wanted) {
        measure_against_ours<uint8_t>({out}, tolerance, {.ours = ours, .peers = peers, .yardsticks = {memcpy_of(2 * in.bytes())}, .targets = {{BEST, wanted}}});
    }

    void separable_in_opencv(const std::vector<float> &weights) {
        cv::sepFilter2D(in.mat(), out.mat(), -1, weights, weights, {-1, -1}, 0, cv::BORDER_REPLICATE);
    }
};

void box() {
    Pair p;
    Scratch buffer;
    ipp_ok(ippiFilterBoxBorderGetBufferSize({W, H}, {31, 31}, ipp8u, 4, &buffer.bytes));
    std::vector<Contender> peers = {
        {"IPP", [&] { ipp_ok(ippiFilterBoxBorder_8u_C4R(p.in.data, p.step, p.out.data, p.step, {W, H}, {31, 31}, ippBorderRepl, UNUSED_BORDER, buffer.get())); }},
        {"OpenCV", [&] { cv::blur(p.in.mat(), p.out.mat(), {31, 31}, {-1, -1}, cv::BORDER_REPLICATE); }}};
    // With padded rows, libblur's box blur writes past its own scratch.
    if (!PADDED) peers.push_back({"libblur", [&] { libblur_box(p.in, p.out, 31); }});
    p.compare(1, [&] { ok(vImageBoxConvolve_ARGB8888(p.in, p.out, nullptr, 0, 0, 31, 31, nullptr, EXTEND)); }, peers, 2);
}

// Two 16x16 boxes make a 31x31 tent, but for the edges, which are left out of the check.
void tent() {
    Pair p;
    Bytes between(4);
    Scratch buffer;
    ipp_ok(ippiFilterBoxBorderGetBufferSize({W, H}, {16, 16}, ipp8u, 4, &buffer.bytes));
    auto ipp_box = [&](const Bytes &from, const Bytes &to) {
        ipp_ok(ippiFilterBoxBorder_8u_C4R(from.data, p.step, to.data, p.step, {W, H}, {16, 16}, ippBorderRepl, UNUSED_BORDER, buffer.get()));
    };
    measure_against_ours<uint8_t>({p.out}, 3, {
        .ours = [&] { ok(vImageTentConvolve_ARGB8888(p.in, p.out, nullptr, 0, 0, 31, 31, nullptr, EXTEND)); },
        .peers = {{"IPP, two boxes", [&] { ipp_box(p.in, between), ipp_box(between, p.out); }},
                  {"OpenCV, two boxes", [&] {
                       cv::blur(p.in.mat(), between.mat(), {16, 16}, {7, 7}, cv::BORDER_REPLICATE);
                       cv::blur(between.mat(), p.out.mat(), {16, 16}, {8, 8}, cv::BORDER_REPLICATE);
                   }},
                  {"libblur stack blur", [&] { libblur_stack(p.in, p.out, 31); }}},
        .yardsticks = {memcpy_of(2 * p.in.bytes())}, .targets = {{BEST, 2}}}, 15);
}

template <class Blur> void large_blur(Blur blur) {
    Pair p;
    auto of_side = [&](uint32_t side) -> Run { return [&, side] { ok(blur(p.in, p.out, nullptr, 0, 0, side, side, nullptr, EXTEND)); }; };
    measure({.ours = of_side(101), .yardsticks = {{"vimage at 31x31", of_side(31)}}, .targets = {{"vimage at 31x31", 0.8}}});
}

// Neither separable nor symmetric about an axis, but the same when turned half way round, as IPP does.
void convolve(int side) {
    Pair p;
    std::vector<int16_t> weights(size_t(side * side));
    for (size_t i = 0; i <= weights.size() / 2; i++) weights[i] = weights[weights.size() - 1 - i] = int16_t((i * i * 7 + 3) % 23 - 4);
    int divisor = std::accumulate(weights.begin(), weights.end(), 0);
    std::vector<float> scaled;
    for (int16_t weight : weights) scaled.push_back(float(weight) / float(divisor));
    Scratch spec, buffer;
    ipp_ok(ippiFilterBorderGetSize({side, side}, {W, H}, ipp8u, ipp16s, 4, &spec.bytes, &buffer.bytes));
    ipp_ok(ippiFilterBorderInit_16s(weights.data(), {side, side}, divisor, ipp8u, 4, ippRndNear, spec.get<IppiFilterBorderSpec>()));
    p.compare(1, [&] { ok(vImageConvolve_ARGB8888(p.in, p.out, nullptr, 0, 0, weights.data(), side, side, divisor, nullptr, EXTEND)); },
        {{"IPP", [&] { ipp_ok(ippiFilterBorder_8u_C4R(p.in.data, p.step, p.out.data, p.step, {W, H}, ippBorderRepl, UNUSED_BORDER, spec.get<IppiFilterBorderSpec>(), buffer.get())); }},
         {"OpenCV", [&] { cv::filter2D(p.in.mat(), p.out.mat(), -1, cv::Mat(side, side, CV_32F, scaled.data()), {-1, -1}, 0, cv::BORDER_REPLICATE); }},
         {"libblur", [&] { libblur_convolve(p.in, p.out, scaled.data(), size_t(side)); }}}, 1.5);
}

void separable(size_t channels) {
    Pair p(channels);
    const float sigma = 2.6f;
    std::vector<float> w = cv::getGaussianKernel(15, sigma, CV_32F);
    std::vector<Contender> peers = {
        {"OpenCV sepFilter2D", [&] { p.separable_in_opencv(w); }},
        {"OpenCV GaussianBlur", [&] { cv::GaussianBlur(p.in.mat(), p.out.mat(), {15, 15}, sigma, sigma, cv::BORDER_REPLICATE); }}};
    if (channels == 4) {
        peers.push_back({"libblur", [&] { libblur_separable(p.in, p.out, w.data(), 15); }});
        return p.compare(2, [&] { ok(vImageSepConvolve_ARGB8888(p.in, p.out, nullptr, 0, 0, w.data(), 15, w.data(), 15, 0, nullptr, EXTEND)); }, peers, 1.5);
    }
    // IPP has no Gaussian for four channels.
    Scratch spec, buffer;
    ipp_ok(ippiFilterGaussianGetBufferSize({W, H}, 15, ipp8u, 1, &spec.bytes, &buffer.bytes));
    ipp_ok(ippiFilterGaussianInit({W, H}, 15, sigma, ippBorderRepl, ipp8u, 1, spec.get<IppFilterGaussianSpec>(), buffer.get()));
    peers.push_back({"IPP Gaussian", [&] { ipp_ok(ippiFilterGaussianBorder_8u_C1R(p.in.data, p.step, p.out.data, p.step, {W, H}, 0, spec.get<IppFilterGaussianSpec>(), buffer.get())); }});
    p.compare(2, [&] { ok(vImageSepConvolve_Planar8(p.in, p.out, nullptr, 0, 0, w.data(), 15, w.data(), 15, 0, 0, EXTEND)); }, peers, 1.5);
}

// A Gaussian of sigma 1 has subnormal tails at 31 taps.
void subnormal_taps() {
    Pair p(1);
    auto of_sigma = [&](double sigma) -> Run {
        return [&, w = std::vector<float>(cv::getGaussianKernel(31, sigma, CV_32F))] {
            ok(vImageSepConvolve_Planar8(p.in, p.out, nullptr, 0, 0, w.data(), 31, w.data(), 31, 0, 0, EXTEND));
        };
    };
    measure({.ours = of_sigma(1), .yardsticks = {{"vimage with normal taps", of_sigma(5)}}, .targets = {{"vimage with", 0.9}}});
}

void maximum(size_t channels, int side) {
    Pair p(channels);
    Scratch buffer;
    ipp_ok(ippiFilterMaxBorderGetBufferSize({W, H}, {side, side}, ipp8u, int(channels), &buffer.bytes));
    p.compare(0, [&] { ok((channels == 4 ? vImageMax_ARGB8888 : vImageMax_Planar8)(p.in, p.out, nullptr, 0, 0, side, side, ONE_THREAD)); },
        {{"IPP", [&] {
              ipp_ok(channels == 4 ? ippiFilterMaxBorder_8u_C4R(p.in.data, p.step, p.out.data, p.step, {W, H}, {side, side}, ippBorderRepl, UNUSED_BORDER, buffer.get())
                                   : ippiFilterMaxBorder_8u_C1R(p.in.data, p.step, p.out.data, p.step, {W, H}, {side, side}, ippBorderRepl, 0, buffer.get()));
          }},
         {"OpenCV", [&] { cv::dilate(p.in.mat(), p.out.mat(), cv::Mat::ones(side, side, CV_8U)); }}}, 1.5);
}

void histogram() {
    Bytes in = Bytes().randomize();
    Image<vImagePixelCount> counts(1, 256, 1);
    int levels[1] = {257}, bins = 256, channel = 0;
    float range[2] = {0, 256};
    const float *ranges = range;
    Scratch spec, buffer;
    ipp_ok(ippiHistogramGetBufferSize(ipp8u, {W, H}, levels, 1, 1, &spec.bytes, &buffer.bytes));
    ipp_ok(ippiHistogramUniformInit(ipp8u, range, range + 1, levels, 1, spec.get<IppiHistogramSpec>()));
    Ipp32u narrow[256];
    cv::Mat source = in.mat(), floats;
    measure_against_ours<vImagePixelCount>({counts}, 0, {
        .ours = [&] { ok(vImageHistogramCalculation_Planar8(in, counts.data, ONE_THREAD)); },
        .peers = {{"IPP", [&] {
                       ipp_ok(ippiHistogram_8u_C1R(in.data, in.step(), {W, H}, narrow, spec.get<IppiHistogramSpec>(), buffer.get()));
                       std::copy_n(narrow, 256, counts.data);
                   }},
                  {"OpenCV", [&] {
                       cv::calcHist(&source, 1, &channel, {}, floats, 1, &bins, &ranges);
                       std::copy_n(floats.ptr<float>(), 256, counts.data);
                   }}},
        .targets = {{BEST, 1.2}}});
}

template <class Blur> void tiled_blur(Blur blur) {
    Pair p;
    tiled_against_untiled([&](vImage_Flags flags) { return blur(p.in, p.out, nullptr, 0, 0, 31, 31, nullptr, kvImageEdgeExtend | flags); }, 1.6);
}

} // namespace

void filters() {
    section("Blurs and convolution");
    image_row("ARGB8888 box, 31x31", box);
    row("ARGB8888 box, 101x101", [] { large_blur(vImageBoxConvolve_ARGB8888); });
    image_row("ARGB8888 box, 31x31, tiled", [] { tiled_blur(vImageBoxConvolve_ARGB8888); });
    image_row("ARGB8888 tent, 31x31", tent);
    row("ARGB8888 tent, 101x101", [] { large_blur(vImageTentConvolve_ARGB8888); });
    image_row("ARGB8888 tent, 31x31, tiled", [] { tiled_blur(vImageTentConvolve_ARGB8888); });
    image_row("ARGB8888 convolution, 3x3", [] { convolve(3); });
    image_row("ARGB8888 convolution, 5x5", [] { convolve(5); });
    image_row("ARGB8888 separable, 15 taps", [] { separable(4); });
    image_row("Planar8 separable, 15 taps", [] { separable(1); });
    row("Planar8 separable, 31 taps with subnormal tails", subnormal_taps);
    section("Morphology");
    image_row("ARGB8888 max, 15x15", [] { maximum(4, 15); });
    image_row("Planar8 max, 15x15", [] { maximum(1, 15); });
    image_row("Planar8 max, 7x7", [] { maximum(1, 7); });
    section("Histograms");
    image_row("Planar8 histogram", histogram);
}
