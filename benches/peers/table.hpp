// Rows of one line each, for the many functions that need only a source or two and a destination.
#pragma once

#include "compare.hpp"

#include <opencv2/imgproc.hpp>

using Half = cv::float16_t;

// For a peer that does like work, whose output is then not checked.
constexpr double LIKE_WORK = INFINITY;

// The images of a row, and memory for IPP.
template <class T, class U> struct Images {
    Image<T> a, b;
    Image<U> out;
    std::vector<uint8_t> spec, buffer;
    int spec_bytes = 0, buffer_bytes = 0;

    void allocate() { spec.resize(size_t(spec_bytes)), buffer.resize(size_t(buffer_bytes)); }
    template <class Spec> Spec *as() { return reinterpret_cast<Spec *>(spec.data()); }
};

struct Calls {
    Run ours;
    std::vector<Contender> peers;
};

// Samples from 0 to white.
template <class T> Image<T> noise(size_t channels, size_t width = W, size_t height = H) {
    Image<T> image(channels, width, height);
    if constexpr (std::is_same_v<T, Half>) Image<float>(channels, width, height).randomize().mat().convertTo(image.mat(), CV_16F);
    else image.randomize(std::is_floating_point_v<T> ? 1 : std::numeric_limits<T>::max() + 1.0);
    return image;
}

// The channels of the sources and of the destination, and how the peers are checked.
struct Form {
    size_t from, to;
    double tolerance = 0;
    size_t margin = 0;
    // Of the destination, given the sources'.
    std::function<IppiSize(int, int)> size = [](int width, int height) { return IppiSize{width, height}; };
};

inline IppiSize halved(int width, int height) { return {width / 2, height / 2}; }
inline IppiSize enlarged(int width, int height) { return {width * 3 / 2, height * 3 / 2}; }

// Adds a row at 1080p and at 224x224 padded. `calls` may prepare what the peers need.
template <class T, class U = T, class Make> void table_row(const std::string &title, Form form, Make calls) {
    two_shape_row(title + (form.tolerance == LIKE_WORK ? " (like work)" : ""), [&] {
        IppiSize size = form.size(W, H);
        Images<T, U> images = {noise<T>(form.from), noise<T>(form.from), Image<U>(form.to, size_t(size.width), size_t(size.height))};
        Calls made = calls(images);
        measure_against_ours<U>({images.out}, form.tolerance, {.ours = made.ours, .peers = made.peers, .targets = {{BEST, 0.9}}}, form.margin);
    });
}

// In these, `i` is the row's images.
#define CALLS(ours, ...) [&](auto &i) { return Calls{[&] { ok(ours); }, {__VA_ARGS__}}; }
#define IPP(...) {"IPP", [&] { ipp_ok((__VA_ARGS__)); }}
#define OPENCV(...) {"OpenCV", [&] { __VA_ARGS__; }}
#define LIBYUV(...) {"libyuv", [&] { __VA_ARGS__; }}
// An image as IPP and libyuv take it.
#define AT(image) (image).data, (image).step()

template <class T> constexpr IppDataType IPP_TYPE = sizeof(T) == 1 ? ipp8u : sizeof(T) == 2 ? ipp16u : ipp32f;

// IPP takes a border's colour as a number for one channel, and as an array for more.
template <class T> struct NoBorder {
    T zeros[4] = {};
    operator T() const { return 0; }
    operator const T *() const { return zeros; }
    operator T *() { return zeros; }
};
