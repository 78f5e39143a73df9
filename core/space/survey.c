#include "core/space/survey.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/base/vectorized.h"
#include "core/space/columns.h"

enum { SAMPLE_ROWS_MIN = 4096, SAMPLE_ROWS_MAX = 8192, SAMPLE_CELLS = 1 << 21 };
/* With fewer, unit length is more likely a circle or a sphere. */
enum { EMBEDDING_COLUMNS_MIN = 8 };

/* Vectors that were rounded to two decimals are still this near unit length. */
static const double UNIT_TOLERANCE = 0.05;

size_t survey_sample_size(size_t cols) {
    return size_min(size_max(SAMPLE_CELLS / size_max(cols, 1), SAMPLE_ROWS_MIN), SAMPLE_ROWS_MAX);
}

static double weight_of(const Dataset *data, size_t row) {
    return data->weights ? data->weights[row] : 1;
}

bool survey_columns(const Dataset *data, Survey *survey, Task *task) {
    *survey = (Survey){.data = data};
    Ranges *ranges = &survey->ranges;
    Error *error = &task->error;
    bool ok = NEW(ranges->lowest, data->cols, error) && NEW(ranges->highest, data->cols, error) &&
              NEW(survey->missing, data->cols, error) &&
              NEW_ZEROED(survey->frequencies, data->cols, error) &&
              dataset_range(data, ranges->lowest, ranges->highest, survey->missing, task);
    for (size_t col = 0; ok && col < data->cols; col++)
        if (ranges->lowest[col] > ranges->highest[col])
            ranges->lowest[col] = ranges->highest[col] = 0;
    return ok && frequencies_count(data, *ranges, survey->frequencies, task);
}

/* A row's hash rests on where each cell lies in its column's range, in coarse steps. So neither
 * units, nor single precision, nor a constant column bear on it. A value that was counted goes by
 * its frequency, so that its spelling does not either. */
typedef struct {
    const Survey *survey;
    double *origin, *steps; /* a column */
    uint32_t *salts;        /* a column; 0 for a constant or a counted one */
    uint32_t *categories;   /* the counted columns, and then their salts */
    size_t category_count;
} Hasher;

static bool hasher_create(const Survey *survey, Hasher *hasher, Error *error) {
    size_t cols = survey->data->cols;
    *hasher = (Hasher){.survey = survey};
    if (!NEW(hasher->origin, cols, error) || !NEW(hasher->steps, cols, error) ||
        !NEW_ZEROED(hasher->salts, cols, error) || !NEW(hasher->categories, 2 * cols, error))
        return false;
    Random random = {0};
    for (size_t col = 0; col < cols; col++) {
        hasher->origin[col] = survey->ranges.lowest[col] / 2;
        double steps = 0x1p20 / (survey->ranges.highest[col] / 2 - hasher->origin[col]);
        hasher->steps[col] = isfinite(steps) ? steps : 0;
        uint32_t salt = isfinite(steps) ? (uint32_t)random_bits(&random) | 1 : 0;
        if (survey->frequencies[col].counts) {
            hasher->categories[cols + hasher->category_count] = salt;
            hasher->categories[hasher->category_count++] = (uint32_t)col;
        } else {
            hasher->salts[col] = salt;
        }
    }
    return true;
}

static void hasher_free(Hasher *hasher) {
    free(hasher->origin);
    free(hasher->steps);
    free(hasher->salts);
    free(hasher->categories);
}

#define HASH_CELLS(cells)                                                                          \
    for (size_t col = 0; col < cols; col++) {                                                      \
        double place = ((cells)[col] / 2.0 - hasher->origin[col]) * hasher->steps[col] + M_1_PI;   \
        sum += (uint32_t)(int32_t)(place >= 0 ? place : -1) * hasher->salts[col];                  \
    }

VECTORIZED static uint32_t hash_row(const Hasher *hasher, size_t row) {
    const Dataset *data = hasher->survey->data;
    size_t cols = data->cols;
    uint32_t sum = 0;
    if (data->singles)
        HASH_CELLS(data->singles + row * cols)
    else
        HASH_CELLS(data->values + row * cols)
    for (size_t i = 0; i < hasher->category_count; i++) {
        size_t col = hasher->categories[i];
        const Frequencies *found = &hasher->survey->frequencies[col];
        size_t place = frequencies_place(found, dataset_cell(data, row, col));
        if (place < found->size)
            sum += (uint32_t)(0x1p30 * found->counts[place] / found->total + M_1_PI) *
                   hasher->categories[cols + i];
    }
    return (uint32_t)(mix_bits(sum + 1ULL) >> 32);
}

/* The rows lie on a line in the order of their hashes, each as long as its weight, and evenly
 * spaced ticks pick them. Only the buckets of hashes in which a tick falls need sorting. */
typedef struct {
    const Dataset *data;
    uint32_t *hashes;
    size_t buckets, ticks;
    double *starts; /* a bucket, and one more: its place on the line */
    double spacing;
} Line;

static size_t bucket_of(const Line *line, uint32_t hash) {
    return (size_t)((uint64_t)hash * line->buckets >> 32);
}

static size_t ticks_before(const Line *line, double place) {
    return size_min((size_t)(place / line->spacing + 0.5), line->ticks);
}

static bool has_tick(const Line *line, size_t bucket) {
    return ticks_before(line, line->starts[bucket + 1]) > ticks_before(line, line->starts[bucket]);
}

static int by_hash(const void *left, const void *right, void *context) {
    const Line *line = context;
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    if (line->hashes[a] != line->hashes[b])
        return line->hashes[a] < line->hashes[b] ? -1 : 1;
    for (size_t col = 0; col < line->data->cols; col++) {
        double one = dataset_cell(line->data, a, col), other = dataset_cell(line->data, b, col);
        if (one != other && !(isnan(one) && isnan(other)))
            return one < other || isnan(other) ? -1 : 1;
    }
    return 0;
}

static void lay_line(Line *line) {
    const Dataset *data = line->data;
    for (size_t row = 0; row < data->rows; row++)
        line->starts[bucket_of(line, line->hashes[row]) + 1] += weight_of(data, row);
    for (size_t bucket = 0; bucket < line->buckets; bucket++)
        line->starts[bucket + 1] += line->starts[bucket];
    double length = line->starts[line->buckets];
    line->ticks = (size_t)fmin(fmax(round(length), (double)data->rows),
                               (double)survey_sample_size(data->cols));
    line->spacing = length / (double)line->ticks;
}

/* `rows` is scratch. */
static void pick_at_ticks(const Line *line, uint32_t *rows, Matrix *sample) {
    size_t count = 0, picked = 0, bucket = line->buckets;
    for (size_t row = 0; row < line->data->rows; row++)
        if (has_tick(line, bucket_of(line, line->hashes[row])))
            rows[count++] = (uint32_t)row;
    qsort_r(rows, count, sizeof *rows, by_hash, (void *)line);
    double place = 0;
    for (size_t i = 0; i < count; i++) {
        if (bucket != bucket_of(line, line->hashes[rows[i]]))
            place = line->starts[bucket = bucket_of(line, line->hashes[rows[i]])];
        place += weight_of(line->data, rows[i]);
        for (size_t end = i + 1 < count ? ticks_before(line, place) : line->ticks; picked < end;)
            dataset_read(line->data, rows[i], 1, matrix_row(sample, picked++));
    }
}

bool survey_draw_sample(Survey *survey, Task *task) {
    const Dataset *data = survey->data;
    Error *error = &task->error;
    Line line = {.data = data, .buckets = data->rows / 4 + 1};
    Hasher hasher;
    uint32_t *rows = NULL;
    bool ok = hasher_create(survey, &hasher, error) && NEW(line.hashes, data->rows, error) &&
              NEW_ZEROED(line.starts, line.buckets + 1, error) && NEW(rows, data->rows, error);
    if (ok) {
#pragma omp parallel for num_threads(task_threads(task, size_product(data->rows, data->cols)))
        for (size_t row = 0; row < data->rows; row++)
            line.hashes[row] = task_canceled(task) ? 0 : hash_row(&hasher, row);
        lay_line(&line);
    }
    ok = ok && task_check(task) && matrix_reserve(&survey->sample, line.ticks, data->cols, error);
    if (ok)
        pick_at_ticks(&line, rows, &survey->sample);
    hasher_free(&hasher);
    free(line.hashes);
    free(line.starts);
    free(rows);
    return ok;
}

void survey_free(Survey *survey) {
    for (size_t col = 0; survey->frequencies && col < survey->data->cols; col++)
        free(survey->frequencies[col].counts);
    free(survey->frequencies);
    free(survey->ranges.lowest);
    free(survey->ranges.highest);
    free(survey->missing);
    matrix_free(&survey->sample);
    *survey = (Survey){0};
}

bool has_unit_rows(const Dataset *data) {
    bool signs = false;
    for (size_t col = 0; col < data->cols; col++)
        if (dataset_is_categorical(data, col))
            return false;
    for (size_t row = 0; row < data->rows; row++) {
        double squares = 0, least = 0;
#pragma omp simd reduction(+ : squares) reduction(min : least)
        for (size_t col = 0; col < data->cols; col++) {
            double value = dataset_cell(data, row, col);
            squares += value * value;
            least = value < least ? value : least;
        }
        if (squares != 0 && !(fabs(sqrt(squares) - 1) <= UNIT_TOLERANCE))
            return false;
        signs |= least < 0;
    }
    return signs && data->cols >= EMBEDDING_COLUMNS_MIN;
}
