/* The profile as a table for a spreadsheet. */
#include <math.h>

#include "api/write/names.h"
#include "api/write/names_wording.h"
#include "api/write/profile.h"
#include "api/write/profile_columns.h"
#include "api/write/text.h"
#include "api/write/topics.h"

enum { MEAN_DIGITS = 6, MEDIAN_DIGITS = 12 };

typedef struct {
    Sink *sink;
    bool escape;
    Buffer cell;
} Sheet;

static void end_text(Sheet *sheet) {
    sink_char(sheet->sink, ',');
    sink_csv_text(sheet->sink, buffer_bytes(&sheet->cell), sheet->escape);
    sheet->cell.size = 0;
}

static void write_text(Sheet *sheet, Bytes text, const char *suffix) {
    buffer_add(&sheet->cell, text);
    buffer_add(&sheet->cell, bytes_of(suffix));
    end_text(sheet);
}

static void write_fraction(Sheet *sheet, double fraction) {
    sink_char(sheet->sink, ',');
    sink_fraction(sheet->sink, fraction);
}

static void write_value(Sheet *sheet, const DescribedColumn *column, double value, int digits) {
    if (column->time && isfinite(value))
        word_time(&sheet->cell, value, ' ');
    end_text(sheet);
    if (!column->time && isfinite(value))
        sink_real(sheet->sink, value, digits);
}

/* A category of many levels has only its commonest one written. */
static bool lists_levels(const DescribedColumn *column) {
    return column->levels->count <= SHARES_MAX;
}

static void write_headings(Sheet *sheet, const DescribedColumn *column) {
    const Summary *overall = &column->summary.overall;
    if (!column->levels || !lists_levels(column)) {
        write_text(sheet, column->name, column->levels ? " (commonest)" : " (median)");
        write_text(sheet, column->name, column->levels ? " (share of commonest)" : " (mean)");
    }
    for (size_t i = 0; column->levels && lists_levels(column) && i < overall->share_count; i++) {
        buffer_add(&sheet->cell, column->name);
        buffer_add_byte(&sheet->cell, '=');
        write_text(sheet, text_list_bytes(column->levels, overall->shares[i].level), "");
    }
    if (overall->missing > 0)
        write_text(sheet, column->name, " (missing)");
}

static void write_cells(Sheet *sheet, const DescribedColumn *column, const Summary *summary) {
    const Summary *overall = &column->summary.overall;
    if (!column->levels) {
        write_value(sheet, column, summary->range.median, MEDIAN_DIGITS);
        write_value(sheet, column, summary->mean, MEAN_DIGITS);
    } else if (lists_levels(column)) {
        for (size_t i = 0; i < overall->share_count; i++)
            write_fraction(sheet, summary_share(summary, overall->shares[i].level));
    } else if (summary->share_count > 0) {
        write_text(sheet, text_list_bytes(column->levels, summary->shares[0].level), "");
        write_fraction(sheet, summary->shares[0].share);
    } else {
        sink_text(sheet->sink, ",,");
    }
    if (overall->missing > 0)
        write_fraction(sheet, summary->missing);
}

static void write_keywords(Sheet *sheet, const Result *result, size_t cluster) {
    size_t first = topic_of_cluster(result, cluster) * TOPIC_KEYWORDS;
    for (size_t i = 0; i < TOPIC_KEYWORDS; i++) {
        Bytes keyword = text_list_bytes(&result->topics.keywords, first + i);
        buffer_add(&sheet->cell, bytes_of(i > 0 && keyword.size > 0 ? ", " : ""));
        buffer_add(&sheet->cell, keyword);
    }
    end_text(sheet);
}

/* The line after the last cluster's is that of all rows. */
static void write_line(Sheet *sheet, const Result *result, const Description *description,
                       size_t cluster) {
    const Clustering *clustering = &result->clustering;
    bool all = cluster == clustering->clusters;
    size_t size = all ? clustering->rows : clustering->sizes[cluster];
    NumberName spare;
    if (!all)
        sink_integer(sheet->sink, (int64_t)result_number_of(result, cluster));
    write_text(sheet, bytes_of(all ? "All rows" : cluster_name(result, cluster, &spare)), "");
    sink_format(sheet->sink, ",%zu", size);
    write_fraction(sheet, (double)size / (double)clustering->rows);
    if (result->topics.count > 0 && all)
        end_text(sheet);
    else if (result->topics.count > 0)
        write_keywords(sheet, result, cluster);
    for (size_t i = 0; i < description->count; i++) {
        const DescribedColumn *column = &description->columns[i];
        write_cells(sheet, column,
                    all ? &column->summary.overall : &column->summary.clusters[cluster]);
    }
    sink_char(sheet->sink, '\n');
}

bool profile_csv_write(Sink *sink, const Result *result, const Upload *upload, bool escape,
                       Task *task) {
    Description description;
    Sheet sheet = {.sink = sink, .escape = escape};
    bool ok = description_create(&description, result, upload, task);
    if (ok) {
        sink_text(sink, "cluster,name,size,share");
        sink_text(sink, result->topics.count > 0 ? ",keywords" : "");
        for (size_t i = 0; i < description.count; i++)
            write_headings(&sheet, &description.columns[i]);
        sink_char(sink, '\n');
        for (size_t cluster = 0; cluster <= result->clustering.clusters; cluster++)
            write_line(&sheet, result, &description, cluster);
    }
    ok = ok && buffer_check(&sheet.cell, &task->error);
    buffer_free(&sheet.cell);
    description_free(&description);
    return ok;
}
