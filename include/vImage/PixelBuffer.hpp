// A C++17 counterpart of Swift's vImage.PixelBuffer, for the piecewise curves.
// SPDX-License-Identifier: MIT OR Apache-2.0
#ifndef VIMAGE_PIXEL_BUFFER_HPP
#define VIMAGE_PIXEL_BUFFER_HPP

#include "vImage.h"

#include <cstdlib>
#include <cstring>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace vImage {

/// What every failure throws. `what()` is the name of the code.
class Error : public std::runtime_error {
  public:
    explicit Error(vImage_Error code) : std::runtime_error(name(code)), code_(code) {}

    vImage_Error code() const noexcept { return code_; }

  private:
    static std::string name(vImage_Error code) {
        switch (code) {
        case kvImageRoiLargerThanInputBuffer: return "kvImageRoiLargerThanInputBuffer";
        case kvImageMemoryAllocationError: return "kvImageMemoryAllocationError";
        case kvImageNullPointerArgument: return "kvImageNullPointerArgument";
        case kvImageInvalidParameter: return "kvImageInvalidParameter";
        case kvImageBufferSizeMismatch: return "kvImageBufferSizeMismatch";
        case kvImageUnknownFlagsBit: return "kvImageUnknownFlagsBit";
        case kvImageInternalError: return "kvImageInternalError";
        case kvImageInvalidRowBytes: return "kvImageInvalidRowBytes";
        default: return "vImage error " + std::to_string(code);
        }
    }

    vImage_Error code_;
};

template <class Sample, size_t Channels> struct Interleaved {
    static_assert(std::is_same_v<Sample, Pixel_8> || std::is_same_v<Sample, Pixel_F>, "samples are 8-bit or float");
    static_assert(1 <= Channels && Channels <= 4, "a pixel has 1 to 4 channels");
    using ComponentType = Sample;
    static constexpr size_t channelCount = Channels;
};

using Planar8 = Interleaved<Pixel_8, 1>;
using Interleaved8x2 = Interleaved<Pixel_8, 2>;
using Interleaved8x3 = Interleaved<Pixel_8, 3>;
using Interleaved8x4 = Interleaved<Pixel_8, 4>;
using PlanarF = Interleaved<Pixel_F, 1>;
using InterleavedFx2 = Interleaved<Pixel_F, 2>;
using InterleavedFx3 = Interleaved<Pixel_F, 3>;
using InterleavedFx4 = Interleaved<Pixel_F, 4>;

struct Size {
    size_t width, height;
};

/// scale * x + bias
struct LinearParameters {
    float scale, bias;
};

/// pow(scale * x + preBias, gamma) + postBias
struct ExponentialParameters {
    float scale, preBias, gamma, postBias;
};

/// An image that owns or views its pixels. As in Swift, copies share the pixels, and a const
/// buffer's pixels can be written.
template <class Format> class PixelBuffer {
  public:
    using ComponentType = typename Format::ComponentType;
    static constexpr size_t channelCount = Format::channelCount;

    /// Owns new pixels, all zero.
    explicit PixelBuffer(Size size) {
        check(vImageBuffer_Init(&buffer_, size.height, size.width, uint32_t{8 * pixelBytes}, kvImageNoFlags));
        owner_.reset(buffer_.data, [](void *data) { std::free(data); });
        std::memset(buffer_.data, 0, buffer_.height * buffer_.rowBytes);
    }

    /// Owns a copy of `pixelValues`: every channel of every pixel, row after row.
    PixelBuffer(const std::vector<ComponentType> &pixelValues, Size size) : PixelBuffer(size) {
        if (pixelValues.size() != count()) throw Error(kvImageBufferSizeMismatch);
        for (size_t y = 0; y < height() && width() > 0; y++)
            std::memcpy(row(y), &pixelValues[y * width() * channelCount], width() * pixelBytes);
    }

    /// Views pixels that the caller keeps alive.
    explicit PixelBuffer(const vImage_Buffer &buffer) : buffer_(buffer) {}

    /// Views pixels that the caller keeps alive.
    PixelBuffer(void *data, size_t width, size_t height, size_t byteCountPerRow)
        : buffer_{data, height, width, byteCountPerRow} {}

    size_t width() const noexcept { return buffer_.width; }
    size_t height() const noexcept { return buffer_.height; }
    Size size() const noexcept { return {width(), height()}; }
    /// The number of samples, without row padding.
    size_t count() const noexcept { return width() * height() * channelCount; }
    /// The pixels as the C functions take them.
    const vImage_Buffer *buffer() const noexcept { return &buffer_; }

    ComponentType *row(size_t y) const noexcept {
        return reinterpret_cast<ComponentType *>(static_cast<char *>(buffer_.data) + ptrdiff_t(y * buffer_.rowBytes));
    }

    /// A copy of the samples, without row padding.
    std::vector<ComponentType> array() const {
        std::vector<ComponentType> samples(count());
        for (size_t y = 0; y < height() && width() > 0; y++)
            std::memcpy(&samples[y * width() * channelCount], row(y), width() * pixelBytes);
        return samples;
    }

    /// Applies the line below `boundary` and the power curve from there up, to every channel.
    /// `destination` may be this buffer, and may have the other sample type.
    template <class Result>
    void applyGamma(LinearParameters linearParameters, ExponentialParameters exponentialParameters,
                    ComponentType boundary, const PixelBuffer<Interleaved<Result, channelCount>> &destination,
                    vImage_Flags flags = kvImageNoFlags) const {
        const auto &[scale, preBias, gamma, postBias] = exponentialParameters;
        const float exponential[3] = {scale, preBias, postBias};
        const float linear[2] = {linearParameters.scale, linearParameters.bias};
        const vImage_Buffer src = asPlane(buffer_), dest = asPlane(*destination.buffer());
        check(gammaFunction<Result>()(&src, &dest, exponential, gamma, linear, boundary, flags));
    }

    /// Applies polynomial i, from the constant term up, between boundaries i and i + 1, to every
    /// channel. Any number of polynomials will do, all of one order. An 8-bit source stands for
    /// value/255; an 8-bit destination gets the truncated, unscaled result. One side must be float.
    template <class Result>
    void applyPolynomial(const std::vector<std::vector<float>> &coefficientSegments, std::vector<float> boundaries,
                         const PixelBuffer<Interleaved<Result, channelCount>> &destination,
                         vImage_Flags flags = kvImageNoFlags) const {
        static_assert(isFloat<ComponentType> || isFloat<Result>, "vImage has no polynomial from 8 bits to 8 bits");
        if (coefficientSegments.empty() || boundaries.size() != coefficientSegments.size() + 1)
            throw Error(kvImageInvalidParameter);
        const size_t terms = coefficientSegments[0].size();
        std::vector<const float *> lists;
        for (const std::vector<float> &segment : coefficientSegments) {
            if (segment.empty() || segment.size() != terms) throw Error(kvImageInvalidParameter);
            lists.push_back(segment.data());
        }
        // The C functions want a power of two, so the last segment is repeated with no width.
        uint32_t log2segments = 0;
        while (size_t{1} << log2segments < lists.size()) log2segments++;
        lists.resize(size_t{1} << log2segments, coefficientSegments.back().data());
        boundaries.resize(lists.size() + 1, float{boundaries.back()});

        const auto function = !isFloat<ComponentType> ? vImagePiecewisePolynomial_Planar8toPlanarF
                              : isFloat<Result>       ? vImagePiecewisePolynomial_PlanarF
                                                      : vImagePiecewisePolynomial_PlanarFtoPlanar8;
        const vImage_Buffer src = asPlane(buffer_), dest = asPlane(*destination.buffer());
        check(function(&src, &dest, lists.data(), boundaries.data(), uint32_t(terms - 1), log2segments, flags));
    }

  private:
    static constexpr size_t pixelBytes = sizeof(ComponentType) * channelCount;
    template <class Sample> static constexpr bool isFloat = std::is_same_v<Sample, Pixel_F>;

    static void check(vImage_Error code) {
        if (code < 0) throw Error(code);
    }

    /// A curve treats all channels alike, so they are one wider plane.
    static vImage_Buffer asPlane(vImage_Buffer buffer) {
        if (buffer.width > SIZE_MAX / channelCount) throw Error(kvImageInvalidParameter);
        buffer.width *= channelCount;
        return buffer;
    }

    template <class Result> static auto gammaFunction() {
        if constexpr (isFloat<ComponentType>)
            return isFloat<Result> ? vImagePiecewiseGamma_PlanarF : vImagePiecewiseGamma_PlanarFtoPlanar8;
        else
            return isFloat<Result> ? vImagePiecewiseGamma_Planar8toPlanarF : vImagePiecewiseGamma_Planar8;
    }

    vImage_Buffer buffer_{};
    std::shared_ptr<void> owner_;
};

} // namespace vImage

#endif
