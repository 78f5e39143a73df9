/* What the parts of the report share. */
#pragma once

#include "api/write/profile_columns.h"

typedef struct {
    Sink *sink;
    const Result *result;
    Description description;
    Buffer words; /* scratch; a failure sticks */
} Report;

/* The user's text, as character data or as an attribute's value. */
void html_text(Report *report, Bytes text);

void html_percent(Report *report, double fraction);

/* A number or a time of a column, rounded for reading. */
void html_value(Report *report, const DescribedColumn *column, double value);

/* A cluster's colour, number and name. */
void html_cluster(Report *report, size_t cluster);

/* The one level whose share sums a category up, if there is such: "yes" among up to three, or else
 * the rarer of two. */
bool find_telling_level(const DescribedColumn *column, size_t *level);

void report_style_write(Sink *sink);
void report_cards_write(Report *report);
void report_comparison_write(Report *report);
