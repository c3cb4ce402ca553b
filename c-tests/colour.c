/* Transforms, conversions, alpha and YpCbCr, as a C program calls them. */
#include "check.h"

static void transforms(void) {
    uint8_t pixel[4] = {255, 200, 100, 50}, grey[1], inverse[256];
    vImage_Buffer colour = ROW(pixel, 4), plane = ROW(grey, 1);
    const int16_t luma[4] = {0, 77, 150, 29};
    CHECK_OK(vImageMatrixMultiply_ARGB8888ToPlanar8(&colour, &plane, luma, 256, NULL, 128, kvImageNoFlags));
    CHECK(grey[0] == 124);

    for (int value = 0; value < 256; value++) inverse[value] = (uint8_t)(255 - value);
    const uint8_t inverted[4] = {255, 55, 155, 205};
    CHECK_OK(vImageTableLookUp_ARGB8888(&colour, &colour, NULL, inverse, inverse, inverse, kvImageNoFlags));
    CHECK_SAME(pixel, inverted);

    float light[1] = {0.25f};
    vImage_Buffer floats = ROW(light, 1);
    GammaFunction root = vImageCreateGammaFunction(0.5f, kvImageGamma_UseGammaValue, kvImageNoFlags);
    CHECK_OK(vImageGamma_PlanarF(&floats, &floats, root, kvImageNoFlags));
    CHECK_NEAR(light[0], 0.5, 1e-6);
    vImageDestroyGammaFunction(root);
}

static void conversions(void) {
    uint8_t rgb[6] = {1, 2, 3, 4, 5, 6}, argb[8], bytes[3] = {0, 51, 255};
    vImage_Buffer three = ROW(rgb, 3), four = ROW(argb, 4), narrow = ROW(bytes, 1);
    const uint8_t reverse[4] = {3, 2, 1, 0}, bgra[8] = {3, 2, 1, 9, 6, 5, 4, 9};
    CHECK_OK(vImageConvert_RGB888toARGB8888(&three, NULL, 9, &four, false, kvImageNoFlags));
    CHECK_OK(vImagePermuteChannels_ARGB8888(&four, &four, reverse, kvImageNoFlags));
    CHECK_SAME(argb, bgra);

    float floats[3];
    uint16_t halves[3];
    const uint16_t expected[3] = {0xBC00, 0x0000, 0x4400};
    vImage_Buffer wide = ROW(floats, 1), half = ROW(halves, 1);
    CHECK_OK(vImageConvert_Planar8toPlanarF(&narrow, &wide, 4, -1, kvImageNoFlags));
    CHECK_NEAR(floats[1], 0, 1e-6);
    floats[1] = 0;
    CHECK_OK(vImageConvert_PlanarFtoPlanar16F(&wide, &half, kvImageNoFlags));
    CHECK_SAME(halves, expected);
}

static void alpha(void) {
    uint8_t top[4] = {255, 100, 0, 128}, bottom[4] = {0, 0, 200, 255};
    const uint8_t premultiplied[4] = {128, 50, 0, 128}, blended[4] = {128, 50, 100, 255};
    vImage_Buffer over = ROW(top, 4), under = ROW(bottom, 4);
    /* Apple's headers make the BGRA name an alias. */
    CHECK_OK(vImagePremultiplyData_BGRA8888(&over, &over, kvImageNoFlags));
    CHECK_SAME(top, premultiplied);
    CHECK_OK(vImagePremultipliedAlphaBlend_BGRA8888(&over, &under, &under, kvImageNoFlags));
    CHECK_SAME(bottom, blended);
}

static void red_through_nv12(void) {
    const vImage_YpCbCrPixelRange video = {16, 128, 235, 240, 255, 0, 255, 0};
    vImage_ARGBToYpCbCr encoding;
    vImage_YpCbCrToARGB decoding;
    uint8_t argb[16] = {255, 255, 0, 0, 255, 255, 0, 0, 255, 255, 0, 0, 255, 255, 0, 0}, luma[4], chroma[2];
    vImage_Buffer colour = packed(argb, sizeof argb, 2, 2), y = packed(luma, sizeof luma, 2, 2), cbcr = ROW(chroma, 2);
    CHECK_OK(vImageConvert_ARGBToYpCbCr_GenerateConversion(kvImage_ARGBToYpCbCrMatrix_ITU_R_601_4, &video, &encoding,
                                                           kvImageARGB8888, kvImage420Yp8_CbCr8, kvImageNoFlags));
    CHECK_OK(vImageConvert_YpCbCrToARGB_GenerateConversion(kvImage_YpCbCrToARGBMatrix_ITU_R_601_4, &video, &decoding,
                                                           kvImage420Yp8_CbCr8, kvImageARGB8888, kvImageNoFlags));
    CHECK_OK(vImageConvert_ARGB8888To420Yp8_CbCr8(&colour, &y, &cbcr, &encoding, NULL, kvImageNoFlags));
    CHECK_NEAR(luma[3], 81.5, 0.5);
    CHECK(chroma[0] == 90 && chroma[1] == 240);
    CHECK_OK(vImageConvert_420Yp8_CbCr8ToARGB8888(&y, &cbcr, &colour, &decoding, NULL, 7, kvImageNoFlags));
    CHECK(argb[12] == 7 && argb[13] >= 254 && argb[14] <= 1 && argb[15] <= 1);
    CHECK_NEAR(kvImage_ARGBToYpCbCrMatrix_ITU_R_709_2->R_Yp, 0.2126, 1e-6);
    CHECK_NEAR(kvImage_YpCbCrToARGBMatrix_ITU_R_709_2->Cr_R, 1.5748, 1e-4);
}

int main(void) {
    transforms();
    conversions();
    alpha();
    red_through_nv12();
    return 0;
}
