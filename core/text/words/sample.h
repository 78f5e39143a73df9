/* Picks texts by their content, so that the order of the rows plays no part. */
#pragma once

#include <stdint.h>

#include "core/base/text_list.h"

/* The same on every machine and in every release, since such hashes are stored. */
uint64_t text_hash(Bytes text);

enum { SAMPLE_BYTES_PER_TEXT = 40 }; /* held while a sample is drawn */

typedef struct {
    uint32_t *texts; /* group after group */
    size_t *starts;  /* a group, and one more */
} TextSample;

/* Takes from each group the same share of its texts, or more from a small one: about `budget` bytes
 * in all and at most twice that, if a text counts for at most `most`. Empty texts are left out.
 * With `group_of_text` NULL there is one group. */
bool text_sample(const TextList *texts, const uint32_t *group_of_text, size_t groups, size_t most,
                 size_t budget, TextSample *sample, Error *error);

void text_sample_free(TextSample *sample);
