/* One cell of a table, as its format holds it, and what its text means. */
#pragma once

#include "core/base/dictionary.h"

typedef enum {
    CELL_PLAIN,
    CELL_QUOTED, /* the inside of CSV quotes, where a quote is doubled */
    CELL_STRING, /* the inside of a JSON string, with its escapes */
    CELL_NUMBER, /* typed as a number, so that its decimal mark is a point */
} CellForm;

typedef struct {
    Bytes raw;
    CellForm form;
} Cell;

#define EMPTY_CELL ((Cell){{"", 0}, CELL_PLAIN})

/* The text without its escapes. It may lie in `scratch`, until the next call. */
Bytes cell_text(Cell cell, Buffer *scratch);

typedef enum {
    VALUE_NUMBER,
    VALUE_MISSING,
    VALUE_INFINITE,
    VALUE_DATE,
    VALUE_NUMBERLIKE, /* starts as a number does, like "12 kg" */
    VALUE_WORD,
    VALUE_KINDS,
} ValueKind;

/* How one table writes its values. */
typedef struct {
    char decimal;
    Dictionary missing_values; /* the user's own */
} Notation;

/* `value` is set for a VALUE_NUMBER. */
ValueKind cell_read(Cell cell, const Notation *notation, Buffer *scratch, double *value);

/* Whether trimmed text stands for nothing even among categories, where "-" and "None" do not. */
bool text_is_missing(Bytes text, const Notation *notation);
