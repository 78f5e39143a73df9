#include "core/describe/rules.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/vectorized.h"

/* Each bound of a number may leave out this share of the branch. */
static const double TAIL = 0.125;

/* What words cost, in units of J: a bound, each step of its detail, and a second bound or level. */
static const double BOUND_COST = 0.01, DETAIL_COST = 0.015, PAIR_COST = 0.12;

/* A condition under the first is not made, and one under the second is kept in reserve. */
static const double SCORE_MIN = 0.1, SCORE_TELLING = 0.3;

/* Leaves that are ruled out stay rivals by this much, so that a branch which one condition settles
 * still gets a second that says something. */
static const double LINGERING = 0.03;

/* A third condition is said only while the rivals outweigh this share of the branch. */
static const double RIVALS_TOLERATED = 0.3;

/* Scores that differ by less are the same, but for rounding. */
static const double TIE = 1e-9;

typedef struct {
    const Clustering *clustering;
    Histograms histograms;
    const double *own; /* the branch's row of the histograms */
    double *rivals;    /* a row like it */
    double *standing;  /* a branch: how much of it is still a rival; 0 unless it is a leaf */
    bool *is_leaf;
} Contest;

/* The bins from `first` to `last` of a number, or those two of a category. */
typedef struct {
    size_t column, first, last;
    double score;
} Choice;

static double weight_in(const double *totals, size_t first, size_t last) {
    return totals[last + 1] - totals[first];
}

VECTORIZED static void add_scaled(const double *restrict weights, double factor, size_t count,
                                  double *restrict sums) {
    for (size_t i = 0; i < count; i++)
        sums[i] += factor * weights[i];
}

VECTORIZED static void scale_rest(const double *restrict all, const double *restrict own,
                                  double factor, size_t count, double *restrict rest) {
    for (size_t i = 0; i < count; i++)
        rest[i] = factor * (all[i] - own[i]);
}

static double weight_meeting(const Histograms *histograms, const double *row, Choice choice) {
    const double *totals = row + histograms->offsets[choice.column];
    if (!histograms->bins[choice.column].categorical || choice.first == choice.last)
        return weight_in(totals, choice.first, choice.last);
    return weight_in(totals, choice.first, choice.first) +
           weight_in(totals, choice.last, choice.last);
}

static double weight_present(const Histograms *histograms, const double *row, size_t column) {
    return weight_in(row + histograms->offsets[column], 0, histograms->bins[column].count);
}

/* The best bin at which to stop, coming from one end, with what leaving out the rest gains. */
static Choice choose_bound(const Contest *contest, size_t column, double present, bool upper) {
    const Histograms *histograms = &contest->histograms;
    const Bins *bins = &histograms->bins[column];
    const double *own = contest->own + histograms->offsets[column];
    const double *rivals = contest->rivals + histograms->offsets[column];
    double sign = upper ? -1 : 1, per_own = sign / present, per_rival = sign / contest->rivals[0];
    size_t end = upper ? bins->count : 0;
    Choice best = {column, end - upper, end - upper, 0};
    for (size_t left_out = 1; left_out < bins->count; left_out++) {
        size_t edge = upper ? end - left_out : left_out;
        if (sign * (own[edge] - own[end]) > TAIL * present)
            break;
        double score = (rivals[edge] - rivals[end]) * per_rival - (own[edge] - own[end]) * per_own -
                       BOUND_COST - DETAIL_COST * bins->items[edge].detail;
        if (score > best.score + TIE)
            best = (Choice){column, edge - upper, edge - upper, score};
    }
    return best;
}

static Choice choose_interval(const Contest *contest, size_t column, double present) {
    Choice low = choose_bound(contest, column, present, false);
    Choice high = choose_bound(contest, column, present, true);
    if (fmin(low.score, high.score) > PAIR_COST)
        return (Choice){column, low.first, high.last, low.score + high.score - PAIR_COST};
    if (low.score > high.score)
        return (Choice){column, low.first, contest->histograms.bins[column].count - 1, low.score};
    return (Choice){column, 0, high.last, high.score};
}

static double score_levels(const Contest *contest, Choice choice) {
    const Histograms *histograms = &contest->histograms;
    double share = weight_meeting(histograms, contest->own, choice) /
                   weight_present(histograms, contest->own, choice.column);
    double rivals = weight_meeting(histograms, contest->rivals, choice) / contest->rivals[0];
    return share > 0.5 ? share - rivals - (choice.first != choice.last ? 2 * PAIR_COST : 0) : 0;
}

static Choice choose_levels(const Contest *contest, size_t column) {
    const double *own = contest->own + contest->histograms.offsets[column];
    size_t count = contest->histograms.bins[column].count, first = 0;
    for (size_t bin = 1; bin < count; bin++)
        first = weight_in(own, bin, bin) > weight_in(own, first, first) ? bin : first;
    Choice best = {column, first, first, 0};
    best.score = score_levels(contest, best);
    for (size_t bin = 0; bin < count; bin++) {
        Choice pair = {column, first, bin, 0};
        pair.score = score_levels(contest, pair);
        best = pair.score > best.score ? pair : best;
    }
    return best;
}

/* Columns such as "no internet" and "no online backup, for lack of internet" hold for the very same
 * rows. */
static bool repeats(const Contest *contest, Choice choice, const Choice *made, size_t count) {
    const Histograms *histograms = &contest->histograms;
    const double *all = matrix_row(&histograms->weights, histograms->weights.rows - 1);
    for (size_t i = 0; i < count; i++) {
        double gap =
            weight_meeting(histograms, all, choice) - weight_meeting(histograms, all, made[i]);
        bool levels = histograms->bins[choice.column].categorical &&
                      histograms->bins[made[i].column].categorical;
        if (levels && fabs(gap) < TIE * all[0])
            return true;
    }
    return false;
}

static bool is_used(size_t column, const Choice *made, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (made[i].column == column)
            return true;
    return false;
}

static Choice choose(const Contest *contest, const Choice *made, size_t count) {
    const Histograms *histograms = &contest->histograms;
    Choice best = {0};
    for (size_t column = 0; column < histograms->count; column++) {
        double present = weight_present(histograms, contest->own, column);
        if (histograms->bins[column].count == 0 || present < 0.5 * contest->own[0] ||
            is_used(column, made, count))
            continue;
        Choice choice = histograms->bins[column].categorical
                            ? choose_levels(contest, column)
                            : choose_interval(contest, column, present);
        choice.score *= present / contest->own[0];
        if (choice.score > best.score + TIE && !repeats(contest, choice, made, count))
            best = choice;
    }
    return best;
}

static void start_rivals(Contest *contest, double share) {
    const Matrix *weights = &contest->histograms.weights;
    scale_rest(matrix_row(weights, weights->rows - 1), contest->own, share, weights->cols,
               contest->rivals);
}

static void enter_contest(Contest *contest, size_t branch) {
    size_t branches = branch_count(contest->clustering);
    contest->own = matrix_row(&contest->histograms.weights, branch);
    for (size_t other = 0; other < branches; other++) {
        int32_t parent = branch_parent(contest->clustering, other);
        contest->standing[other] =
            other != branch && (parent == NO_BRANCH || contest->standing[parent] > 0);
    }
    for (size_t other = 0; other < branches; other++)
        contest->standing[other] *= contest->is_leaf[other];
    start_rivals(contest, 1);
}

/* Is the weight of the rivals that are left. */
static double narrow_rivals(Contest *contest, Choice choice) {
    const Matrix *weights = &contest->histograms.weights;
    double left = 0;
    start_rivals(contest, LINGERING * fmin(1, contest->own[0] / contest->rivals[0]));
    for (size_t leaf = 0; leaf + 1 < weights->rows; leaf++) {
        const double *row = matrix_row(weights, leaf);
        if (contest->standing[leaf] < LINGERING || row[0] == 0)
            continue;
        double standing = contest->standing[leaf] *=
            weight_meeting(&contest->histograms, row, choice) / row[0];
        left += standing * row[0];
        if (standing >= LINGERING)
            add_scaled(row, standing, weights->cols, contest->rivals);
    }
    return left;
}

static Condition condition_of(const Contest *contest, Choice choice) {
    const Histograms *histograms = &contest->histograms;
    const Bins *bins = &histograms->bins[choice.column];
    size_t next = bins->categorical ? choice.last : choice.last + 1;
    return (Condition){.col = bins->col,
                       .low = bins->items[choice.first].start,
                       .high = next < bins->count ? bins->items[next].start : INFINITY,
                       .least = bins->items[choice.first].least,
                       .most = bins->items[choice.last].most,
                       .whole = bins->whole,
                       .share = weight_meeting(histograms, contest->own, choice) /
                                weight_present(histograms, contest->own, choice.column)};
}

static Rule find_rule(Contest *contest, size_t branch) {
    Rule rule = {0};
    Choice made[CONDITIONS_MAX];
    enter_contest(contest, branch);
    double left = contest->rivals[0];
    size_t most = size_min(CONDITIONS_MAX, contest->histograms.count);
    while (rule.count < most && contest->own[0] > 0 && contest->rivals[0] > 0) {
        Choice choice = choose(contest, made, rule.count);
        if (choice.score < SCORE_MIN)
            break;
        bool wanted =
            rule.count < 2 || (rule.count == 2 && left > RIVALS_TOLERATED * contest->own[0]);
        if (rule.count == 0 ||
            (rule.needed == rule.count && wanted && choice.score >= SCORE_TELLING))
            rule.needed++;
        made[rule.count] = choice;
        rule.conditions[rule.count++] = condition_of(contest, choice);
        if (rule.count < most)
            left = narrow_rivals(contest, choice);
    }
    return rule;
}

bool rules_find(const Clustering *clustering, const Dataset *values, Rule *rules, Task *task) {
    Error *error = &task->error;
    size_t branches = branch_count(clustering);
    Contest contest = {.clustering = clustering};
    bool ok = histograms_create(clustering, values, &contest.histograms, task) &&
              NEW(contest.rivals, contest.histograms.weights.cols, error) &&
              NEW(contest.standing, branches, error) && NEW(contest.is_leaf, branches, error);
    for (size_t branch = 0; ok && branch < branches; branch++) {
        contest.is_leaf[branch] = true;
        if (branch_parent(clustering, branch) != NO_BRANCH)
            contest.is_leaf[branch_parent(clustering, branch)] = false;
    }
    for (size_t branch = 0; ok && branch < branches; branch++) {
        rules[branch] = find_rule(&contest, branch);
        ok = task_check(task);
    }
    histograms_free(&contest.histograms);
    free(contest.rivals);
    free(contest.standing);
    free(contest.is_leaf);
    return ok;
}
