#ifndef VIMAGE_COREGRAPHICS_H
#define VIMAGE_COREGRAPHICS_H

#include "../CoreFoundation/CoreFoundation.h"

@DECLARATIONS@

static inline CGSize CGSizeMake(CGFloat width, CGFloat height) {
  CGSize size = {width, height};
  return size;
}

#endif
