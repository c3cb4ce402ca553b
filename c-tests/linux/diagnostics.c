/* A failure prints one line when asked to, and nothing otherwise. */
#define _GNU_SOURCE
#include "../check.h"
#include <unistd.h>

static const char *printed_by_a_short_row(vImage_Flags flags) {
    static char text[512];
    const float exponential[3] = {1, 0, 0}, linear[2] = {1, 0};
    Pixel_8 pixels[8] = {0};
    vImage_Buffer good = {pixels, 2, 4, 4}, bad = {pixels, 2, 4, 3};
    int ends[2], saved = dup(2);
    CHECK(!pipe(ends) && dup2(ends[1], 2) == 2);
    vImage_Error error = vImagePiecewiseGamma_Planar8(&good, &bad, exponential, 2, linear, 0, flags);
    CHECK(dup2(saved, 2) == 2 && !close(ends[1]) && error == kvImageInvalidRowBytes);
    ssize_t length = read(ends[0], text, sizeof text - 1);
    CHECK(length >= 0);
    text[length] = 0;
    return text;
}

int main(void) {
    CHECK(!strcmp(printed_by_a_short_row(kvImageNoFlags), ""));
    CHECK(!strcmp(printed_by_a_short_row(kvImagePrintDiagnosticsToConsole),
                  "vImagePiecewiseGamma_Planar8: dest = 3: rowBytes must be 0 or at least the size of a row\n"));
    return 0;
}
