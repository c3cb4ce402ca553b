/* The pool's size and CPUs do not come from the affinity of the thread that starts it. */
#define _GNU_SOURCE
#include "../tiled_work.h"
#include <pthread.h>
#include <sched.h>

static cpu_set_t all, one;

static void pin(const cpu_set_t *cpus) { CHECK(!sched_setaffinity(0, sizeof *cpus, cpus)); }

static int threads_on(const cpu_set_t *cpus) {
    int count = 0;
    DIR *tasks = opendir("/proc/self/task");
    CHECK(tasks);
    for (struct dirent *entry; (entry = readdir(tasks));) {
        cpu_set_t own, shared;
        if (entry->d_name[0] == '.' || sched_getaffinity(atoi(entry->d_name), sizeof own, &own)) continue;
        CPU_AND(&shared, &own, cpus);
        count += CPU_EQUAL(&shared, cpus);
    }
    closedir(tasks);
    return count;
}

static void *work_pinned(void *threads) {
    cpu_set_t after;
    pin(&one);
    work_until_threads(vImagePiecewiseGamma_PlanarF, *(int *)threads);
    CHECK(!sched_getaffinity(0, sizeof after, &after) && CPU_EQUAL(&after, &one));
    CHECK(threads_on(&all) == thread_count() - 1);
    return NULL;
}

static void beside_a_free_thread(void) {
    pthread_t pinned;
    int threads = 3;
    CHECK(!pthread_create(&pinned, NULL, work_pinned, &threads) && !pthread_join(pinned, NULL));
}

static void alone_with_helpers_asked_for(void) {
    int threads = 2;
    CHECK(!setenv("VIMAGE_THREADS", "2", 1));
    work_pinned(&threads);
}

/* A host on one CPU, as under taskset, gets no helpers until it has more. */
static void alone_and_then_freed(void) {
    pin(&one);
    for (int round = 0; round < 5; round++) tiled_work(vImagePiecewiseGamma_PlanarF, kvImageNoFlags);
    CHECK(thread_count() == 1);
    pin(&all);
    work_until_threads(vImagePiecewiseGamma_PlanarF, 2);
    CHECK(threads_on(&all) == thread_count());
}

/* Exits with 1 if this machine, or its quota, gives the pool no helper. */
static void probe_for_helpers(void) {
    for (int tries = 0; tries < 100 && thread_count() == 1; tries++) tiled_work(vImagePiecewiseGamma_PlanarF, kvImageNoFlags);
    _exit(thread_count() == 1);
}

int main(void) {
    int status;
    CHECK(!unsetenv("VIMAGE_THREADS") && !sched_getaffinity(0, sizeof all, &all));
    CPU_SET(sched_getcpu(), &one);
    if (fork() == 0) probe_for_helpers();
    CHECK(wait(&status) > 0 && WIFEXITED(status));
    if (WEXITSTATUS(status)) return fputs("pinned_caller: skipped, as there is one CPU\n", stderr) < 0;
    in_child(beside_a_free_thread);
    in_child(alone_with_helpers_asked_for);
    in_child(alone_and_then_freed);
    return 0;
}
