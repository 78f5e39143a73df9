#include "core/partition/polish.h"

#include "core/base/axes.h"
#include "core/base/memory.h"
#include "core/graph/dimension.h"
#include "core/partition/mixture.h"

enum { ROUNDS_MAX = 16 };
/* Clusters with a mean conductance under this do not touch. */
static const double NO_OVERLAP = 1e-4;
/* The cut was fitted to chance gaps between the points, so even the true boundary cuts more: on
 * a dense sheet, about twice as much. */
static const Blend TOLERATED = {.flat = 2.5, .solid = 1.9};

static bool keeps_all_clusters(const Cut *cut) {
    for (size_t cluster = 0; cluster < cut->clusters; cluster++)
        if (cut->volumes[cluster] == 0)
            return false;
    return true;
}

/* The graph is asked after 1, 2, 4, ... rounds, and the last labels that it accepts stay. */
static bool redraw(Cut *cut, const Graph *graph, Mixture *mixture, double most, float **certainty,
                   Task *task) {
    bool ok = true, accepted = true;
    for (size_t done = 0; ok && accepted && done < ROUNDS_MAX; done += size_max(done, 1)) {
        Cut drawn = {0};
        float *probabilities = NULL;
        ok = cut_create(&drawn, cut->nodes, cut->clusters, &task->error) &&
             NEW(probabilities, cut->nodes, &task->error) &&
             mixture_fit(mixture, size_max(done, 1), task) &&
             mixture_assign(mixture, drawn.labels, probabilities, task) &&
             cut_measure(&drawn, (Network){graph, NULL}, task);
        accepted = ok && keeps_all_clusters(&drawn) && cut_normalized(&drawn) <= most;
        if (accepted) {
            cut_replace(cut, &drawn);
            free(*certainty);
            *certainty = probabilities;
        } else {
            cut_free(&drawn);
            free(probabilities);
        }
    }
    return ok;
}

bool cut_polish(Cut *cut, const Graph *graph, const Matrix *points, const uint32_t *copies,
                double dimension, float **certainty, Task *task) {
    if (cut_normalized(cut) < NO_OVERLAP * (double)cut->clusters)
        return true;
    Matrix projected = {0};
    size_t cols = size_min(MIXTURE_COLS_MAX, points->rows - 1);
    bool wide = points->cols > cols;
    bool ok = !wide || project_on_main_axes(points, cols, &projected, task);
    Mixture *mixture =
        ok ? mixture_create(wide ? &projected : points, copies, cut->labels, cut->clusters, task)
           : NULL;
    double most = blend(TOLERATED, dimension) * cut_normalized(cut);
    ok = mixture && redraw(cut, graph, mixture, most, certainty, task);
    mixture_free(mixture);
    matrix_free(&projected);
    return ok;
}
