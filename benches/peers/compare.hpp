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

// The shape of the images in the row being measured: packed 1080p, but inside `image_row` and `pointwise_row`.
inline int W = 1920, H = 1080;
inline bool PADDED = false;
inline bool in_cache() { return W == 256; }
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
// Adds the row at 1080p, and with padded rows at 1000x750, 224x224 and 32x32.
void image_row(const std::string &title, const Run &set_up);
// As `image_row`, and also packed in cache, where memory cannot hide a slow kernel, and at 4K.
void pointwise_row(const std::string &title, const Run &set_up);
// Adds the row at 1080p and at 224x224 padded.
void two_shape_row(const std::string &title, const Run &set_up);
void measure(Comparison comparison);
void section(const std::string &title);

// Whether our kernels are the AVX2 ones, and whether the peers' are.
bool we_use_avx2();
bool peers_use_avx2();

void ok(vImage_Error error);
void ipp_ok(IppStatus status);

// A memcpy that reads and writes `traffic` bytes in all.
Contender memcpy_of(size_t traffic);

// A buffer that also states the size of its pixels.
struct Described : vImage_Buffer {
    size_t pixel_bytes;
};

// Pixels at a cache line, with the views that each library wants. Padded rows end at the next multiple of 128 bytes.
template <class T> struct Image {
    // `pitch` counts the samples from one row to the next.
    size_t width, height, channels, pitch;
    std::shared_ptr<T> memory;
    T *data;
    Described buffer;

    explicit Image(size_t channels = 1, size_t width = W, size_t height = H)
        : width(width), height(height), channels(channels),
          pitch(PADDED && height > 1 ? (width * channels * sizeof(T) / 128 + 1) * 128 / sizeof(T) : width * channels),
          memory(static_cast<T *>(aligned_alloc(64, count() * sizeof(T) / 64 * 64 + 64)), free), data(memory.get()),
          buffer{{data, height, width, size_t(step())}, channels * sizeof(T)} {
        std::fill_n(data, count(), T{});
    }

    // The samples in memory, with the padding.
    size_t count() const { return pitch * height; }
    // The bytes of the pixels alone.
    size_t bytes() const { return width * height * channels * sizeof(T); }
    int step() const { return int(pitch * sizeof(T)); }
    T *row(size_t y) const { return data + y * pitch; }
    IppiSize size() const { return {int(width), int(height)}; }
    operator const Described *() const { return &buffer; }
    vImage_Buffer rows(size_t first, size_t count) const { return {row(first), count, width, size_t(step())}; }
    cv::Mat mat() const { return {int(height), int(width), CV_MAKETYPE(cv::DataType<T>::depth, int(channels)), data, size_t(step())}; }

    // Uniform in [0, limit).
    Image &randomize(double limit = std::is_floating_point_v<T> ? 1.0 : double(1ull << 8 * sizeof(T))) {
        static std::mt19937 random(1);
        for (size_t i = 0; i < count(); i++) data[i] = T(random() / 4294967296.0 * limit);
        return *this;
    }
};

// For a peer that knows no strides: one call of `work(from, to, pixels)` on packed images, or else one for each row.
template <class A, class B, class Work> void each_run(const Image<A> &in, const Image<B> &out, Work work) {
    if (!PADDED) return work(in.data, out.data, in.width * in.height);
    for (size_t y = 0; y < in.height; y++) work(in.row(y), out.row(y), in.width);
}

// Checks peers by their largest difference from our output, `margin` pixels in from the edges.
template <class T>
void measure_against_ours(std::vector<Image<T>> outputs, double tolerance, Comparison comparison, size_t margin = 0) {
    std::vector<std::vector<T>> ours;
    comparison.spoil = [&] {
        for (auto &output : outputs) memset(static_cast<void *>(output.data), 0x3C, output.count() * sizeof(T));
    };
    comparison.error = [&] {
        double worst = 0;
        for (size_t plane = 0; plane < outputs.size(); plane++) {
            const Image<T> &out = outputs[plane];
            if (ours.size() == plane) ours.emplace_back(out.data, out.data + out.count());
            for (size_t y = margin; y + margin < out.height; y++)
                for (size_t x = margin * out.channels; x < (out.width - margin) * out.channels; x++) {
                    size_t i = y * out.pitch + x;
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
void layouts();
void filters();
void filter_table();
void pixel_table();
void geometry_table();
void video_table();
void geometry();
void warps();
void tiling();
