#include "core/partition/choose.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/graph/dimension.h"
#include "core/partition/blob.h"
#include "core/partition/spectral.h"

/* Eigenvalues crowd as their number grows, so a late gap says more than an early one. */
static const double LATE_GAP_POWER = 0.4;
/* Added to both eigenvalues of a gap. On a sheet, where it is shared among the points, gaps then
 * count as ratios; among many dimensions they count as differences. */
static const Blend GAP_FLOOR = {.flat = 0.02, .solid = 0.3};
/* Among many dimensions a tiny, tight group makes the widest gap, so modularity counts there too.
 */
static const double MODULARITY_WEIGHT = 2;
/* The bluntness of the best cut through one blob, and one that such a cut hardly ever gets under.
 * They are lower on a sheet, where a cut can follow the gaps that chance leaves. */
static const Blend BLOB_BLUNTNESS = {.flat = 0.75, .solid = 1};
static const Blend SHARP = {.flat = 0.45, .solid = 0.8};
/* With more points than this a sheet's gaps even out, and each doubling blunts that cut. */
static const double SPARSE_SHEET = 10000, PER_DOUBLING = 0.045;
/* Past this many dimensions chance sharpens a cut through a blob less and less. */
static const double CHANCE_FADES = 25;
/* Keeps blunt candidates in order among themselves. */
static const double SCORE_SHARE_MIN = 0.01;

static double gap_score(const Eigenpairs *pairs, size_t clusters, Choice choice) {
    Blend floors = {GAP_FLOOR.flat / (double)choice.points, GAP_FLOOR.solid};
    double floor = blend(floors, choice.dimension);
    return pow((double)clusters, LATE_GAP_POWER) *
           log((pairs->values[clusters] + floor) / (pairs->values[clusters - 1] + floor));
}

/* The cut's mean conductance over that of a blob. Among many dimensions every piece of a blob
 * touches every other, so that C pieces lose 2 (C - 1) / C times what two halves do. */
static double bluntness(const Cut *cut, const Eigenpairs *pairs, Walk walk, double dimension) {
    double clusters = (double)cut->clusters;
    double blob = blob_conductance(walk, pairs->values[cut->clusters - 1]) *
                  blend((Blend){1, 2 * (clusters - 1) / clusters}, dimension);
    return blob > 0 ? cut_normalized(cut) / clusters / blob : 0;
}

static double cut_score(const Cut *cut, double gap, double blunt, double dimension) {
    double like_a_blob = blunt / blend(BLOB_BLUNTNESS, dimension);
    double balance = MODULARITY_WEIGHT * (1 - flatness(dimension)) * fmax(cut_modularity(cut), 0);
    return (gap + balance) * fmax(1 - like_a_blob * like_a_blob, SCORE_SHARE_MIN);
}

/* Along a line one chance gap is a whole cut, so there a cut must be sharper still. */
static double sharp_enough(Choice choice) {
    double dimension = choice.dimension,
           doublings = fmax(log2((double)choice.points / SPARSE_SHEET), 0);
    Blend sharp = SHARP;
    sharp.flat = fmin(sharp.flat + PER_DOUBLING * doublings * fmin(dimension - 1, 1), sharp.solid);
    double margin = (1 - blend(sharp, dimension)) * fmin(CHANCE_FADES / dimension, 1);
    return (1 - margin) * fmin(dimension * dimension / 4, 1);
}

/* Puts an item in its place, if it is among the best. Ties go to the earlier one. */
static void rank(Ranking *ranking, Ranked item) {
    size_t room = sizeof ranking->items / sizeof *ranking->items, place = ranking->count;
    ranking->count = size_min(ranking->count + 1, room);
    for (; place > 0 && ranking->items[place - 1].score < item.score; place--)
        if (place < room)
            ranking->items[place] = ranking->items[place - 1];
    if (place < room)
        ranking->items[place] = item;
}

static void score_against_first(Ranking *ranking) {
    for (size_t i = ranking->count; i-- > 0;)
        ranking->items[i].score =
            ranking->items[0].score > 0 ? ranking->items[i].score / ranking->items[0].score : 1;
}

bool choose_cut(Network network, const Eigenpairs *pairs, Choice choice, Cut *cut, Ranking *ranking,
                Task *task) {
    Ranking gaps = {0};
    for (size_t clusters = 2; clusters < pairs->count && clusters <= choice.most; clusters++)
        rank(&gaps, (Ranked){clusters, gap_score(pairs, clusters, choice)});
    Walk walk = walk_measure(network);
    double sharpest = INFINITY;
    *ranking = (Ranking){0};
    bool ok = true;
    for (size_t i = 0; ok && i < gaps.count; i++) {
        Cut tried = {0};
        ok = spectral_cut(network, pairs, gaps.items[i].clusters, &tried, task);
        if (ok) {
            double blunt = bluntness(&tried, pairs, walk, choice.dimension);
            double score = cut_score(&tried, gaps.items[i].score, blunt, choice.dimension);
            sharpest = fmin(sharpest, blunt);
            rank(ranking, (Ranked){tried.clusters, score});
            if (ranking->items[0].clusters == tried.clusters)
                cut_replace(cut, &tried);
        }
        cut_free(&tried);
    }
    score_against_first(ranking);
    if (!ok || sharpest <= sharp_enough(choice))
        return ok;
    for (size_t i = 0; i < ranking->count; i++)
        ranking->items[i].score *= sharp_enough(choice) / sharpest;
    rank(ranking, (Ranked){1, 1});
    cut_free(cut);
    return spectral_cut(network, pairs, 1, cut, task);
}
