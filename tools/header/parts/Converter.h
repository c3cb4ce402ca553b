#ifndef VIMAGE_CONVERTER_H
#define VIMAGE_CONVERTER_H

#include "../apple/CoreVideo/CoreVideo.h"
#include "vImage.h"

@DECLARATIONS@

#if defined(_WIN32) && __STDC_HOSTED__
/* As for vImageBuffer_Init, memory that the caller frees, or hands over, is on the caller's heap. */
static inline vimage_heap vimage_callers_heap(void) {
  vimage_heap heap = {malloc, free};
  return heap;
}
static inline void vimage_free_pixels(void *userData, void *pixels) {
  (void)userData;
  free(pixels);
}
static inline CGImageRef vimage_create_image(const vImage_Buffer *buf, const vImage_CGImageFormat *format,
                                             void (*callback)(void *, void *), void *userData, vImage_Flags flags,
                                             vImage_Error *error) {
  return vImageCreateCGImageFromBuffer(buf, format, callback ? callback : vimage_free_pixels, userData, flags, error);
}
#define vImageCreateCGImageFromBuffer(...) vimage_create_image(__VA_ARGS__)
#define vImageBuffer_InitWithCGImage(...) vimage_init_with_image(__VA_ARGS__, vimage_callers_heap())
#define vImageBuffer_InitWithCVPixelBuffer(...) vimage_init_with_pixel_buffer(__VA_ARGS__, vimage_callers_heap())
#endif

#endif
