#include "core/methods/latent.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/tuning.h"
#include "core/methods/latent_fit.h"
#include "core/partition/scores.h"
#include "core/space/tuning.h"

/* Every number of classes up to ALWAYS_TRIED is tried while the evidence rises, and more while the
 * score does. Either may pause for PATIENCE steps. */
enum { ALWAYS_TRIED = 8, PATIENCE = 2 };
/* The stability comes from so many fits, each without one row in LEFT_OUT. */
enum { RESAMPLES = 3, LEFT_OUT = 10 };
/* Classes are clear if their stability and the rows' mean certainty reach these. Columns that
 * repeat each other make the model sure of itself even on a continuum, so the second is strict. */
static const double STABLE = 0.9, CERTAIN = 0.99;

/* What is known of an offer beside its labels. */
typedef struct {
    double gain;    /* in evidence over one class */
    double price;   /* what one more class costs in evidence */
    double largest; /* the share of the rows in its largest class */
} Merit;

typedef struct {
    const Clustering *found;
    LatentTables tables;
    double baseline; /* the evidence for one class */
    Offers *offers;
    Merit merits[OFFERS_MAX];
    Task *task;
} Search;

static bool label_nodes(const Search *search, const LatentModel *model, Offer *offer) {
    const LatentTable *nodes = &search->tables.nodes;
    Task *task = search->task;
    if (!NEW(offer->labels, nodes->rows, &task->error) ||
        !NEW(offer->certainty, nodes->rows, &task->error))
        return false;
#pragma omp parallel for num_threads(task_threads(task, nodes->rows * nodes->cols))
    for (size_t node = 0; node < nodes->rows; node++)
        offer->labels[node] = latent_classify(model, nodes, node, &offer->certainty[node]);
    return task_check(task);
}

/* The share of the rows in the largest class, or 0 if a class is empty. */
static double largest_share(const Search *search, const Offer *offer) {
    const double *masses = search->found->masses;
    double sizes[LATENT_CLASSES_MAX] = {0}, total = 0, largest = 0;
    for (size_t node = 0; node < search->tables.nodes.rows; node++)
        sizes[offer->labels[node]] += masses ? masses[node] : 1;
    for (size_t k = 0; k < offer->clusters; k++) {
        if (sizes[k] == 0)
            return 0;
        total += sizes[k];
        largest = fmax(largest, sizes[k]);
    }
    return largest / total;
}

/* Where nothing is gained, fewer classes come first. */
static double score_of(const LatentModel *model, double gain, Goal goal) {
    double entropy = 0;
    for (size_t k = 0; k < model->classes; k++)
        entropy -= model->shares[k] * log(model->shares[k]);
    if (gain <= 0)
        return 1 / (double)model->classes;
    return 1 + gain / pow(entropy, goal == GOAL_SEGMENTS ? PARSIMONY_OF_SEGMENTS : PARSIMONY);
}

static void withdraw_last(Offers *offers) {
    Offer *offer = &offers->items[--offers->count];
    free(offer->labels);
    free(offer->certainty);
    *offer = (Offer){0};
}

static bool add_offer(Search *search, size_t classes) {
    const Options *used = &search->found->used;
    Offers *offers = search->offers;
    Merit *merit = &search->merits[offers->count];
    Offer *offer = &offers->items[offers->count++];
    *offer = (Offer){.clusters = classes};
    LatentModel model;
    bool ok = latent_fit(&search->tables, classes, used->seed, 0, &model, search->task) &&
              label_nodes(search, &model, offer);
    if (ok) {
        double evidence = latent_evidence(&model, &search->tables.sample);
        search->baseline = classes == 1 ? evidence : search->baseline;
        *merit =
            (Merit){evidence - search->baseline, (model.likelihood - evidence) / (double)classes,
                    largest_share(search, offer)};
        offer->score = score_of(&model, merit->gain, used->goal);
        if (merit->largest == 0 ||
            (classes == 1 && used->goal != GOAL_GROUPS && used->clusters != 1))
            withdraw_last(offers);
    }
    latent_free(&model);
    return ok;
}

static const Offer *best_offer(const Offers *offers, size_t clusters) {
    const Offer *best = NULL;
    for (const Offer *offer = offers->items; offer < offers->items + offers->count; offer++)
        if ((clusters == 0 || offer->clusters == clusters) && (!best || offer->score > best->score))
            best = offer;
    return best;
}

static size_t most_evident(const Search *search) {
    size_t best = 0;
    for (size_t i = 1; i < search->offers->count; i++)
        best = search->merits[i].gain > search->merits[best].gain ? i : best;
    return best;
}

static bool is_worth_trying(const Search *search, size_t classes) {
    if (classes <= 1 + PATIENCE || search->offers->count == 0)
        return classes <= 1 + PATIENCE;
    return classes <= search->offers->items[most_evident(search)].clusters + PATIENCE &&
           (classes <= ALWAYS_TRIED ||
            classes <= best_offer(search->offers, 0)->clusters + PATIENCE);
}

static bool try_classes(Search *search) {
    const Options *used = &search->found->used;
    size_t most = size_min(size_max(used->clusters, used->max_clusters), search->tables.nodes.rows);
    size_t classes = 1;
    for (; classes <= size_min(most, LATENT_CLASSES_MAX) && is_worth_trying(search, classes);
         classes++)
        if (!add_offer(search, classes))
            return false;
    return used->clusters < classes || add_offer(search, used->clusters);
}

/* The likelihood that one more class adds, in its prices. Chance gives about the least, and from
 * the most on it is plainly real. */
static double step_up(double gain_before, const Merit *after) {
    const double least = 0.3, most = 2;
    return fmin(fmax(1 + (after->gain - gain_before) / after->price, least), most);
}

static void reward_cliffs(Search *search) {
    Offer *items = search->offers->items;
    const Merit *merits = search->merits;
    for (size_t i = 0; i + 1 < search->offers->count; i++) {
        if (merits[i].gain <= 0 || items[i + 1].clusters != items[i].clusters + 1)
            continue;
        double next = step_up(merits[i].gain, &merits[i + 1]);
        if (i + 2 < search->offers->count && items[i + 2].clusters == items[i].clusters + 2)
            next = fmax(next, step_up(merits[i + 1].gain, &merits[i + 2]));
        items[i].score *= pow(step_up(i ? merits[i - 1].gain : 0, &merits[i]) / next, CLIFF_POWER);
    }
}

/* One class that holds most rows makes poor segments, if the evidence is for parting it. */
static void prefer_segments(Search *search) {
    Offer *items = search->offers->items;
    double best = 0, best_even = 0;
    for (size_t i = 0; i <= most_evident(search); i++) {
        best = fmax(best, items[i].score);
        best_even = search->merits[i].largest <= SEGMENT_SHARE ? fmax(best_even, items[i].score)
                                                               : best_even;
    }
    for (size_t i = 0; best > best_even && best_even > 1 && i < search->offers->count; i++)
        if (search->merits[i].largest > SEGMENT_SHARE)
            items[i].score *= pow(best_even / best, 2);
}

static bool label_sample(const Search *search, size_t classes, size_t draw, int32_t *labels,
                         double *certainty) {
    const LatentTable *sample = &search->tables.sample;
    LatentModel model;
    bool ok = latent_fit(&search->tables, classes, search->found->used.seed + draw,
                         draw ? LEFT_OUT : 0, &model, search->task);
    for (size_t row = 0; ok && row < sample->rows; row++) {
        float own;
        labels[row] = latent_classify(&model, sample, row, &own);
        *certainty += own / (double)sample->rows / (RESAMPLES + 1);
    }
    latent_free(&model);
    return ok;
}

static bool judge_structure(Search *search, const Offer *answer) {
    size_t rows = search->tables.sample.rows;
    Structure *structure = &search->offers->structure;
    int32_t *labels = NULL;
    double certainty = 0;
    bool ok = NEW(labels, 2 * rows, &search->task->error) &&
              label_sample(search, answer->clusters, 0, labels, &certainty);
    for (size_t draw = 1; ok && draw <= RESAMPLES; draw++) {
        Scores scores = {0};
        ok = label_sample(search, answer->clusters, draw, labels + rows, &certainty) &&
             scores_compute(labels, labels + rows, rows, &scores, search->task);
        structure->stability += fmax(scores.ari, 0) / RESAMPLES;
    }
    structure->verdict =
        search->merits[most_evident(search)].gain <= 0 ? VERDICT_NONE
        : answer->clusters > 1 && structure->stability >= STABLE && certainty >= CERTAIN
            ? VERDICT_CLEAR
            : VERDICT_WEAK;
    free(labels);
    return ok;
}

static bool propose(void *context, const Clustering *found, Offers *offers, Task *task) {
    const LatentRows *rows = context;
    size_t nodes = found->points.rows;
    if (found->used.clusters > LATENT_CLASSES_MAX)
        return true;
    Search search = {.found = found, .offers = offers, .task = task};
    uint32_t *row_of_node;
    bool ok = NEW_ZEROED(row_of_node, nodes, &task->error);
    for (size_t i = 0; ok && i < nodes; i++)
        row_of_node[found->node_of_row[rows->one_a_node[i]]] = rows->one_a_node[i];
    ok =
        ok &&
        latent_tables_create(&found->space, rows->data, row_of_node, nodes, &search.tables, task) &&
        try_classes(&search);
    if (ok)
        reward_cliffs(&search);
    if (ok && offers->count > 0 && found->used.goal != GOAL_GROUPS)
        prefer_segments(&search);
    const Offer *answer = best_offer(offers, found->used.clusters);
    ok = ok && (!answer || judge_structure(&search, answer));
    latent_tables_free(&search.tables);
    free(row_of_node);
    return ok;
}

Proposer latent_proposer(LatentRows *rows) {
    return (Proposer){propose, rows};
}
