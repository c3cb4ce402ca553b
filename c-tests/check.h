/* The C tests' assertions. They stay on whatever NDEBUG says. */
#ifndef CHECK_H
#define CHECK_H

#include <Accelerate/Accelerate.h>

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition), exit(1)))
#define CHECK_OK(call) CHECK((call) == kvImageNoError)
#define CHECK_NEAR(value, expected, tolerance) CHECK(fabs((double)(value) - (expected)) <= (tolerance))
#define CHECK_SAME(array, expected) CHECK(sizeof(array) == sizeof(expected) && !memcmp(array, expected, sizeof(array)))

/* Packed rows of `bytes` in all. */
static inline vImage_Buffer packed(void *data, size_t bytes, size_t width, size_t height) {
    vImage_Buffer buffer = {data, height, width, bytes / height};
    return buffer;
}

/* An array as one row of pixels. */
#define ROW(array, channels) packed(array, sizeof(array), sizeof(array) / sizeof *(array) / (channels), 1)

#endif
