/* Links with no library. Exits with 77 unless one is preloaded. */
#include "../tiled_work.h"
#pragma weak vImagePiecewiseGamma_PlanarF

int main(void) {
    if (!vImagePiecewiseGamma_PlanarF) return 77;
    tiled_work(vImagePiecewiseGamma_PlanarF, kvImageNoFlags);
    return 0;
}
