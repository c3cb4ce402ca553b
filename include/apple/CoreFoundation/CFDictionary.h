/* One of the header names that Apple has. All declarations are in CoreFoundation.h. */
#include "CoreFoundation.h"
