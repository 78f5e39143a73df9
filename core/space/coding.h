/* How each cell of a row becomes one or more plain numbers, its slots. */
#pragma once

#include "core/base/dataset.h"

/* These numbers are stored. With v = value * gain - origin, a number is (f(v) - center) * factor.
 */
typedef enum {
    FORM_UNUSED,     /* no slot */
    FORM_LINEAR,     /* f is v */
    FORM_UNSKEWED,   /* f is asinh(v / knee) */
    FORM_LOG,        /* f is log(v), and v is at least `knee` */
    FORM_SIGNED_LOG, /* f is log(1 + |v|), with the sign of v */
    FORM_SHARE,      /* f is the root of v's share of the sum over all such columns */
    FORM_DIRECTION,  /* f is v over the length of the vector of all such columns */
    FORM_CODES,      /* the table has a row for each code, and one for any other cell */
    FORM_STEPS,      /* the same for the nearest of `levels` rising values, which come first */
    FORM_LATITUDE,   /* three slots: with `partner`, a place on a sphere of radius `factor` */
    FORM_LONGITUDE,  /* no slot: it is the `partner` of its own */
    FORM_COUNT,
} Form;

/* Stored as it lies in memory. */
typedef struct {
    uint64_t form;
    uint64_t slots, levels;
    uint64_t table;   /* where its part of `tables` starts */
    uint64_t partner; /* a column */
    double gain, origin, knee, center, factor;
    double weight; /* how much the column counts, as the user is told */
    double gap; /* if above 0, one more slot holds this for a missing cell, and 0 for any other */
} Coding;

typedef struct {
    size_t cols, slots;
    Coding *columns;
    double *tables;
    size_t table_size;
} Codebook;

static inline bool form_is_number(uint64_t form) {
    return form >= FORM_LINEAR && form <= FORM_DIRECTION;
}

/* Whether a number depends on the other columns of its form. */
static inline bool form_is_joint(uint64_t form) {
    return form == FORM_SHARE || form == FORM_DIRECTION;
}

static inline size_t coding_width(const Coding *coding) {
    return coding->slots + (coding->gap > 0);
}

static inline bool form_has_levels(uint64_t form) {
    return form == FORM_CODES || form == FORM_STEPS;
}

/* f(v) for the forms that need no other cell. */
double coding_bend(const Coding *coding, double value);

/* The row of a table for a cell; `levels` if it is missing or unknown. */
size_t coding_level(const Codebook *book, const Coding *coding, double value);

/* The slots of a level. */
static inline double *coding_row(const Codebook *book, const Coding *coding, size_t level) {
    size_t values = coding->form == FORM_STEPS ? coding->levels : 0;
    return book->tables + coding->table + values + level * coding->slots;
}

/* What the columns of shares, and those of a direction, are divided by. */
typedef struct {
    double depth, length;
} Divisors;

Divisors codebook_divisors(const Codebook *book, const double *cells);

/* Fills the slots of one column of a row, and returns their number. */
size_t coding_encode(const Codebook *book, size_t col, const double *cells, Divisors divisors,
                     double *slots);

/* Fills the slots of a row. Those of a missing number are NaN. */
void codebook_encode(const Codebook *book, const double *cells, double *slots);

/* Whether the counts and places in a codebook that was read keep codebook_encode within bounds. */
bool codebook_is_sound(const Codebook *book);

void codebook_free(Codebook *book);
