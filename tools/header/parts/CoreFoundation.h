#ifndef VIMAGE_COREFOUNDATION_H
#define VIMAGE_COREFOUNDATION_H

#include "../AvailabilityMacros.h"
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#if __STDC_HOSTED__
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#endif

#if defined(_WIN32) && !defined(VIMAGE_STATIC)
#define VIMAGE_VARIABLE extern __declspec(dllimport)
#else
#define VIMAGE_VARIABLE extern
#endif

/* As on a Mac, these enums have a fixed type in C++, so their values combine inside braces without narrowing. */
#if defined(__cplusplus) && (__cplusplus >= 201103L || defined(_MSC_VER))
#define VIMAGE_FIXED_TYPE(type) : type
#else
#define VIMAGE_FIXED_TYPE(type)
#endif

/* A program that defines CGFloat itself, with CGFLOAT_DEFINED, must make it a double. */
#ifndef CGFLOAT_DEFINED
typedef double CGFloat;
#define CGFLOAT_DEFINED 1
#define CGFLOAT_IS_DOUBLE 1
#endif

/* VIMAGE_ONLY_0_2_NAMES hides every name that version 0.2.0 lacked, for a program that defines some of them itself. */
#ifndef VIMAGE_ONLY_0_2_NAMES
#ifndef TRUE
#define TRUE 1
#endif
#ifndef FALSE
#define FALSE 0
#endif
/* A string that is never destroyed. The library knows the literal by its prefix, so a static may be initialised with it. */
#define CFSTR(text) ((CFStringRef)(const void *)("\001vStr" text ""))
#endif

@DECLARATIONS@

#if defined(_WIN32) && __STDC_HOSTED__
#undef CFDataCreateWithBytesNoCopy
#define CFDataCreateWithBytesNoCopy(allocator, bytes, length, deallocator) \
  ((void)(allocator), vimage_data_with_free(bytes, length, deallocator, free))
#endif

#endif
