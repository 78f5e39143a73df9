/* A table on its way from cells to a matrix. table.c lists the steps, and each has a file here. */
#pragma once

#include "api/read/source.h"
#include "api/read/text/unicode.h"

typedef enum {
    ROLE_OPEN,   /* clustered if it turns out to be a measurement */
    ROLE_NUMBER, /* clustered */
    ROLE_CATEGORY,
    ROLE_TRUTH,
    ROLE_NONE,
} Role;

/* What was found in a column. Numbers are not counted: they are all the other rows. */
typedef struct {
    size_t counts[VALUE_KINDS];
    size_t first_stray; /* the first row that is neither a number nor missing, if one is */
    Dictionary classes; /* of a category or the truth */
} Tally;

static inline size_t tally_strays(const Tally *tally) {
    return tally->counts[VALUE_INFINITE] + tally->counts[VALUE_DATE] +
           tally->counts[VALUE_NUMBERLIKE] + tally->counts[VALUE_WORD];
}

typedef struct {
    Role role;
    const char *reason; /* why it is not clustered */
    Tally tally;
} Column;

typedef struct {
    Source source;
    Task *task;
    Error *error;

    Dictionary names;  /* one a column: trimmed, and made up where empty or repeated */
    Dictionary folded; /* the same without case and spacing */
    Buffer folded_columns;

    Column *columns;
    size_t id, truth; /* or NO_COLUMN */
    Notation notation;

    /* Every cell but those of a row of totals: a number, a class's number, or else NaN. */
    Matrix grid;
    TextList ids;
} Reading;

static inline const char *column_name(const Reading *reading, size_t column) {
    return text_list_at(&reading->names.texts, column);
}

static inline Excerpt column_excerpt(const Reading *reading, size_t column) {
    return excerpt(text_list_bytes(&reading->names.texts, column));
}

static inline double grid_at(const Reading *reading, size_t row, size_t column) {
    return matrix_row(&reading->grid, row)[column];
}

/* Opens the source and names the columns. Needs closing even if it fails. */
bool reading_open(Reading *reading, Bytes data, const ReadOptions *options, const Limits *limits,
                  Task *task);
void reading_close(Reading *reading);

/* names.c */
bool name_columns(Reading *reading);
/* `column` is NO_COLUMN if no name matches, whatever its case and spacing. */
bool find_column(const Reading *reading, Bytes name, size_t *column);

/* roles.c */
bool assign_roles(Reading *reading);
/* `places` gets the column that fills each of the schema's. */
bool assign_roles_like(Reading *reading, const Schema *schema, size_t *places);

/* notation.c; `earlier` may be NULL, or adds its missing values and settles a doubt. */
bool find_notation(Reading *reading, const Schema *earlier);

/* grid.c */
bool fill_grid(Reading *reading);

/* verdicts.c */
bool judge_columns(Reading *reading);

/* identifiers.c: why a column of numbers is no measurement, or NULL. */
const char *reason_from_name(const Reading *reading, size_t column);
bool is_running_number(const Reading *reading, size_t column, bool *running);
bool is_named_like_a_class(const Reading *reading, size_t column);
bool looks_like_day_numbers(const Reading *reading, size_t column);

/* points.c */
bool make_schema(const Reading *reading, Schema *schema, size_t *places);
bool make_points(Reading *reading, const Schema *schema, const size_t *places, Table *table);

/* place.c: a cell, for a message. */
typedef struct {
    char where[32]; /* "on line 7" or "in row 6" */
    size_t line;
    Excerpt text;
} CellPlace;

CellPlace place_in_row(const Source *source, const Row *row, size_t column);
CellPlace place_of(const Reading *reading, size_t row, size_t column);
