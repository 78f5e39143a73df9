/* Decimal text to doubles and back, whatever the locale. Reading gives the very value that strtod
 * gives: the nearest double, or infinity past the largest. */
#pragma once

#include <stdint.h>

#include "core/base/bytes.h"

/* Reads a sign, digits with at most one `decimal` mark, and an exponent. Is their end, or NULL. */
const char *number_scan(const char *at, const char *end, char decimal, double *value);

/* The whole text as such a number. */
static inline bool number_read(Bytes text, char decimal, double *value) {
    return text.size > 0 &&
           number_scan(text.data, bytes_end(text), decimal, value) == bytes_end(text);
}

/* Also a number as a spreadsheet shows it: with thousands separators, a currency, a percent sign
 * (12% is 0.12), typographic signs, or an accountant's brackets. */
bool number_read_formatted(Bytes text, char decimal, double *value);

/* The value of a float of 16 bits. */
double number_from_half(uint16_t bits);

typedef struct {
    char text[40];
} Spelling;

/* Short text that reads back as the same double, or as the same float if `single`. */
Spelling number_spell(double value, bool single);
