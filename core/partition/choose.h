/* Chooses the number of clusters. The widest gaps between eigenvalues name a few candidates, and
 * each is cut and judged by how much sharper its boundaries are than those through one blob. */
#pragma once

#include "core/eigen/eigen.h"
#include "core/partition/cut.h"

typedef struct {
    size_t points;    /* that the graph stands for */
    size_t most;      /* clusters */
    double dimension; /* intrinsic */
} Choice;

enum { RANKED_MAX = 6 };

typedef struct {
    size_t clusters;
    double score;
} Ranked;

/* Numbers of clusters, best first. */
typedef struct {
    Ranked items[RANKED_MAX];
    size_t count;
} Ranking;

/* Ranks the candidates, the first with a score of 1, and gives the measured cut for the first. That
 * is one cluster if no candidate is sharp. */
bool choose_cut(Network network, const Eigenpairs *pairs, Choice choice, Cut *cut, Ranking *ranking,
                Task *task);
