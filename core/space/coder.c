#include "core/space/coder.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/vectorized.h"

enum { GAINS, ORIGINS, CENTERS, FACTORS, NUMBERS, SUMS = 8 };

bool coder_create(const Codebook *book, Coder *coder, Error *error) {
    *coder = (Coder){.book = book};
    if (!matrix_reserve(&coder->numbers, NUMBERS, book->cols, error) ||
        !NEW(coder->runs, book->cols, error))
        return false;
    for (size_t col = book->cols; col-- > 0;) {
        const Coding *coding = &book->columns[col];
        bool direction = coding->form == FORM_DIRECTION;
        bool plain = (coding->form == FORM_LINEAR || direction) && !(coding->gap > 0);
        bool goes_on = col + 1 < book->cols && coding[1].form == coding->form;
        coder->runs[col] = plain ? 1 + (goes_on ? coder->runs[col + 1] : 0) : 0;
        coder->joint |= form_is_joint(coding->form);
        matrix_row(&coder->numbers, GAINS)[col] = coding->gain;
        matrix_row(&coder->numbers, ORIGINS)[col] = direction ? 0 : coding->origin;
        matrix_row(&coder->numbers, CENTERS)[col] = coding->center;
        matrix_row(&coder->numbers, FACTORS)[col] = coding->factor;
    }
    return true;
}

void coder_free(Coder *coder) {
    matrix_free(&coder->numbers);
    free(coder->runs);
    *coder = (Coder){0};
}

/* The sums are the same for every instruction set. */
VECTORIZED static double add_squares(const double *cells, const double *gains, size_t count) {
    double sums[SUMS] = {0}, all = 0;
    for (size_t first = 0; first + SUMS <= count; first += SUMS)
        for (size_t i = 0; i < SUMS; i++) {
            double value = cells[first + i] * gains[first + i];
            sums[i] += value * value;
        }
    for (size_t i = count - count % SUMS; i < count; i++)
        all += cells[i] * gains[i] * (cells[i] * gains[i]);
    for (size_t i = 0; i < SUMS; i++)
        all += sums[i];
    return all;
}

/* A row that is one whole vector is quick to measure. */
static Divisors find_divisors(const Coder *coder, const double *cells) {
    const Codebook *book = coder->book;
    double squares = NAN;
    if (coder->runs[0] == book->cols)
        squares = add_squares(cells, matrix_row(&coder->numbers, GAINS), book->cols);
    return isnan(squares) ? codebook_divisors(book, cells) : (Divisors){.length = sqrt(squares)};
}

VECTORIZED static void encode_run(const Coder *coder, const double *cells, size_t first,
                                  double scale, double *restrict slots) {
    const double *gains = matrix_row(&coder->numbers, GAINS);
    const double *origins = matrix_row(&coder->numbers, ORIGINS);
    const double *centers = matrix_row(&coder->numbers, CENTERS);
    const double *factors = matrix_row(&coder->numbers, FACTORS);
    for (size_t col = first, end = first + coder->runs[first]; col < end; col++)
        slots[col - first] =
            ((cells[col] * gains[col] - origins[col]) * scale - centers[col]) * factors[col];
}

void coder_encode(const Coder *coder, const double *cells, double *slots) {
    const Codebook *book = coder->book;
    Divisors divisors = coder->joint ? find_divisors(coder, cells) : (Divisors){0};
    for (size_t col = 0; col < book->cols;) {
        size_t run = coder->runs[col];
        if (run == 0) {
            slots += coding_encode(book, col++, cells, divisors, slots);
            continue;
        }
        bool direction = book->columns[col].form == FORM_DIRECTION;
        encode_run(coder, cells, col, direction ? 1 / divisors.length : 1, slots);
        slots += run;
        col += run;
    }
}
