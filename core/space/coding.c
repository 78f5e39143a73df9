#include "core/space/coding.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "core/base/memory.h"

double coding_bend(const Coding *coding, double value) {
    double shifted = value * coding->gain - coding->origin;
    switch (coding->form) {
    case FORM_UNSKEWED:
        return asinh(fabs(shifted / coding->knee) > DBL_MAX ? copysign(DBL_MAX, shifted)
                                                            : shifted / coding->knee);
    case FORM_LOG:
        return log(shifted < coding->knee ? coding->knee : shifted);
    case FORM_SIGNED_LOG:
        return copysign(log1p(fabs(shifted)), shifted);
    default:
        return shifted;
    }
}

size_t coding_level(const Codebook *book, const Coding *coding, double value) {
    size_t levels = coding->levels;
    if (coding->form == FORM_CODES)
        return value >= 0 && value < (double)levels ? (size_t)value : levels;
    const double *steps = book->tables + coding->table;
    size_t level = 0;
    while (level + 1 < levels && value > steps[level] / 2 + steps[level + 1] / 2)
        level++;
    return isnan(value) ? levels : level;
}

Divisors codebook_divisors(const Codebook *book, const double *cells) {
    double depth = 0, squares = 0;
    for (size_t col = 0; col < book->cols; col++) {
        const Coding *coding = &book->columns[col];
        double value = cells[col] * coding->gain;
        if (coding->form == FORM_SHARE && value > 0)
            depth += value;
        if (coding->form == FORM_DIRECTION && !isnan(value))
            squares += value * value;
    }
    return (Divisors){depth, sqrt(squares)};
}

static double encode_number(const Coding *coding, double value, Divisors divisors) {
    double bent = coding->form == FORM_LINEAR      ? value * coding->gain - coding->origin
                  : coding->form == FORM_DIRECTION ? value * coding->gain / divisors.length
                  : coding->form == FORM_SHARE
                      ? sqrt((value < 0 ? 0 : value * coding->gain) / divisors.depth)
                      : coding_bend(coding, value);
    return (bent - coding->center) * coding->factor;
}

static void encode_place(const Coding *coding, double latitude, double longitude, double *slots) {
    double up = latitude * M_PI / 180, around = remainder(longitude, 360) * M_PI / 180;
    slots[0] = coding->factor * cos(up) * cos(around);
    slots[1] = coding->factor * cos(up) * sin(around);
    slots[2] = isnan(around) ? NAN : coding->factor * sin(up);
}

size_t coding_encode(const Codebook *book, size_t col, const double *cells, Divisors divisors,
                     double *slots) {
    const Coding *coding = &book->columns[col];
    if (form_is_number(coding->form))
        *slots = encode_number(coding, cells[col], divisors);
    else if (form_has_levels(coding->form))
        memcpy(slots, coding_row(book, coding, coding_level(book, coding, cells[col])),
               coding->slots * sizeof *slots);
    else if (coding->form == FORM_LATITUDE)
        encode_place(coding, cells[col], cells[coding->partner], slots);
    if (coding->gap > 0)
        slots[coding->slots] = isnan(cells[col]) ? coding->gap : 0;
    return coding_width(coding);
}

void codebook_encode(const Codebook *book, const double *cells, double *slots) {
    Divisors divisors = codebook_divisors(book, cells);
    for (size_t col = 0; col < book->cols; col++)
        slots += coding_encode(book, col, cells, divisors, slots);
}

static bool coding_is_sound(const Codebook *book, const Coding *coding) {
    if (!form_has_levels(coding->form))
        return coding->form < FORM_COUNT && coding->partner < book->cols &&
               coding->slots == (coding->form == FORM_LATITUDE ? 3 : form_is_number(coding->form));
    size_t size = book->table_size, values = coding->form == FORM_STEPS ? coding->levels : 0;
    return coding->table <= size && coding->levels < size && values <= size - coding->table &&
           size_product(coding->levels + 1, coding->slots) <= size - coding->table - values;
}

bool codebook_is_sound(const Codebook *book) {
    size_t slots = 0;
    for (size_t col = 0; col < book->cols; col++) {
        if (!coding_is_sound(book, &book->columns[col]) || !isfinite(book->columns[col].weight))
            return false;
        slots += coding_width(&book->columns[col]);
    }
    return slots == book->slots;
}

void codebook_free(Codebook *book) {
    free(book->columns);
    free(book->tables);
    *book = (Codebook){0};
}
