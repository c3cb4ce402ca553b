/* Code for a Mac tests these before it uses the types. */
#define VIMAGE_AFFINETRANSFORM_DOUBLE_IS_AVAILABLE 1
#define VIMAGE_CGAFFINETRANSFORM_IS_AVAILABLE 1

/* Another name for the enum of turns, with or without the keyword. */
#define vimage_clockwise_turn vimage_anticlockwise_turn

/* The bits of a dither that hold the shape of its noise. The value is too large for an enumerator in C. */
#ifndef VIMAGE_SWIFT_TYPES
#define kvImageConvert_OrderedNoiseShapeMask 0xF0000000u
#endif

/* Names for other channel orders. They are macros on a Mac too. */
#define vImageConvert_BGR888toBGRA8888 vImageConvert_RGB888toRGBA8888
#define vImageConvert_BGR888toRGBA8888 vImageConvert_RGB888toBGRA8888
#define vImageConvert_BGRA5551toBGRA8888 vImageConvert_RGBA5551toRGBA8888
#define vImageConvert_BGRA8888toBGRA5551 vImageConvert_RGBA8888toRGBA5551
#define vImageConvert_BGRA8888toBGRA5551_dithered vImageConvert_RGBA8888toRGBA5551_dithered
#define vImageConvert_BGRA8888toBGR888 vImageConvert_RGBA8888toRGB888
#define vImageConvert_BGRA8888toPlanar8 vImageConvert_ARGB8888toPlanar8
#define vImageConvert_BGRAFFFFtoPlanarF vImageConvert_ARGBFFFFtoPlanarF
#define vImageConvert_BGRFFFtoBGRAFFFF vImageConvert_RGBFFFtoRGBAFFFF
#define vImageConvert_BGRFFFtoRGBAFFFF vImageConvert_RGBFFFtoBGRAFFFF
#define vImageConvert_Planar8ToRGBX8888 vImageConvert_Planar8ToBGRX8888
#define vImageConvert_Planar8ToRGBXFFFF vImageConvert_Planar8ToBGRXFFFF
#define vImageConvert_PlanarFToRGBX8888 vImageConvert_PlanarFToBGRX8888
#define vImageConvert_PlanarFToRGBXFFFF vImageConvert_PlanarFToBGRXFFFF
#define vImageConvert_PlanarFtoBGRAFFFF vImageConvert_PlanarFtoARGBFFFF
#define vImageConvert_PlanarFtoRGBAFFFF vImageConvert_PlanarFtoARGBFFFF
#define vImageConvert_RGBA8888toBGR888 vImageConvert_BGRA8888toRGB888
#define vImageConvert_RGBA8888toPlanar8 vImageConvert_ARGB8888toPlanar8
#define vImageConvert_RGBAFFFFtoPlanarF vImageConvert_ARGBFFFFtoPlanarF
#define vImageConvert_RGBX8888ToPlanar8 vImageConvert_BGRX8888ToPlanar8
#define vImageConvert_RGBXFFFFToPlanarF vImageConvert_BGRXFFFFToPlanarF
#define vImageFlatten_BGRA8888ToBGR888 vImageFlatten_RGBA8888ToRGB888
#define vImageFlatten_BGRAFFFFToBGRFFF vImageFlatten_RGBAFFFFToRGBFFF
#define vImageFlatten_RGBA8888ToBGR888 vImageFlatten_BGRA8888ToRGB888
#define vImageFlatten_RGBAFFFFToBGRFFF vImageFlatten_BGRAFFFFToRGBFFF
#define vImageClipToAlpha_BGRA8888 vImageClipToAlpha_RGBA8888
#define vImageClipToAlpha_BGRAFFFF vImageClipToAlpha_RGBAFFFF
#define vImagePremultipliedAlphaBlend_RGBA8888 vImagePremultipliedAlphaBlend_BGRA8888
#define vImagePremultipliedAlphaBlend_RGBAFFFF vImagePremultipliedAlphaBlend_BGRAFFFF
#define vImagePremultiplyData_BGRA16F vImagePremultiplyData_RGBA16F
#define vImagePremultiplyData_BGRA16U vImagePremultiplyData_RGBA16U
#define vImagePremultiplyData_BGRA8888 vImagePremultiplyData_RGBA8888
#define vImagePremultiplyData_BGRAFFFF vImagePremultiplyData_RGBAFFFF
#define vImageUnpremultiplyData_BGRA16F vImageUnpremultiplyData_RGBA16F
#define vImageUnpremultiplyData_BGRA16U vImageUnpremultiplyData_RGBA16U
#define vImageUnpremultiplyData_BGRA8888 vImageUnpremultiplyData_RGBA8888
#define vImageUnpremultiplyData_BGRAFFFF vImageUnpremultiplyData_RGBAFFFF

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

/* Programs may have their own CGFloat or Boolean, so these come only with the package vimage-apple. */
#ifdef VIMAGE_COREGRAPHICS
#include "Converter.h"
#endif
