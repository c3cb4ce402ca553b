#ifndef VIMAGE_COREVIDEO_H
#define VIMAGE_COREVIDEO_H

#include "../CoreGraphics/CoreGraphics.h"

@DECLARATIONS@

#endif
