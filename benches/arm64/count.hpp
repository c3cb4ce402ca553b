// One row of the count: the instructions that our call and its peers execute for each pixel.
#pragma once

#include <Accelerate/Accelerate.h>
#include <functional>
#include <random>
#include <string>
#include <vector>

// The shape of the images being counted. Padded rows end at the next multiple of 128 bytes.
inline int W, H;
inline bool PADDED;
constexpr vImage_Flags ONE_THREAD = kvImageDoNotTile;

template <class T> struct Image {
    int step;
    std::vector<T> samples;
    T *data;
    vImage_Buffer buffer;

    // Samples are uniform in [0, limit).
    explicit Image(size_t channels = 1, double limit = std::is_floating_point_v<T> ? 1 : 256, size_t width = W, size_t height = H)
        : step(int(PADDED ? (width * channels * sizeof(T) / 128 + 1) * 128 : width * channels * sizeof(T))),
          samples(step / sizeof(T) * height), data(samples.data()), buffer{data, height, width, size_t(step)} {
        static std::minstd_rand random;
        for (T &sample : samples) sample = T(double(random() % 65536) / 65536 * limit);
    }

    T *row(int y) const { return data + y * (step / sizeof(T)); }
    operator const vImage_Buffer *() const { return &buffer; }
};

// For a peer that knows no strides: one call of `work(from, to, pixels)` on packed images, or else one for each row.
template <class A, class B, class Work> void each_run(const Image<A> &in, const Image<B> &out, Work work) {
    for (int y = 0; y < (PADDED ? H : 1); y++) work(in.row(y), out.row(y), PADDED ? W : W * H);
}

struct Peer {
    std::string name;
    std::function<void()> run;
};

// Counts the calls, if the title has the program's argument in it.
void row(const std::string &title, const std::function<vImage_Error()> &ours, const std::vector<Peer> &peers = {});
void section(const std::string &title);

void curves();
void conversions();
void converters();
void filters();
