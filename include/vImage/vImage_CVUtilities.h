/* One of the header names that Apple has. All declarations are in vImage.h. */
#include "vImage.h"
