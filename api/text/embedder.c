#include "api/text/embedder.h"

#include <math.h>
#include <stdio.h>
#include <unicode/uchar.h>
#include <unicode/uscript.h>

#include "api/read/text/unicode.h"
#include "api/text/shelf.h"
#include "core/base/dictionary.h"
#include "core/base/memory.h"
#include "core/text/characters.h"
#include "core/text/topics.h"

enum { DIGEST_SHOWN = 8, SCRIPT_BYTES_READ = 1 << 16, DISTINCT_BYTES_PER_TEXT = 48 };

#define NO_TEXT UINT32_MAX

/* The texts of a table on their way to vectors. */
typedef struct {
    Dictionary distinct;
    uint32_t *of_point; /* its text among the distinct ones, or NO_TEXT */
    float *vectors;     /* a distinct text; with room for one a point */
} Texts;

static bool refuse_encoder(const Embedder *earlier, const NamedEncoder *found, Error *error) {
    const char *name = text_list_at(&earlier->encoder, ENCODER_NAME);
    char here[2 * ENCODER_NAME_SIZE] = "no encoder";
    if (found)
        snprintf(here, sizeof here, "\"%s\" (%.*s)", found->name, DIGEST_SHOWN, found->digest);
    return FAIL(
        error, ERROR_CONFLICT, "encoder_mismatch",
        "The model's texts were embedded by the encoder \"%s\" (%.*s), but Kith now has %s, "
        "and the vectors of two encoders cannot be compared. %s, or fit again.",
        excerpt_of(name).text, DIGEST_SHOWN,
        excerpt(text_list_bytes(&earlier->encoder, ENCODER_DIGEST)).text, here,
        !found && strcmp(name, DEFAULT_ENCODER) == 0 ? "Run `kith fetch-encoder`"
                                                     : "Name that encoder's folder with --encoder");
}

/* NULL stands for word statistics. */
static bool find_encoder(const Embedder *earlier, const NamedEncoder **found, Error *error) {
    *found = NULL;
    if (earlier && earlier->encoder.count == 0)
        return true;
    if (!encoder_get(found, error))
        return false;
    bool same = earlier && *found && earlier->width == encoder_width(&(*found)->encoder) &&
                bytes_are(text_list_bytes(&earlier->encoder, ENCODER_DIGEST), (*found)->digest);
    return !earlier || same || refuse_encoder(earlier, *found, error);
}

/* Whether most letters of the first texts are not Latin. */
static bool is_other_script(const TextList *texts) {
    size_t all = 0, other = 0;
    for (Bytes rest = bytes_first(buffer_bytes(&texts->text), SCRIPT_BYTES_READ); rest.size > 0;) {
        UChar32 character = take_character(&rest);
        all += u_isalpha(character);
        other += u_isalpha(character) && !uscript_hasScript(character, USCRIPT_LATIN);
    }
    return 2 * other > all;
}

static void warn_of_encoder(const NamedEncoder *named, const TextList *texts, Warnings *warnings) {
    if (!named)
        warnings_add(warnings, "no_encoder",
                     "There is no sentence encoder, so texts are compared by the words that they "
                     "share, which finds topics much less well. Run `kith fetch-encoder` once, and "
                     "then this job again.");
    else if (strcmp(named->name, DEFAULT_ENCODER) == 0 && is_other_script(texts))
        warnings_add(warnings, "encoder_language",
                     "The default encoder knows English, and these texts are in another script. "
                     "Name the folder of a model such as paraphrase-multilingual-MiniLM-L12-v2 "
                     "with --encoder.");
}

bool text_check(const Table *table, const Embedder *earlier, TextNeeds *needs, Task *task) {
    size_t count = table->texts.count, size = table->texts.text.size;
    const NamedEncoder *named;
    *needs = (TextNeeds){.bytes = count ? topics_memory(count, size) : 0};
    if (!table->embeds_text)
        return true;
    if (!find_encoder(earlier, &named, &task->error))
        return false;
    if (!earlier)
        warn_of_encoder(named, &table->texts, &task->warnings);
    needs->cols = named     ? encoder_width(&named->encoder)
                  : earlier ? earlier->width
                            : WORD_AXES_MAX + 1;
    size_t widened = table->points.cols ? table->points.cols + needs->cols : 0;
    needs->bytes +=
        2 * size +
        count * (DISTINCT_BYTES_PER_TEXT + needs->cols * sizeof(float) + widened * sizeof(double)) +
        (named ? named->loading_bytes + encoder_memory(&named->encoder, task->threads)
               : word_statistics_memory(count, size));
    return true;
}

static bool find_distinct(const TextList *all, Texts *texts, Error *error) {
    bool ok = NEW(texts->of_point, all->count, error);
    for (size_t point = 0; ok && point < all->count; point++) {
        Bytes text = text_list_bytes(all, point);
        size_t number = NO_TEXT;
        ok = text.size == 0 || dictionary_add(&texts->distinct, text, &number, error);
        texts->of_point[point] = (uint32_t)number;
    }
    return ok;
}

static void texts_free(Texts *texts) {
    dictionary_free(&texts->distinct);
    free(texts->of_point);
    free(texts->vectors);
}

static void warn_of_cuts(const Table *table, const Texts *texts, const bool *cut, size_t limit,
                         const char *unit, Warnings *warnings) {
    size_t count = 0;
    for (size_t point = 0; point < table->texts.count; point++)
        count += texts->of_point[point] != NO_TEXT && cut[texts->of_point[point]];
    if (count > 0)
        warnings_add(warnings, "texts_cut",
                     "%zu of %zu texts %s cut after the first %zu %s. The rest of such a text "
                     "plays no part in its cluster. If it matters, give each paragraph a row.",
                     count, table->texts.count, count == 1 ? "was" : "were", limit, unit);
}

static bool run_statistics(const WordStatistics *statistics, Texts *texts, bool *cut, Task *task) {
    const TextList *distinct = &texts->distinct.texts;
    for (size_t i = 0; i < distinct->count; i++)
        cut[i] = text_list_bytes(distinct, i).size > STATISTICS_BYTES_READ;
    return word_statistics_run(statistics, distinct, texts->vectors, task);
}

static bool make_vectors(const Table *table, const Embedder *embedder, const NamedEncoder *named,
                         Texts *texts, Task *task) {
    const TextList *distinct = &texts->distinct.texts;
    bool *cut = NULL;
    bool ok =
        NEW(texts->vectors, size_product(table->texts.count, embedder->width), &task->error) &&
        NEW(cut, distinct->count, &task->error) &&
        (named ? encoder_run(&named->encoder, distinct, texts->vectors, cut, task)
               : run_statistics(&embedder->statistics, texts, cut, task));
    if (ok)
        warn_of_cuts(table, texts, cut, named ? named->encoder.token_limit : STATISTICS_BYTES_READ,
                     named ? "tokens" : "bytes", &task->warnings);
    free(cut);
    return ok;
}

/* Gives each point its vector, in place: no text's number is above that of its first point. */
static void spread_vectors(Texts *texts, size_t points, size_t width) {
    for (size_t point = points; point-- > 0;) {
        float *vector = texts->vectors + point * width;
        size_t text = texts->of_point[point];
        for (size_t col = 0; col < width; col++)
            vector[col] = text == NO_TEXT ? NAN : texts->vectors[text * width + col];
    }
}

/* Vectors alone stay in single precision, and move to `wide`. */
static bool join_cells(const Dataset *narrow, Texts *texts, Dataset *wide, Error *error) {
    size_t width = wide->cols - narrow->cols;
    if (narrow->cols == 0) {
        wide->singles = texts->vectors;
        texts->vectors = NULL;
        return true;
    }
    if (!NEW(wide->values, size_product(wide->rows, wide->cols), error))
        return false;
    for (size_t row = 0; row < wide->rows; row++) {
        double *cells = wide->values + row * wide->cols;
        dataset_read(narrow, row, 1, cells);
        for (size_t col = 0; col < width; col++)
            cells[narrow->cols + col] = texts->vectors[row * width + col];
    }
    return true;
}

static bool add_columns(Table *table, Texts *texts, size_t width, Error *error) {
    Dataset *narrow = &table->points;
    Dataset wide = {narrow->rows, narrow->cols + width, .typed = narrow->typed};
    spread_vectors(texts, wide.rows, width);
    bool ok =
        NEW_ZEROED(wide.features, wide.cols, error) && join_cells(narrow, texts, &wide, error);
    for (size_t col = 0; ok && narrow->features && col < narrow->cols; col++)
        wide.features[col] = narrow->features[col];
    for (size_t col = narrow->cols; ok && col < wide.cols; col++) {
        wide.features[col] = table->text_feature;
        ok = text_list_add(&table->columns, text_list_bytes(&table->text_columns, 0), error);
    }
    wide.weights = narrow->weights;
    narrow->weights = NULL;
    dataset_free(narrow);
    *narrow = wide;
    return ok;
}

static bool embed(Table *table, const Embedder *embedder, const NamedEncoder *named, Texts *texts,
                  Task *task) {
    return make_vectors(table, embedder, named, texts, task) &&
           add_columns(table, texts, embedder->width, &task->error);
}

static bool make_embedder(const NamedEncoder *named, const Embedder *earlier, const Texts *texts,
                          Embedder *embedder, Task *task) {
    if (named) {
        embedder->width = encoder_width(&named->encoder);
        return text_list_add(&embedder->encoder, bytes_of(named->name), &task->error) &&
               text_list_add(&embedder->encoder, bytes_of(named->digest), &task->error);
    }
    WordStatistics *statistics = &embedder->statistics;
    bool ok = earlier ? word_statistics_copy(statistics, &earlier->statistics, &task->error)
                      : word_statistics_fit(&texts->distinct.texts, statistics, task);
    embedder->width = word_statistics_width(statistics);
    return ok;
}

bool text_embed(Table *table, const Embedder *earlier, Embedder *embedder, Task *task) {
    *embedder = (Embedder){0};
    if (!table->embeds_text)
        return true;
    const NamedEncoder *named;
    Texts texts = {0};
    task_enter(task, STAGE_EMBED);
    bool ok = find_encoder(earlier, &named, &task->error) &&
              find_distinct(&table->texts, &texts, &task->error) &&
              make_embedder(named, earlier, &texts, embedder, task) &&
              embed(table, embedder, named, &texts, task);
    texts_free(&texts);
    return ok;
}

bool text_embed_like(Table *table, const Embedder *embedder, Task *task) {
    if (!table->embeds_text || embedder->width == 0)
        return true;
    const NamedEncoder *named;
    Texts texts = {0};
    bool ok = find_encoder(embedder, &named, &task->error) &&
              find_distinct(&table->texts, &texts, &task->error) &&
              embed(table, embedder, named, &texts, task);
    texts_free(&texts);
    return ok;
}

void embedder_free(Embedder *embedder) {
    text_list_free(&embedder->encoder);
    word_statistics_free(&embedder->statistics);
    *embedder = (Embedder){0};
}
