#include "core/model/group.h"

#include <math.h>

#include "core/base/memory.h"

/* The line is binned from half a length before one centre to half a length past the other. A
 * density is the mass in a window of a third of a length. */
enum { BINS_PER_LENGTH = 12, BINS = 2 * BINS_PER_LENGTH, WINDOW = 4, WINDOWS = BINS - WINDOW + 1 };
/* The windows that lie between the centres. */
enum { FIRST_INNER = BINS_PER_LENGTH / 2, LAST_INNER = FIRST_INNER + BINS_PER_LENGTH - WINDOW };
static const double STANDARD_ERRORS = 3;

static double squared_gap(const double *a, const double *b, size_t cols) {
    double sum = 0;
    for (size_t col = 0; col < cols; col++)
        sum += (a[col] - b[col]) * (a[col] - b[col]);
    return sum;
}

static void measure(Group *group, double *center) {
    const Matrix *points = group->cloud.points;
    double squares = 0;
    group->center = center;
    for (size_t i = 0; i < group->count; i++)
        group->mass += cloud_mass(group->cloud, group->members[i]);
    for (size_t i = 0; i < group->count && group->mass > 0; i++) {
        double share = cloud_mass(group->cloud, group->members[i]) / group->mass;
        for (size_t col = 0; col < points->cols; col++)
            center[col] += share * matrix_row(points, group->members[i])[col];
    }
    for (size_t i = 0; i < group->count; i++)
        squares += cloud_mass(group->cloud, group->members[i]) *
                   squared_gap(matrix_row(points, group->members[i]), center, points->cols);
    group->radius = group->mass > 0 ? sqrt(squares / group->mass) : 0;
}

bool groups_create(Groups *groups, Cloud cloud, const int32_t *labels, size_t count, Error *error) {
    *groups = (Groups){0};
    if (!NEW(groups->of, count, error) ||
        !matrix_create(&groups->centers, count, cloud.points->cols, error) ||
        !members_list((const uint32_t *)labels, cloud.points->rows, count, &groups->members, error))
        return false;
    const uint32_t *starts = groups->members.starts;
    for (size_t i = 0; i < count; i++) {
        groups->of[i] = (Group){.cloud = cloud,
                                .members = groups->members.nodes + starts[i],
                                .count = starts[i + 1] - starts[i]};
        measure(&groups->of[i], matrix_row(&groups->centers, i));
    }
    return true;
}

void groups_free(Groups *groups) {
    free(groups->of);
    members_free(&groups->members);
    matrix_free(&groups->centers);
    *groups = (Groups){0};
}

double group_distance(const Group *a, const Group *b) {
    return sqrt(squared_gap(a->center, b->center, a->cloud.points->cols));
}

/* How far a point lies along the line from its own group's centre, at 0, to the other's, at 1. The
 * point is left out of that centre, or any two groups in many dimensions would seem apart. */
static double place_on_line(const Group *own, const Group *other, uint32_t point) {
    const Matrix *points = own->cloud.points;
    double mass = cloud_mass(own->cloud, point), along = 0, length = 0;
    double pull = mass < own->mass ? mass / (own->mass - mass) : 0;
    for (size_t col = 0; col < points->cols; col++) {
        double offset = matrix_row(points, point)[col] - own->center[col];
        double step = other->center[col] - own->center[col] + pull * offset;
        along += (1 + pull) * offset * step;
        length += step * step;
    }
    return along / length;
}

/* The masses are scaled to count points, of which chance is judged. */
static void add_to_bins(const Group *own, const Group *other, bool is_first, double *bins) {
    double scale = (double)(own->count + other->count) / (own->mass + other->mass);
    for (size_t i = 0; i < own->count; i++) {
        double place = place_on_line(own, other, own->members[i]);
        double bin = ((is_first ? place : 1 - place) + 0.5) * BINS_PER_LENGTH;
        if (bin >= 0 && bin < BINS)
            bins[(size_t)bin] += scale * cloud_mass(own->cloud, own->members[i]);
    }
}

static double highest(const double *values, size_t first, size_t end) {
    double most = 0;
    for (size_t i = first; i < end; i++)
        most = fmax(most, values[i]);
    return most;
}

Valley valley_between(const Group *a, const Group *b) {
    Valley valley = {.density = 1};
    double bins[BINS] = {0}, windows[WINDOWS] = {0};
    if (!(a->mass > 0 && b->mass > 0))
        return valley;
    add_to_bins(a, b, true, bins);
    add_to_bins(b, a, false, bins);
    for (size_t window = 0; window < WINDOWS; window++)
        for (size_t i = 0; i < WINDOW; i++)
            windows[window] += bins[window + i];
    for (size_t at = FIRST_INNER; at <= LAST_INNER; at++) {
        double low = windows[at];
        double peak = fmin(highest(windows, 0, at), highest(windows, at + 1, WINDOWS));
        if (low < valley.density * peak)
            valley = (Valley){low / peak, peak - low > STANDARD_ERRORS * sqrt(peak + low)};
    }
    return valley;
}
