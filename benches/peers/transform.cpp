#include "compare.hpp"
#include "ipp_lut.hpp"

#include <lcms2.h>
#include <libyuv.h>
#include <utility>

namespace {

void matrix() {
    // libyuv's weights are bytes over 64, with a row for each result.
    const int8_t by_result[16] = {17, 68, -21, 0, 22, 50, 9, 0, -8, 30, 60, 0, 0, 0, 0, 64};
    int16_t by_source[16];
    cv::Matx44f scaled;
    for (int i = 0; i < 16; i++) by_source[i % 4 * 4 + i / 4] = by_result[i], scaled.val[i] = by_result[i] / 64.0f;
    Image<uint8_t> in = Image<uint8_t>(4).randomize(), out(4);
    measure_against_ours<uint8_t>({out}, 1, {
        .ours = [&] { ok(vImageMatrixMultiply_ARGB8888(in, out, by_source, 64, nullptr, nullptr, ONE_THREAD)); },
        .peers = {{"libyuv", [&] { libyuv::ARGBColorMatrix(in.data, in.step(), out.data, out.step(), by_result, W, H); }},
                  {"OpenCV transform", [&] { cv::transform(in.mat(), out.mat(), scaled); }}},
        .yardsticks = {memcpy_of(2 * in.bytes())},
        .targets = {{"libyuv", 2}, {"OpenCV", 2}}});
}

void four_tables() {
    Image<uint8_t> in = Image<uint8_t>(4).randomize(), out(4), tables = Image<uint8_t>(1, 256, 4).randomize();
    const uint8_t *t[4] = {tables.row(0), tables.row(1), tables.row(2), tables.row(3)};
    IppLut lut({t, t + 4});
    cv::Mat interleaved = cv::Mat(tables.mat().t()).reshape(4);
    measure_against_ours<uint8_t>({out}, 0, {
        .ours = [&] { ok(vImageTableLookUp_ARGB8888(in, out, t[0], t[1], t[2], t[3], ONE_THREAD)); },
        .peers = {{"IPP LUTPalette", [&] { ipp_ok(ippiLUTPalette_8u_C4R(in.data, in.step(), out.data, out.step(), in.size(), t, 8)); }},
                  {"IPP LUT", [&] { ipp_ok(ippiLUT_8u_C4R(in.data, in.step(), out.data, out.step(), in.size(), lut.spec())); }},
                  {"OpenCV LUT", [&] { cv::LUT(in.mat(), interleaved, out.mat()); }}},
        .yardsticks = {memcpy_of(2 * in.bytes())},
        .targets = {{BEST, 3}}});
}

template <class T, class Function> void half_precision(Function function, double tolerance) {
    Image<float> in = Image<float>().randomize();
    Image<T> out;
    GammaFunction half = vImageCreateGammaFunction(2.2f, kvImageGamma_UseGammaValue_half_precision, 0);
    GammaFunction full = vImageCreateGammaFunction(2.2f, kvImageGamma_UseGammaValue, 0);
    measure_against_ours<T>({out}, tolerance, {
        .ours = [&] { ok(function(in, out, half, ONE_THREAD)); },
        .peers = {{"vimage at full precision", [&] { ok(function(in, out, full, ONE_THREAD)); }}},
        .yardsticks = {memcpy_of(in.bytes() + out.bytes())},
        .targets = {{BEST, 1.3}}});
    vImageDestroyGammaFunction(half), vImageDestroyGammaFunction(full);
}

// Both interpolate tetrahedrally in the same table, on 16-bit samples in the layout that each prefers.
// Little CMS's input is converted beforehand, and its result only for the check.
void colour_table() {
    const uint8_t entries[3] = {33, 33, 33};
    Image<uint16_t> samples(3, 33 * 33 * 33, 1), wide_in(3), wide_out(3);
    for (size_t i = 0; i < samples.count(); i++) {
        double r = double(i / 3 / 33 / 33), g = double(i / 3 / 33 % 33), b = double(i / 3 % 33);
        samples.data[i] = uint16_t(32767 * (1 + std::sin(double(i % 3) + r * g / 300 + b / 9)));
    }
    Image<uint16_t> in = Image<uint16_t>(1, W, 3 * H).randomize(4097), out(1, W, 3 * H);
    vImage_Buffer sources[3], dests[3];
    for (size_t c = 0; c < 3; c++) {
        sources[c] = in.rows(c * H, H);
        dests[c] = out.rows(c * H, H);
    }
    ok(vImageConvert_16Q12to16U(in, out, ONE_THREAD));
    ok(vImageConvert_Planar16UtoRGB16U(dests, dests + 1, dests + 2, wide_in, ONE_THREAD));
    auto table = vImageMultidimensionalTable_Create(samples.data, 3, 3, entries, kvImageMDTableHint_16Q12, 0, nullptr);

    cmsHPROFILE link = cmsCreateProfilePlaceholder(nullptr);
    cmsSetProfileVersion(link, 4.3), cmsSetDeviceClass(link, cmsSigLinkClass);
    cmsSetColorSpace(link, cmsSigRgbData), cmsSetPCS(link, cmsSigRgbData);
    cmsPipeline *pipeline = cmsPipelineAlloc(nullptr, 3, 3);
    cmsPipelineInsertStage(pipeline, cmsAT_END, cmsStageAllocCLut16bit(nullptr, 33, 3, 3, samples.data));
    cmsWriteTag(link, cmsSigAToB0Tag, pipeline);
    cmsHTRANSFORM transform = cmsCreateTransform(link, TYPE_RGB_16, nullptr, TYPE_RGB_16, INTENT_PERCEPTUAL,
                                                 cmsFLAGS_NOCACHE | cmsFLAGS_NOWHITEONWHITEFIXUP | cmsFLAGS_GRIDPOINTS(33));
    bool checked = false;
    Comparison comparison = {
        .ours = [&] { ok(vImageMultiDimensionalInterpolatedLookupTable_Planar16Q12(sources, dests, nullptr, table, kvImageHalfInterpolation, ONE_THREAD)); },
        .peers = {{"Little CMS", [&] {
                       cmsDoTransformLineStride(transform, wide_in.data, wide_out.data, W, H, wide_in.step(), wide_out.step(), 0, 0);
                       if (std::exchange(checked, true)) return;
                       ok(vImageConvert_RGB16UtoPlanar16U(wide_out, dests, dests + 1, dests + 2, ONE_THREAD));
                       ok(vImageConvert_16Uto16Q12(out, out, ONE_THREAD));
                   }}},
        .targets = {{BEST, 3}}};
    measure_against_ours<uint16_t>({out}, 3, comparison);
    cmsDeleteTransform(transform), cmsPipelineFree(pipeline), cmsCloseProfile(link);
    vImageMultidimensionalTable_Release(table);
}

} // namespace

void transforms() {
    section("Matrices and tables");
    pointwise_row("ARGB8888 matrix", matrix);
    pointwise_row("ARGB8888 lookup in four tables", four_tables);
    pointwise_row("Half-precision gamma, floats to floats", [] { half_precision<float>(vImageGamma_PlanarF, 1.0 / 4096); });
    pointwise_row("Half-precision gamma, floats to bytes", [] { half_precision<uint8_t>(vImageGamma_PlanarFtoPlanar8, 1); });
    pointwise_row("33x33x33 colour table", colour_table);
}
