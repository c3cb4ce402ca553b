#ifndef VIMAGE_CONVERTER_H
#define VIMAGE_CONVERTER_H

#include "../apple/CoreVideo/CoreVideo.h"
#include "vImage.h"

@DECLARATIONS@

#endif
