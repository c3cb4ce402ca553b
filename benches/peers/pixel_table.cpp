// Channel order, depth, alpha and matrices, for each sample type that a peer has.
#include "table.hpp"

#include <libyuv.h>

namespace {

using namespace libyuv;
using U8 = uint8_t;
using U16 = uint16_t;

constexpr uint8_t REVERSED[4] = {3, 2, 1, 0}, REVERSED_THREE[3] = {2, 1, 0}, IN_ORDER[4] = {0, 1, 2, 3};
constexpr int IPP_REVERSED[4] = {3, 2, 1, 0}, IPP_REVERSED_THREE[3] = {2, 1, 0}, IPP_IN_ORDER[4] = {0, 1, 2, 3};

// A destination of several planes has them one below the other.
template <int COUNT> IppiSize stacked(int width, int height) { return {width, COUNT * height}; }
auto planes(auto &i) { return std::array{i.out.row(0), i.out.row(H), i.out.row(2 * H), i.out.row(3 * H)}; }
struct Plane : vImage_Buffer {
    Plane(auto &i, int index) : vImage_Buffer(i.out.rows(index * H, H)) {}
    operator const vImage_Buffer *() const { return this; }
};

void channels() {
    table_row<U8>("Permute RGB888", {3, 3}, CALLS(vImagePermuteChannels_RGB888(i.a, i.out, REVERSED_THREE, ONE_THREAD),
        IPP(ippiSwapChannels_8u_C3R(AT(i.a), AT(i.out), {W, H}, IPP_REVERSED_THREE)), LIBYUV(RAWToRGB24(AT(i.a), AT(i.out), W, H))));
    table_row<U16>("Permute ARGB16U", {4, 4}, CALLS(vImagePermuteChannels_ARGB16U(i.a, i.out, REVERSED, ONE_THREAD), IPP(ippiSwapChannels_16u_C4R(AT(i.a), AT(i.out), {W, H}, IPP_REVERSED))));
    table_row<float>("Permute ARGBFFFF", {4, 4}, CALLS(vImagePermuteChannels_ARGBFFFF(i.a, i.out, REVERSED, ONE_THREAD), IPP(ippiSwapChannels_32f_C4R(AT(i.a), AT(i.out), {W, H}, IPP_REVERSED))));
    table_row<U16>("RGB16U to RGBA16U", {3, 4}, CALLS(vImageConvert_RGB16UtoRGBA16U(i.a, nullptr, 7, i.out, false, ONE_THREAD), IPP(ippiSwapChannels_16u_C3C4R(AT(i.a), AT(i.out), {W, H}, IPP_IN_ORDER, 7))));
    table_row<float>("RGBFFF to RGBAFFFF", {3, 4}, CALLS(vImageConvert_RGBFFFtoRGBAFFFF(i.a, nullptr, 1, i.out, false, ONE_THREAD), IPP(ippiSwapChannels_32f_C3C4R(AT(i.a), AT(i.out), {W, H}, IPP_IN_ORDER, 1))));
    table_row<U16>("RGBA16U to RGB16U", {4, 3}, CALLS(vImageConvert_RGBA16UtoRGB16U(i.a, i.out, ONE_THREAD), IPP(ippiCopy_16u_AC4C3R(AT(i.a), AT(i.out), {W, H}))));
    table_row<float>("RGBAFFFF to RGBFFF", {4, 3}, CALLS(vImageConvert_RGBAFFFFtoRGBFFF(i.a, i.out, ONE_THREAD), IPP(ippiCopy_32f_AC4C3R(AT(i.a), AT(i.out), {W, H}))));
    table_row<U8>("One channel of ARGB8888", {4, 1}, CALLS(vImageExtractChannel_ARGB8888(i.a, i.out, 3, ONE_THREAD),
        IPP(ippiCopy_8u_C4C1R(i.a.data + 3, i.a.step(), AT(i.out), {W, H})), LIBYUV(ARGBExtractAlpha(AT(i.a), AT(i.out), W, H))));
    table_row<U16>("One channel of ARGB16U", {4, 1}, CALLS(vImageExtractChannel_ARGB16U(i.a, i.out, 0, ONE_THREAD), IPP(ippiCopy_16u_C4C1R(AT(i.a), AT(i.out), {W, H}))));
    table_row<float>("One channel of ARGBFFFF", {4, 1}, CALLS(vImageExtractChannel_ARGBFFFF(i.a, i.out, 0, ONE_THREAD), IPP(ippiCopy_32f_C4C1R(AT(i.a), AT(i.out), {W, H}))));
    table_row<U8>("Three planes to RGB888", {1, 3}, CALLS(vImageConvert_Planar8toRGB888(i.a, i.b, i.a, i.out, ONE_THREAD),
        IPP(ippiCopy_8u_P3C3R(std::array{i.a.data, i.b.data, i.a.data}.data(), i.a.step(), AT(i.out), {W, H})), LIBYUV(MergeRGBPlane(AT(i.a), AT(i.b), AT(i.a), AT(i.out), W, H))));
    table_row<float>("Three planes to RGBFFF", {1, 3}, CALLS(vImageConvert_PlanarFtoRGBFFF(i.a, i.b, i.a, i.out, ONE_THREAD),
        IPP(ippiCopy_32f_P3C3R(std::array{i.a.data, i.b.data, i.a.data}.data(), i.a.step(), AT(i.out), {W, H}))));
    table_row<float>("Four planes to ARGBFFFF", {1, 4}, CALLS(vImageConvert_PlanarFtoARGBFFFF(i.a, i.b, i.a, i.b, i.out, ONE_THREAD),
        IPP(ippiCopy_32f_P4C4R(std::array{i.a.data, i.b.data, i.a.data, i.b.data}.data(), i.a.step(), AT(i.out), {W, H}))));
    table_row<U8>("RGB888 to three planes", {3, 1, 0, 0, stacked<3>}, CALLS(vImageConvert_RGB888toPlanar8(i.a, Plane(i, 0), Plane(i, 1), Plane(i, 2), ONE_THREAD),
        IPP(ippiCopy_8u_C3P3R(AT(i.a), planes(i).data(), i.out.step(), {W, H})),
        LIBYUV(SplitRGBPlane(AT(i.a), planes(i)[0], i.out.step(), planes(i)[1], i.out.step(), planes(i)[2], i.out.step(), W, H))));
    table_row<float>("RGBFFF to three planes", {3, 1, 0, 0, stacked<3>}, CALLS(vImageConvert_RGBFFFtoPlanarF(i.a, Plane(i, 0), Plane(i, 1), Plane(i, 2), ONE_THREAD),
        IPP(ippiCopy_32f_C3P3R(AT(i.a), planes(i).data(), i.out.step(), {W, H}))));
    table_row<U16>("ARGB16U to four planes", {4, 1, 0, 0, stacked<4>}, CALLS(vImageConvert_ARGB16UtoPlanar16U(i.a, Plane(i, 0), Plane(i, 1), Plane(i, 2), Plane(i, 3), ONE_THREAD),
        IPP(ippiCopy_16u_C4P4R(AT(i.a), planes(i).data(), i.out.step(), {W, H}))));
    table_row<float>("ARGBFFFF to four planes", {4, 1, 0, 0, stacked<4>}, CALLS(vImageConvert_ARGBFFFFtoPlanarF(i.a, Plane(i, 0), Plane(i, 1), Plane(i, 2), Plane(i, 3), ONE_THREAD),
        IPP(ippiCopy_32f_C4P4R(AT(i.a), planes(i).data(), i.out.step(), {W, H}))));
    table_row<U16>("Swap the bytes of 16U", {1, 1}, CALLS(vImageByteSwap_Planar16U(i.a, i.out, ONE_THREAD),
        LIBYUV(SwapUVPlane(reinterpret_cast<U8 *>(i.a.data), i.a.step(), reinterpret_cast<U8 *>(i.out.data), i.out.step(), W, H))));
    table_row<U16>("Three planes to RGB16U", {1, 3}, CALLS(vImageConvert_Planar16UtoRGB16U(i.a, i.b, i.a, i.out, ONE_THREAD),
        IPP(ippiCopy_16u_P3C3R(std::array{i.a.data, i.b.data, i.a.data}.data(), i.a.step(), AT(i.out), {W, H}))));
    table_row<U16>("Four planes to ARGB16U", {1, 4}, CALLS(vImageConvert_Planar16UtoARGB16U(i.a, i.b, i.a, i.b, i.out, ONE_THREAD),
        IPP(ippiCopy_16u_P4C4R(std::array{i.a.data, i.b.data, i.a.data, i.b.data}.data(), i.a.step(), AT(i.out), {W, H}))));
    table_row<U16>("RGB16U to three planes", {3, 1, 0, 0, stacked<3>}, CALLS(vImageConvert_RGB16UtoPlanar16U(i.a, Plane(i, 0), Plane(i, 1), Plane(i, 2), ONE_THREAD),
        IPP(ippiCopy_16u_C3P3R(AT(i.a), planes(i).data(), i.out.step(), {W, H}))));
    // These three work in place, as the peers do.
    table_row<U8>("A plane into one channel of ARGB8888", {1, 4}, CALLS(vImageOverwriteChannels_ARGB8888(i.a, i.out, i.out, 1, ONE_THREAD),
        IPP(ippiCopy_8u_C1C4R(AT(i.a), i.out.data + 3, i.out.step(), {W, H})), LIBYUV(ARGBCopyYToAlpha(AT(i.a), AT(i.out), W, H))));
    table_row<U8>("One channel from ARGB8888 into another", {4, 4}, CALLS(vImageSelectChannels_ARGB8888(i.a, i.out, i.out, 1, ONE_THREAD),
        IPP(ippiCopy_8u_C4CR(i.a.data + 3, i.a.step(), i.out.data + 3, i.out.step(), {W, H})), LIBYUV(ARGBCopyAlpha(AT(i.a), AT(i.out), W, H))));
    table_row<U8>("Fill one channel of ARGB8888", {4, 4}, CALLS(vImageOverwriteChannelsWithScalar_ARGB8888(7, i.out, i.out, 8, ONE_THREAD), IPP(ippiSet_8u_C4CR(7, AT(i.out), {W, H}))));
    table_row<float>("Fill ARGBFFFF", {4, 4}, CALLS(vImageBufferFill_ARGBFFFF(i.out, i.a.data, ONE_THREAD), IPP(ippiSet_32f_C4R(i.a.data, AT(i.out), {W, H}))));
    table_row<U8>("Copy ARGB8888", {4, 4}, CALLS(vImageCopyBuffer(i.a, i.out, 4, ONE_THREAD), IPP(ippiCopy_8u_C4R(AT(i.a), AT(i.out), {W, H})), LIBYUV(ARGBCopy(AT(i.a), AT(i.out), W, H))));
    table_row<U8>("Fill ARGB8888", {4, 4}, CALLS(vImageBufferFill_ARGB8888(i.out, REVERSED, ONE_THREAD), IPP(ippiSet_8u_C4R(REVERSED, AT(i.out), {W, H}))));
}

void depths() {
    table_row<U8, U16>("Bytes to 16U", {1, 1}, CALLS(vImageConvert_Planar8To16U(i.a, i.out, ONE_THREAD), IPP(ippiScale_8u16u_C1R(AT(i.a), AT(i.out), {W, H})), OPENCV(i.a.mat().convertTo(i.out.mat(), CV_16U, 257))));
    table_row<U16, U8>("16U to bytes", {1, 1, 1}, CALLS(vImageConvert_16UToPlanar8(i.a, i.out, ONE_THREAD),
        IPP(ippiScale_16u8u_C1R(AT(i.a), AT(i.out), {W, H}, ippAlgHintFast)), LIBYUV(Convert16To8Plane(i.a.data, i.a.step() / 2, AT(i.out), 256, W, H))));
    table_row<U16, float>("16U to floats", {1, 1}, CALLS(vImageConvert_16UToF(i.a, i.out, 0, 1, ONE_THREAD), IPP(ippiConvert_16u32f_C1R(AT(i.a), AT(i.out), {W, H})), OPENCV(i.a.mat().convertTo(i.out.mat(), CV_32F))));
    table_row<float, U16>("Floats to 16U", {1, 1, 1}, CALLS(vImageConvert_FTo16U(i.a, i.out, 0, 1 / 65535.0f, ONE_THREAD), OPENCV(i.a.mat().convertTo(i.out.mat(), CV_16U, 65535))));
    table_row<U16, Half>("16U to halves", {1, 1, 1e-3}, CALLS(vImageConvert_16Uto16F(i.a, i.out, ONE_THREAD),
        LIBYUV(HalfFloatPlane(AT(i.a), reinterpret_cast<U16 *>(i.out.data), i.out.step(), 1 / 65535.0f, W, H))));
    table_row<int16_t, float>("16S to floats", {1, 1}, CALLS(vImageConvert_16SToF(i.a, i.out, 0, 1, ONE_THREAD), IPP(ippiConvert_16s32f_C1R(AT(i.a), AT(i.out), {W, H})), OPENCV(i.a.mat().convertTo(i.out.mat(), CV_32F))));
    table_row<float, int16_t>("Floats to 16S", {1, 1, 1}, CALLS(vImageConvert_FTo16S(i.a, i.out, 0, 1 / 32767.0f, ONE_THREAD), OPENCV(i.a.mat().convertTo(i.out.mat(), CV_16S, 32767))));
    table_row<U8, U16>("ARGB8888 to ARGB16U", {4, 4}, CALLS(vImageConvert_ARGB8888ToARGB16U(i.a, i.out, IN_ORDER, 0, NoBorder<U16>(), ONE_THREAD),
        IPP(ippiScale_8u16u_C4R(AT(i.a), AT(i.out), {W, H})), LIBYUV(ARGBToAR64(AT(i.a), i.out.data, i.out.step() / 2, W, H))));
    table_row<U16, U8>("ARGB16U to ARGB8888", {4, 4, 1}, CALLS(vImageConvert_ARGB16UToARGB8888(i.a, i.out, IN_ORDER, 0, NoBorder<U8>(), ONE_THREAD),
        IPP(ippiScale_16u8u_C4R(AT(i.a), AT(i.out), {W, H}, ippAlgHintFast)), LIBYUV(AR64ToARGB(i.a.data, i.a.step() / 2, AT(i.out), W, H))));
    table_row<U8>("ARGB8888 to 1555", {4, 2, LIKE_WORK}, CALLS(vImageConvert_ARGB8888toARGB1555(i.a, i.out, ONE_THREAD), LIBYUV(ARGBToARGB1555(AT(i.a), AT(i.out), W, H))));
    table_row<U8>("1555 to ARGB8888", {2, 4, LIKE_WORK}, CALLS(vImageConvert_ARGB1555toARGB8888(i.a, i.out, ONE_THREAD), LIBYUV(ARGB1555ToARGB(AT(i.a), AT(i.out), W, H))));
    table_row<float>("Clip floats", {1, 1}, CALLS(vImageClip_PlanarF(i.a, i.out, 0.75f, 0.25f, ONE_THREAD), IPP(ippiThreshold_LTValGTVal_32f_C1R(AT(i.a), AT(i.out), {W, H}, 0.25f, 0.25f, 0.75f, 0.75f))));
}

// The peers have alpha last, and so do only like work where our function has it first.
void alpha() {
    table_row<U8>("Premultiply Planar8", {1, 1, 1}, CALLS(vImagePremultiplyData_Planar8(i.a, i.b, i.out, ONE_THREAD), IPP(ippiMulScale_8u_C1R(AT(i.a), AT(i.b), AT(i.out), {W, H}))));
    table_row<float>("Premultiply PlanarF", {1, 1}, CALLS(vImagePremultiplyData_PlanarF(i.a, i.b, i.out, ONE_THREAD), IPP(ippiMul_32f_C1R(AT(i.a), AT(i.b), AT(i.out), {W, H}))));
    table_row<U16>("Premultiply RGBA16U", {4, 4, 1}, CALLS(vImagePremultiplyData_RGBA16U(i.a, i.out, ONE_THREAD), IPP(ippiAlphaPremul_16u_AC4R(AT(i.a), AT(i.out), {W, H}))));
    table_row<float>("Premultiplied blend of floats", {4, 4, 1e-5}, CALLS(vImagePremultipliedAlphaBlend_BGRAFFFF(i.a, i.b, i.out, ONE_THREAD),
        IPP(ippiAlphaComp_32f_AC4R(AT(i.a), AT(i.b), AT(i.out), {W, H}, ippAlphaOverPremul))));
    table_row<U8>("Planar8 blend", {1, 1, 2}, CALLS(vImageAlphaBlend_NonpremultipliedToPremultiplied_Planar8(i.a, i.b, i.b, i.out, ONE_THREAD),
        LIBYUV(BlendPlane(AT(i.a), AT(i.b), AT(i.b), AT(i.out), W, H))));
    table_row<U8>("Premultiplied blend with a constant alpha", {4, 4, LIKE_WORK}, CALLS(vImagePremultipliedConstAlphaBlend_ARGB8888(i.a, 100, i.b, i.out, ONE_THREAD),
        LIBYUV(ARGBShade(AT(i.a), AT(i.out), W, H, 0x64646464), ARGBBlend(AT(i.out), AT(i.b), AT(i.out), W, H))));
    table_row<U8>("Straight blend", {4, 4, LIKE_WORK}, CALLS(vImageAlphaBlend_ARGB8888(i.a, i.b, i.out, ONE_THREAD),
        LIBYUV(ARGBAttenuate(AT(i.a), AT(i.out), W, H), ARGBBlend(AT(i.out), AT(i.b), AT(i.out), W, H), ARGBUnattenuate(AT(i.out), AT(i.out), W, H))));
    table_row<U8>("Straight blend over an opaque image", {4, 4, LIKE_WORK}, [](auto &i) {
        for (size_t alpha = 0; alpha < i.b.count(); alpha += 4) i.b.data[alpha] = 255;
        return CALLS(vImageAlphaBlend_ARGB8888(i.a, i.b, i.out, ONE_THREAD), IPP(ippiAlphaComp_8u_AC4R(AT(i.a), AT(i.b), AT(i.out), {W, H}, ippAlphaOver)),
            LIBYUV(ARGBAttenuate(AT(i.a), AT(i.out), W, H), ARGBBlend(AT(i.out), AT(i.b), AT(i.out), W, H)))(i);
    });
}

void matrices() {
    const int16_t luma[4] = {29, 150, 77, 0};
    const float weights[4] = {0.299f, 0.587f, 0.114f, 0};
    const float mix[4][4] = {{0.8f, 0.1f, 0.1f, 0}, {0.1f, 0.7f, 0.2f, 0}, {0.1f, 0.2f, 0.7f, 0}, {0, 0, 0, 1}};
    table_row<U8>("ARGB8888 to one weighted plane", {4, 1, 1}, CALLS(vImageMatrixMultiply_ARGB8888ToPlanar8(i.a, i.out, luma, 256, nullptr, 0, ONE_THREAD),
        OPENCV(cv::cvtColor(i.a.mat(), i.out.mat(), cv::COLOR_BGRA2GRAY)), LIBYUV(ARGBToJ400(AT(i.a), AT(i.out), W, H))));
    table_row<float>("ARGBFFFF to one weighted plane", {4, 1, 1e-5}, CALLS(vImageMatrixMultiply_ARGBFFFFToPlanarF(i.a, i.out, weights, nullptr, 0, ONE_THREAD),
        OPENCV(cv::cvtColor(i.a.mat(), i.out.mat(), cv::COLOR_RGBA2GRAY))));
    table_row<U8, float>("Planar8 lookup of floats", {1, 1}, [](auto &i) {
        auto table = noise<float>(1, 256, 1);
        return Calls{[&, table] { ok(vImageLookupTable_Planar8toPlanarF(i.a, i.out, table.data, ONE_THREAD)); },
            {{"IPP", [&, table] { ipp_ok(ippiLUTPalette_8u32u_C1R(AT(i.a), reinterpret_cast<Ipp32u *>(i.out.data), i.out.step(), {W, H}, reinterpret_cast<Ipp32u *>(table.data), 8)); }},
             {"OpenCV", [&, table] { cv::LUT(i.a.mat(), table.mat(), i.out.mat()); }}}};
    });
    table_row<U8>("Planar8 lookup", {1, 1}, CALLS(vImageTableLookUp_Planar8(i.a, i.out, i.b.data, ONE_THREAD),
        IPP(ippiLUTPalette_8u_C1R(AT(i.a), AT(i.out), {W, H}, i.b.data, 8)), OPENCV(cv::LUT(i.a.mat(), cv::Mat(1, 256, CV_8U, i.b.data), i.out.mat()))));
    table_row<U16>("Planar16U lookup", {1, 1}, [](auto &i) {
        auto table = noise<U16>(1, 65536, 1);
        return Calls{[&, table] { ok(vImageLookupTable_Planar16(i.a, i.out, table.data, ONE_THREAD)); },
            {{"IPP", [&, table] { ipp_ok(ippiLUTPalette_16u_C1R(AT(i.a), AT(i.out), {W, H}, table.data, 16)); }}}};
    });
    table_row<float>("ARGBFFFF matrix", {4, 4, 1e-5}, CALLS(vImageMatrixMultiply_ARGBFFFF(i.a, i.out, mix[0], nullptr, nullptr, ONE_THREAD), IPP(ippiColorTwist_32f_C4R(AT(i.a), AT(i.out), {W, H}, mix))));
}

} // namespace

void pixel_table() {
    section("Conversions and alpha");
    channels();
    depths();
    alpha();
    section("Matrices and tables");
    matrices();
}
