/* One of the header names that Apple has. All declarations are in CoreVideo.h. */
#include "CoreVideo.h"
