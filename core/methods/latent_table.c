#include "core/methods/latent_table.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/space/survey.h"

/* Rarer values of a category are one level together. */
enum { LEVELS_MAX = 64 };
/* An outlier counts as lying this many deviations out, which single precision can square. */
static const double FARTHEST = 100;

/* Where a column of the model comes from. */
typedef struct {
    size_t col, slot;
    uint32_t *ranks; /* of a category: a level's place by frequency */
    bool gap;        /* it tells whether the cell is missing */
    double mean, deviation;
} Source;

typedef struct {
    const Codebook *book;
    Source *sources;
    LatentColumn *columns;
    size_t count;
    double *cells, *slots; /* scratch for a row */
} Reader;

static bool add_category(Reader *reader, const Matrix *sample, size_t col, Error *error) {
    const Coding *coding = &reader->book->columns[col];
    Frequencies found = {.size = coding->levels};
    if (!NEW_ZEROED(found.counts, coding->levels + 1, error))
        return false;
    for (size_t row = 0; row < sample->rows; row++)
        found.counts[coding_level(reader->book, coding, matrix_row(sample, row)[col])]++;
    for (size_t level = 0; level < coding->levels; level++)
        found.distinct += found.counts[level] > 0;
    size_t levels = size_min(size_max(found.distinct, 1), LEVELS_MAX);
    reader->columns[reader->count] = (LatentColumn){levels, coding->weight * coding->weight};
    reader->sources[reader->count] = (Source){.col = col};
    bool ok = frequencies_rank(&found, &reader->sources[reader->count++].ranks, error);
    free(found.counts);
    return ok;
}

/* The three coordinates of a place count as its two columns do. */
static void add_numbers(Reader *reader, size_t col, size_t slot) {
    const Coding *coding = &reader->book->columns[col];
    double weight = coding->weight * coding->weight * (coding->slots > 1 ? 2.0 / 3 : 1);
    for (size_t i = 0; i < coding->slots; i++) {
        reader->columns[reader->count] = (LatentColumn){0, weight};
        reader->sources[reader->count++] = (Source){.col = col, .slot = slot + i};
    }
}

static bool list_sources(Reader *reader, const Matrix *sample, Error *error) {
    for (size_t col = 0, slot = 0; col < reader->book->cols; col++) {
        const Coding *coding = &reader->book->columns[col];
        if (!form_has_levels(coding->form))
            add_numbers(reader, col, slot);
        else if (!add_category(reader, sample, col, error))
            return false;
        if (coding->gap > 0) {
            reader->columns[reader->count] = (LatentColumn){2, coding->gap * coding->gap};
            reader->sources[reader->count++] = (Source){col, .gap = true};
        }
        slot += coding_width(coding);
    }
    return true;
}

/* Weights are relative: a column in use counts as one observation on average. */
static void normalize_weights(Reader *reader) {
    double sum = 0, used = 0;
    for (size_t i = 0; i < reader->count; i++) {
        sum += reader->columns[i].weight;
        used += reader->columns[i].weight > 0;
    }
    for (size_t i = 0; sum > 0 && i < reader->count; i++)
        reader->columns[i].weight *= used / sum;
}

/* By Welford's updates. */
static bool standardize(Reader *reader, const Matrix *sample, Error *error) {
    double *seen;
    if (!NEW_ZEROED(seen, reader->count, error))
        return false;
    for (size_t row = 0; row < sample->rows; row++) {
        codebook_encode(reader->book, matrix_row(sample, row), reader->slots);
        for (size_t i = 0; i < reader->count; i++) {
            Source *source = &reader->sources[i];
            double value = reader->slots[source->slot], step = value - source->mean;
            if (reader->columns[i].levels || isnan(value))
                continue;
            source->mean += step / ++seen[i];
            source->deviation += step * (value - source->mean);
        }
    }
    for (size_t i = 0; i < reader->count; i++)
        reader->sources[i].deviation = sqrt(reader->sources[i].deviation / fmax(seen[i], 1));
    free(seen);
    return true;
}

static float read_cell(const Reader *reader, size_t index, const double *cells) {
    const Source *source = &reader->sources[index];
    const Coding *coding = &reader->book->columns[source->col];
    if (source->gap)
        return isnan(cells[source->col]) != 0;
    if (source->ranks) {
        size_t level = coding_level(reader->book, coding, cells[source->col]);
        size_t last = reader->columns[index].levels - 1;
        return level < coding->levels ? (float)size_min(source->ranks[level], last) : NAN;
    }
    double value = (reader->slots[source->slot] - source->mean) / source->deviation;
    return (float)(fabs(value) > FARTHEST ? copysign(FARTHEST, value) : value);
}

/* Takes the listed rows, or the first if `rows` is NULL. */
static bool read_rows(const Reader *reader, const Dataset *data, const uint32_t *rows, size_t count,
                      LatentTable *table, Task *task) {
    table->rows = count;
    table->cols = reader->count;
    if (!NEW(table->cells, size_product(count, reader->count), &task->error))
        return false;
    for (size_t i = 0; i < count && !task_canceled(task); i++) {
        dataset_read(data, rows ? rows[i] : i, 1, reader->cells);
        codebook_encode(reader->book, reader->cells, reader->slots);
        for (size_t index = 0; index < reader->count; index++)
            table->cells[i * reader->count + index] = read_cell(reader, index, reader->cells);
    }
    return task_check(task);
}

static bool reader_create(Reader *reader, const Matrix *sample, Error *error) {
    const Codebook *book = reader->book;
    bool ok = NEW_ZEROED(reader->sources, book->slots, error) &&
              NEW(reader->columns, book->slots, error) && NEW(reader->cells, book->cols, error) &&
              NEW(reader->slots, book->slots, error) && list_sources(reader, sample, error) &&
              standardize(reader, sample, error);
    if (ok)
        normalize_weights(reader);
    return ok;
}

bool latent_tables_create(const Space *space, const Dataset *data, const uint32_t *row_of_node,
                          size_t nodes, LatentTables *tables, Task *task) {
    *tables = (LatentTables){0};
    Survey survey;
    Reader reader = {.book = &space->book};
    bool ok = survey_columns(data, &survey, task) && survey_draw_sample(&survey, task) &&
              reader_create(&reader, &survey.sample, &task->error);
    Dataset sample = dataset_of(&survey.sample);
    tables->sample.columns = tables->nodes.columns = reader.columns;
    ok = ok && read_rows(&reader, &sample, NULL, sample.rows, &tables->sample, task) &&
         read_rows(&reader, data, row_of_node, nodes, &tables->nodes, task) &&
         space_apply(space, &sample, 0, sample.rows, &tables->points, task);
    for (size_t i = 0; i < reader.count; i++)
        free(reader.sources[i].ranks);
    free(reader.sources);
    free(reader.cells);
    free(reader.slots);
    survey_free(&survey);
    return ok;
}

void latent_tables_free(LatentTables *tables) {
    free(tables->sample.columns);
    free(tables->sample.cells);
    free(tables->nodes.cells);
    matrix_free(&tables->points);
    *tables = (LatentTables){0};
}
