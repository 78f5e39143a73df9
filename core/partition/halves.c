#include "core/partition/halves.h"

#include <math.h>
#include <string.h>

enum { ROUNDS = 3 };

typedef struct {
    const Sketch *sketch;
    const uint32_t *nodes;
    size_t count, cols;
    double *sides;
    double *origin, *axis; /* the first half's centre, and the step from it to the second's */
    double rows[2];
} Halves;

/* Returns the distance between the centres, or 0 if a half is empty. */
static double find_axis(Halves *halves) {
    double *sums[2] = {halves->origin, halves->axis}, squared = 0;
    memset(halves->origin, 0, 2 * halves->cols * sizeof *halves->origin);
    halves->rows[0] = halves->rows[1] = 0;
    for (size_t i = 0; i < halves->count; i++) {
        const double *center = matrix_row(&halves->sketch->centers, halves->nodes[i]);
        double rows = halves->sketch->digests[halves->nodes[i]].rows;
        bool side = halves->sides[i] > 0;
        halves->rows[side] += rows;
        for (size_t col = 0; col < halves->cols; col++)
            sums[side][col] += rows * center[col];
    }
    for (size_t col = 0; col < halves->cols && halves->rows[0] * halves->rows[1] > 0; col++) {
        halves->origin[col] /= halves->rows[0];
        halves->axis[col] = halves->axis[col] / halves->rows[1] - halves->origin[col];
        squared += halves->axis[col] * halves->axis[col];
    }
    return sqrt(squared);
}

/* Returns the halves' summed squares along the axis, and gives each node to the nearer centre. A
 * few points in many columns can always be parted, so one point's square across the axis is added.
 */
static double reassign(const Halves *halves, double distance) {
    double squares = 0, across = 0, points = 0;
    for (size_t i = 0; i < halves->count; i++) {
        const double *center = matrix_row(&halves->sketch->centers, halves->nodes[i]);
        const Digest *digest = &halves->sketch->digests[halves->nodes[i]];
        double along = 0, squared = 0;
        for (size_t col = 0; col < halves->cols; col++) {
            double offset = center[col] - halves->origin[col];
            along += offset * halves->axis[col];
            squared += offset * offset;
        }
        along /= distance;
        double offset = halves->sides[i] > 0 ? along - distance : along;
        squares += digest->rows * offset * offset + digest->scatter / (double)halves->cols;
        across += digest->rows * fmax(squared - along * along, 0);
        points += digest->points;
        halves->sides[i] = along - distance / 2;
    }
    return squares + across / fmax(points - 2, 1);
}

double halves_gap(const Sketch *sketch, const uint32_t *nodes, size_t count, double *sides,
                  double *scratch) {
    size_t cols = sketch->centers.cols;
    Halves halves = {sketch, nodes, count, cols, sides, scratch, scratch + cols, {0}};
    double gap = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        double distance = find_axis(&halves), rows = halves.rows[0] + halves.rows[1];
        if (!(distance > 0))
            break;
        double between = distance * distance * halves.rows[0] * halves.rows[1] / rows;
        gap = sqrt(between / fmax(reassign(&halves, distance), 1e-12 * between));
    }
    return gap;
}
