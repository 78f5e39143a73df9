#include "core/describe/repulsion.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/select.h"
#include "core/base/vectorized.h"

enum { BLOCK = 16 };

/* A block is far once its centre is further away than this many of its own diagonals, squared. */
static const float FAR_SQUARED = 0.5F;

struct Block {
    float x[BLOCK], y[BLOCK]; /* the last place is repeated to fill them */
    size_t count;
    Place low, high, center;
    float reach; /* the squared distance from which it is far */
    double sum;  /* of q, for its places */
};

typedef struct {
    float x[BLOCK], y[BLOCK], q[BLOCK];
} Sums;

static size_t block_count(size_t places) {
    return (places + BLOCK - 1) / BLOCK;
}

static size_t place_of(double key) {
    return (uint64_t)key % REPULSION_PLACES_MAX;
}

bool repulsion_create(Repulsion *repulsion, size_t count, Error *error) {
    *repulsion = (Repulsion){.count = count};
    if (!NEW(repulsion->keys, count, error) || !NEW(repulsion->blocks, block_count(count), error))
        return false;
    for (size_t i = 0; i < count; i++)
        repulsion->keys[i] = (double)i;
    return true;
}

void repulsion_free(Repulsion *repulsion) {
    free(repulsion->keys);
    free(repulsion->blocks);
    *repulsion = (Repulsion){0};
}

static void widen(Place *low, Place *high, Place place) {
    *low = (Place){place.x < low->x ? place.x : low->x, place.y < low->y ? place.y : low->y};
    *high = (Place){place.x > high->x ? place.x : high->x, place.y > high->y ? place.y : high->y};
}

/* A key holds a place's number in its low digits and its coordinate above them, so that selecting
 * among keys moves the numbers along. */
static void halve(double *keys, size_t count, const Place *places) { // NOLINT(misc-no-recursion)
    if (count <= BLOCK)
        return;
    Place low = places[place_of(keys[0])], high = low;
    for (size_t i = 0; i < count; i++)
        widen(&low, &high, places[place_of(keys[i])]);
    bool wide = high.x - low.x > high.y - low.y;
    double scale = 1e9 / fmax(fmaxf(high.x - low.x, high.y - low.y), 1e-30);
    for (size_t i = 0; i < count; i++) {
        size_t place = place_of(keys[i]);
        float offset = wide ? places[place].x - low.x : places[place].y - low.y;
        keys[i] = (double)((uint64_t)(offset * scale) * REPULSION_PLACES_MAX + place);
    }
    size_t half = block_count(count) / 2 * BLOCK;
    select_rank(keys, count, half);
    halve(keys, half, places);
    halve(keys + half, count - half, places);
}

void repulsion_regroup(Repulsion *repulsion, const Place *places) {
    halve(repulsion->keys, repulsion->count, places);
}

static void fill_block(Block *block, const double *keys, size_t count, const Place *places) {
    Place sum = {0};
    block->count = count;
    block->low = block->high = places[place_of(keys[0])];
    for (size_t i = 0; i < BLOCK; i++) {
        Place place = places[place_of(keys[size_min(i, count - 1)])];
        block->x[i] = place.x;
        block->y[i] = place.y;
        widen(&block->low, &block->high, place);
        sum = i < count ? (Place){sum.x + place.x, sum.y + place.y} : sum;
    }
    block->center = (Place){sum.x / (float)count, sum.y / (float)count};
    block->reach = FAR_SQUARED * place_gap_squared(block->low, block->high);
}

__attribute__((always_inline)) static inline void push(const Block *block, Place from, float mass,
                                                       Sums *sums) {
#pragma omp simd
    for (size_t i = 0; i < BLOCK; i++) {
        float x = block->x[i] - from.x, y = block->y[i] - from.y, q = 1 / (1 + x * x + y * y);
        sums->q[i] += mass * q;
        sums->x[i] += mass * q * q * x;
        sums->y[i] += mass * q * q * y;
    }
}

static inline float clamp(float value, float low, float high) {
    value = value < low ? low : value;
    return value > high ? high : value;
}

VECTORIZED static Sums push_block(const Block *block, const Block *blocks, size_t count) {
    Sums sums = {0};
    for (const Block *other = blocks; other < blocks + count; other++) {
        Place nearest = {clamp(other->center.x, block->low.x, block->high.x),
                         clamp(other->center.y, block->low.y, block->high.y)};
        if (other != block && place_gap_squared(nearest, other->center) > other->reach)
            push(block, other->center, (float)(int)other->count, &sums);
        else
            for (size_t i = 0; i < other->count; i++)
                push(block, (Place){other->x[i], other->y[i]}, 1, &sums);
    }
    return sums;
}

double repulsion_sum(Repulsion *repulsion, const Place *places, Place *forces, const Task *task) {
    size_t count = block_count(repulsion->count);
    Block *blocks = repulsion->blocks;
    for (size_t i = 0; i < count; i++)
        fill_block(&blocks[i], repulsion->keys + i * BLOCK,
                   size_min(BLOCK, repulsion->count - i * BLOCK), places);
#pragma omp parallel for schedule(dynamic, 8) num_threads(task_threads(task, count *count * 4))
    for (size_t i = 0; i < count; i++) {
        Sums sums = push_block(&blocks[i], blocks, count);
        blocks[i].sum = 0;
        for (size_t j = 0; j < blocks[i].count; j++) {
            forces[place_of(repulsion->keys[i * BLOCK + j])] = (Place){sums.x[j], sums.y[j]};
            blocks[i].sum += sums.q[j] - 1; /* less its own */
        }
    }
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += blocks[i].sum;
    return sum;
}
