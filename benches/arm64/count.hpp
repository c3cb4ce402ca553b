// One row of the count: the instructions that our call and its peers execute for each pixel.
#pragma once

#include <Accelerate/Accelerate.h>
#include <functional>
#include <random>
#include <string>
#include <vector>

// A quarter of 1080p: enough to dwarf the set-up, and quick under emulation.
constexpr int W = 1920, H = 270;
constexpr vImage_Flags ONE_THREAD = kvImageDoNotTile;

template <class T> struct Image {
    std::vector<T> samples;
    T *data;
    int step;
    vImage_Buffer buffer;

    // Samples are uniform in [0, limit).
    explicit Image(size_t channels = 1, double limit = std::is_floating_point_v<T> ? 1 : 256, size_t width = W, size_t height = H)
        : samples(width * height * channels), data(samples.data()), step(int(width * channels * sizeof(T))),
          buffer{data, height, width, size_t(step)} {
        static std::minstd_rand random;
        for (T &sample : samples) sample = T(double(random() % 65536) / 65536 * limit);
    }

    operator const vImage_Buffer *() const { return &buffer; }
};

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
