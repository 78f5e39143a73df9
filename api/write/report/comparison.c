/* The clusters side by side. A few run across the page, and many down it. */
#include <math.h>

#include "api/write/plot/parts.h"
#include "api/write/report/parts.h"

enum { CLUSTERS_ACROSS_MAX = 8, MEASURES_ACROSS_MAX = 12, LEVELS_LISTED_MAX = 4 };
enum { MEASURES_MAX = 120 };

typedef enum { MEASURE_SIZE, MEASURE_MEDIAN, MEASURE_SHARE, MEASURE_COMMONEST } MeasureKind;

typedef struct {
    MeasureKind kind;
    const DescribedColumn *column;
    size_t level; /* of a share */
} Measure;

typedef struct {
    Report *report;
    size_t clusters, count;
    Measure measures[MEASURES_MAX];
} Comparison;

static void add(Comparison *comparison, Measure measure) {
    if (comparison->count < MEASURES_MAX)
        comparison->measures[comparison->count++] = measure;
}

static void add_column(Comparison *comparison, const DescribedColumn *column) {
    const Summary *overall = &column->summary.overall;
    size_t level;
    if (!column->levels)
        add(comparison, (Measure){MEASURE_MEDIAN, column, 0});
    else if (find_telling_level(column, &level))
        add(comparison, (Measure){MEASURE_SHARE, column, level});
    else if (overall->share_count > LEVELS_LISTED_MAX)
        add(comparison, (Measure){MEASURE_COMMONEST, column, 0});
    else
        for (size_t i = 0; i < overall->share_count; i++)
            add(comparison, (Measure){MEASURE_SHARE, column, overall->shares[i].level});
}

/* Those that were not clustered come first, and then those that the clusters explain best. */
static double rank_of(const DescribedColumn *column) {
    return column->summary.explained + (column->clustered ? 0 : 2);
}

static bool precedes(const DescribedColumn *a, const DescribedColumn *b) {
    return rank_of(a) > rank_of(b) || (rank_of(a) == rank_of(b) && a < b);
}

static void choose_measures(Comparison *comparison) {
    const Description *description = &comparison->report->description;
    const DescribedColumn *columns = description->columns, *last = NULL;
    add(comparison, (Measure){.kind = MEASURE_SIZE});
    for (size_t taken = 0; taken < description->count; taken++) {
        const DescribedColumn *next = NULL;
        for (const DescribedColumn *other = columns; other < columns + description->count; other++)
            if ((!last || precedes(last, other)) && (!next || precedes(other, next)))
                next = other;
        if (next)
            add_column(comparison, last = next);
    }
}

static void write_measure(Report *report, Measure measure) {
    if (measure.kind == MEASURE_SIZE) {
        sink_text(report->sink, "<th>Rows");
        return;
    }
    sink_text(report->sink, "<th>");
    html_text(report, measure.column->name);
    if (measure.kind == MEASURE_SHARE) {
        sink_text(report->sink, ": ");
        html_text(report, text_list_bytes(measure.column->levels, measure.level));
    }
    if (!measure.column->clustered)
        sink_text(report->sink, " <small>not clustered</small>");
}

/* The place after the last cluster is that of all rows, here and below. */
static void write_cluster(const Comparison *comparison, size_t cluster) {
    sink_text(comparison->report->sink, cluster < comparison->clusters ? "<th>" : "<th>All rows");
    if (cluster < comparison->clusters)
        html_cluster(comparison->report, cluster);
}

/* From -1, far under all rows, to 1. */
static double departure(Measure measure, const Summary *own) {
    const Summary *all = &measure.column->summary.overall;
    if (measure.kind == MEASURE_SHARE)
        return summary_share(own, measure.level) - summary_share(all, measure.level);
    if (measure.kind == MEASURE_COMMONEST)
        return own->share_count ? own->shares[0].share - own->shares[0].overall : 0;
    double gap = own->range.median - all->range.median;
    return gap > 0 ? own->contrast : gap < 0 ? -own->contrast : 0;
}

static void write_figure(Report *report, Measure measure, const Summary *summary) {
    if (measure.kind == MEASURE_MEDIAN || summary->share_count == 0) {
        html_value(report, measure.column, measure.column->levels ? NAN : summary->range.median);
    } else if (measure.kind == MEASURE_SHARE) {
        html_percent(report, summary_share(summary, measure.level));
    } else {
        html_text(report, text_list_bytes(measure.column->levels, summary->shares[0].level));
        sink_char(report->sink, ' ');
        html_percent(report, summary->shares[0].share);
    }
}

static void write_cell(const Comparison *comparison, Measure measure, size_t cluster) {
    Report *report = comparison->report;
    const Clustering *clustering = &report->result->clustering;
    bool all = cluster == comparison->clusters;
    if (measure.kind == MEASURE_SIZE) {
        sink_text(report->sink, "<td>");
        count_write(report->sink, all ? clustering->rows : clustering->sizes[cluster]);
        return;
    }
    const ColumnSummary *column = &measure.column->summary;
    double shade = all ? 0 : departure(measure, &column->clusters[cluster]);
    sink_format(report->sink, "<td style=\"background:rgba(%s,%.2f)\">",
                shade > 0 ? "239,160,16" : "98,165,255", fabs(shade) * 0.6);
    write_figure(report, measure, all ? &column->overall : &column->clusters[cluster]);
}

static void write_clusters_across(const Comparison *comparison) {
    Sink *sink = comparison->report->sink;
    for (size_t cluster = 0; cluster <= comparison->clusters; cluster++)
        write_cluster(comparison, cluster);
    sink_text(sink, "<tbody>");
    for (size_t i = 0; i < comparison->count; i++) {
        sink_text(sink, "\n<tr>");
        write_measure(comparison->report, comparison->measures[i]);
        for (size_t cluster = 0; cluster <= comparison->clusters; cluster++)
            write_cell(comparison, comparison->measures[i], cluster);
    }
}

static void write_clusters_down(const Comparison *comparison) {
    Sink *sink = comparison->report->sink;
    size_t count = size_min(comparison->count, MEASURES_ACROSS_MAX);
    for (size_t i = 0; i < count; i++)
        write_measure(comparison->report, comparison->measures[i]);
    sink_text(sink, "<tbody>");
    for (size_t cluster = 0; cluster <= comparison->clusters; cluster++) {
        sink_text(sink, "\n<tr>");
        write_cluster(comparison, cluster);
        for (size_t i = 0; i < count; i++)
            write_cell(comparison, comparison->measures[i], cluster);
    }
}

void report_comparison_write(Report *report) {
    Comparison comparison = {.report = report, .clusters = report->result->clustering.clusters};
    if (report->description.count == 0)
        return;
    choose_measures(&comparison);
    sink_text(report->sink,
              "<h2>Side by side</h2>\n<p class=\"faint\">Medians and shares. Orange is above all "
              "rows, and blue below.</p>\n"
              "<div class=\"wide\"><table class=\"comparison\"><thead><tr><th>");
    if (comparison.clusters <= CLUSTERS_ACROSS_MAX)
        write_clusters_across(&comparison);
    else
        write_clusters_down(&comparison);
    sink_text(report->sink, "\n</table></div>\n");
}
