/* What is behind the handles of include/kith.h. */
#pragma once

#include "api/model/model.h"
#include "api/read/frame/stream.h"
#include "api/result/view.h"
#include "api/submission.h"
#include "api/write/labeled_csv.h"
#include "core/base/memory.h"
#include "include/kith.h"

struct kith_call {
    Params params;
    Task task;
    Buffer output;
    int32_t *labels; /* of the last prediction */
    float *confidence;
};

struct kith_table {
    Bytes data; /* a file, or the header of an array */
    Body body;
    char header[128];
    Bytes cells;
    Frame frame;
    bool has_frame;
    const double *weights;
    size_t weight_count;
};

struct kith_result {
    Result result;
    JobTexts texts;
    char *name, *user_names;
    int64_t started_ms, finished_ms;
    Buffer stored; /* what a loaded result borrows */
};

struct kith_model {
    Buffer file;
    SavedModel saved;
};

/* The host's memory is the only limit. */
extern const Limits LIBRARY_LIMITS;

/* Runs `work` as a guest of the host, with the call's last output, error and warnings gone. */
typedef bool CallWork(kith_call *call, void *context);
bool call_run(kith_call *call, CallWork *work, void *context);

/* A shallow copy of `params` that reads this table. */
Params table_params(const kith_table *table, const Params *params);

/* The result at a cut, under the user's own names. */
bool view_of(const kith_result *result, size_t clusters, ResultView *view, Task *task);

/* What kith_result_load takes. */
bool stored_write(Sink *sink, const kith_result *result, Error *error);

/* Gives each row its label and confidence. `confidence` may be NULL. */
void spread_labels(const RowLabels *from, int32_t *labels, float *confidence);
