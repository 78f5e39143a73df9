#include "api/model/changes.h"

#include "api/model/moves.h"
#include "api/write/text.h"

/* The clusters of the refit, or the earlier ones. */
typedef struct {
    size_t count;
    const int32_t *numbers; /* NULL if they are the labels */
    const int32_t *link;    /* a cluster: its parent or heir on the other side */
} Side;

static int32_t number_of(Side side, size_t cluster) {
    return side.numbers ? side.numbers[cluster] : (int32_t)cluster;
}

static size_t count_linked(Side side, int32_t other) {
    size_t count = 0;
    for (size_t cluster = 0; cluster < side.count; cluster++)
        count += side.link[cluster] == other;
    return count;
}

static void write_linked(Sink *sink, Side side, int32_t other) {
    sink_char(sink, '[');
    for (size_t cluster = 0, written = 0; cluster < side.count; cluster++)
        if (side.link[cluster] == other) {
            sink_comma(sink, written++);
            sink_integer(sink, number_of(side, cluster));
        }
    sink_char(sink, ']');
}

/* Whether any of `many` is linked to the cluster, but for the one that is the cluster itself. */
static bool has_branches(Side one, Side many, int32_t cluster) {
    int32_t own = one.link[cluster];
    return count_linked(many, cluster) > (own != NO_CLUSTER && many.link[own] == cluster);
}

/* Splits if `one` is the earlier side, and joins otherwise. */
static void write_branchings(Sink *sink, Side one, const char *one_key, Side many,
                             const char *many_key) {
    sink_char(sink, '[');
    for (size_t cluster = 0, written = 0; cluster < one.count; cluster++)
        if (has_branches(one, many, (int32_t)cluster)) {
            sink_comma(sink, written++);
            sink_format(sink, "{\"%s\":%d,\"%s\":", one_key, number_of(one, cluster), many_key);
            write_linked(sink, many, (int32_t)cluster);
            sink_char(sink, '}');
        }
    sink_char(sink, ']');
}

bool changes_write(Sink *sink, const Previous *previous, const Result *result, Error *error) {
    const Lineage *lineage = &previous->refit.lineage;
    Side now = {lineage->clusters, result->clustering.numbers, lineage->parent};
    Side before = {lineage->earlier, previous->saved.model.numbers, lineage->heir};
    sink_text(sink, ",\"changes\":{\"kept\":[");
    for (size_t cluster = 0; cluster < now.count && lineage_keeps(lineage, cluster); cluster++) {
        sink_comma(sink, cluster);
        sink_integer(sink, number_of(now, cluster));
    }
    sink_text(sink, "],\"new\":");
    write_linked(sink, now, NO_CLUSTER);
    sink_json_key(sink, "gone");
    write_linked(sink, before, NO_CLUSTER);
    sink_json_key(sink, "split");
    write_branchings(sink, before, "from", now, "into");
    sink_json_key(sink, "joined");
    write_branchings(sink, now, "into", before, "from");
    bool ok = moves_write(sink, previous, result, error);
    sink_char(sink, '}');
    return ok;
}
