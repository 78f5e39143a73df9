#include "api/read/xlsx/sheet.h"

#include <math.h>
#include <time.h>

#include "api/read/csv/records.h"
#include "api/read/text/number.h"
#include "api/read/text/unicode.h"
#include "core/base/memory.h"

enum { SHEET_ROWS = 1 << 20, SHEET_COLUMNS = 1 << 14, MOST_TITLE_ROWS = 128 };

typedef enum { TYPE_NUMBER, TYPE_SHARED, TYPE_BOOLEAN, TYPE_TEXT } CellType;

/* Rows and columns count from 1. */
typedef struct {
    Sheet *sheet;
    const Workbook *workbook;
    Error *error;
    size_t row, column;                 /* of the cell being read */
    size_t written_row, written_column; /* where the CSV has got to */
    size_t filled_rows, last_with_number;
    CellType type;
    bool is_date, is_formula;
    RichText value;
} Conversion;

static bool open_row(Conversion *conversion, Bytes reference) {
    conversion->column = 0;
    if (reference.size == 0)
        conversion->row++;
    else if (!text_to_count(reference, &conversion->row))
        return refuse_workbook(conversion->error, "a row has no valid number");
    return true;
}

static void open_cell(Conversion *conversion, const char **attributes) {
    size_t column = 0, style;
    for (const char *at = xml_attribute(attributes, "r"); is_letter(*at) && column <= SHEET_COLUMNS;
         at++)
        column = column * 26 + (size_t)((*at | 0x20) - 'a' + 1);
    conversion->column = column ? column : conversion->column + 1;

    Bytes type = bytes_of(xml_attribute(attributes, "t"));
    conversion->type = text_among(type, "|n") ? TYPE_NUMBER
                       : bytes_are(type, "s") ? TYPE_SHARED
                       : bytes_are(type, "b") ? TYPE_BOOLEAN
                                              : TYPE_TEXT;
    const Buffer *dates = &conversion->workbook->date_styles;
    conversion->is_date = text_to_count(bytes_of(xml_attribute(attributes, "s")), &style) &&
                          style < dates->size && dates->data[style];
    conversion->is_formula = false;
    conversion->value.text.size = 0;
}

static bool open_element(void *context, const char *name, const char **attributes) {
    Conversion *conversion = context;
    if (strcmp(name, "c") == 0)
        open_cell(conversion, attributes);
    else if (strcmp(name, "row") == 0)
        return open_row(conversion, bytes_of(xml_attribute(attributes, "r")));
    conversion->is_formula |= strcmp(name, "f") == 0;
    rich_text_open(&conversion->value, name);
    return true;
}

/* Writes the line ends and commas that lead to the present cell. */
static bool move_to_cell(Conversion *conversion) {
    Sheet *sheet = conversion->sheet;
    const Archive *archive = &conversion->workbook->archive;
    if (conversion->row < conversion->written_row || conversion->column == 0 ||
        conversion->row - conversion->written_row > SHEET_ROWS ||
        conversion->column > SHEET_COLUMNS ||
        (conversion->row == conversion->written_row &&
         conversion->column <= conversion->written_column))
        return refuse_workbook(conversion->error, "its cells are out of order");
    if (conversion->row > conversion->written_row) {
        buffer_repeat(&sheet->csv, '\n', conversion->row - conversion->written_row);
        conversion->written_row = conversion->row;
        conversion->written_column = 0;
        conversion->filled_rows++;
    }
    buffer_repeat(&sheet->csv, ',', conversion->column - size_max(conversion->written_column, 1));
    conversion->written_column = conversion->column;
    sheet->width = size_max(sheet->width, conversion->column);
    /* Gaps and shared strings can make far more text than the sheet's XML is. */
    return limit_rows(archive->limits,
                      conversion->filled_rows - size_min(conversion->filled_rows, MOST_TITLE_ROWS),
                      conversion->error) &&
           limit_bytes(archive->limits, sheet->csv.size, conversion->error) &&
           limit_cells(archive->limits, 1, sheet->csv.size, archive->unpacked, conversion->error) &&
           buffer_check(&sheet->csv, conversion->error);
}

/* Days count from the end of 1899, with a 29 February 1900 that never was, or from 1904. */
static bool add_date(Buffer *csv, double days, bool from_1904) {
    enum { DAY = 86400, UNIX_FROM_1900 = 25569, UNIX_FROM_1904 = 24107, PAST_9999 = 2958466 };
    if (!(days >= 0 && days < PAST_9999))
        return false;
    time_t seconds =
        llround(days * DAY) - (time_t)DAY * (from_1904 ? UNIX_FROM_1904 : UNIX_FROM_1900);
    struct tm at;
    gmtime_r(&seconds, &at);
    buffer_add_byte(csv, '"');
    if (days >= 1)
        buffer_format(csv, "%04d-%02d-%02d", at.tm_year + 1900, at.tm_mon + 1, at.tm_mday);
    if (days < 1 || seconds % DAY != 0)
        buffer_format(csv, "%s%02d:%02d:%02d", days < 1 ? "" : " ", at.tm_hour, at.tm_min,
                      at.tm_sec);
    buffer_add_byte(csv, '"');
    return true;
}

static bool find_text(Conversion *conversion, Bytes *text) {
    *text = rich_text_finish(&conversion->value);
    if (conversion->type == TYPE_BOOLEAN && text->size)
        *text = bytes_of(bytes_are(*text, "0") ? "FALSE" : "TRUE");
    if (conversion->type != TYPE_SHARED || text->size == 0)
        return buffer_check(&conversion->value.text, conversion->error);
    size_t index;
    if (!text_to_count(text_trim(*text), &index) || index >= conversion->workbook->strings.count)
        return refuse_workbook(conversion->error, "a cell refers to a text that is not there");
    *text = text_list_bytes(&conversion->workbook->strings, index);
    return true;
}

static bool close_cell(Conversion *conversion) {
    Sheet *sheet = conversion->sheet;
    Bytes text;
    if (!find_text(conversion, &text))
        return false;
    sheet->unsaved_formulas +=
        conversion->is_formula && conversion->type == TYPE_NUMBER && !text.size;
    if (text.size == 0)
        return true;
    if (!move_to_cell(conversion))
        return false;
    double value;
    bool typed = conversion->type == TYPE_NUMBER && number_read(text, '.', &value);
    if (!typed)
        csv_add_quoted(&sheet->csv, text);
    else if (!conversion->is_date ||
             !add_date(&sheet->csv, value, conversion->workbook->dates_from_1904))
        buffer_add(&sheet->csv, text);
    if (conversion->last_with_number != conversion->row &&
        (typed ? !conversion->is_date
               : number_read_formatted(text, ',', &value) ||
                     number_read_formatted(text, '.', &value))) {
        conversion->last_with_number = conversion->row;
        sheet->rows_with_numbers++;
    }
    return true;
}

static bool close_element(void *context, const char *name) {
    Conversion *conversion = context;
    rich_text_close(&conversion->value, name);
    return strcmp(name, "c") != 0 || close_cell(conversion);
}

bool sheet_read(Sheet *sheet, Workbook *workbook, size_t index) {
    *sheet = (Sheet){0};
    const char *path = text_list_at(&workbook->sheet_paths, index);
    Conversion conversion = {.sheet = sheet,
                             .workbook = workbook,
                             .error = &workbook->archive.task->error,
                             .written_row = 1};
    XmlHandler handler = {open_element, close_element, &conversion.value.into, &conversion};
    bool ok = (!*path || archive_parse(&workbook->archive, path, handler)) &&
              buffer_check(&sheet->csv, conversion.error);
    buffer_free(&conversion.value.text);
    return ok;
}
