/* One of the header names that Apple has. All declarations are in CoreGraphics.h. */
#include "CoreGraphics.h"
