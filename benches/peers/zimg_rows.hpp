// zimg works on planes, so its callbacks take interleaved rows apart and put them together, while they are in cache.
#pragma once

#include "compare.hpp"

#include <zimg.h>

// The first three channels, or as many as there are.
template <class T, int CHANNELS, int SHIFT = 0>
[[gnu::target("avx2"), gnu::optimize("O3")]]
void split_row(const T *__restrict pixels, T *__restrict a, T *__restrict b, T *__restrict c, size_t count) {
    for (size_t x = 0; x < count; x++) {
        if constexpr (SHIFT) a[x] = pixels[CHANNELS * x] >> SHIFT; else a[x] = pixels[CHANNELS * x];
        if constexpr (CHANNELS > 1 && SHIFT) b[x] = pixels[CHANNELS * x + 1] >> SHIFT;
        else if constexpr (CHANNELS > 1) b[x] = pixels[CHANNELS * x + 1];
        if constexpr (CHANNELS > 2) c[x] = pixels[CHANNELS * x + 2];
    }
}

template <class T>
[[gnu::target("avx2"), gnu::optimize("O3")]]
void merge_row(const T *__restrict a, const T *__restrict b, const T *__restrict c, T alpha, T *__restrict pixels, size_t count) {
    for (size_t x = 0; x < count; x++) pixels[4 * x] = a[x], pixels[4 * x + 1] = b[x], pixels[4 * x + 2] = c[x], pixels[4 * x + 3] = alpha;
}

class Zimg {
  public:
    // Serves the columns from `left` of row `y`, which in 4:2:0 is the first of two.
    using Rows = std::function<void(Zimg &, unsigned y, unsigned left, unsigned count)>;

    static zimg_image_format format(zimg_pixel_type_e type, zimg_color_primaries_e primaries, zimg_transfer_characteristics_e transfer) {
        zimg_image_format format;
        zimg_image_format_default(&format, ZIMG_API_VERSION);
        format.width = W, format.height = H, format.pixel_type = type, format.color_primaries = primaries, format.transfer_characteristics = transfer;
        format.color_family = ZIMG_COLOR_RGB, format.matrix_coefficients = ZIMG_MATRIX_RGB, format.pixel_range = ZIMG_RANGE_FULL;
        return format;
    }

    static zimg_image_format as_420(zimg_image_format format, zimg_matrix_coefficients_e matrix, unsigned depth) {
        format.color_family = ZIMG_COLOR_YUV, format.matrix_coefficients = matrix, format.pixel_range = ZIMG_RANGE_LIMITED;
        format.subsample_w = format.subsample_h = 1, format.depth = depth, format.chroma_location = ZIMG_CHROMA_LEFT;
        return format;
    }

    Zimg(zimg_image_format from, zimg_image_format to, Rows unpack, Rows pack) : callbacks{unpack, pack} {
        zimg_graph_builder_params options;
        zimg_graph_builder_params_default(&options, ZIMG_API_VERSION);
        options.resample_filter_uv = ZIMG_RESIZE_BILINEAR, options.allow_approximate_gamma = 1, options.nominal_peak_luminance = 203;
        options.cpu_type = peers_use_avx2() ? ZIMG_CPU_X86_AVX2 : ZIMG_CPU_AUTO_64B;
        graph.reset(zimg_filter_graph_build(&from, &to, &options), zimg_filter_graph_free);
        size_t bytes;
        unsigned rows[2];
        ok(!graph || zimg_filter_graph_get_tmp_size(graph.get(), &bytes) || zimg_filter_graph_get_input_buffering(graph.get(), &rows[0]) ||
           zimg_filter_graph_get_output_buffering(graph.get(), &rows[1]));
        scratch = Image<uint8_t>(1, bytes, 1);
        for (int plane = 0; plane < 6; plane++) {
            unsigned mask = zimg_select_buffer_mask(rows[plane / 3]) >> (plane == 1 || plane == 2 ? from.subsample_h : 0);
            rings.emplace_back(4, (W + 15) / 16 * 16, mask + 1);
            sides[plane / 3].plane[plane % 3] = {rings.back().data, rings.back().step(), mask};
        }
    }

    template <class T> T *row(bool is_result, int plane, unsigned y) const {
        auto ring = sides[is_result].plane[plane];
        return (T *)((char *)ring.data + ring.stride * (y & ring.mask));
    }

    void operator()() {
        ok(zimg_filter_graph_process(graph.get(), (zimg_image_buffer_const *)&sides[0], &sides[1], scratch.data, call<0>, this, call<1>, this));
    }

  private:
    template <int SIDE> static int call(void *self, unsigned y, unsigned left, unsigned right) {
        return ((Zimg *)self)->callbacks[SIDE](*(Zimg *)self, y, left, right - left), 0;
    }

    Rows callbacks[2];
    std::shared_ptr<zimg_filter_graph> graph;
    Image<uint8_t> scratch{1, 1, 1};
    std::vector<Image<uint8_t>> rings;
    zimg_image_buffer sides[2] = {{ZIMG_API_VERSION}, {ZIMG_API_VERSION}};
};

// Scales one plane, which needs no callbacks.
template <class T> Run zimg_lanczos(const Image<T> &in, const Image<T> &out) {
    zimg_image_format from;
    zimg_image_format_default(&from, ZIMG_API_VERSION);
    from.pixel_type = sizeof(T) == 4 ? ZIMG_PIXEL_FLOAT : sizeof(T) == 1 ? ZIMG_PIXEL_BYTE : std::is_integral_v<T> ? ZIMG_PIXEL_WORD : ZIMG_PIXEL_HALF;
    from.color_family = ZIMG_COLOR_GREY;
    zimg_image_format to = from;
    from.width = in.width, from.height = in.height, to.width = out.width, to.height = out.height;
    zimg_graph_builder_params options;
    zimg_graph_builder_params_default(&options, ZIMG_API_VERSION);
    options.resample_filter = ZIMG_RESIZE_LANCZOS, options.cpu_type = peers_use_avx2() ? ZIMG_CPU_X86_AVX2 : ZIMG_CPU_AUTO_64B;
    std::shared_ptr<zimg_filter_graph> graph(zimg_filter_graph_build(&from, &to, &options), zimg_filter_graph_free);
    size_t bytes;
    ok(!graph || zimg_filter_graph_get_tmp_size(graph.get(), &bytes));
    return [=, scratch = Image<uint8_t>(1, bytes, 1)] {
        zimg_image_buffer_const source = {ZIMG_API_VERSION, {{in.data, in.step(), ZIMG_BUFFER_MAX}}};
        zimg_image_buffer dest = {ZIMG_API_VERSION, {{out.data, out.step(), ZIMG_BUFFER_MAX}}};
        ok(zimg_filter_graph_process(graph.get(), &source, &dest, scratch.data, nullptr, nullptr, nullptr, nullptr));
    };
}

template <class T> Zimg::Rows from_rgba(const Image<T> &image) {
    return [&](Zimg &z, unsigned y, unsigned x, unsigned count) {
        split_row<T, 4>(image.row(y) + 4 * x, z.row<T>(0, 0, y) + x, z.row<T>(0, 1, y) + x, z.row<T>(0, 2, y) + x, count);
    };
}

// 10-bit samples go to the low bits.
template <class T> Zimg::Rows from_two_planes(const Image<T> &luma, const Image<T> &pairs) {
    return [&](Zimg &z, unsigned y, unsigned x, unsigned count) {
        constexpr int SHIFT = sizeof(T) == 2 ? 6 : 0;
        for (unsigned row : {y, y + 1}) split_row<T, 1, SHIFT>(luma.row(row) + x, z.row<T>(0, 0, row) + x, nullptr, nullptr, count);
        split_row<T, 2, SHIFT>(pairs.row(y / 2) + x, z.row<T>(0, 1, y / 2) + x / 2, z.row<T>(0, 2, y / 2) + x / 2, nullptr, count / 2);
    };
}

// `first` is 0 for RGBA, and 2 for BGRA.
template <class T> Zimg::Rows to_pixels(const Image<T> &image, int first, T alpha) {
    return [&, first, alpha](Zimg &z, unsigned y, unsigned x, unsigned count) {
        merge_row<T>(z.row<T>(1, first, y) + x, z.row<T>(1, 1, y) + x, z.row<T>(1, 2 - first, y) + x, alpha, image.row(y) + 4 * x, count);
    };
}
