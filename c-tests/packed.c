/* Packed, dithered and indexed pixels, as a C program calls them. */
#include "check.h"

int main(void) {
    uint8_t argb[8] = {255, 255, 0, 132, 0, 0, 0, 0}, back[8], bits[1] = {0x0F};
    uint16_t words[2];
    uint32_t tens[2];
    vImage_Buffer pixels = ROW(argb, 4), to_words = ROW(words, 1), to_tens = ROW(tens, 1), to_back = ROW(back, 4);
    CHECK_OK(vImageConvert_ARGB8888toARGB1555(&pixels, &to_words, kvImageNoFlags));
    CHECK(words[0] == 0xFC10 && words[1] == 0);
    CHECK_OK(vImageConvert_ARGB8888toRGB565_dithered(&pixels, &to_words, NULL, kvImageConvert_DitherOrdered | kvImageConvert_OrderedUniformBlue, 0));
    CHECK(words[0] >> 5 == 0x7C0 && words[1] == 0);
    CHECK_OK(vImageConvert_ARGB8888ToARGB2101010(&pixels, &to_tens, 64, 940, NULL, kvImageNoFlags));
    CHECK_OK(vImageConvert_ARGB2101010ToARGB8888(&to_tens, &to_back, 64, 940, NULL, kvImageNoFlags));
    CHECK_SAME(back, argb);

    Pixel_8 greys[4] = {10, 200, 12, 202}, colours[2] = {0, 0};
    vImage_Buffer plane = ROW(greys, 1), to_bits = {bits, 1, 4, 1};
    CHECK_OK(vImageConvert_Planar8toIndexed1(&plane, &to_bits, NULL, colours, kvImageConvert_DitherNone, kvImageNoFlags));
    CHECK(colours[0] == 11 && colours[1] == 201 && bits[0] == 0x5F);
    CHECK_OK(vImagePNGDecompressionFilter(&plane, 0, 1, 8, 0, kvImage_PNG_FILTER_VALUE_SUB, kvImageNoFlags));
    CHECK(greys[1] == 210 && greys[3] == 168);
    return 0;
}
