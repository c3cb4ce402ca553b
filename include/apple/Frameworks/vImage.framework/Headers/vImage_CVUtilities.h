/* A path that Apple's frameworks have. */
#include "../../../../Accelerate/Accelerate.h"
