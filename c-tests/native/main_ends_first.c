/* The pool ends after the threads that used it, and so never keeps a process alive. */
#define _GNU_SOURCE
#include "../tiled_work.h"
#include <pthread.h>
#include <signal.h>

static void *work(void *unused) {
    work_until_threads(vImagePiecewiseGamma_PlanarF, 4);
    return unused;
}

static void main_works(void) { work_until_threads(vImagePiecewiseGamma_PlanarF, 3); }

static void others_work_and_the_pool_restarts(void) {
    for (int round = 0; round < 3; round++) {
        pthread_t worker;
        CHECK(!pthread_create(&worker, NULL, work, NULL) && !pthread_join(worker, NULL));
        while (round > 0 && thread_count() > 1) usleep(1000);
    }
}

static void another_outlives_main(void) {
    pthread_t worker;
    main_works();
    CHECK(!pthread_create(&worker, NULL, work, NULL));
}

int main(void) {
    void (*const scenarios[])(void) = {main_works, others_work_and_the_pool_restarts, another_outlives_main};
    CHECK(!setenv("VIMAGE_THREADS", "3", 1));
    for (int index = 0, status = -1; index < 3; index++) {
        pid_t child = fork(), ended = 0;
        if (child == 0) scenarios[index](), pthread_exit(NULL);
        /* A child that is left with the pool's threads takes no signal that it can block. */
        for (int waits = 0; waits < 6000 && !(ended = waitpid(child, &status, WNOHANG)); waits++) usleep(10000);
        if (!ended) kill(child, SIGKILL);
        CHECK(ended == child && status == 0);
    }
    return 0;
}
