/* A scatter plot as arrays that a browser can view without parsing (docs/results.md). */
#include <math.h>
#include <stdlib.h>

#include "api/write/scatter.h"
#include "api/write/text.h"
#include "core/describe/histograms.h"
#include "core/space/space.h"

enum { POINTS_VERSION = 1 };

static void write_axis(Sink *sink, const char *member, Axis axis) {
    sink_format(sink, ",\"%s\":{\"name\":", member);
    sink_json_text(sink, axis.name);
    if (axis.kind == FEATURE_TIME || axis.kind == FEATURE_LATITUDE ||
        axis.kind == FEATURE_LONGITUDE)
        sink_format(sink, ",\"kind\":\"%s\"", feature_kind_name(axis.kind));
    sink_json_member(sink, "min", axis.min, DIGITS_EXACT);
    sink_json_member(sink, "max", axis.max, DIGITS_EXACT);
    sink_char(sink, '}');
}

static char *header_text(const Scatter *scatter, const Result *result, Axes axes, Error *error) {
    Sink sink;
    Buffer text;
    sink_open_memory(&sink, &text);
    sink_format(&sink, "{\"version\":%d,\"count\":%zu,\"total\":%zu,\"layout\":%s", POINTS_VERSION,
                scatter->sample.count, result->clustering.rows, scatter->x.name ? "false" : "true");
    write_axis(&sink, "x", scatter->x);
    write_axis(&sink, "y", scatter->y);
    if (axes.map) {
        sink_json_member(&sink, "aspect", scatter->aspect > 0 ? scatter->aspect : NAN, 6);
        sink_json_count(&sink, "clipped", scatter->clipped);
    }
    sink_char(&sink, '}');
    return sink_finish_text(&sink, error);
}

/* Padded, because a typed array must start at a multiple of its item size. */
static void write_header(Sink *sink, const char *header) {
    uint32_t length = (strlen(header) + 3) / 4 * 4;
    sink_text(sink, "KPTS");
    sink_bytes(sink, &length, sizeof length);
    sink_format(sink, "%-*s", (int)length, header);
}

static void write_arrays(Sink *sink, const Scatter *scatter, const Result *result) {
    const Clustering *clustering = &result->clustering;
    const uint32_t *points = scatter->sample.rows;
    size_t count = scatter->sample.count;
    for (size_t i = 0; i < count; i++)
        sink_bytes(sink, &scatter->places[i].x, sizeof(float));
    for (size_t i = 0; i < count; i++)
        sink_bytes(sink, &scatter->places[i].y, sizeof(float));
    for (size_t i = 0; i < count; i++)
        sink_bytes(sink, &(uint32_t){result_row_of(result, points[i]) + 1}, sizeof(uint32_t));
    for (size_t i = 0; i < count; i++)
        sink_bytes(sink, &(int32_t){clustering_number(clustering, clustering->labels[points[i]])},
                   sizeof(int32_t));
    for (size_t i = 0; i < count; i++)
        sink_char(sink, (char)lrintf(clustering->confidence[points[i]] * UINT8_MAX));
}

/* After padding, for the same reason as the header's. */
static void write_leaves(Sink *sink, const Scatter *scatter, const Clustering *clustering) {
    for (size_t i = scatter->sample.count; i % sizeof(int32_t); i++)
        sink_char(sink, 0);
    for (size_t i = 0; i < scatter->sample.count; i++)
        sink_bytes(sink, &(int32_t){leaf_of_row(clustering, scatter->sample.rows[i])},
                   sizeof(int32_t));
}

bool points_write(Sink *sink, const Result *result, Axes axes, size_t limit, Task *task) {
    Scatter scatter;
    if (!scatter_create(&scatter, result, axes, limit, task))
        return false;
    char *header = header_text(&scatter, result, axes, &task->error);
    bool ok = header != NULL;
    if (ok) {
        write_header(sink, header);
        write_arrays(sink, &scatter, result);
    }
    if (ok && axes.leaves)
        write_leaves(sink, &scatter, &result->clustering);
    free(header);
    scatter_free(&scatter);
    return ok;
}
