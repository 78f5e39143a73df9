#include "core/partition/fragments.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/graph/dimension.h"
#include "core/partition/split.h"

/* A fragment has under this share of the mean size of a cluster. */
static const double FRAGMENT_SHARE = 0.1;
/* Necks come in sets, so splitting at them may make this many times the clusters that are due. */
enum { ROOM = 3 };

typedef struct {
    const double *rows; /* a node */
    size_t due;         /* how many clusters there are to be */
    double *sizes;
    bool *whole; /* a cluster: whether it is no fragment */
} Census;

static size_t count_whole(const Census *census, const Cut *cut) {
    double total = 0;
    size_t count = 0;
    memset(census->sizes, 0, cut->clusters * sizeof *census->sizes);
    for (size_t node = 0; node < cut->nodes; node++) {
        census->sizes[cut->labels[node]] += census->rows[node];
        total += census->rows[node];
    }
    for (size_t i = 0; i < cut->clusters; i++)
        count += census->whole[i] =
            census->sizes[i] * (double)census->due >= FRAGMENT_SHARE * total;
    return count;
}

/* At necks first. Off a sheet, clusters often part without one, so then more freely for any that
 * are still missing. */
static bool split_copy(const Census *census, const Cut *cut, Network network, Choice choice,
                       Cut *finer, Task *task) {
    if (!cut_create(finer, cut->nodes, cut->clusters, &task->error))
        return false;
    memcpy(finer->labels, cut->labels, cut->nodes * sizeof *cut->labels);
    choice.most = ROOM * census->due;
    if (!cut_split(finer, network, choice, task))
        return false;
    size_t whole = count_whole(census, finer);
    if (whole >= census->due || flatness(choice.dimension) == 1)
        return true;
    choice.most = finer->clusters + census->due - whole;
    return cut_split_freely(finer, network, census->whole, choice, task);
}

bool cut_split_for_fragments(Cut *cut, Network network, const double *rows, Choice choice,
                             Task *task) {
    Census census = {.rows = rows, .due = cut->clusters};
    Cut finer = {0};
    size_t most = (ROOM + 1) * census.due;
    bool ok = NEW(census.sizes, most, &task->error) && NEW(census.whole, most, &task->error);
    size_t whole = ok ? count_whole(&census, cut) : census.due;
    if (whole < census.due) {
        ok = split_copy(&census, cut, network, choice, &finer, task);
        if (ok && count_whole(&census, &finer) > whole)
            cut_replace(cut, &finer);
    }
    cut_free(&finer);
    free(census.sizes);
    free(census.whole);
    return ok;
}
