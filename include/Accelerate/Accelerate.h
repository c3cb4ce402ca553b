/* The vImage part of Accelerate. vDSP, BLAS and the rest are not provided. */
#ifndef VIMAGE_ACCELERATE_H
#define VIMAGE_ACCELERATE_H

/* Apple's header brings in the C library, and ported code relies on that. */
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/types.h>

#include "../vImage/vImage.h"

#endif
