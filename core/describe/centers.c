#include "core/describe/centers.h"

#include <math.h>

static const double DEGREE = M_PI / 180;

static bool find_kind(const Dataset *values, FeatureKind kind, size_t *col) {
    for (*col = 0; *col < values->cols; ++*col)
        if (dataset_kind(values, *col) == kind)
            return true;
    return false;
}

bool find_globe_columns(const Dataset *values, size_t *latitude, size_t *longitude) {
    return find_kind(values, FEATURE_LATITUDE, latitude) &&
           find_kind(values, FEATURE_LONGITUDE, longitude);
}

/* A row of `sums` is a leaf's unit vectors added up, and their weight. */
static void add_directions(const Clustering *clustering, const Dataset *values, Matrix *sums) {
    size_t north = 0, east = 0;
    find_globe_columns(values, &north, &east);
    for (size_t row = 0; row < clustering->rows; row++) {
        double latitude = DEGREE * dataset_cell(values, row, north);
        double longitude = DEGREE * dataset_cell(values, row, east);
        int32_t leaf = leaf_of_row(clustering, row);
        if (leaf == LABEL_NOISE || isnan(latitude + longitude))
            continue;
        double *sum = matrix_row(sums, (size_t)leaf), weight = weight_of_row(values, row);
        sum[0] += weight * cos(latitude) * cos(longitude);
        sum[1] += weight * cos(latitude) * sin(longitude);
        sum[2] += weight * sin(latitude);
        sum[3] += weight;
    }
}

bool globe_centers(const Clustering *clustering, const Dataset *values, GlobeCenter *centers,
                   Error *error) {
    Matrix sums;
    if (!matrix_create(&sums, branch_count(clustering), 4, error))
        return false;
    add_directions(clustering, values, &sums);
    for (size_t branch = sums.rows; branch-- > 0;) {
        const double *sum = matrix_row(&sums, branch);
        int32_t parent = branch_parent(clustering, branch);
        for (size_t i = 0; parent != NO_BRANCH && i < sums.cols; i++)
            matrix_row(&sums, (size_t)parent)[i] += sum[i];
        double level = hypot(sum[0], sum[1]), length = hypot(level, sum[2]) / sum[3];
        centers[branch] =
            (GlobeCenter){atan2(sum[2], level) / DEGREE, atan2(sum[1], sum[0]) / DEGREE,
                          sqrt(2 * fabs(1 - length)) / DEGREE};
    }
    matrix_free(&sums);
    return true;
}

static void offer_hub(Hubs *hubs, size_t places, int64_t row, double degree) {
    if (degree > hubs->degrees[0] && places > 1)
        *hubs = (Hubs){{row, hubs->rows[0]}, {degree, hubs->degrees[0]}};
    else if (degree > hubs->degrees[places - 1]) {
        hubs->rows[places - 1] = row;
        hubs->degrees[places - 1] = degree;
    }
}

void graph_hubs(const Clustering *clustering, Hubs *hubs) {
    const Graph *graph = &clustering->graph;
    for (size_t branch = 0; branch < branch_count(clustering); branch++)
        hubs[branch] = (Hubs){{NO_HUB, NO_HUB}, {-1, -1}};
    for (size_t row = 0; row < clustering->rows; row++) {
        uint32_t node = clustering->node_of_row[row];
        int32_t leaf = leaf_of_row(clustering, row);
        if (leaf == LABEL_NOISE || node >= graph->nodes)
            continue;
        double degree = 0;
        for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++)
            degree += graph->weights[entry];
        offer_hub(&hubs[leaf], 1, (int64_t)row, degree);
    }
    for (size_t branch = branch_count(clustering); branch-- > 0;)
        if (branch_parent(clustering, branch) != NO_BRANCH)
            offer_hub(&hubs[branch_parent(clustering, branch)], 2, hubs[branch].rows[0],
                      hubs[branch].degrees[0]);
}
