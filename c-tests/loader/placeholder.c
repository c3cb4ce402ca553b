/* A library that lets a program link, and does nothing. */
#include <stddef.h>

ptrdiff_t vImagePiecewiseGamma_PlanarF(void) { return -21776; }
