#include "core/tree/measure.h"

#include <math.h>

#include "core/graph/measure.h"

static double leak_of(const Sketch *clusters, size_t cluster) {
    const Graph *graph = &clusters->graph;
    double widest = 0;
    for (size_t entry = graph->offsets[cluster]; entry < graph->offsets[cluster + 1]; entry++)
        widest = graph->weights[entry] > widest ? graph->weights[entry] : widest;
    return sqrt(graph_degree(graph, cluster) * widest) / clusters->volumes[cluster];
}

static double variance_of(const Digest *digest) {
    return digest->scatter / digest->rows;
}

/* The silhouette of Rousseeuw (1987), with root mean squares for the mean distances. One more pair
 * of points is taken to be as far apart as the nearest cluster, so that a tiny one is no marvel. */
static double separation_of(const Sketch *clusters, size_t cluster) {
    const Matrix *centers = &clusters->centers;
    const Digest *own = &clusters->digests[cluster];
    double between = INFINITY;
    for (size_t other = 0; other < centers->rows; other++) {
        double squared = variance_of(&clusters->digests[other]) +
                         squared_distance(matrix_row(centers, cluster), matrix_row(centers, other),
                                          centers->cols);
        between = other != cluster && squared < between ? squared : between;
    }
    between += variance_of(own);
    double pairs = own->points * (own->points - 1) / 2;
    double within = (own->points * own->points * variance_of(own) + between) / (pairs + 1);
    if (!(between > 0) || !isfinite(between))
        return 0;
    return within < between ? 1 - sqrt(within / between) : sqrt(between / within) - 1;
}

static double explained_share(const Sketch *clusters, double rows) {
    const Matrix *centers = &clusters->centers;
    double within = 0, between = 0;
    for (size_t cluster = 0; cluster < centers->rows; cluster++)
        within += clusters->digests[cluster].scatter;
    for (size_t col = 0; col < centers->cols; col++) {
        double mean = 0;
        for (size_t cluster = 0; cluster < centers->rows; cluster++)
            mean += clusters->digests[cluster].rows / rows * matrix_row(centers, cluster)[col];
        for (size_t cluster = 0; cluster < centers->rows; cluster++) {
            double offset = matrix_row(centers, cluster)[col] - mean;
            between += clusters->digests[cluster].rows * offset * offset;
        }
    }
    return within > 0 ? between / (between + within) : 1;
}

bool proposal_measure(Proposal *proposal, const Sketch *sketch, Task *task) {
    Sketch clusters;
    bool ok = sketch_contract(sketch, proposal->labels, proposal->clusters, &clusters, task);
    double rows = 0, points = 0, volume = 0;
    for (size_t i = 0; ok && i < proposal->clusters; i++) {
        rows += clusters.digests[i].rows;
        points += clusters.digests[i].points;
        volume += clusters.volumes[i];
    }
    for (size_t i = 0; ok && i < proposal->clusters; i++) {
        ClusterMeasure *measure = &proposal->measures[i];
        measure->share = clusters.digests[i].rows / rows;
        measure->points = clusters.digests[i].points;
        measure->density = clusters.volumes[i] / measure->points * points / volume;
        measure->flatness = clusters.digests[i].flatness;
        measure->leak = leak_of(&clusters, i);
        measure->separation = sketch->centers.cols ? separation_of(&clusters, i) : 0;
    }
    if (ok) {
        proposal->explained = explained_share(&clusters, rows);
        proposal->belief = proposal_believe(proposal, false);
    }
    sketch_free(&clusters);
    return ok;
}
