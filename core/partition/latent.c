#include "core/partition/latent.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/vectorized.h"

enum { LANES = 8, NUMBER_TERMS = 3 };

/* Each class is given this many rows' worth of the whole table, so that no estimate is extreme. */
static const double PRIOR_ROWS = 2;
/* Without it, the rows that share one value of a number would make a class of endless density. */
static const double LEAST_VARIANCE = 0.01;
/* A gain in log likelihood, a row, under which the fit has settled. */
static const double SETTLED = 2e-4;
/* A class that is less likely than e to this power of the best one counts as impossible. */
static const float NEGLIGIBLE = -16;

static size_t terms_of(const LatentColumn *column) {
    return column->levels ? column->levels : NUMBER_TERMS;
}

bool latent_create(LatentModel *model, const LatentTable *table, size_t classes, Error *error) {
    *model = (LatentModel){classes, .terms = 1, .stride = (classes + LANES - 1) / LANES * LANES};
    for (size_t col = 0; col < table->cols; col++)
        model->terms += terms_of(&table->columns[col]);
    return NEW_ZEROED(model->coefficients, size_product(model->terms, model->stride), error) &&
           NEW(model->sums, size_product(model->terms, model->stride), error);
}

void latent_free(LatentModel *model) {
    free(model->coefficients);
    free(model->sums);
    *model = (LatentModel){0};
}

VECTORIZED static void score_row(const LatentModel *model, const LatentTable *table,
                                 const float *cells, float *scores) {
    size_t stride = model->stride;
    for (size_t first = 0; first < stride; first += LANES) {
        const float *term = model->coefficients + first;
        float sum[LANES];
        memcpy(sum, term, sizeof sum);
        term += stride;
        for (size_t col = 0; col < table->cols; term += stride * terms_of(&table->columns[col++])) {
            float cell = cells[col];
            if (isnan(cell))
                continue;
            if (table->columns[col].levels)
                for (size_t k = 0; k < LANES; k++)
                    sum[k] += term[(size_t)(int)cell * stride + k];
            else
                for (size_t k = 0; k < LANES; k++)
                    sum[k] += term[k] + cell * (term[stride + k] + cell * term[2 * stride + k]);
        }
        memcpy(scores + first, sum, sizeof sum);
    }
}

static inline void add_lanes(float *restrict sums, const float *restrict shares, float factor) {
    for (size_t k = 0; k < LANES; k++)
        sums[k] += factor * shares[k];
}

VECTORIZED static void add_row(LatentModel *model, const LatentTable *table, const float *cells,
                               const float *posterior) {
    size_t stride = model->stride;
    for (size_t first = 0; first < stride; first += LANES) {
        float *term = model->sums + first;
        add_lanes(term, posterior + first, 1);
        term += stride;
        for (size_t col = 0; col < table->cols; term += stride * terms_of(&table->columns[col++])) {
            float cell = cells[col];
            if (isnan(cell))
                continue;
            if (table->columns[col].levels) {
                add_lanes(term + (size_t)(int)cell * stride, posterior + first, 1);
            } else {
                add_lanes(term, posterior + first, 1);
                add_lanes(term + stride, posterior + first, cell);
                add_lanes(term + 2 * stride, posterior + first, cell * cell);
            }
        }
    }
}

/* Fills each class's probability, and returns the row's log likelihood. */
static double find_posterior(const LatentModel *model, const LatentTable *table, size_t row,
                             float *posterior) {
    score_row(model, table, table->cells + row * table->cols, posterior);
    float best = -INFINITY, total = 0;
    for (size_t k = 0; k < model->classes; k++)
        best = posterior[k] > best ? posterior[k] : best;
    for (size_t k = 0; k < model->classes; k++)
        total += posterior[k] = posterior[k] - best > NEGLIGIBLE ? expf(posterior[k] - best) : 0;
    for (size_t k = 0; k < model->classes; k++)
        posterior[k] /= total;
    return best + logf(total);
}

static void estimate_number(LatentModel *model, size_t term, double weight) {
    size_t stride = model->stride;
    for (size_t k = 0; k < model->classes; k++) {
        const float *sums = model->sums + term * stride + k;
        float *coefficients = model->coefficients + term * stride + k;
        double rows = sums[0], mean = rows > 0 ? sums[stride] / rows : 0;
        double squares = fmax(sums[2 * stride] - rows * mean * mean, 0);
        double variance = (squares + PRIOR_ROWS) / (rows + PRIOR_ROWS) + LEAST_VARIANCE;
        coefficients[0] = (float)(-weight / 2 * (log(variance) + mean * mean / variance));
        coefficients[stride] = (float)(weight * mean / variance);
        coefficients[2 * stride] = (float)(-weight / 2 / variance);
    }
}

static void estimate_category(LatentModel *model, size_t term, const LatentColumn *column) {
    const float *sums = model->sums + term * model->stride;
    double rows[LATENT_CLASSES_MAX] = {0}, all = (double)column->levels;
    for (size_t level = 0; level < column->levels; level++) {
        for (size_t k = 0; k < model->classes; k++) {
            rows[k] += sums[level * model->stride + k];
            all += sums[level * model->stride + k];
        }
    }
    for (size_t level = 0; level < column->levels; level++, sums += model->stride) {
        double overall = 1;
        for (size_t k = 0; k < model->classes; k++)
            overall += sums[k];
        for (size_t k = 0; k < model->classes; k++)
            model->coefficients[(term + level) * model->stride + k] =
                (float)(column->weight *
                        log((sums[k] + PRIOR_ROWS * overall / all) / (rows[k] + PRIOR_ROWS)));
    }
}

static void estimate(LatentModel *model, const LatentTable *table) {
    for (size_t k = 0; k < model->classes; k++) {
        model->shares[k] = (model->sums[k] + 1) / (double)(table->rows + model->classes);
        model->coefficients[k] = (float)log(model->shares[k]);
    }
    for (size_t col = 0, term = 1; col < table->cols; term += terms_of(&table->columns[col++]))
        if (table->columns[col].levels)
            estimate_category(model, term, &table->columns[col]);
        else
            estimate_number(model, term, table->columns[col].weight);
}

static void clear_sums(LatentModel *model) {
    memset(model->sums, 0, model->terms * model->stride * sizeof *model->sums);
}

void latent_start(LatentModel *model, const LatentTable *table, const int32_t *labels) {
    float posterior[LATENT_CLASSES_MAX] = {0};
    clear_sums(model);
    for (size_t row = 0; row < table->rows; row++) {
        posterior[labels[row]] = 1;
        add_row(model, table, table->cells + row * table->cols, posterior);
        posterior[labels[row]] = 0;
    }
    estimate(model, table);
}

void latent_improve(LatentModel *model, const LatentTable *table, size_t rounds, Task *task) {
    double before = -INFINITY;
    float posterior[LATENT_CLASSES_MAX] = {0};
    for (size_t round = 0; round < rounds && !task_canceled(task); round++) {
        clear_sums(model);
        model->likelihood = 0;
        for (size_t row = 0; row < table->rows; row++) {
            model->likelihood += find_posterior(model, table, row, posterior);
            add_row(model, table, table->cells + row * table->cols, posterior);
        }
        estimate(model, table);
        if (model->likelihood - before < SETTLED * (double)table->rows)
            return;
        before = model->likelihood;
    }
}

int32_t latent_classify(const LatentModel *model, const LatentTable *table, size_t row,
                        float *certainty) {
    float posterior[LATENT_CLASSES_MAX] = {0};
    find_posterior(model, table, row, posterior);
    size_t best = 0;
    *certainty = 0;
    for (size_t k = 0; k < model->classes; k++)
        if (posterior[k] > *certainty)
            *certainty = posterior[best = k];
    return (int32_t)best;
}

double latent_evidence(const LatentModel *model, const LatentTable *table) {
    double parameters = 1;
    for (size_t col = 0; col < table->cols; col++)
        parameters += table->columns[col].weight * (double)(terms_of(&table->columns[col]) - 1);
    return model->likelihood - (double)model->classes * parameters * log((double)table->rows) / 2;
}
