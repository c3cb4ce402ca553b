#if defined(_WIN32) && __STDC_HOSTED__
#include <stdlib.h>

/* On Windows each C runtime has its own heap. Allocating here, in the caller's code, makes the
 * caller's free() the right one whichever runtime the DLL was built with. */
static inline vImage_Error vimage_buffer_init_with_malloc(vImage_Buffer *buf, vImagePixelCount height,
                                                          vImagePixelCount width, uint32_t pixelBits,
                                                          vImage_Flags flags) {
  vImage_Buffer made;
  vImage_Error answer;
  if (!buf || (flags & kvImageNoAllocate)) return vImageBuffer_Init(buf, height, width, pixelBits, flags);
  answer = vImageBuffer_Init(&made, height, width, pixelBits, flags | kvImageNoAllocate);
  if (answer < 0) return answer;
  made.data = malloc(made.height * made.rowBytes + 1);
  if (!made.data) return kvImageMemoryAllocationError;
  *buf = made;
  return kvImageNoError;
}
#define vImageBuffer_Init(buf, height, width, pixelBits, flags) \
  vimage_buffer_init_with_malloc(buf, height, width, pixelBits, flags)
#endif
