#include "core/space/dependence.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"

/* Rare bins inflate Pearson's statistic, and thin ones the likelihood ratio, so the lesser counts.
 */
Dependence dependence_between(const Binned *one, const Binned *other, size_t rows) {
    uint32_t table[BINS_MAX + 1][BINS_MAX + 1];
    double across[BINS_MAX] = {0}, down[BINS_MAX] = {0}, total = 0;
    memset(table, 0, one->count * sizeof *table);
    memset(table[NO_BIN], 0, sizeof *table);
    for (size_t row = 0; row < rows; row++)
        table[one->bins[row]][other->bins[row]]++;
    double height = 0, width = 0, ratio = 0, pearson = 0;
    for (size_t i = 0; i < one->count; i++) {
        for (size_t j = 0; j < other->count; j++) {
            width += down[j] == 0 && table[i][j] > 0;
            across[i] += table[i][j];
            down[j] += table[i][j];
        }
        height += across[i] > 0;
        total += across[i];
    }
    if (height < 2 || width < 2)
        return (Dependence){0};
    for (size_t i = 0; i < one->count; i++) {
        for (size_t j = 0; j < other->count; j++) {
            double seen = table[i][j], lift = seen > 0 ? seen * total / (across[i] * down[j]) : 1;
            ratio += 2 * seen * log(lift);
            pearson += seen * (lift - 1);
        }
    }
    double freedom = (height - 1) * (width - 1);
    return (Dependence){(float)(fmin(ratio, pearson) - freedom), (float)freedom};
}

bool dependence_measure(const Binned *subjects, size_t subject_count, const Binned *partners,
                        size_t partner_count, size_t rows, Dependence *pairs, Task *task) {
    size_t work = size_product(subject_count * partner_count, rows);
#pragma omp parallel for schedule(dynamic) num_threads(task_threads(task, work))
    for (size_t i = 0; i < subject_count; i++)
        for (size_t j = 0; j < partner_count && !task_canceled(task); j++)
            pairs[i * partner_count + j] =
                subjects[i].source == partners[j].source
                    ? (Dependence){0}
                    : dependence_between(&subjects[i], &partners[j], rows);
    return task_check(task);
}

double dependence_inflation(const Dependence *pairs, size_t subject_count, size_t partner_count,
                            size_t rows) {
    double squared_correlations = 0;
    for (size_t i = 0; i < subject_count * partner_count; i++)
        if (pairs[i].excess > 0)
            squared_correlations -=
                expm1(-pairs[i].excess / (double)rows / sqrtf(pairs[i].freedom));
    return 1 + squared_correlations / (double)size_max(subject_count, 1);
}

/* The best of many partners is luckier than one, and chi-squared has a long tail. */
double dependence_shared(const Dependence *row, size_t partner_count, size_t rows, double inflation,
                         double evidence) {
    double excess = 0, freedom = 0, best = 0, luck = 2 * log((double)partner_count);
    for (size_t j = 0; j < partner_count; j++) {
        excess += row[j].excess;
        freedom += row[j].freedom;
        best = fmax(best, row[j].excess - 2 * evidence * sqrt(2.0 * row[j].freedom) - luck);
    }
    return fmax(excess - evidence * sqrt(2 * freedom * inflation), best) / (double)(2 * rows);
}
