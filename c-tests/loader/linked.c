#include "../tiled_work.h"

int main(void) {
    tiled_work(vImagePiecewiseGamma_PlanarF, kvImageNoFlags);
    return 0;
}
