/* Threads start only when tiling pays, and leave signals to the host. */
#define _GNU_SOURCE
#include "../tiled_work.h"
#include <signal.h>
#include <unistd.h>

int main(void) {
    CHECK(!setenv("VIMAGE_THREADS", "3", 1));
    /* An emulator may have threads of its own. */
    int alone = thread_count();
    float few[16 * 16];
    vImage_Buffer small = packed(few, sizeof few, 16, 16);
    cube_root(vImagePiecewiseGamma_PlanarF, &small, kvImageNoFlags);
    tiled_work(vImagePiecewiseGamma_PlanarF, kvImageDoNotTile);
    CHECK(thread_count() == alone);

    work_until_threads(vImagePiecewiseGamma_PlanarF, alone + 2);
    CHECK(thread_count() == alone + 2);

    /* This signal would kill the process if a pool thread could receive it. */
    sigset_t user;
    int received;
    CHECK(!sigemptyset(&user) && !sigaddset(&user, SIGUSR1) && !sigprocmask(SIG_BLOCK, &user, NULL));
    CHECK(!kill(getpid(), SIGUSR1) && !sigwait(&user, &received) && received == SIGUSR1);
    return 0;
}
