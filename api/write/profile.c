/* The profile document. */
#include "api/write/profile.h"

#include "api/write/names.h"
#include "api/write/profile_columns.h"
#include "api/write/text.h"
#include "api/write/topics.h"

/* A mean keeps enough digits for a column of timestamps. */
enum { MEAN_DIGITS = 12, DIGITS = 6 };

static void write_fraction(Sink *sink, const char *name, double fraction) {
    sink_json_key(sink, name);
    sink_fraction(sink, fraction);
}

static void write_range(Sink *sink, Range range) {
    sink_text(sink, "\"low\":");
    sink_json_real(sink, range.low, DIGITS_EXACT);
    sink_json_member(sink, "median", range.median, DIGITS_EXACT);
    sink_json_member(sink, "high", range.high, DIGITS_EXACT);
}

static void write_trait(Sink *sink, const Result *result, const Trait *trait) {
    FeatureKind kind = dataset_kind(&result->values, trait->col);
    bool coded = dataset_is_categorical(&result->values, trait->col);
    sink_text(sink, "{\"column\":");
    sink_json_bytes(sink, text_list_bytes(&result->columns, trait->col));
    if (coded) {
        sink_json_key(sink, "value");
        sink_json_bytes(sink, level_name(&result->schema, trait->col,
                                         kind == FEATURE_BOOLEAN ? 1 : trait->level));
    }
    sink_format(sink, ",\"category\":%s,\"direction\":\"%s\"",
                coded || is_indicator(&result->schema, trait->col) ? "true" : "false",
                trait->effect > 0 ? "higher" : "lower");
    sink_json_member(sink, "effect", trait->effect, DIGITS);
    sink_json_member(sink, "mean", trait->mean, MEAN_DIGITS);
    sink_json_member(sink, "others_mean", trait->others_mean, MEAN_DIGITS);
    sink_char(sink, ',');
    write_range(sink, trait->range);
    sink_text(sink, ",\"overall\":{");
    write_range(sink, trait->overall);
    sink_text(sink, "}}");
}

static void write_value(Sink *sink, const DescribedColumn *column, const char *name, double value) {
    sink_json_key(sink, name);
    if (column->time)
        time_write(sink, value);
    else
        sink_json_real(sink, value, MEAN_DIGITS);
}

static void write_shares(Sink *sink, const DescribedColumn *column, const Summary *summary) {
    sink_text(sink, ",\"shares\":[");
    for (size_t i = 0; i < summary->share_count; i++) {
        sink_comma(sink, i);
        sink_text(sink, "{\"value\":");
        sink_json_bytes(sink, text_list_bytes(column->levels, summary->shares[i].level));
        write_fraction(sink, "share", summary->shares[i].share);
        if (summary != &column->summary.overall)
            write_fraction(sink, "overall", summary->shares[i].overall);
        sink_char(sink, '}');
    }
    sink_char(sink, ']');
}

static void write_summary(Sink *sink, const DescribedColumn *column, const Summary *summary) {
    sink_text(sink, "{\"column\":");
    sink_json_bytes(sink, column->name);
    if (summary == &column->summary.overall) {
        sink_format(sink, ",\"kind\":\"%s\",\"clustered\":%s",
                    column->levels ? "category"
                    : column->time ? "time"
                                   : "number",
                    column->clustered ? "true" : "false");
        write_fraction(sink, "explained", column->summary.explained);
    } else {
        write_fraction(sink, "contrast", summary->contrast);
    }
    write_fraction(sink, "missing", summary->missing);
    if (column->levels) {
        write_shares(sink, column, summary);
    } else {
        write_value(sink, column, "mean", summary->mean);
        write_value(sink, column, "low", summary->range.low);
        write_value(sink, column, "median", summary->range.median);
        write_value(sink, column, "high", summary->range.high);
    }
    sink_char(sink, '}');
}

/* Over all rows if `cluster` is NULL. */
static void write_summaries(Sink *sink, const Description *description, const size_t *cluster) {
    sink_text(sink, ",\"summary\":[");
    for (size_t i = 0; i < description->count; i++) {
        const DescribedColumn *column = &description->columns[i];
        sink_comma(sink, i);
        write_summary(sink, column,
                      cluster ? &column->summary.clusters[*cluster] : &column->summary.overall);
    }
    sink_char(sink, ']');
}

static void write_cluster(Sink *sink, const Result *result, const Description *description,
                          size_t cluster) {
    const ClusterProfile *own = &description->profile.clusters[cluster];
    size_t size = result->clustering.sizes[cluster];
    NumberName spare;
    sink_format(sink, "\n{\"cluster\":%zu,\"name\":", result_number_of(result, cluster));
    sink_json_text(sink, cluster_name(result, cluster, &spare));
    sink_json_count(sink, "size", size);
    sink_json_member(sink, "share", (double)size / (double)result->clustering.rows, DIGITS);
    write_fraction(sink, "confidence", own->confidence);
    sink_text(sink, ",\"mean\":");
    sink_json_reals(sink, matrix_row(&description->profile.means, cluster), shown_columns(result),
                    MEAN_DIGITS);
    sink_text(sink, ",\"distinctive\":[");
    for (size_t i = 0; i < own->trait_count; i++) {
        sink_comma(sink, i);
        write_trait(sink, result, &own->traits[i]);
    }
    sink_text(sink, "],\"typical_rows\":[");
    for (size_t i = 0; i < own->typical_count; i++) {
        sink_comma(sink, i);
        row_write(sink, result, result_row_of(result, own->typical[i]));
    }
    sink_char(sink, ']');
    topic_write(sink, result, topic_of_cluster(result, cluster));
    write_summaries(sink, description, &cluster);
    sink_char(sink, '}');
}

static void write_document(Sink *sink, const Result *result, const Description *description) {
    sink_text(sink, "{\"columns\":");
    column_names_write(sink, result);
    sink_text(sink, ",\"overall\":{\"mean\":");
    sink_json_reals(sink, description->profile.mean, shown_columns(result), MEAN_DIGITS);
    sink_text(sink, ",\"sd\":");
    sink_json_reals(sink, description->profile.deviation, shown_columns(result), DIGITS);
    write_summaries(sink, description, NULL);
    sink_format(sink, "},\"noise\":%zu,\"clusters\":[", noise_rows(&result->clustering));
    for (size_t cluster = 0; cluster < result->clustering.clusters; cluster++) {
        sink_comma(sink, cluster);
        write_cluster(sink, result, description, cluster);
    }
    sink_text(sink, "\n]}\n");
}

bool profile_json_write(Sink *sink, const Result *result, const Upload *upload, Task *task) {
    Description description;
    bool ok = description_create(&description, result, upload, task);
    if (ok)
        write_document(sink, result, &description);
    description_free(&description);
    return ok;
}
