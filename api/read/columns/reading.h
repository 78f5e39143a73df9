/* A table on its way from cells to a matrix. table.c lists the steps, and each has a file here. */
#pragma once

#include "api/read/source.h"
#include "api/read/text/unicode.h"

typedef enum {
    ROLE_OPEN,   /* clustered if it turns out to be a measurement or, if wanted, a category */
    ROLE_NUMBER, /* asked for; its cells may yet show it to be of another kind */
    ROLE_CATEGORY,
    ROLE_TIME,
    ROLE_TEXT,
    ROLE_WEIGHT,
    ROLE_TRUTH,
    ROLE_NONE,
} Role;

static inline bool role_is_clustered(Role role) {
    return role <= ROLE_TEXT;
}

static inline bool role_reads_numbers(Role role) {
    return role <= ROLE_NUMBER || role == ROLE_WEIGHT;
}

/* What was found in a column. Numbers are not counted: they are all the other rows. */
typedef struct {
    size_t counts[VALUE_KINDS];
    size_t first_stray; /* the first row that is neither a number nor missing, if one is */
    Dictionary classes; /* of a category or the truth */
} ColumnTally;

static inline size_t tally_strays(const ColumnTally *tally) {
    return tally->counts[VALUE_INFINITE] + tally->counts[VALUE_DATE] +
           tally->counts[VALUE_NUMBERLIKE] + tally->counts[VALUE_WORD];
}

typedef struct {
    Role role;
    const char *reason; /* why it is not clustered */
    ColumnTally tally;
    bool filled;       /* the grid holds it as its role reads it */
    bool unproven;     /* a category only if its values turn out to repeat */
    bool asked;        /* named in `columns` */
    bool day_first;    /* of a time */
    bool weighed;      /* named in `importance` */
    double importance; /* as given there */
} Column;

typedef struct {
    Source source;
    Task *task;
    Error *error;

    Dictionary names;  /* one a column: trimmed, and made up where empty or repeated */
    Dictionary folded; /* the same without case and spacing */
    Buffer folded_columns;

    Column *columns;
    size_t id, truth, weight; /* or NO_COLUMN */
    size_t keywords;          /* free text that is read but not clustered, or NO_COLUMN */
    const Schema *earlier;    /* what new rows follow, or NULL */
    bool describing;          /* every column is wanted, and none is worth an error */
    Notation notation;

    /* Every cell but those of a row of totals: a number, a class's number, a time, 1 for a text,
     * or else NaN. */
    Matrix grid;
    Dataset whole; /* holds the cells in place of the grid, if the format has them ready */
    TextList ids;
} Reading;

static inline const char *column_name(const Reading *reading, size_t column) {
    return text_list_at(&reading->names.texts, column);
}

static inline Excerpt column_excerpt(const Reading *reading, size_t column) {
    return excerpt(text_list_bytes(&reading->names.texts, column));
}

static inline bool wants_all_features(const Reading *reading) {
    return reading->source.options->features == FEATURES_ALL && !reading->earlier;
}

static inline size_t count_filled(const Reading *reading, size_t column) {
    return reading->grid.rows - reading->columns[column].tally.counts[VALUE_MISSING];
}

static inline size_t count_numbers(const Reading *reading, size_t column) {
    return count_filled(reading, column) - tally_strays(&reading->columns[column].tally);
}

static inline void leave_out(Column *column, const char *reason) {
    column->role = ROLE_NONE;
    column->reason = reason;
}

static inline double grid_at(const Reading *reading, size_t row, size_t column) {
    return reading->grid.values ? matrix_row(&reading->grid, row)[column]
                                : dataset_cell(&reading->whole, row, column);
}

static inline bool has_weights(const Reading *reading) {
    return reading->weight != NO_COLUMN || reading->source.options->row_weights;
}

static inline double weight_at(const Reading *reading, size_t row) {
    return reading->weight != NO_COLUMN ? grid_at(reading, row, reading->weight)
                                        : reading->source.options->row_weights[row];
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
/* `places` gets the column that fills each of the schema's, or NO_COLUMN if the rows lack it. */
bool assign_roles_like(Reading *reading, const Schema *schema, size_t *places);
/* Opens again the columns that the parameters left out. */
bool assign_roles_to_all(Reading *reading);

/* notation.c; `earlier` may be NULL, or adds its missing values and settles a doubt. */
bool find_notation(Reading *reading, const Schema *earlier);

/* grid.c: reads the columns that are not filled yet. */
bool fill_grid(Reading *reading);
/* Moves the cells of `whole`, if it has any, into the grid. */
bool spread_whole(Reading *reading);
/* The new number of each of a column's `count` classes. */
typedef struct {
    size_t column, count, *numbers;
} Renumbering;
/* In one pass over the rows. It may reorder `columns`. */
void renumber_classes(Reading *reading, Renumbering *columns, size_t count, size_t first_row,
                      size_t end_row);
void renumberings_free(Renumbering *columns, size_t count);
/* Gives a column another role, in which the next fill_grid reads it. */
void reread_as(Column *column, Role role);

/* times.c: seconds since 1970, from a date, a time of day or both. */
bool time_read(Bytes text, bool day_first, double *seconds);
bool settle_date_order(Reading *reading, size_t column);

/* categories.c */
bool has_few_values(const Reading *reading, size_t column);
/* Settles the unproven categories, and picks the free text. */
void judge_categories(Reading *reading);
/* Makes categories of the numbers that are flags or are named as codes. */
bool find_coded_numbers(Reading *reading);
bool name_categories(const Reading *reading, size_t column, SchemaColumn *described);
/* Renumbers the classes as the schema's. One that the schema lacks comes past them all. */
bool match_categories(Reading *reading, const Schema *schema, const size_t *places);
bool warn_of_unused_categories(const Reading *reading);

/* verdicts.c */
bool judge_columns(Reading *reading);

/* identifiers.c: why a column of numbers is no measurement, or NULL. */
const char *reason_from_name(const Reading *reading, size_t column);
bool is_running_number(const Reading *reading, size_t column, bool *running);
bool is_named_like_a_class(const Reading *reading, size_t column);
bool looks_like_day_numbers(const Reading *reading, size_t column);
bool looks_like_epoch_times(const Reading *reading, size_t column);
bool is_named_as_code(const Reading *reading, size_t column);
bool is_named_as_person(const Reading *reading, size_t column);
bool is_named_as_id(const Reading *reading, size_t column);
/* FEATURE_LATITUDE or FEATURE_LONGITUDE if its name and values are those, or FEATURE_NUMBER. */
FeatureKind coordinate_kind(const Reading *reading, size_t column);

/* layout.c */
bool make_schema(const Reading *reading, Schema *schema, size_t *places);

/* The clustered columns on their way into a table. */
typedef struct {
    Reading *reading;
    const Schema *schema;
    const size_t *places;
    Table *table;
} Assembly;

static inline bool is_skipped(const Table *table, size_t row) {
    return table->skipped && table->skipped[row];
}

/* gaps.c: marks the rows that are skipped, and counts those that are not. */
bool handle_gaps(const Assembly *assembly, size_t *kept);

/* texts.c */
bool take_texts(const Assembly *assembly);

/* points.c */
bool make_points(Reading *reading, const Schema *schema, const size_t *places, Table *table);

/* metric.c */
bool skip_zero_rows(Table *table, Task *task);

/* place.c: a cell, for a message. */
typedef struct {
    char where[32]; /* "on line 7" or "in row 6" */
    size_t line;
    Excerpt text;
} CellPlace;

CellPlace place_in_row(const Source *source, const Row *row, size_t column);
CellPlace place_of(const Reading *reading, size_t row, size_t column);
