/* Sixteen threads work at once on neighbouring tiles of one image, and get what one thread gets. */
#define _GNU_SOURCE
#include "../check.h"
#include <pthread.h>

/* Odd sizes put neighbours in the same vectors and cache lines. */
enum { SIDE = 4, TILE_WIDTH = 301, TILE_HEIGHT = 199, ROW_BYTES = SIDE * TILE_WIDTH * 4, ROUNDS = 3 };
static uint8_t together[SIDE * TILE_HEIGHT][ROW_BYTES], alone[SIDE * TILE_HEIGHT][ROW_BYTES];
static pthread_barrier_t start;

static void edit(uint8_t (*image)[ROW_BYTES], size_t index, vImage_Flags flags) {
    vImage_Buffer tile = {&image[index / SIDE * TILE_HEIGHT][index % SIDE * TILE_WIDTH * 4], TILE_HEIGHT, TILE_WIDTH, ROW_BYTES};
    vImage_Buffer samples = {tile.data, TILE_HEIGHT, TILE_WIDTH * 4, ROW_BYTES}, half = {tile.data, 99, 150, ROW_BYTES};
    const float exponential[3] = {1, 0, 0}, linear[2] = {1, 0};
    const uint8_t order[4] = {1, 2, 3, 0};
    for (int round = 0; round < ROUNDS; round++) {
        CHECK_OK(vImagePiecewiseGamma_Planar8(&samples, &samples, exponential, 0.5f + index / 16.0f, linear, 0, flags));
        CHECK_OK(vImagePermuteChannels_ARGB8888(&tile, &tile, order, flags));
        CHECK_OK(vImagePremultiplyData_ARGB8888(&tile, &tile, flags));
        CHECK_OK(vImageTentConvolve_ARGB8888(&tile, &tile, NULL, 0, 0, 3, 5, NULL, flags | kvImageEdgeExtend));
        CHECK_OK(vImageMax_ARGB8888(&tile, &tile, NULL, 0, 0, 3, 3, flags));
        CHECK_OK(vImageEqualization_ARGB8888(&tile, &tile, flags));
        CHECK_OK(vImageHorizontalReflect_ARGB8888(&tile, &tile, flags));
        CHECK_OK(vImageScale_ARGB8888(&tile, &half, NULL, flags));
    }
}

static void *edit_together(void *index) {
    pthread_barrier_wait(&start);
    edit(together, (size_t)index, kvImageNoFlags);
    return NULL;
}

int main(void) {
    pthread_t threads[SIDE * SIDE];
    CHECK(!setenv("VIMAGE_THREADS", "4", 1) && !pthread_barrier_init(&start, NULL, SIDE * SIDE));
    for (size_t y = 0; y < SIDE * TILE_HEIGHT; y++)
        for (size_t x = 0; x < ROW_BYTES; x++) together[y][x] = alone[y][x] = (uint8_t)(x * x / 7 + y * 13);
    /* The threads go first, so that they also race to choose the level and start the pool. */
    for (size_t i = 0; i < SIDE * SIDE; i++) CHECK(!pthread_create(&threads[i], NULL, edit_together, (void *)i));
    for (size_t i = 0; i < SIDE * SIDE; i++) CHECK(!pthread_join(threads[i], NULL));
    for (size_t i = 0; i < SIDE * SIDE; i++) edit(alone, i, kvImageDoNotTile);
    CHECK_SAME(together, alone);
    return 0;
}
