#include "api/write/report/report.h"

#include "api/version.h"
#include "api/write/plot/parts.h"
#include "api/write/report/parts.h"

enum { COLUMNS_LISTED_MAX = 100 };

/* A stability from the first on is high, and from the second on fair. */
static const double STABLE = 0.9, FAIRLY_STABLE = 0.7;

static void write_member(Report *report, const json_t *object, const char *name) {
    const json_t *text = json_object_get(object, name);
    if (json_is_string(text))
        html_text(report, (Bytes){json_string_value(text), json_string_length(text)});
}

static void write_title(Report *report, const char *title) {
    counted_write(report->sink, report->result->clustering.clusters, "cluster");
    sink_text(report->sink, " in ");
    if (title)
        html_text(report, bytes_of(title));
    else
        counted_write(report->sink, report->result->clustering.rows, "row");
}

static void write_head(Report *report, const char *title) {
    Sink *sink = report->sink;
    sink_text(sink,
              "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
              "<meta http-equiv=\"Content-Security-Policy\" content=\"" REPORT_SECURITY_POLICY
              "\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
              "<link rel=\"icon\" href=\"data:,\">\n<title>");
    write_title(report, title);
    sink_text(sink, "</title>\n");
    report_style_write(sink);
    sink_text(sink, "<h1>");
    write_title(report, title);
    sink_text(sink, "</h1>\n<p class=\"faint\">");
    counted_write(sink, report->result->clustering.rows, "row");
    sink_text(sink, " clustered</p>\n");
}

static const char *finding_of(const Clustering *clustering) {
    if (clustering->clusters == 1)
        return "<b>One group.</b> No gap parts these rows.";
    if (clustering->structure.verdict == VERDICT_CLEAR)
        return "<b>Clear groups.</b> Real gaps lie between them.";
    if (clustering->structure.verdict == VERDICT_WEAK)
        return "<b>Overlapping groups.</b> They are there, but their borders are soft.";
    return "<b>Segments of a continuum.</b> The rows have no natural gaps, so these are useful "
           "slices rather than separate groups.";
}

static void write_verdict(Report *report) {
    const Clustering *clustering = &report->result->clustering;
    double stability = clustering->structure.stability;
    if (clustering->structure.verdict == VERDICT_UNKNOWN)
        return;
    sink_format(report->sink, "<p class=\"verdict\">%s", finding_of(clustering));
    if (clustering->clusters > 1)
        sink_format(report->sink, " Another sample of such rows would give %s (stability %.2f).",
                    stability >= STABLE          ? "nearly the same clusters"
                    : stability >= FAIRLY_STABLE ? "similar clusters, with some rows moved"
                                                 : "noticeably different clusters",
                    stability > 0 ? stability : 0);
    sink_text(report->sink, "</p>\n");
}

static void write_warnings(Report *report, const json_t *warnings) {
    for (size_t i = 0; i < json_array_size(warnings); i++) {
        sink_text(report->sink, "<p class=\"warning\">");
        write_member(report, json_array_get(warnings, i), "detail");
        sink_text(report->sink, "</p>\n");
    }
}

/* A line for each object of an array, with a cell for each of the members named. */
static void write_listing(Report *report, const json_t *items, const char *const *members) {
    Sink *sink = report->sink;
    size_t count = size_min(json_array_size(items), COLUMNS_LISTED_MAX);
    for (size_t i = 0; i < count; i++) {
        const json_t *item = json_array_get(items, i);
        sink_text(sink, "<tr>");
        for (const char *const *member = members; *member; member++) {
            sink_text(sink, "<td>");
            write_member(report, item, *member);
            if (json_is_number(json_object_get(item, *member)))
                sink_format(sink, "%.2f", json_number_value(json_object_get(item, *member)));
        }
        sink_char(sink, '\n');
    }
    if (count < json_array_size(items))
        sink_format(sink, "<tr><td class=\"faint\">and %zu more\n", json_array_size(items) - count);
    sink_text(sink, "</table>\n");
}

static void write_columns(Report *report, const json_t *input) {
    const json_t *prepared = json_object_get(input, "prepared");
    const json_t *ignored = json_object_get(input, "ignored_columns");
    if (json_array_size(prepared) > 0) {
        sink_text(report->sink,
                  "<h2>Columns used</h2>\n<p class=\"faint\">A column’s weight is how much it "
                  "counts in the distance between two rows.</p>\n"
                  "<table><thead><tr><th>Column<th>Kind<th>Transform<th>Weight<tbody>\n");
        write_listing(report, prepared,
                      (const char *[]){"name", "kind", "transform", "weight", NULL});
    }
    if (json_array_size(ignored) > 0) {
        sink_text(report->sink,
                  "<h2>Columns left out</h2>\n<table><thead><tr><th>Column<th>Reason<tbody>\n");
        write_listing(report, ignored, (const char *[]){"name", "reason", NULL});
    }
}

static void write_page(Report *report, ReportSource source, Bytes map) {
    json_t *warnings = json_loads(source.texts->warnings, JSON_ALLOW_NUL, NULL);
    json_t *input = json_loads(source.texts->input, JSON_ALLOW_NUL, NULL);
    write_head(report, source.title);
    write_verdict(report);
    write_warnings(report, warnings);
    sink_bytes(report->sink, map.data, map.size);
    report_cards_write(report);
    report_comparison_write(report);
    write_columns(report, input);
    sink_text(report->sink,
              "<footer><small>Made by Kith " KITH_VERSION ".</small></footer>\n</html>\n");
    json_decref(warnings);
    json_decref(input);
}

static bool draw_map(Buffer *map, const Result *result, Task *task) {
    Sink sink;
    sink_open_memory(&sink, map);
    return plot_write(&sink, result, (Axes){.map = true}, "Where the rows lie", task) &&
           sink_finish(&sink, &task->error);
}

bool report_write(Sink *sink, const Result *result, ReportSource source, Task *task) {
    Report report = {.sink = sink, .result = result};
    Buffer map = {0};
    bool ok = description_create(&report.description, result, source.upload, task) &&
              draw_map(&map, result, task);
    if (ok)
        write_page(&report, source, buffer_bytes(&map));
    ok = ok && buffer_check(&report.words, &task->error);
    description_free(&report.description);
    buffer_free(&report.words);
    buffer_free(&map);
    return ok;
}
