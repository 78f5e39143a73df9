#include "core/text/words/statistics.h"

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/eigen/svd.h"
#include "core/text/characters.h"
#include "core/text/words/sample.h"
#include "core/text/words/words.h"

enum {
    RUN = 4,
    FITTED_BYTES = 3 << 20,
    TEXTS_PER_AXIS = 3,
    BLOCK_TEXTS = 256,
    BYTES_PER_BYTE = 32
};

/* A hash's lowest bits tell what it is the hash of. */
typedef enum { TERM_WORD, TERM_FILLER, TERM_RUN, TERM_KINDS = 4 } TermKind;

/* Fillers tell a question from an order, so they count, but less. */
static const float FILLER_WEIGHT = 0.55F;

static int compare_hashes(const void *left, const void *right) {
    uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

static void add_term(Buffer *hashes, Bytes text, TermKind kind) {
    uint64_t hash = text_hash(text) / TERM_KINDS * TERM_KINDS + kind;
    BUFFER_PUSH(hashes, hash);
}

/* The runs of "card" are "<car", "card" and "ard>". */
static void add_runs(Buffer *hashes, Bytes word) {
    char marked[sizeof(WordReader){0}.folded + 2] = "<";
    memcpy(marked + 1, word.data, word.size);
    marked[word.size + 1] = '>';
    Bytes from = {marked, word.size + 2}, to = from;
    for (size_t i = 1; i < RUN && to.size > 0; i++)
        take_character(&to);
    while (to.size > 0) {
        take_character(&to);
        add_term(hashes, bytes_between(from.data, to.data), TERM_RUN);
        take_character(&from);
    }
}

/* Replaces `hashes` with those of a text's terms, in ascending order. */
static bool list_terms(WordReader *reader, Bytes text, Buffer *hashes, Error *error) {
    hashes->size = 0;
    if (!words_begin(reader, text, STATISTICS_BYTES_READ, error))
        return false;
    for (Word word; words_next(reader, &word);) {
        bool content = word_kind(word.folded) == WORD_CONTENT;
        add_term(hashes, word.folded, content ? TERM_WORD : TERM_FILLER);
        if (content)
            add_runs(hashes, word.folded);
    }
    if (hashes->size > 0)
        qsort(hashes->data, BUFFER_COUNT(hashes, uint64_t), sizeof(uint64_t), compare_hashes);
    return buffer_check(hashes, error);
}

/* How many hashes in a row, from `at` on, are equal. */
static size_t repeats(const Buffer *hashes, size_t at) {
    const uint64_t *items = BUFFER_ITEMS(hashes, uint64_t);
    size_t end = at + 1;
    while (end < BUFFER_COUNT(hashes, uint64_t) && items[end] == items[at])
        end++;
    return end - at;
}

/* Each term, once for each text that has it, in ascending order. */
static bool list_all_terms(const TextList *texts, const TextSample *sample, Buffer *all,
                           Task *task) {
    WordReader reader = {0};
    Buffer hashes = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < sample->starts[1]; i++) {
        ok = task_check(task) &&
             list_terms(&reader, text_list_bytes(texts, sample->texts[i]), &hashes, &task->error);
        for (size_t at = 0; ok && at < BUFFER_COUNT(&hashes, uint64_t); at += repeats(&hashes, at))
            BUFFER_PUSH(all, BUFFER_ITEMS(&hashes, uint64_t)[at]);
    }
    if (ok && all->size > 0)
        qsort(all->data, BUFFER_COUNT(all, uint64_t), sizeof(uint64_t), compare_hashes);
    words_free(&reader);
    buffer_free(&hashes);
    return ok && buffer_check(all, &task->error);
}

static size_t count_terms(const Buffer *all, size_t least_texts) {
    size_t terms = 0;
    for (size_t at = 0, count; at < BUFFER_COUNT(all, uint64_t); at += count)
        terms += (count = repeats(all, at)) >= least_texts;
    return terms;
}

static bool keep_terms(const Buffer *all, size_t texts, WordStatistics *statistics, Error *error) {
    size_t least = 2, terms;
    while ((terms = count_terms(all, least)) > WORD_TERMS_MAX)
        least += least / 4 + 1;
    if (!NEW(statistics->hashes, terms, error) || !NEW(statistics->weights, terms, error))
        return false;
    for (size_t at = 0, count; at < BUFFER_COUNT(all, uint64_t); at += count) {
        uint64_t hash = BUFFER_ITEMS(all, uint64_t)[at];
        if ((count = repeats(all, at)) < least)
            continue;
        float rarity = 1 + logf((float)(texts + 1) / (float)(count + 1));
        statistics->hashes[statistics->terms] = hash;
        statistics->weights[statistics->terms++] =
            hash % TERM_KINDS == TERM_FILLER ? FILLER_WEIGHT * rarity : rarity;
    }
    return true;
}

/* A sparse matrix that grows by a row for each text. */
typedef struct {
    WordReader reader;
    Buffer hashes, offsets, columns, values;
} Counts;

/* The words have unit length together, and so have the runs. */
static void balance(const WordStatistics *statistics, size_t first, Counts *counts) {
    const uint32_t *columns = BUFFER_ITEMS(&counts->columns, uint32_t);
    float *values = BUFFER_ITEMS(&counts->values, float), squares[2] = {0};
    size_t end = BUFFER_COUNT(&counts->values, float);
    for (size_t at = first; at < end; at++)
        squares[statistics->hashes[columns[at]] % TERM_KINDS == TERM_RUN] +=
            values[at] * values[at];
    for (size_t at = first; at < end; at++)
        values[at] /= sqrtf(squares[statistics->hashes[columns[at]] % TERM_KINDS == TERM_RUN]);
}

static bool add_row(const WordStatistics *statistics, Bytes text, Counts *counts, Error *error) {
    size_t first = BUFFER_COUNT(&counts->values, float);
    if (!list_terms(&counts->reader, text, &counts->hashes, error))
        return false;
    for (size_t at = 0, count;
         statistics->terms > 0 && at < BUFFER_COUNT(&counts->hashes, uint64_t); at += count) {
        const uint64_t *found =
            bsearch(BUFFER_ITEMS(&counts->hashes, uint64_t) + at, statistics->hashes,
                    statistics->terms, sizeof *found, compare_hashes);
        count = repeats(&counts->hashes, at);
        if (!found)
            continue;
        uint32_t term = (uint32_t)(found - statistics->hashes);
        float value = (1 + logf((float)count)) * statistics->weights[term];
        BUFFER_PUSH(&counts->columns, term);
        BUFFER_PUSH(&counts->values, value);
    }
    if (!buffer_check(&counts->columns, error) || !buffer_check(&counts->values, error))
        return false;
    balance(statistics, first, counts);
    size_t end = BUFFER_COUNT(&counts->values, float);
    BUFFER_PUSH(&counts->offsets, end);
    return true;
}

/* A row for each text that is listed, or with `listed` NULL for those from `first` on. The matrix
 * borrows from `counts`. */
static bool count_rows(const WordStatistics *statistics, const TextList *texts,
                       const uint32_t *listed, size_t first, size_t rows, Counts *counts,
                       SparseMatrix *matrix, Task *task) {
    counts->offsets.size = counts->columns.size = counts->values.size = 0;
    buffer_repeat(&counts->offsets, 0, sizeof(size_t));
    for (size_t row = 0; row < rows; row++)
        if (!task_check(task) ||
            !add_row(statistics, text_list_bytes(texts, listed ? listed[row] : first + row), counts,
                     &task->error))
            return false;
    *matrix = (SparseMatrix){rows, statistics->terms, BUFFER_ITEMS(&counts->offsets, size_t),
                             BUFFER_ITEMS(&counts->columns, uint32_t),
                             BUFFER_ITEMS(&counts->values, float)};
    return buffer_check(&counts->offsets, &task->error);
}

static void counts_free(Counts *counts) {
    words_free(&counts->reader);
    buffer_free(&counts->hashes);
    buffer_free(&counts->offsets);
    buffer_free(&counts->columns);
    buffer_free(&counts->values);
}

/* Each axis keeps only the variance that it has above the first one left out. So the answer does
 * not hang on where the axes are cut off. */
static bool keep_axes(const SparseAxes *axes, WordStatistics *statistics, Error *error) {
    size_t count = statistics->axes = axes->count - 1;
    if (!NEW(statistics->along, statistics->terms * count, error))
        return false;
    for (size_t axis = 0; axis < count; axis++) {
        double noise =
            axes->strengths[axis] > 0 ? axes->strengths[count] / axes->strengths[axis] : 1;
        float kept = (float)sqrt(fmax(1 - noise * noise, 0));
        for (size_t term = 0; term < statistics->terms; term++)
            statistics->along[term * count + axis] = kept * axes->values[term * axes->count + axis];
    }
    return true;
}

bool word_statistics_fit(const TextList *texts, WordStatistics *statistics, Task *task) {
    *statistics = (WordStatistics){0};
    TextSample sample;
    Buffer all = {0};
    Counts counts = {0};
    SparseMatrix matrix;
    SparseAxes axes = {0};
    size_t count = size_min(WORD_AXES_MAX, texts->count / TEXTS_PER_AXIS + 2);
    bool ok =
        text_sample(texts, NULL, 1, STATISTICS_BYTES_READ, FITTED_BYTES, &sample, &task->error) &&
        list_all_terms(texts, &sample, &all, task) &&
        keep_terms(&all, sample.starts[1], statistics, &task->error);
    buffer_free(&all);
    ok = ok &&
         count_rows(statistics, texts, sample.texts, 0, sample.starts[1], &counts, &matrix, task) &&
         sparse_main_axes(&matrix, count + 1, 0, &axes, task) &&
         keep_axes(&axes, statistics, &task->error);
    text_sample_free(&sample);
    counts_free(&counts);
    sparse_axes_free(&axes);
    if (!ok)
        word_statistics_free(statistics);
    return ok;
}

static void finish_vector(const float *point, size_t axes, float *vector) {
    double squares = 0;
    for (size_t axis = 0; axis < axes; axis++)
        squares += (double)point[axis] * point[axis];
    bool known = squares > 1e-12 && isfinite(squares);
    for (size_t axis = 0; axis < axes; axis++)
        vector[axis] = known ? (float)(point[axis] / sqrt(squares)) : 0;
    vector[axes] = !known;
}

bool word_statistics_run(const WordStatistics *statistics, const TextList *texts, float *vectors,
                         Task *task) {
    const SparseAxes axes = {statistics->terms, statistics->axes, statistics->along, NULL};
    Counts counts = {0};
    SparseMatrix matrix;
    float *points;
    bool ok = NEW(points, BLOCK_TEXTS * axes.count, &task->error);
    for (size_t first = 0; ok && first < texts->count; first += BLOCK_TEXTS) {
        size_t rows = size_min(BLOCK_TEXTS, texts->count - first);
        ok = count_rows(statistics, texts, NULL, first, rows, &counts, &matrix, task) &&
             sparse_project(&matrix, &axes, points, task);
        for (size_t row = 0; ok && row < rows; row++)
            finish_vector(points + row * axes.count, axes.count,
                          vectors + (first + row) * word_statistics_width(statistics));
        task_report(task, (double)(first + rows) / (double)texts->count);
    }
    counts_free(&counts);
    free(points);
    return ok;
}

/* A text has at most one term a byte. */
size_t word_statistics_memory(size_t texts, size_t text_bytes) {
    size_t fitted = size_min(text_bytes, FITTED_BYTES), terms = size_min(fitted, WORD_TERMS_MAX);
    size_t rows = text_bytes > fitted ? 2 * size_product(texts, fitted) / text_bytes : texts;
    return texts * SAMPLE_BYTES_PER_TEXT + fitted * BYTES_PER_BYTE +
           sparse_main_axes_memory(rows, terms, fitted, WORD_AXES_MAX + 1);
}

bool word_statistics_copy(WordStatistics *copy, const WordStatistics *statistics, Error *error) {
    size_t terms = statistics->terms, cells = terms * statistics->axes;
    *copy = (WordStatistics){.terms = terms, .axes = statistics->axes};
    if (!NEW(copy->hashes, terms, error) || !NEW(copy->weights, terms, error) ||
        !NEW(copy->along, cells, error)) {
        word_statistics_free(copy);
        return false;
    }
    for (size_t term = 0; term < terms; term++) {
        copy->hashes[term] = statistics->hashes[term];
        copy->weights[term] = statistics->weights[term];
    }
    for (size_t cell = 0; cell < cells; cell++)
        copy->along[cell] = statistics->along[cell];
    return true;
}

void word_statistics_free(WordStatistics *statistics) {
    free(statistics->hashes);
    free(statistics->weights);
    free(statistics->along);
    *statistics = (WordStatistics){0};
}
