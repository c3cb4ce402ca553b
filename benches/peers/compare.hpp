// One row of the comparison: our call and its peers on the same data, checked and then timed in turns.
#pragma once

#include <Accelerate/Accelerate.h>
#include <functional>
#include <ipp.h>
#include <memory>
#include <opencv2/core.hpp>
#include <random>
#include <string>
#include <vector>

// The size of the images in the row being measured: 1080p, but inside `pointwise_row`.
inline int W = 1920, H = 1080;
inline bool in_cache() { return W < 1920; }
inline bool at_1080p() { return W == 1920; }

constexpr vImage_Flags ONE_THREAD = kvImageDoNotTile;

using Run = std::function<void()>;

struct Contender {
    std::string name;
    Run run;
};

// A speed ratio to reach, against the fastest contender whose name starts with `against`.
struct Target {
    std::string against;
    double ratio;
    // Where it does not apply, the ratio is only reported.
    bool applies = at_1080p();
};

// Stands for the fastest of the peers whose error is within the tolerance.
inline const std::string BEST = "best peer";

struct Comparison {
    Run ours;
    // These write the same output as `ours`, and are checked.
    std::vector<Contender> peers = {};
    // These do other work, such as memcpy, and are only timed.
    std::vector<Contender> yardsticks = {};
    // Spoils the output, so that a peer that does nothing cannot pass.
    Run spoil = {};
    // The error of the output now in memory. It is first called after `ours`.
    std::function<double()> error = {};
    double tolerance = 0;
    std::string unit = "";
    std::vector<Target> targets = {};
};

// Adds a row to the current section. `set_up` runs only if the row is selected, and calls `measure`.
void row(const std::string &title, const Run &set_up);
// Adds it three times: in cache, where memory cannot hide a slow kernel, at 1080p and at 4K.
void pointwise_row(const std::string &title, const Run &set_up);
void measure(Comparison comparison);
void section(const std::string &title);

// Whether our kernels are the AVX2 ones, and whether the peers' are.
bool we_use_avx2();
bool peers_use_avx2();

void ok(vImage_Error error);
void ipp_ok(IppStatus status);

// A memcpy that reads and writes `traffic` bytes in all.
Contender memcpy_of(size_t traffic);

// Packed pixels at a cache line, with the views that each library wants.
template <class T> struct Image {
    size_t width, height, channels;
    std::shared_ptr<T> memory;
    T *data;
    vImage_Buffer buffer;

    explicit Image(size_t channels = 1, size_t width = W, size_t height = H)
        : width(width), height(height), channels(channels),
          memory(static_cast<T *>(aligned_alloc(64, bytes() / 64 * 64 + 64)), free), data(memory.get()),
          buffer{data, height, width, size_t(step())} {
        memset(data, 0, bytes());
    }

    size_t count() const { return width * height * channels; }
    size_t bytes() const { return count() * sizeof(T); }
    int step() const { return int(width * channels * sizeof(T)); }
    IppiSize size() const { return {int(width), int(height)}; }
    operator const vImage_Buffer *() const { return &buffer; }
    vImage_Buffer rows(size_t first, size_t count) const { return {data + first * width * channels, count, width, size_t(step())}; }
    cv::Mat mat() const { return {int(height), int(width), CV_MAKETYPE(cv::DataType<T>::depth, int(channels)), data}; }

    // Uniform in [0, limit).
    Image &randomize(double limit = std::is_floating_point_v<T> ? 1.0 : double(1ull << 8 * sizeof(T))) {
        static std::mt19937 random(1);
        for (size_t i = 0; i < count(); i++) data[i] = T(random() / 4294967296.0 * limit);
        return *this;
    }
};

// Checks peers by their largest difference from our output, `margin` pixels in from the edges.
template <class T>
void measure_against_ours(std::vector<Image<T>> outputs, double tolerance, Comparison comparison, size_t margin = 0) {
    std::vector<std::vector<T>> ours;
    comparison.spoil = [&] {
        for (auto &output : outputs) memset(output.data, 0x3C, output.bytes());
    };
    comparison.error = [&] {
        double worst = 0;
        for (size_t plane = 0; plane < outputs.size(); plane++) {
            const Image<T> &out = outputs[plane];
            if (ours.size() == plane) ours.emplace_back(out.data, out.data + out.count());
            for (size_t y = margin; y + margin < out.height; y++)
                for (size_t x = margin * out.channels; x < (out.width - margin) * out.channels; x++) {
                    size_t i = y * out.width * out.channels + x;
                    double difference = std::abs(double(out.data[i]) - double(ours[plane][i]));
                    if (!(difference <= worst)) worst = std::isnan(difference) ? INFINITY : difference;
                }
        }
        return worst;
    };
    comparison.tolerance = tolerance;
    measure(comparison);
}

// Measures `call` without and with kvImageDoNotTile.
void tiled_against_untiled(const std::function<vImage_Error(vImage_Flags)> &call, double wanted);

// The rows of each family.
void curves();
void transforms();
void conversions();
void packed();
void converters();
void filters();
void geometry();
void warps();
void tiling();
