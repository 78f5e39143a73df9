/* The profile document. */
#include "core/describe/profile.h"
#include "api/write/resources.h"
#include "api/write/rows.h"
#include "api/write/text.h"
#include "core/describe/rows.h"

/* A mean keeps enough digits for a column of timestamps. */
enum { MEAN_DIGITS = 12, DIGITS = 6 };

static bool is_category(const Schema *schema, size_t col) {
    for (size_t i = 0; i < schema->count; i++) {
        size_t categories = schema->columns[i].categories.count,
               width = categories ? categories : 1;
        if (col < width)
            return categories > 0;
        col -= width;
    }
    return false;
}

static void write_range(Sink *sink, Range range) {
    sink_text(sink, "\"low\":");
    sink_json_real(sink, range.low, DIGITS_EXACT);
    sink_json_member(sink, "median", range.median, DIGITS_EXACT);
    sink_json_member(sink, "high", range.high, DIGITS_EXACT);
}

static void write_trait(Sink *sink, const Result *result, const Trait *trait) {
    sink_text(sink, "{\"column\":");
    sink_json_bytes(sink, text_list_bytes(&result->columns, trait->col));
    sink_format(sink, ",\"category\":%s,\"direction\":\"%s\"",
                is_category(&result->schema, trait->col) ? "true" : "false",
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

static void write_cluster(Sink *sink, const Result *result, const Profile *profile,
                          size_t cluster) {
    const ClusterProfile *own = &profile->clusters[cluster];
    const double *means = matrix_row(&profile->means, cluster);
    size_t size = result->clustering.sizes[cluster];
    sink_format(sink, "\n{\"cluster\":%zu,\"size\":%zu", cluster, size);
    sink_json_member(sink, "share", (double)size / (double)result->clustering.rows, DIGITS);
    sink_text(sink, ",\"confidence\":");
    sink_fraction(sink, own->confidence);
    sink_text(sink, ",\"mean\":");
    sink_json_reals(sink, means, profile->means.cols, MEAN_DIGITS);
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
    sink_text(sink, "]}");
}

bool profile_write(Sink *sink, const Result *result, Task *task) {
    Profile profile;
    if (!profile_clusters(&result->clustering, &result->values, &profile, task))
        return false;
    sink_text(sink, "{\"columns\":");
    sink_json_texts(sink, &result->columns);
    sink_text(sink, ",\"overall\":{\"mean\":");
    sink_json_reals(sink, profile.mean, result->values.cols, MEAN_DIGITS);
    sink_text(sink, ",\"sd\":");
    sink_json_reals(sink, profile.deviation, result->values.cols, DIGITS);
    sink_format(sink, "},\"noise\":%zu,\"clusters\":[", noise_rows(&result->clustering));
    for (size_t cluster = 0; cluster < result->clustering.clusters; cluster++) {
        sink_comma(sink, cluster);
        write_cluster(sink, result, &profile, cluster);
    }
    sink_text(sink, "\n]}\n");
    profile_free(&profile);
    return true;
}
