// Filters, morphology and histograms, for each sample type that a peer has. All filters extend the image's edges.
#include "table.hpp"

#include <numeric>

namespace {

constexpr vImage_Flags EXTEND = kvImageEdgeExtend | ONE_THREAD;
constexpr int REPLICATE = cv::BORDER_REPLICATE;
const cv::Point CENTRE = {-1, -1};

std::string sized(const std::string &title, int side) { return title + ", " + std::to_string(side) + "x" + std::to_string(side); }

void blurs(const std::string &format, size_t channels, auto box, auto tent, auto ipp_box, auto outside) {
    for (int side : {3, 7, 15}) {
        table_row<uint8_t>(sized(format + " box", side), {channels, channels, 1}, [&](auto &i) {
            ipp_ok(ippiFilterBoxBorderGetBufferSize({W, H}, {side, side}, ipp8u, int(channels), &i.buffer_bytes)), i.allocate();
            return CALLS(box(i.a, i.out, nullptr, 0, 0, side, side, outside, EXTEND),
                IPP(ipp_box(AT(i.a), AT(i.out), {W, H}, {side, side}, ippBorderRepl, NoBorder<uint8_t>().zeros, i.buffer.data())),
                OPENCV(cv::blur(i.a.mat(), i.out.mat(), {side, side}, CENTRE, REPLICATE)))(i);
        });
    }
    table_row<uint8_t>(sized(format + " tent", 3), {channels, channels, 1}, CALLS(tent(i.a, i.out, nullptr, 0, 0, 3, 3, outside, EXTEND),
        OPENCV(cv::GaussianBlur(i.a.mat(), i.out.mat(), {3, 3}, 0, 0, REPLICATE))));
}

void convolve_floats(const std::string &format, size_t channels, auto convolve, auto ipp, auto outside) {
    for (int side : {3, 7}) {
        // The same when turned half way round, as IPP does.
        cv::Mat_<float> weights(side, side);
        for (int tap = 0; tap <= side * side / 2; tap++) weights(tap) = weights(side * side - 1 - tap) = float((tap * tap * 7 + 3) % 23 - 4) / 64;
        table_row<float>(sized(format + " convolution", side), {channels, channels, 1e-4}, [&](auto &i) {
            ipp_ok(ippiFilterBorderGetSize({side, side}, {W, H}, ipp32f, ipp32f, int(channels), &i.spec_bytes, &i.buffer_bytes)), i.allocate();
            ipp_ok(ippiFilterBorderInit_32f(weights[0], {side, side}, ipp32f, int(channels), ippRndNear, i.template as<IppiFilterBorderSpec>()));
            return CALLS(convolve(i.a, i.out, nullptr, 0, 0, weights[0], side, side, outside, EXTEND),
                IPP(ipp(AT(i.a), AT(i.out), {W, H}, ippBorderRepl, NoBorder<float>().zeros, i.template as<IppiFilterBorderSpec>(), i.buffer.data())),
                OPENCV(cv::filter2D(i.a.mat(), i.out.mat(), -1, weights, CENTRE, 0, REPLICATE)))(i);
        });
    }
}

void convolve_plane_of_bytes() {
    for (int side : {3, 7}) {
        std::vector<int16_t> weights(size_t(side * side));
        for (int tap = 0; tap <= side * side / 2; tap++) weights[tap] = weights[side * side - 1 - tap] = int16_t((tap * tap * 7 + 3) % 11);
        int divisor = std::accumulate(weights.begin(), weights.end(), 0);
        cv::Mat fractions;
        cv::Mat(side, side, CV_16S, weights.data()).convertTo(fractions, CV_32F, 1.0 / divisor);
        table_row<uint8_t>(sized("Planar8 convolution", side), {1, 1, 1}, [&](auto &i) {
            ipp_ok(ippiFilterBorderGetSize({side, side}, {W, H}, ipp8u, ipp16s, 1, &i.spec_bytes, &i.buffer_bytes)), i.allocate();
            ipp_ok(ippiFilterBorderInit_16s(weights.data(), {side, side}, divisor, ipp8u, 1, ippRndNear, i.template as<IppiFilterBorderSpec>()));
            return CALLS(vImageConvolve_Planar8(i.a, i.out, nullptr, 0, 0, weights.data(), side, side, divisor, 0, EXTEND),
                IPP(ippiFilterBorder_8u_C1R(AT(i.a), AT(i.out), {W, H}, ippBorderRepl, NoBorder<uint8_t>().zeros, i.template as<IppiFilterBorderSpec>(), i.buffer.data())),
                OPENCV(cv::filter2D(i.a.mat(), i.out.mat(), -1, fractions, CENTRE, 0, REPLICATE)))(i);
        });
    }
}

// OpenCV counts one channel at a time.
template <class T> void histogram(const std::string &format, int channels, auto count) {
    vImagePixelCount counts[4][256], *each[4] = {counts[0], counts[1], counts[2], counts[3]};
    const float range[2] = {0, sizeof(T) == 1 ? 256 : 1}, *ranges = range;
    const int bins = 256;
    cv::Mat found;
    table_row<T>(format + " histogram", {size_t(channels), 1, LIKE_WORK}, CALLS(count(i.a, each),
        OPENCV(cv::Mat image = i.a.mat(); for (int channel = 0; channel < channels; channel++) cv::calcHist(&image, 1, &channel, {}, found, 1, &bins, &ranges))));
}

template <class T> void separable(const std::string &format, size_t channels, double tolerance, auto convolve, auto ipp_gaussian, auto outside, std::vector<int> sides) {
    for (int side : sides) {
        float sigma = float(side) / 5;
        std::vector<float> weights = cv::getGaussianKernel(side, sigma, CV_32F);
        table_row<T>(format + " separable, " + std::to_string(side) + " taps", {channels, channels, tolerance}, [&](auto &i) {
            Calls calls = CALLS(convolve(i.a, i.out, nullptr, 0, 0, weights.data(), side, weights.data(), side, 0, outside, EXTEND),
                OPENCV(cv::GaussianBlur(i.a.mat(), i.out.mat(), {side, side}, sigma, sigma, REPLICATE)))(i);
            // IPP has no Gaussian for four channels.
            if constexpr (!std::is_null_pointer_v<decltype(ipp_gaussian)>) {
                ipp_ok(ippiFilterGaussianGetBufferSize({W, H}, side, IPP_TYPE<T>, 1, &i.spec_bytes, &i.buffer_bytes)), i.allocate();
                ipp_ok(ippiFilterGaussianInit({W, H}, side, sigma, ippBorderRepl, IPP_TYPE<T>, 1, i.template as<IppFilterGaussianSpec>(), i.buffer.data()));
                calls.peers.push_back(IPP(ipp_gaussian(AT(i.a), AT(i.out), {W, H}, 0, i.template as<IppFilterGaussianSpec>(), i.buffer.data())));
            }
            return calls;
        });
    }
}

template <class T> void morphology(const std::string &format, size_t channels, auto minimum, auto dilate, auto ipp_minimum) {
    for (int side : {3, 15}) {
        table_row<T>(sized(format + " min", side), {channels, channels}, [&](auto &i) {
            ipp_ok(ippiFilterMinBorderGetBufferSize({W, H}, {side, side}, IPP_TYPE<T>, int(channels), &i.buffer_bytes)), i.allocate();
            return CALLS(minimum(i.a, i.out, nullptr, 0, 0, side, side, ONE_THREAD),
                IPP(ipp_minimum(AT(i.a), AT(i.out), {W, H}, {side, side}, ippBorderRepl, NoBorder<T>(), i.buffer.data())),
                OPENCV(cv::erode(i.a.mat(), i.out.mat(), cv::Mat::ones(side, side, CV_8U))))(i);
        });
    }
    for (int side : {3, 9, 21}) {
        cv::Mat disc = cv::getStructuringElement(cv::MORPH_ELLIPSE, {side, side});
        std::vector<T> heights;
        for (int tap = 0; tap < side * side; tap++) heights.push_back(disc.data[tap] ? T(0) : T(sizeof(T) == 1 ? 255 : INFINITY));
        table_row<T>(sized(format + " dilation by a disc", side), {channels, channels}, CALLS(dilate(i.a, i.out, 0, 0, heights.data(), side, side, ONE_THREAD),
            OPENCV(cv::dilate(i.a.mat(), i.out.mat(), disc))));
    }
}

} // namespace

void filter_table() {
    const uint8_t bytes[4] = {};
    const float floats[4] = {};
    section("Blurs and convolution");
    blurs("Planar8", 1, vImageBoxConvolve_Planar8, vImageTentConvolve_Planar8, ippiFilterBoxBorder_8u_C1R, 0);
    blurs("ARGB8888", 4, vImageBoxConvolve_ARGB8888, vImageTentConvolve_ARGB8888, ippiFilterBoxBorder_8u_C4R, &bytes[0]);
    convolve_plane_of_bytes();
    convolve_floats("PlanarF", 1, vImageConvolve_PlanarF, ippiFilterBorder_32f_C1R, 0);
    convolve_floats("ARGBFFFF", 4, vImageConvolve_ARGBFFFF, ippiFilterBorder_32f_C4R, &floats[0]);
    separable<uint8_t>("Planar8", 1, 2, vImageSepConvolve_Planar8, ippiFilterGaussianBorder_8u_C1R, 0, {3, 7});
    separable<uint8_t>("ARGB8888", 4, 2, vImageSepConvolve_ARGB8888, nullptr, &bytes[0], {3, 7});
    separable<uint16_t>("Planar16U", 1, 4, vImageSepConvolve_Planar16U, ippiFilterGaussianBorder_16u_C1R, 0, {3, 15});
    separable<float>("PlanarF", 1, 1e-4, vImageSepConvolve_PlanarF, ippiFilterGaussianBorder_32f_C1R, 0, {3, 7, 15});

    section("Morphology");
    morphology<uint8_t>("Planar8", 1, vImageMin_Planar8, vImageDilate_Planar8, ippiFilterMinBorder_8u_C1R);
    morphology<uint8_t>("ARGB8888", 4, vImageMin_ARGB8888, vImageDilate_ARGB8888, ippiFilterMinBorder_8u_C4R);
    morphology<float>("PlanarF", 1, vImageMin_PlanarF, vImageDilate_PlanarF, ippiFilterMinBorder_32f_C1R);
    morphology<float>("ARGBFFFF", 4, vImageMin_ARGBFFFF, vImageDilate_ARGBFFFF, ippiFilterMinBorder_32f_C4R);

    section("Histograms");
    histogram<uint8_t>("ARGB8888", 4, [](auto &image, auto counts) { return vImageHistogramCalculation_ARGB8888(image, counts, ONE_THREAD); });
    histogram<float>("PlanarF", 1, [](auto &image, auto counts) { return vImageHistogramCalculation_PlanarF(image, counts[0], 256, 0, 1, ONE_THREAD); });
    histogram<float>("ARGBFFFF", 4, [](auto &image, auto counts) { return vImageHistogramCalculation_ARGBFFFF(image, counts, 256, 0, 1, ONE_THREAD); });
    table_row<uint8_t>("Planar8 contrast stretch", {1, 1, 1}, [&](auto &i) {
        i.a.randomize(200);
        return CALLS(vImageContrastStretch_Planar8(i.a, i.out, ONE_THREAD), OPENCV(cv::normalize(i.a.mat(), i.out.mat(), 0, 255, cv::NORM_MINMAX)))(i);
    });
    table_row<float>("PlanarF contrast stretch", {1, 1, 1e-4}, CALLS(vImageContrastStretch_PlanarF(i.a, i.out, nullptr, 256, 0, 2, ONE_THREAD),
        OPENCV(cv::normalize(i.a.mat(), i.out.mat(), 0, 2, cv::NORM_MINMAX))));
    table_row<uint8_t>("Planar8 equalization", {1, 1, 2}, CALLS(vImageEqualization_Planar8(i.a, i.out, ONE_THREAD), OPENCV(cv::equalizeHist(i.a.mat(), i.out.mat()))));
}
