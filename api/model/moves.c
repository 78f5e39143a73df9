#include "api/model/moves.h"

#include "api/write/text.h"
#include "core/base/dictionary.h"

/* The job's document is read at every poll, so it stays small. */
enum { IDS_MAX = 10000, MOVES_MAX = 1000 };

typedef struct {
    int32_t from, to;
    size_t row;
} Mover;

/* A run of movers between the same two clusters. */
typedef struct {
    const Mover *first;
    size_t count;
} Move;

typedef struct {
    bool by_ids;
    size_t kept, arrived;
    Buffer movers;
} Comparison;

static void compare_row(Comparison *comparison, Mover mover) {
    if (mover.from == NUMBER_SKIPPED)
        comparison->arrived++;
    else if (mover.from == mover.to)
        comparison->kept++;
    else
        BUFFER_PUSH(&comparison->movers, mover);
}

/* Leaves `by_ids` false if the earlier ids repeat, or none of them has come again. */
static bool compare_by_ids(const Previous *previous, const Result *result, Comparison *comparison,
                           Error *error) {
    const Clustering *clustering = &result->clustering;
    Dictionary known = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < previous->ids.count; i++)
        ok = dictionary_add(&known, text_list_bytes(&previous->ids, i), &(size_t){0}, error);
    size_t points = known.texts.count == previous->ids.count ? clustering->rows : 0;
    for (size_t point = 0; ok && point < points; point++) {
        size_t row = result_row_of(result, point);
        size_t found = dictionary_find(&known, text_list_bytes(&result->ids, row));
        compare_row(comparison,
                    (Mover){found == NOT_FOUND ? NUMBER_SKIPPED : previous->numbers[found],
                            clustering_number(clustering, clustering->labels[point]), row});
    }
    comparison->by_ids = comparison->arrived < points;
    dictionary_free(&known);
    return ok;
}

static void compare_by_model(const Previous *previous, const Result *result,
                             Comparison *comparison) {
    const Clustering *clustering = &result->clustering;
    comparison->arrived = 0;
    for (size_t point = 0; point < clustering->rows; point++) {
        uint32_t node = clustering->node_of_row[point];
        compare_row(comparison,
                    (Mover){model_number(&previous->saved.model, previous->refit.placed[node]),
                            clustering_number(clustering, clustering->node_labels[node]),
                            result_row_of(result, point)});
    }
}

static int by_clusters(const Mover *a, const Mover *b) {
    return a->from != b->from ? a->from - b->from : a->to - b->to;
}

static int by_clusters_and_row(const void *left, const void *right) {
    const Mover *a = left, *b = right;
    return by_clusters(a, b) ? by_clusters(a, b) : (a->row > b->row) - (a->row < b->row);
}

static int largest_first(const void *left, const void *right) {
    const Move *a = left, *b = right;
    if (a->count != b->count)
        return a->count < b->count ? 1 : -1;
    return by_clusters(a->first, b->first);
}

static bool list_moves(Mover *movers, size_t count, Buffer *moves, Error *error) {
    if (count == 0)
        return true;
    qsort(movers, count, sizeof *movers, by_clusters_and_row);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && by_clusters(&movers[first], &movers[end]) == 0)
            end++;
        Move move = {movers + first, end - first};
        BUFFER_PUSH(moves, move);
    }
    if (!buffer_check(moves, error))
        return false;
    qsort(moves->data, BUFFER_COUNT(moves, Move), sizeof(Move), largest_first);
    return true;
}

static void write_move(Sink *sink, Move move, const TextList *ids, size_t named) {
    sink_format(sink, "{\"from\":%d,\"to\":%d,\"rows\":%zu", move.first->from, move.first->to,
                move.count);
    if (ids->count > 0) {
        sink_text(sink, ",\"ids\":[");
        for (size_t i = 0; i < named; i++) {
            sink_comma(sink, i);
            sink_json_bytes(sink, text_list_bytes(ids, move.first[i].row));
        }
        sink_char(sink, ']');
    }
    sink_char(sink, '}');
}

/* The ids that may be named are shared evenly, and what the small moves leave goes to the large. */
static void write_moves(Sink *sink, const Move *moves, size_t count, const TextList *ids) {
    size_t room = IDS_MAX, large = count;
    while (large > 0 && moves[large - 1].count <= room / large)
        room -= moves[--large].count;
    sink_text(sink, ",\"moves\":[");
    for (size_t i = 0; i < count; i++) {
        sink_comma(sink, i);
        write_move(sink, moves[i], ids, i < large ? room / large : moves[i].count);
    }
    sink_char(sink, ']');
}

bool moves_write(Sink *sink, const Previous *previous, const Result *result, Error *error) {
    Comparison comparison = {0};
    Buffer moves = {0};
    bool ok = previous->ids.count == 0 || result->ids.count == 0 ||
              compare_by_ids(previous, result, &comparison, error);
    if (ok && !comparison.by_ids)
        compare_by_model(previous, result, &comparison);
    size_t moved = BUFFER_COUNT(&comparison.movers, Mover);
    ok = ok && buffer_check(&comparison.movers, error) &&
         list_moves(BUFFER_ITEMS(&comparison.movers, Mover), moved, &moves, error);
    sink_format(sink, ",\"basis\":\"%s\",\"rows\":{\"kept\":%zu,\"moved\":%zu,\"new\":%zu}",
                comparison.by_ids ? "ids" : "model", comparison.kept, moved, comparison.arrived);
    if (ok)
        write_moves(sink, BUFFER_ITEMS(&moves, Move),
                    size_min(BUFFER_COUNT(&moves, Move), MOVES_MAX), &result->ids);
    buffer_free(&comparison.movers);
    buffer_free(&moves);
    return ok;
}
