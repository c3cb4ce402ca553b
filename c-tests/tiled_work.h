/* A call that is large enough to be tiled, and checks its own result. */
#ifndef TILED_WORK_H
#define TILED_WORK_H

#include "check.h"

typedef vImage_Error (*GammaCall)(const vImage_Buffer *, const vImage_Buffer *, const float *, float, const float *,
                                  float, vImage_Flags);

enum { TILED_WIDTH = 1000, TILED_HEIGHT = 700 };

static inline void cube_root(GammaCall gamma, const vImage_Buffer *image, vImage_Flags flags) {
    const float exponential[3] = {1, 0, 0}, linear[2] = {1, 0};
    for (size_t y = 0; y < image->height; y++)
        for (size_t x = 0; x < image->width; x++) ((float *)((char *)image->data + y * image->rowBytes))[x] = 27;
    CHECK_OK(gamma(image, image, exponential, 1.0f / 3, linear, 0, flags));
    for (size_t y = 0; y < image->height; y++)
        for (size_t x = 0; x < image->width; x++)
            CHECK_NEAR(((float *)((char *)image->data + y * image->rowBytes))[x], 3, 1e-5);
}

static inline void tiled_work(GammaCall gamma, vImage_Flags flags) {
    size_t bytes = sizeof(float) * TILED_WIDTH * TILED_HEIGHT;
    vImage_Buffer image = packed(malloc(bytes), bytes, TILED_WIDTH, TILED_HEIGHT);
    CHECK(image.data);
    cube_root(gamma, &image, flags);
    free(image.data);
}

#ifdef __linux__
#include <dirent.h>
#include <sys/wait.h>
#include <unistd.h>

static inline int thread_count(void) {
    int count = 0;
    DIR *tasks = opendir("/proc/self/task");
    CHECK(tasks);
    for (struct dirent *entry; (entry = readdir(tasks));) count += entry->d_name[0] != '.';
    closedir(tasks);
    return count;
}

/* A call is tiled only if its first band is slow enough, so it may take several to start the pool. */
static inline void work_until_threads(GammaCall gamma, int threads) {
    int tries = 0;
    do tiled_work(gamma, kvImageNoFlags);
    while (++tries < 100 && thread_count() < threads);
    CHECK(thread_count() >= threads);
}

static inline void in_child(void (*work)(void)) {
    int status;
    pid_t child = fork();
    if (child == 0) work(), _exit(0);
    CHECK(waitpid(child, &status, 0) == child && status == 0);
}
#endif

#endif
