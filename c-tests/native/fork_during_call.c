/* A child of fork can do tiled work, whatever another thread of the parent was in the middle of. */
#define _GNU_SOURCE
#include "../tiled_work.h"
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

static int stopping;
static float pixels[TILED_HEIGHT][TILED_WIDTH];

static void *keep_calling(void *unused) {
    const float exponential[3] = {1, 0, 0}, linear[2] = {1, 0};
    vImage_Buffer image = packed(pixels, sizeof pixels, TILED_WIDTH, TILED_HEIGHT);
    while (!__atomic_load_n(&stopping, __ATOMIC_RELAXED))
        CHECK_OK(vImagePiecewiseGamma_PlanarF(&image, &image, exponential, 78.84f, linear, 0, kvImageNoFlags));
    return unused;
}

static void fork_and_wait(void (*child_work)(int), int argument) {
    int status;
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        child_work(argument);
        _exit(0);
    }
    CHECK(waitpid(child, &status, 0) == child && status == 0);
}

static void work(int rounds) {
    while (rounds--) tiled_work(vImagePiecewiseGamma_PlanarF, kvImageNoFlags);
}

/* The delay moves the fork through the first call, which starts the pool, and into later ones. */
static void fork_beside_a_caller(int microseconds) {
    pthread_t caller;
    CHECK(!pthread_create(&caller, NULL, keep_calling, NULL));
    usleep((useconds_t)microseconds);
    fork_and_wait(work, 1);
    fork_and_wait(work, 1);
    __atomic_store_n(&stopping, 1, __ATOMIC_RELAXED);
    CHECK(!pthread_join(caller, NULL));
    /* And beside a pool that is idle, which the parent can still use. */
    fork_and_wait(work, 1);
    work(1);
}

int main(void) {
    CHECK(!setenv("VIMAGE_THREADS", "4", 1));
    for (int step = 0; step < 30; step++) fork_and_wait(fork_beside_a_caller, step * step * 3);
    return 0;
}
