#include "core/partition/labels.h"

#include "core/base/memory.h"
#include "core/graph/contract.h"

bool labels_compact(int32_t *labels, size_t nodes, size_t *count, Error *error) {
    int32_t *number = NULL, made = 0; /* counted from 1 */
    if (!NEW_ZEROED(number, *count, error))
        return false;
    for (size_t node = 0; node < nodes; node++) {
        if (number[labels[node]] == 0)
            number[labels[node]] = ++made;
        labels[node] = number[labels[node]] - 1;
    }
    *count = made;
    free(number);
    return true;
}

bool labels_intersect(const int32_t *first, size_t first_count, const int32_t *second,
                      size_t second_count, size_t nodes, int32_t *both, size_t *count,
                      Error *error) {
    Members members = {0};
    int32_t *latest = NULL, made = 0; /* a second label: 1 plus the last pair made with it */
    bool ok = NEW_ZEROED(latest, second_count, error) &&
              members_list((const uint32_t *)first, nodes, first_count, &members, error);
    for (size_t label = 0; ok && label < first_count; label++) {
        int32_t before = made;
        for (size_t i = members.starts[label]; i < members.starts[label + 1]; i++) {
            int32_t *pair = &latest[second[members.nodes[i]]];
            if (*pair <= before)
                *pair = ++made;
            both[members.nodes[i]] = *pair - 1;
        }
    }
    *count = made;
    members_free(&members);
    free(latest);
    return ok;
}

/* The chance that two rows have the same label. `sums` is scratch. */
static double coincidence(const int32_t *labels, size_t count, const double *rows, size_t nodes,
                          double *sums) {
    double total = 0, squares = 0;
    for (size_t label = 0; label < count; label++)
        sums[label] = 0;
    for (size_t node = 0; node < nodes; node++)
        sums[labels[node]] += rows[node];
    for (size_t label = 0; label < count; label++) {
        total += sums[label];
        squares += sums[label] * sums[label];
    }
    return squares / (total * total);
}

bool labels_agreement(const int32_t *first, size_t first_count, const int32_t *second,
                      size_t second_count, const double *rows, size_t nodes, double *agreement,
                      Error *error) {
    int32_t *both = NULL;
    double *sums = NULL;
    size_t count = 0;
    bool ok =
        NEW(both, nodes, error) &&
        NEW(sums, size_max(nodes, size_max(first_count, second_count)), error) &&
        labels_intersect(first, first_count, second, second_count, nodes, both, &count, error);
    if (ok) {
        double a = coincidence(first, first_count, rows, nodes, sums);
        double b = coincidence(second, second_count, rows, nodes, sums);
        double room = (a + b) / 2 - a * b;
        *agreement = room > 0 ? (coincidence(both, count, rows, nodes, sums) - a * b) / room : 1;
    }
    free(both);
    free(sums);
    return ok;
}
