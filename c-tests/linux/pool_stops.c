/* The helpers end after the last thread that used them. Under valgrind, this shows what they leave behind. */
#define _GNU_SOURCE
#include "../tiled_work.h"
#include <pthread.h>
#include <unistd.h>

static int alone;

static void *work(void *unused) {
    work_until_threads(vImagePiecewiseGamma_PlanarF, alone + 3);
    return unused;
}

int main(void) {
    CHECK(!setenv("VIMAGE_THREADS", "3", 1));
    /* An emulator may have threads of its own. */
    alone = thread_count();
    for (int round = 0; round < 3; round++) {
        pthread_t caller;
        CHECK(!pthread_create(&caller, NULL, work, NULL) && !pthread_join(caller, NULL));
        for (int waits = 0; waits < 6000 && thread_count() > alone; waits++) usleep(10000);
        CHECK(thread_count() == alone);
    }
    return 0;
}
