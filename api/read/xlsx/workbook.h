/* What the sheets of a workbook share (ECMA-376): their names, strings and date formats. */
#pragma once

#include "api/read/xlsx/archive.h"
#include "core/base/dictionary.h"

/* Starts zeroed. */
typedef struct {
    Archive archive;
    TextList sheet_names, sheet_paths; /* the path is empty for a chart */
    Buffer hidden;                     /* a bool for each sheet */
    TextList strings;
    Buffer date_styles; /* a bool for each cell style */
    bool dates_from_1904;
} Workbook;

bool workbook_open(Workbook *workbook, Bytes data, const Limits *limits, Task *task);
void workbook_close(Workbook *workbook);

/* Gathers the text of a string's runs, without its phonetic guides. */
typedef struct {
    Buffer text;
    Buffer *into; /* for the XmlHandler */
    bool phonetic;
} RichText;

void rich_text_open(RichText *rich, const char *element);
void rich_text_close(RichText *rich, const char *element);
/* The text without its escapes. Call it once for a string. */
Bytes rich_text_finish(RichText *rich);
