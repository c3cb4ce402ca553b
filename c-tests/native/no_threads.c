/* When threads cannot be started, at all or after a few, the caller's thread does the work. */
#define _GNU_SOURCE
#include "../tiled_work.h"
#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

static int allowed, refused;

/* The library's calls come here. */
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
    int (*real)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
    *(void **)&real = dlsym(RTLD_NEXT, "pthread_create");
    if (allowed-- > 0) return real(thread, attributes, run, argument);
    refused++;
    return EAGAIN;
}

int main(void) {
    CHECK(!setenv("VIMAGE_THREADS", "4", 1));
    for (int threads = 0, status; threads < 3; threads++) {
        pid_t child = fork();
        if (child == 0) {
            allowed = threads;
            for (int tries = 0; tries < 100 && !refused; tries++) tiled_work(vImagePiecewiseGamma_PlanarF, kvImageNoFlags);
            tiled_work(vImagePiecewiseGamma_PlanarF, kvImageNoFlags);
            _exit(refused != 1);
        }
        CHECK(waitpid(child, &status, 0) == child && status == 0);
    }
    return 0;
}
