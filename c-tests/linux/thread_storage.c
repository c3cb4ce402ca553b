/* glibc takes the host's thread-local storage out of each new thread's stack. */
#define _GNU_SOURCE
#include "../tiled_work.h"

static __thread volatile char big[1 << 20];

int main(void) {
    big[sizeof big - 1] = 1;
    CHECK(!setenv("VIMAGE_THREADS", "3", 1));
    work_until_threads(vImagePiecewiseGamma_PlanarF, thread_count() + 2);
    for (int round = 0; round < 5; round++) tiled_work(vImagePiecewiseGamma_PlanarF, kvImageNoFlags);
    return 0;
}
