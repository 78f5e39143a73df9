#include "api/read/csv/lists.h"

#include <math.h>

#include "api/read/text/unicode.h"
#include "core/base/memory.h"

#define NO_LIST SIZE_MAX

/* A column of lists has shown one by then. */
enum { TRIAL_ROWS = 128 };

typedef struct {
    bool (*visit_part)(const Source *source, Part part, Visit *visit);
    size_t width;     /* as written */
    size_t lengths[]; /* a column: that of its lists, 0 until one is seen, or NO_LIST */
} Lists;

static const char *skip_space(const char *at, const char *end) {
    while (at < end && (*at == ' ' || is_line_end(*at)))
        at++;
    return at;
}

static const char *scan_item(const char *at, const char *end, double *value) {
    const char *stop = number_scan(at, end, '.', value);
    if (stop)
        return stop;
    *value = NAN;
    for (stop = at; stop < end && is_letter(*stop);)
        stop++;
    return text_among(bytes_between(at, stop), "nan|null|none") ? stop : NULL;
}

/* The length of the list, or NO_LIST. Its items go to `cells` and `numbers` if those are set. */
static size_t read_list(Bytes text, Cell *cells, double *numbers) {
    if (text.size < 2 || !((text.data[0] == '[' && bytes_finish(text, "]")) ||
                           (text.data[0] == '{' && bytes_finish(text, "}"))))
        return NO_LIST;
    const char *end = bytes_end(text) - 1;
    size_t length = 0;
    for (const char *at = skip_space(text.data + 1, end); at < end; length++) {
        double value;
        const char *stop = scan_item(at, end, &value);
        if (!stop || (stop < end && *stop != ',' && skip_space(stop, end) == stop))
            return NO_LIST;
        if (cells) {
            cells[length] =
                isnan(value) ? EMPTY_CELL : (Cell){bytes_between(at, stop), CELL_NUMBER};
            numbers[length] = value;
        }
        at = skip_space(stop, end);
        at = skip_space(at + (at < end && *at == ','), end);
    }
    return length;
}

bool is_list_of_numbers(Bytes text) {
    size_t length = read_list(text, NULL, NULL);
    return length != NO_LIST && length > 1;
}

static bool is_spread(size_t length) {
    return length != NO_LIST && length > 0;
}

static bool measure_row(void *context, const Row *row) {
    Lists *lists = context;
    bool open = false;
    for (size_t column = 0; column < lists->width; column++) {
        size_t *known = &lists->lengths[column];
        if (*known == NO_LIST)
            continue;
        Bytes text = text_trim(row->cells[column].raw);
        size_t length = text_is_missing(text, &(Notation){0}) ? 0 : read_list(text, NULL, NULL);
        if (length > 0)
            *known = length > 1 && (*known == 0 || *known == length) ? length : NO_LIST;
        else if (*known == 0 && row->index >= TRIAL_ROWS)
            *known = NO_LIST;
        open |= *known != NO_LIST;
    }
    return open;
}

typedef struct {
    const Lists *lists;
    Visit *visit;
} Spreading;

static bool spread_row(void *context, const Row *row) {
    const Spreading *spreading = context;
    Row *wide = &spreading->visit->row;
    for (size_t column = 0, to = 0; column < spreading->lists->width; column++) {
        size_t length = spreading->lists->lengths[column];
        if (!is_spread(length)) {
            wide->cells[to] = row->cells[column];
            wide->numbers[to++] = row->numbers[column];
            continue;
        }
        Bytes text = text_trim(row->cells[column].raw);
        bool missing = read_list(text, wide->cells + to, wide->numbers + to) != length;
        for (size_t i = to; missing && i < to + length; i++) {
            wide->cells[i] = EMPTY_CELL;
            wide->numbers[i] = NAN;
        }
        to += length;
    }
    wide->line = row->line;
    return visit_row(spreading->visit);
}

static bool visit_part(const Source *source, Part part, Visit *visit) {
    const Lists *lists = source->state;
    Source written = *source;
    written.width = lists->width;
    written.visit_part = lists->visit_part;
    written.parts = (Buffer){.data = (char *)&part, .size = sizeof part};
    return source_visit(&written, 0, 1, spread_row, &(Spreading){lists, visit}, visit->error) &&
           visit->row.index == part.first_row + part.rows;
}

static bool spread_names(Source *source, const Lists *lists) {
    Error *error = &source->task->error;
    TextList names = {0};
    Buffer name = {0};
    bool ok = true;
    for (size_t column = 0; column < source->names.count; column++) {
        Bytes written = text_list_bytes(&source->names, column);
        size_t length = lists->lengths[column];
        ok = ok && (is_spread(length) || text_list_add(&names, written, error));
        for (size_t i = 0; ok && is_spread(length) && i < length; i++) {
            name.size = 0;
            buffer_add(&name, bytes_first(text_trim(written), LONGEST_NAME));
            name.size = utf8_valid_size(buffer_bytes(&name));
            buffer_format(&name, "[%zu]", i);
            ok = buffer_check(&name, error) && text_list_add(&names, buffer_bytes(&name), error);
        }
    }
    buffer_free(&name);
    text_list_free(&source->names);
    source->names = names;
    return ok;
}

bool spread_lists(Source *source) {
    Error *error = &source->task->error;
    Lists *lists = allocate_zeroed(1, sizeof *lists + source->width * sizeof(size_t), error);
    if (!lists)
        return false;
    source->state = lists;
    source->free_state = free;
    lists->visit_part = source->visit_part;
    lists->width = source->width;
    /* A flawed row is left for the reading to report, which stops at that very row. */
    Error flaw;
    if (!source_visit(source, 0, source_part_count(source), measure_row, lists, &flaw) &&
        flaw.kind != ERROR_SYNTAX) {
        *error = flaw;
        return false;
    }
    if (source->row_names != NO_COLUMN && source->row_names < lists->width)
        lists->lengths[source->row_names] = NO_LIST;
    size_t width = 0;
    for (size_t column = 0; column < lists->width; column++)
        width += is_spread(lists->lengths[column]) ? lists->lengths[column] : 1;
    if (width == lists->width)
        return true;
    source->width = width;
    source->visit_part = visit_part;
    return limit_columns(source->limits, width, error) && spread_names(source, lists);
}
