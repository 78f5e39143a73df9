#include "core/describe/profile.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/describe/rows.h"

/* A smaller difference, in deviations, is not worth telling. */
static const double EFFECT_MIN = 0.3;

/* A row with a missing cell is as far from typical as one that is two deviations off in it. */
static const double MISSING_DISTANCE = 4;

/* Sums are taken of value * gain - origin, so that they neither overflow nor lose the digits of a
 * column that lies far from 0, and are exact for whole numbers. `sum`, `mean` and `deviation` are
 * in those reduced units. */
typedef struct {
    double gain, origin, sum, weight, mean, deviation;
    bool has_range;
    Range range;
    size_t levels;     /* 0 unless it is a category */
    double *all, *own; /* a level: its weight in the table, and in the cluster at hand */
} Column;

typedef struct {
    const Clustering *clustering;
    const Dataset *values;
    Column *columns;
    Matrix sums, weights; /* a group: of the cells that it has, reduced */
    Grouping grouping;
    double *scratch; /* a row */
} Study;

typedef struct {
    size_t cluster, count;
    const uint32_t *rows;
} Members;

static double reduce(const Column *column, double value) {
    return value * column->gain - column->origin;
}

static double restore(const Column *column, double reduced) {
    return column->levels ? NAN : (reduced + column->origin) / column->gain;
}

static double cluster_weight(const Study *study, size_t cluster, size_t col) {
    return matrix_row(&study->weights, cluster)[col];
}

static double cluster_mean(const Study *study, size_t cluster, size_t col) {
    return matrix_row(&study->sums, cluster)[col] / cluster_weight(study, cluster, col);
}

static bool prepare_columns(Study *study, Error *error) {
    const Dataset *values = study->values;
    for (size_t col = 0; col < values->cols; col++) {
        Column *column = &study->columns[col];
        if (dataset_kind(values, col) != FEATURE_CATEGORY)
            continue;
        column->levels = values->features[col].levels;
        if (!NEW_ZEROED(column->all, 2 * column->levels, error))
            return false;
        column->own = column->all + column->levels;
    }
    return true;
}

static void choose_units(Study *study) {
    const Dataset *values = study->values;
    double *largest = study->scratch;
    for (size_t col = 0; col < values->cols; col++)
        largest[col] = DBL_MIN;
    for (size_t row = values->rows; row-- > 0;)
        for (size_t col = 0; col < values->cols; col++) {
            double value = dataset_cell(values, row, col);
            largest[col] = fabs(value) > largest[col] ? fabs(value) : largest[col];
            if (!isnan(value))
                study->columns[col].origin = value;
        }
    for (size_t col = 0; col < values->cols; col++) {
        study->columns[col].gain = ldexp(1, -ilogb(largest[col]));
        study->columns[col].origin *= study->columns[col].gain;
    }
}

static void add_row(Study *study, size_t row) {
    size_t group = group_of_row(study->clustering, row);
    double *sums = matrix_row(&study->sums, group), *weights = matrix_row(&study->weights, group);
    double weight = weight_of_row(study->values, row);
    for (size_t col = 0; col < study->values->cols; col++) {
        Column *column = &study->columns[col];
        double value = dataset_cell(study->values, row, col);
        if (isnan(value))
            continue;
        sums[col] += weight * reduce(column, value);
        weights[col] += weight;
        if (is_level(value, column->levels))
            column->all[(size_t)value] += weight;
    }
}

static void find_means(Study *study) {
    for (size_t row = 0; row < study->values->rows; row++)
        add_row(study, row);
    for (size_t col = 0; col < study->values->cols; col++) {
        Column *column = &study->columns[col];
        for (size_t group = 0; group < study->sums.rows; group++) {
            column->sum += matrix_row(&study->sums, group)[col];
            column->weight += cluster_weight(study, group, col);
        }
        column->mean = column->sum / column->weight;
    }
}

static void find_deviations(Study *study) {
    const Dataset *values = study->values;
    for (size_t row = 0; row < values->rows; row++)
        for (size_t col = 0; col < values->cols; col++) {
            Column *column = &study->columns[col];
            double offset = reduce(column, dataset_cell(values, row, col)) - column->mean;
            column->deviation += isnan(offset) ? 0 : weight_of_row(values, row) * offset * offset;
        }
    for (Column *column = study->columns; column < study->columns + values->cols; column++)
        column->deviation = sqrt(column->deviation / column->weight);
}

static void count_levels(Study *study, Members members, size_t col) {
    Column *column = &study->columns[col];
    memset(column->own, 0, column->levels * sizeof *column->own);
    for (size_t i = 0; i < members.count; i++) {
        double value = dataset_cell(study->values, members.rows[i], col);
        if (is_level(value, column->levels))
            column->own[(size_t)value] += weight_of_row(study->values, members.rows[i]);
    }
}

static void offer_trait(ClusterProfile *profile, Trait trait) {
    size_t place = profile->trait_count;
    for (; place > 0 && fabs(profile->traits[place - 1].effect) < fabs(trait.effect); place--)
        if (place < TRAITS_MAX)
            profile->traits[place] = profile->traits[place - 1];
    if (place < TRAITS_MAX)
        profile->traits[place] = trait;
    profile->trait_count = size_min(profile->trait_count + 1, TRAITS_MAX);
}

static Trait number_trait(const Study *study, size_t cluster, size_t col) {
    const Column *column = &study->columns[col];
    double mean = cluster_mean(study, cluster, col);
    double others = (column->sum - matrix_row(&study->sums, cluster)[col]) /
                    (column->weight - cluster_weight(study, cluster, col));
    return (Trait){.col = col,
                   .effect = (mean - others) / column->deviation,
                   .mean = restore(column, mean),
                   .others_mean = restore(column, others)};
}

/* The level that the cluster has most in excess of the other rows. */
static Trait category_trait(const Study *study, size_t cluster, size_t col) {
    const Column *column = &study->columns[col];
    double own = cluster_weight(study, cluster, col);
    Trait best = {.col = col};
    for (size_t level = 0; level < column->levels; level++) {
        double mean = column->own[level] / own, all = column->all[level] / column->weight;
        double others = (column->all[level] - column->own[level]) / (column->weight - own);
        if (mean - others > best.mean - best.others_mean)
            best = (Trait){.col = col,
                           .level = level,
                           .effect = (mean - others) / sqrt(all * (1 - all)),
                           .mean = mean,
                           .others_mean = others,
                           .range = range_of_share(mean),
                           .overall = range_of_share(all)};
    }
    return best;
}

static void find_traits(Study *study, Members members, ClusterProfile *profile) {
    const Dataset *values = study->values;
    for (size_t col = 0; col < values->cols; col++) {
        const Column *column = &study->columns[col];
        if (cluster_weight(study, members.cluster, col) >= column->weight ||
            dataset_kind(values, col) == FEATURE_EMBEDDING)
            continue;
        Trait trait = column->levels ? category_trait(study, members.cluster, col)
                                     : number_trait(study, members.cluster, col);
        if (isfinite(trait.effect) && fabs(trait.effect) >= EFFECT_MIN)
            offer_trait(profile, trait);
    }
    for (Trait *trait = profile->traits; trait < profile->traits + profile->trait_count; trait++) {
        Column *column = &study->columns[trait->col];
        if (column->levels)
            continue;
        if (!column->has_range)
            column->range = range_of(values, trait->col, NULL, values->rows, study->scratch);
        column->has_range = true;
        trait->overall = column->range;
        trait->range = range_of(values, trait->col, members.rows, members.count, study->scratch);
    }
}

/* For a category, twice the chance that another member differs. */
static double distance_in_column(const Study *study, size_t cluster, size_t row, size_t col) {
    const Column *column = &study->columns[col];
    double value = dataset_cell(study->values, row, col);
    if (isnan(value))
        return MISSING_DISTANCE;
    if (is_level(value, column->levels))
        return 2 * (1 - column->own[(size_t)value] / cluster_weight(study, cluster, col));
    double offset = reduce(column, value) - cluster_mean(study, cluster, col);
    offset = column->deviation > 0 ? offset / column->deviation : 0;
    return offset * offset;
}

static void find_typical_rows(const Study *study, Members members, ClusterProfile *profile) {
    double *distances = study->scratch;
    for (size_t i = 0; i < members.count; i++) {
        distances[i] = study->values->cols ? 0 : -study->clustering->confidence[members.rows[i]];
        for (size_t col = 0; col < study->values->cols; col++)
            distances[i] += distance_in_column(study, members.cluster, members.rows[i], col);
    }
    while (profile->typical_count < size_min(members.count, TYPICAL_ROWS_MAX)) {
        size_t best = 0;
        for (size_t i = 1; i < members.count; i++)
            best = distances[i] < distances[best] ? i : best;
        profile->typical[profile->typical_count++] = members.rows[best];
        distances[best] = INFINITY;
    }
}

static void profile_cluster(Study *study, size_t cluster, Profile *profile) {
    Members members = {cluster, grouping_size(&study->grouping, cluster),
                       study->grouping.order + study->grouping.starts[cluster]};
    ClusterProfile *own = &profile->clusters[cluster];
    for (size_t i = 0; i < members.count; i++)
        own->confidence += study->clustering->confidence[members.rows[i]] / (double)members.count;
    for (size_t col = 0; col < study->values->cols; col++) {
        matrix_row(&profile->means, cluster)[col] =
            restore(&study->columns[col], cluster_mean(study, cluster, col));
        if (study->columns[col].levels)
            count_levels(study, members, col);
    }
    find_traits(study, members, own);
    find_typical_rows(study, members, own);
}

static void profile_columns(Study *study, Profile *profile) {
    choose_units(study);
    find_means(study);
    find_deviations(study);
    for (size_t col = 0; col < study->values->cols; col++) {
        const Column *column = &study->columns[col];
        profile->mean[col] = restore(column, column->mean);
        profile->deviation[col] = column->levels ? NAN : column->deviation / column->gain;
    }
}

static void study_free(Study *study) {
    for (size_t col = 0; study->columns && col < study->values->cols; col++)
        free(study->columns[col].all);
    free(study->columns);
    free(study->scratch);
    matrix_free(&study->sums);
    matrix_free(&study->weights);
    grouping_free(&study->grouping);
}

bool profile_clusters(const Clustering *clustering, const Dataset *values, Profile *profile,
                      Task *task) {
    Error *error = &task->error;
    Study study = {.clustering = clustering, .values = values};
    *profile = (Profile){0};
    study.scratch = range_scratch(values, size_max(clustering->rows, values->cols), error);
    bool ok = study.scratch && NEW_ZEROED(study.columns, values->cols, error) &&
              prepare_columns(&study, error) &&
              matrix_create(&study.sums, group_count(clustering), values->cols, error) &&
              matrix_create(&study.weights, group_count(clustering), values->cols, error) &&
              rows_group(clustering, NULL, &study.grouping, error) &&
              NEW(profile->mean, values->cols, error) &&
              NEW(profile->deviation, values->cols, error) &&
              matrix_create(&profile->means, clustering->clusters, values->cols, error) &&
              NEW_ZEROED(profile->clusters, clustering->clusters, error);
    if (ok)
        profile_columns(&study, profile);
    for (size_t cluster = 0; ok && cluster < clustering->clusters; cluster++) {
        profile_cluster(&study, cluster, profile);
        ok = task_check(task);
    }
    study_free(&study);
    if (!ok)
        profile_free(profile);
    return ok;
}

void profile_free(Profile *profile) {
    free(profile->mean);
    free(profile->deviation);
    matrix_free(&profile->means);
    free(profile->clusters);
    *profile = (Profile){0};
}
