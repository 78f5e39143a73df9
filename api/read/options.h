/* What a caller may ask of a reader. A zeroed struct asks for every default. */
#pragma once

#include "api/read/text_list.h"

typedef enum { MISSING_SKIP, MISSING_MEDIAN, MISSING_ERROR, MISSING_KEEP } MissingMode;
typedef enum { FEATURES_NUMBERS, FEATURES_ALL } Features;
typedef enum { INPUT_TABLE, INPUT_EDGES } InputKind;
typedef enum { HEADER_AUTO, HEADER_YES, HEADER_NO } HeaderMode;

/* What the keys of a JSON object name: columns or, as with pandas' `index`, rows. */
typedef enum { ORIENT_AUTO, ORIENT_COLUMNS, ORIENT_INDEX } Orient;

struct Frame;
struct Projection;

/* Texts are borrowed, and are just as the user wrote them; NULL or "" means not given. A column is
 * a name or a number from 1. A list is "a,b,3", where "2-5" is a range, or a JSON array. */
typedef struct {
    const char *columns, *ignore, *categorical; /* lists of columns */
    const char *text;                           /* a list of columns of free text */
    const char *id, *truth, *weight;            /* one column each */
    const char *importance;                     /* a list of column:weight */
    const char *missing_values;                 /* a list of further cells that count as missing */
    MissingMode missing;
    Features features;
    InputKind input;
    HeaderMode header;
    Orient orient;
    bool borrows;              /* the bytes outlive the table, which may then point into them */
    const char *delimiter;     /* one character, or comma, semicolon, tab, pipe, space, auto */
    const char *decimal;       /* "." or ",", or point, comma, auto */
    const char *encoding;      /* a name that iconv knows, or auto */
    const char *sheet;         /* a name, or a number from 1 */
    Bytes only_rows;           /* if not empty, a bit a data row, lowest first; a 0 skips the row */
    Bytes npy_cells;           /* of an array whose header alone is the data */
    const double *row_weights; /* one a data row, in place of a `weight` column; or NULL */
    size_t row_weight_count;
    const struct Frame *frame;           /* a table in memory, read in place of the bytes */
    const struct Projection *projection; /* how an earlier sparse matrix was reduced */
} ReadOptions;

/* The faults that show without any data, such as an unknown encoding. Reading checks them too. */
bool read_options_check(const ReadOptions *options, Error *error);

/* The text, or NULL if it is empty or "auto". */
const char *option_given(const char *text);

/* Whether a character can part cells. */
bool is_delimiter(char byte);

/* The character that the option stands for, or 0 if it is not given or not valid. */
char option_delimiter(const ReadOptions *options);
char option_decimal(const ReadOptions *options);

/* Adds the items of a list, trimmed. `parameter` is named in an error. */
bool option_list(const char *text, const char *parameter, TextList *items, Error *error);
