// YpCbCr with all its channels in one plane, and scaling of chroma planes. The matrix is BT.601 at video range.
#include "table.hpp"
#include "zimg_rows.hpp"

#include <libyuv.h>

namespace {

using namespace libyuv;
using U8 = uint8_t;

constexpr uint8_t BGRA[4] = {3, 2, 1, 0};

// Noise has colours outside the video range, which the peers clamp and vImage does not.
template <class Make> void decoding(const std::string &title, size_t channels, double tolerance, Make calls) {
    table_row<U8>(title + " to BGRA", {channels, 4, tolerance}, [&](auto &i) {
        i.a.mat().convertTo(i.a.mat(), -1, 0.5, 64);
        return calls(i);
    });
}

void conversions_of_video() {
    vImage_YpCbCrPixelRange range = {16, 128, 235, 240, 255, 0, 255, 0};
    vImage_YpCbCrToARGB from;
    vImage_ARGBToYpCbCr to;
    ok(vImageConvert_YpCbCrToARGB_GenerateConversion(kvImage_YpCbCrToARGBMatrix_ITU_R_601_4, &range, &from, kvImage422YpCbYpCr8, kvImageARGB8888, 0));
    ok(vImageConvert_ARGBToYpCbCr_GenerateConversion(kvImage_ARGBToYpCbCrMatrix_ITU_R_601_4, &range, &to, kvImageARGB8888, kvImage422YpCbYpCr8, 0));
    decoding("YUY2", 2, 3, CALLS(vImageConvert_422YpCbYpCr8ToARGB8888(i.a, i.out, &from, BGRA, 255, ONE_THREAD),
        LIBYUV(YUY2ToARGB(AT(i.a), AT(i.out), W, H)), OPENCV(cv::cvtColor(i.a.mat(), i.out.mat(), cv::COLOR_YUV2BGRA_YUY2))));
    decoding("UYVY", 2, 3, CALLS(vImageConvert_422CbYpCrYp8ToARGB8888(i.a, i.out, &from, BGRA, 255, ONE_THREAD),
        LIBYUV(UYVYToARGB(AT(i.a), AT(i.out), W, H)), OPENCV(cv::cvtColor(i.a.mat(), i.out.mat(), cv::COLOR_YUV2BGRA_UYVY))));
    decoding("4:4:4 of three channels", 3, LIKE_WORK, CALLS(vImageConvert_444CrYpCb8ToARGB8888(i.a, i.out, &from, BGRA, 255, ONE_THREAD),
        OPENCV(cv::cvtColor(i.a.mat(), i.out.mat(), cv::COLOR_YCrCb2BGR, 4))));
    decoding("4:4:4 with alpha", 4, LIKE_WORK, CALLS(vImageConvert_444AYpCbCr8ToARGB8888(i.a, i.out, &from, BGRA, ONE_THREAD),
        IPP(ippiYCbCrToRGB_8u_AC4R(AT(i.a), AT(i.out), {W, H}))));
    table_row<U8>("BGRA to YUY2", {4, 2, 3}, CALLS(vImageConvert_ARGB8888To422YpCbYpCr8(i.a, i.out, &to, BGRA, ONE_THREAD),
        IPP(ippiBGRToYCbCr422_8u_AC4C2R(AT(i.a), AT(i.out), {W, H})), LIBYUV(ARGBToYUY2(AT(i.a), AT(i.out), W, H))));
    table_row<U8>("BGRA to UYVY", {4, 2, 3}, CALLS(vImageConvert_ARGB8888To422CbYpCrYp8(i.a, i.out, &to, BGRA, ONE_THREAD),
        IPP(ippiBGRToCbYCr422_8u_AC4C2R(AT(i.a), AT(i.out), {W, H})), LIBYUV(ARGBToUYVY(AT(i.a), AT(i.out), W, H))));
    table_row<U8>("BGRA to 4:4:4 of three channels", {4, 3, LIKE_WORK}, CALLS(vImageConvert_ARGB8888To444CrYpCb8(i.a, i.out, &to, BGRA, ONE_THREAD),
        OPENCV(cv::cvtColor(i.a.mat(), i.out.mat(), cv::COLOR_BGR2YCrCb))));
    table_row<U8>("BGRA to 4:4:4 with alpha", {4, 4, LIKE_WORK}, CALLS(vImageConvert_ARGB8888To444AYpCbCr8(i.a, i.out, &to, BGRA, ONE_THREAD),
        IPP(ippiRGBToYCbCr_8u_AC4R(AT(i.a), AT(i.out), {W, H}))));
}

// zimg has no interleaved chroma, so it is given Cb and Cr in planes of their own.
template <class T> void scale_chroma(const std::string &format, auto scale) {
    for (bool shrinks : {true, false})
        table_row<T>(format + (shrinks ? " scale to a half" : " scale by 1.5"), {2, 2, LIKE_WORK, 0, shrinks ? halved : enlarged}, [&](auto &i) {
            std::array planes = {noise<T>(1), noise<T>(1), Image<T>(1, i.out.width, i.out.height), Image<T>(1, i.out.width, i.out.height)};
            Run cb = zimg_lanczos(planes[0], planes[2]), cr = zimg_lanczos(planes[1], planes[3]);
            return Calls{[&] { ok(scale(i.a, i.out, nullptr, ONE_THREAD)); }, {{"zimg", [planes, cb, cr] { cb(), cr(); }}}};
        });
}

} // namespace

void video_table() {
    section("Conversions and alpha");
    conversions_of_video();
    section("Geometry");
    scale_chroma<uint8_t>("CbCr8", vImageScale_CbCr8);
    scale_chroma<uint16_t>("CbCr16U", vImageScale_CbCr16U);
}
