#include "api/write/summary.h"

#include <math.h>

#include "api/model/changes.h"
#include "api/write/labels.h"
#include "api/write/prepared.h"
#include "api/write/text.h"
#include "api/write/topics.h"
#include "core/describe/rows.h"

enum { DIGITS = 6, HISTOGRAM_BINS = 40 };

static void write_detected_text(Sink *sink, const char *name, Bytes text) {
    if (text.size == 0)
        return;
    sink_json_key(sink, name);
    sink_json_bytes(sink, text);
}

static void write_detected(Sink *sink, const Detected *detected) {
    sink_format(sink, ",\"format\":\"%s\",\"detected\":{\"header\":%s", detected->format,
                detected->header ? "true" : "false");
    write_detected_text(sink, "delimiter", (Bytes){&detected->delimiter, detected->delimiter != 0});
    write_detected_text(sink, "decimal", (Bytes){&detected->decimal, detected->decimal != 0});
    write_detected_text(sink, "encoding", bytes_of(detected->encoding));
    write_detected_text(sink, "sheet", bytes_of(detected->sheet));
    sink_char(sink, '}');
}

/* Columns of free text stand for their vectors. */
static void write_columns(Sink *sink, const Table *table) {
    size_t plain = table->embeds_text ? schema_width(&table->schema) : table->columns.count;
    size_t texts = table->embeds_text ? table->text_columns.count : 0;
    sink_char(sink, '[');
    for (size_t i = 0; i < plain + texts; i++) {
        sink_comma(sink, i);
        sink_json_bytes(sink, i < plain ? text_list_bytes(&table->columns, i)
                                        : text_list_bytes(&table->text_columns, i - plain));
    }
    sink_char(sink, ']');
}

char *input_text(const Table *table, const Clustering *clustering, Error *error) {
    Sink sink;
    Buffer text;
    sink_open_memory(&sink, &text);
    sink_format(&sink, "{\"rows\":%zu,\"columns\":", table->rows);
    write_columns(&sink, table);
    sink_format(&sink, ",\"skipped_rows\":%zu,\"ignored_columns\":[",
                table->rows - table->points.rows);
    for (size_t i = 0; i < table->ignored_names.count; i++) {
        sink_comma(&sink, i);
        sink_text(&sink, "{\"name\":");
        sink_json_bytes(&sink, text_list_bytes(&table->ignored_names, i));
        sink_format(&sink, ",\"reason\":\"%s\"}", text_list_at(&table->ignored_reasons, i));
    }
    sink_char(&sink, ']');
    write_detected(&sink, &table->detected);
    if (clustering) {
        sink_json_key(&sink, "prepared");
        prepared_write(&sink, table, clustering);
    }
    sink_char(&sink, '}');
    return sink_finish_text(&sink, error);
}

/* By number, with 0 for one that is retired. */
static void write_sizes(Sink *sink, const Result *result) {
    const Clustering *clustering = &result->clustering;
    sink_text(sink, ",\"sizes\":[");
    for (size_t number = 0, cluster = 0; cluster < clustering->clusters; number++) {
        bool lives = result_number_of(result, cluster) == number;
        sink_comma(sink, number);
        sink_integer(sink, lives ? (int64_t)clustering->sizes[cluster++] : 0);
    }
    sink_format(sink, "],\"noise\":%zu", noise_rows(clustering));
}

static void write_cuts(Sink *sink, const char *name, const Alternative *cuts, size_t count) {
    sink_json_key(sink, name);
    sink_char(sink, '[');
    for (size_t i = 0; i < count; i++) {
        sink_comma(sink, i);
        sink_format(sink, "{\"clusters\":%zu,\"score\":", cuts[i].clusters);
        sink_fraction(sink, cuts[i].score);
        sink_char(sink, '}');
    }
    sink_char(sink, ']');
}

/* Without a tree, the answer is the only level. */
static void write_levels(Sink *sink, const Clustering *clustering) {
    const ClusterTree *tree = &clustering->tree;
    if (tree->level_count > 0)
        write_cuts(sink, "levels", tree->levels, tree->level_count);
    else
        write_cuts(sink, "levels", &(Alternative){clustering->clusters, 1}, 1);
}

static void write_structure(Sink *sink, Structure structure) {
    static const char *const VERDICTS[] = {
        [VERDICT_NONE] = "none", [VERDICT_WEAK] = "weak", [VERDICT_CLEAR] = "clear"};
    if (structure.verdict == VERDICT_UNKNOWN)
        return;
    sink_format(sink,
                ",\"structure\":{\"verdict\":\"%s\",\"stability\":", VERDICTS[structure.verdict]);
    sink_fraction(sink, fmax(structure.stability, 0));
    sink_char(sink, '}');
}

/* Bins of equal width from the least k to the greatest; empty ones are left out. */
static void write_histogram(Sink *sink, const uint32_t *k, size_t nodes) {
    uint32_t least = UINT32_MAX, most = 0;
    for (size_t i = 0; i < nodes; i++) {
        least = k[i] < least ? k[i] : least;
        most = k[i] > most ? k[i] : most;
    }
    uint32_t width = (most - least) / HISTOGRAM_BINS + 1;
    size_t counts[HISTOGRAM_BINS] = {0};
    for (size_t i = 0; i < nodes; i++)
        counts[(k[i] - least) / width]++;
    sink_text(sink, ",\"histogram\":[");
    for (uint32_t bin = 0; bin < HISTOGRAM_BINS; bin++) {
        if (counts[bin] == 0)
            continue;
        sink_comma(sink, bin);
        sink_text(sink, "{\"from\":");
        sink_integer(sink, least + bin * width);
        sink_json_count(sink, "to", least + (bin + 1) * width - 1);
        sink_json_count(sink, "count", counts[bin]);
        sink_char(sink, '}');
    }
    sink_char(sink, ']');
}

/* Leaves the object open. */
static void begin_spread(Sink *sink, const char *name, Spread spread) {
    sink_format(sink, ",\"%s\":{\"min\":%zu", name, spread.min);
    sink_json_member(sink, "mean", spread.mean, DIGITS);
    sink_json_count(sink, "max", spread.max);
}

static void write_graph(Sink *sink, const Clustering *clustering) {
    const GraphStats *stats = &clustering->stats;
    sink_text(sink, ",\"graph\":{\"nodes\":");
    sink_integer(sink, (int64_t)stats->nodes);
    sink_json_count(sink, "edges", stats->edges);
    sink_json_count(sink, "directed_edges", stats->directed_edges);
    sink_json_count(sink, "components", stats->components);
    sink_json_count(sink, "isolated", stats->isolated);
    begin_spread(sink, "k", stats->k);
    if (clustering->k)
        write_histogram(sink, clustering->k, clustering->points.rows);
    sink_char(sink, '}');
    begin_spread(sink, "degree", stats->degree);
    sink_char(sink, '}');
    sink_json_member(sink, "cut_weight", stats->cut_weight, DIGITS);
    sink_format(sink, ",\"neighbors\":\"%s\"", stats->approximate ? "approximate" : "exact");
    sink_json_member(sink, "recall", stats->approximate ? stats->recall : 1, DIGITS);
    sink_char(sink, '}');
}

void scores_write(Sink *sink, const TruthScores *truth) {
    const Scores *scores = &truth->scores;
    if (!truth->present)
        return;
    sink_text(sink, ",\"scores\":{\"acc\":");
    sink_json_real(sink, scores->acc, DIGITS_EXACT);
    sink_json_member(sink, "ari", scores->ari, DIGITS_EXACT);
    sink_json_member(sink, "nmi", scores->nmi, DIGITS_EXACT);
    sink_char(sink, '}');
}

static double to_microseconds(double ms) {
    return round(ms * 1e3) / 1e3;
}

static void write_timings(Sink *sink, const Task *task) {
    double total = 0;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        total += task->stage_ms[stage];
    sink_text(sink, ",\"timings_ms\":{\"total\":");
    sink_json_real(sink, to_microseconds(total), DIGITS_EXACT);
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        if ((stage != STAGE_TRAIN && stage != STAGE_EMBED) || task->stage_ms[stage] > 0)
            sink_json_member(sink, stage_name(stage), to_microseconds(task->stage_ms[stage]),
                             DIGITS_EXACT);
    sink_char(sink, '}');
}

char *summary_text(const Result *result, const Previous *previous, const TruthScores *truth,
                   Task *task) {
    const Clustering *clustering = &result->clustering;
    Sink sink;
    Buffer text;
    sink_open_memory(&sink, &text);
    sink_format(&sink, "{\"clusters\":%zu", clustering->clusters);
    write_sizes(&sink, result);
    sink_json_key(&sink, "names");
    names_array_write(&sink, result);
    encoder_write(&sink, result);
    write_structure(&sink, clustering->structure);
    write_levels(&sink, clustering);
    write_cuts(&sink, "alternatives", clustering->alternatives, clustering->alternative_count);
    sink_json_member(&sink, "edge_percent", clustering->stats.edge_percent, DIGITS);
    write_graph(&sink, clustering);
    sink_text(&sink, ",\"eigenvalues\":");
    sink_json_reals(&sink, clustering->eigenvalues, clustering->eigenvalue_count, DIGITS);
    scores_write(&sink, truth);
    write_timings(&sink, task);
    if (previous && !changes_write(&sink, previous, result, &task->error)) {
        buffer_free(&text);
        return NULL;
    }
    sink_char(&sink, '}');
    return sink_finish_text(&sink, &task->error);
}

void warnings_write(Sink *sink, const Warnings *warnings) {
    sink_char(sink, '[');
    for (size_t i = 0; i < warnings->count; i++) {
        sink_comma(sink, i);
        sink_format(sink, "{\"code\":\"%s\",\"detail\":", warnings->items[i].code);
        sink_json_text(sink, warnings->items[i].detail);
        sink_char(sink, '}');
    }
    sink_char(sink, ']');
}

char *warnings_text(const Warnings *warnings, Error *error) {
    Sink sink;
    Buffer text;
    sink_open_memory(&sink, &text);
    warnings_write(&sink, warnings);
    return sink_finish_text(&sink, error);
}
