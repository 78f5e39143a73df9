/* Turns a table's free text into columns of its points (docs/text.md). */
#pragma once

#include "api/read/table.h"
#include "core/text/words/statistics.h"

/* What made the vectors, kept so that new rows get theirs in the same way. A zeroed one made none.
 */
typedef struct {
    size_t width;              /* of a vector */
    TextList encoder;          /* its name and its digest; none for word statistics */
    WordStatistics statistics; /* without an encoder */
} Embedder;

enum { ENCODER_NAME, ENCODER_DIGEST, ENCODER_TEXTS };

typedef struct {
    size_t cols;  /* that the vectors add to the points */
    size_t bytes; /* about what embedding and finding topics hold */
} TextNeeds;

/* Says what a job on this table will take, and warns if there is no encoder. `earlier` is that of
 * the model that the job goes on from, or NULL. It fails as text_embed would for its encoder. */
bool text_check(const Table *table, const Embedder *earlier, TextNeeds *needs, Task *task);

/* If the table embeds text, adds the vectors as its last columns, each under the name of the first
 * column of text. The cells of an empty text are missing. The caller frees `embedder`, also after a
 * failure. */
bool text_embed(Table *table, const Embedder *earlier, Embedder *embedder, Task *task);

/* The same for new rows. It fails with `encoder_mismatch` if this process has another encoder. */
bool text_embed_like(Table *table, const Embedder *embedder, Task *task);

void embedder_free(Embedder *embedder);
