#ifndef VIMAGE_COREGRAPHICS_H
#define VIMAGE_COREGRAPHICS_H

#include "../CoreFoundation/CoreFoundation.h"

@DECLARATIONS@

static inline CGSize CGSizeMake(CGFloat width, CGFloat height) {
  CGSize size = {width, height};
  return size;
}

#ifndef VIMAGE_ONLY_0_2_NAMES
static inline CGPoint CGPointMake(CGFloat x, CGFloat y) {
  CGPoint point = {x, y};
  return point;
}

static inline CGRect CGRectMake(CGFloat x, CGFloat y, CGFloat width, CGFloat height) {
  CGRect rect = {{x, y}, {width, height}};
  return rect;
}
#endif

#endif
