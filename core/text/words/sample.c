#include "core/text/words/sample.h"

#include "core/base/memory.h"
#include "core/base/random.h"

uint64_t text_hash(Bytes text) {
    uint64_t hash = 0xCBF29CE484222325U; /* FNV-1a */
    for (size_t i = 0; i < text.size; i++)
        hash = (hash ^ (unsigned char)text.data[i]) * 0x100000001B3U;
    return mix_bits(hash);
}

typedef struct {
    uint64_t hash;
    uint32_t group, text;
} Ticket;

static int compare_tickets(const void *left, const void *right) {
    const Ticket *a = left, *b = right;
    if (a->group != b->group)
        return a->group < b->group ? -1 : 1;
    return a->hash != b->hash ? (a->hash < b->hash ? -1 : 1)
                              : (a->text > b->text) - (a->text < b->text);
}

/* Even steps keep a text that many rows have in proportion. */
static size_t take_evenly(const Ticket *tickets, size_t count, double share, uint32_t *texts) {
    size_t taken = (size_t)ceil((double)count * fmin(share, 1));
    for (size_t i = 0; i < taken; i++)
        texts[i] = tickets[i * count / taken].text;
    return taken;
}

bool text_sample(const TextList *texts, const uint32_t *group_of_text, size_t groups, size_t most,
                 size_t budget, TextSample *sample, Error *error) {
    Ticket *tickets = NULL;
    double *bytes = NULL, all_bytes = 0;
    size_t count = 0;
    *sample = (TextSample){0};
    bool ok = NEW(tickets, texts->count, error) && NEW_ZEROED(bytes, groups, error) &&
              NEW(sample->texts, texts->count, error) &&
              NEW_ZEROED(sample->starts, groups + 1, error);
    for (size_t i = 0; ok && i < texts->count; i++) {
        Bytes text = bytes_first(text_list_bytes(texts, i), most);
        uint32_t group = group_of_text ? group_of_text[i] : 0;
        if (text.size > 0)
            tickets[count++] = (Ticket){text_hash(text), group, (uint32_t)i};
        bytes[group] += (double)text.size;
        all_bytes += (double)text.size;
    }
    if (ok)
        qsort(tickets, count, sizeof *tickets, compare_tickets);
    for (size_t group = 0, first = 0, end = 0; ok && group < groups; group++, first = end) {
        while (end < count && tickets[end].group == group)
            end++;
        double share = (double)budget / fmax(fmin(all_bytes, bytes[group] * (double)groups), 1);
        size_t start = sample->starts[group];
        sample->starts[group + 1] =
            start + take_evenly(tickets + first, end - first, share, sample->texts + start);
    }
    free(tickets);
    free(bytes);
    if (!ok)
        text_sample_free(sample);
    return ok;
}

void text_sample_free(TextSample *sample) {
    free(sample->texts);
    free(sample->starts);
    *sample = (TextSample){0};
}
