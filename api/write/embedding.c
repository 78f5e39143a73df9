/* Each row's spectral coordinates, or the vector of its text. */
#include <math.h>

#include "api/write/resources.h"
#include "api/write/text.h"
#include "core/describe/rows.h"

enum { DIGITS = 7 };

typedef struct {
    const Result *result;
    size_t cols;
    double (*at)(const Result *result, size_t point, size_t col); /* NaN if the point has none */
} Vectors;

static double spectral_at(const Result *result, size_t point, size_t col) {
    return embedding_of_row(&result->clustering, point)[col];
}

static double text_at(const Result *result, size_t point, size_t col) {
    const Dataset *values = &result->values;
    return dataset_cell(values, point, values->cols - result->embedder.width + col);
}

static bool has_vector(const Vectors *vectors, size_t row, size_t point) {
    return !result_skipped(vectors->result, row) &&
           (vectors->cols == 0 || !isnan(vectors->at(vectors->result, point, 0)));
}

static void write_array(Sink *sink, const Vectors *vectors, size_t point) {
    sink_char(sink, '[');
    for (size_t col = 0; col < vectors->cols; col++) {
        sink_comma(sink, col);
        sink_json_real(sink, vectors->at(vectors->result, point, col), DIGITS);
    }
    sink_char(sink, ']');
}

static void write_json(Sink *sink, const Vectors *vectors) {
    const Result *result = vectors->result;
    sink_text(sink, "{\"embedding\":[");
    for (size_t row = 0, point = 0; row < result->rows && !sink->failed; row++) {
        sink_comma(sink, row);
        if (has_vector(vectors, row, point))
            write_array(sink, vectors, point);
        else
            sink_text(sink, "null");
        point += !result_skipped(result, row);
    }
    sink_text(sink, "]}\n");
}

static void write_csv(Sink *sink, const Vectors *vectors) {
    const Result *result = vectors->result;
    sink_text(sink, "row");
    for (size_t col = 0; col < vectors->cols; col++)
        sink_format(sink, ",v%zu", col + 1);
    sink_char(sink, '\n');
    for (size_t row = 0, point = 0; row < result->rows && !sink->failed; row++) {
        bool filled = has_vector(vectors, row, point);
        sink_integer(sink, (int64_t)row + 1);
        for (size_t col = 0; col < vectors->cols; col++) {
            sink_char(sink, ',');
            if (filled)
                sink_real(sink, vectors->at(result, point, col), DIGITS);
        }
        sink_char(sink, '\n');
        point += !result_skipped(result, row);
    }
}

static void write_vectors(Sink *sink, Vectors vectors, Format format) {
    if (format == FORMAT_JSON)
        write_json(sink, &vectors);
    else
        write_csv(sink, &vectors);
}

void embedding_write(Sink *sink, const Result *result, Format format) {
    write_vectors(sink, (Vectors){result, result->clustering.embedding.cols, spectral_at}, format);
}

bool text_embedding_write(Sink *sink, const Result *result, Format format, Error *error) {
    if (result->embedder.width == 0)
        return FAIL_PARAMETER(error, ERROR_CONFLICT, "no_text", "of",
                              "This job embedded no text. Name a column of text with `text`, and "
                              "run it again.");
    write_vectors(sink, (Vectors){result, result->embedder.width, text_at}, format);
    return true;
}
