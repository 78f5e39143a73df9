/* Some weighted points, and whether a gap parts them from others. */
#pragma once

#include "core/base/matrix.h"
#include "core/graph/contract.h"

typedef struct {
    const Matrix *points;
    const double *masses; /* a point; NULL if each counts once */
} Cloud;

static inline double cloud_mass(Cloud cloud, size_t point) {
    return cloud.masses ? cloud.masses[point] : 1;
}

typedef struct {
    Cloud cloud;
    const uint32_t *members;
    size_t count;
    double mass;
    const double *center;
    double radius; /* the root of the mean squared distance from the centre */
} Group;

/* A cloud, dealt into groups. A zeroed one may be freed. */
typedef struct {
    Group *of;
    Members members; /* private */
    Matrix centers;  /* a group */
} Groups;

/* Each label lies below `count`. Free the groups also on failure. */
bool groups_create(Groups *groups, Cloud cloud, const int32_t *labels, size_t count, Error *error);
void groups_free(Groups *groups);

double group_distance(const Group *a, const Group *b);

/* The thinnest place on the line between two groups' centres. */
typedef struct {
    double density;  /* as a share of the lower of the peaks on its two sides; 1 if there is none */
    bool is_certain; /* chance would hardly make it */
} Valley;

Valley valley_between(const Group *a, const Group *b);
