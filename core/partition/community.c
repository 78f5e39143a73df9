#include "core/partition/community.h"

#include <math.h>

#include "core/partition/louvain.h"
#include "core/partition/merge.h"
#include "core/partition/moves.h"
#include "core/partition/spectral.h"

/* In fewer dimensions modularity chops any long cluster into even pieces. */
static const double DIMENSION_MIN = 6;
/* Communities that leak this many times as much as the clusters are pieces of them. */
static const double LEAKY = 1.6;
static const double RESOLUTION_STEP = 1.25;

/* Raises the resolution until there are `least` communities, and merges those beyond `most`. */
static bool find_communities(Network network, size_t least, size_t most, Cut *found, Task *task) {
    bool ok = louvain_cut(network, 1, found, task);
    while (ok && found->clusters < least) {
        double step = fmax((double)least / (double)found->clusters, RESOLUTION_STEP);
        double resolution = step * found->resolution;
        cut_free(found);
        ok = louvain_cut(network, resolution, found, task);
    }
    if (!ok || found->clusters <= most)
        return ok;
    return cut_merge(found, network, most, 0, task) && cut_improve(found, network, task);
}

bool cut_prefer_communities(Cut *cut, Network network, const Eigenpairs *pairs, Choice choice,
                            bool fixed, Task *task) {
    if (choice.dimension < DIMENSION_MIN || cut->clusters < 2 || spectral_backs(cut, pairs))
        return true;
    Cut found = {0};
    bool ok = find_communities(network, fixed ? choice.most : 1, choice.most, &found, task);
    if (ok && cut_modularity(&found) > fmax(cut_modularity(cut), 0) &&
        cut_mean_conductance(&found) < LEAKY * cut_mean_conductance(cut))
        cut_replace(cut, &found);
    cut_free(&found);
    return ok;
}
