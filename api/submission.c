#include "api/submission.h"

#include "api/earlier.h"
#include "api/text/topics.h"
#include "api/write/names.h"
#include "api/write/summary.h"
#include "core/base/memory.h"
#include "core/methods/cluster.h"
#include "core/methods/cluster_graph.h"
#include "core/methods/view.h"

/* Scoring copies two labels a row and sorts them; the row map takes one number more. */
enum { SCORING_BYTES_PER_ROW = 48 };

/* Replaces a text of the job with `fresh`, and is false if making that failed. */
static bool replace(char **text, char *fresh) {
    if (fresh) {
        free(*text);
        *text = fresh;
    }
    return fresh != NULL;
}

static void estimate_memory(Submission *submission, const Options *options, TextNeeds text) {
    const Table *table = &submission->table;
    const Dataset *points = &table->points;
    size_t cell_size = points->singles ? sizeof(float) : sizeof(double);
    submission->table_bytes = sizeof *submission + points->rows * points->cols * cell_size +
                              table->rows * (sizeof(bool) + sizeof(int32_t)) +
                              table->ids.text.capacity + table->ids.ends.capacity +
                              table->texts.text.capacity + table->texts.ends.capacity;
    size_t beside = submission->table_bytes + table->rows * SCORING_BYTES_PER_ROW + text.bytes +
                    previous_memory(submission->previous, points->rows, options);
    size_t clustering = cluster_memory(points->rows, points->cols + text.cols, options);
    submission->peak_bytes = size_min(clustering, SIZE_MAX - beside) + beside;
}

static bool read_table(Submission *submission, Bytes data, const Params *params,
                       const Limits *limits, Task *task) {
    Earlier earlier;
    if (!earlier_open(&earlier, params->earlier, &task->error))
        return false;
    Options options = params_options(params);
    ReadOptions read = params->read;
    read.only_rows = earlier.rows;
    if (earlier.model.size == 0)
        return table_read(&submission->table, data, &read, limits, task) &&
               table_suit_metric(&submission->table, &options, task);
    submission->previous = previous_open(earlier.model, task);
    return submission->previous && previous_read_table(submission->previous, &submission->table,
                                                       data, &read, &options, limits, task);
}

bool submission_check(Submission *submission, Bytes data, const Params *params,
                      const Limits *limits, Task *task) {
    *submission = (Submission){0};
    Table *table = &submission->table;
    JobTexts *texts = &submission->texts;
    Error *error = &task->error;
    Options options = params_options(params);
    TextNeeds text;
    params_warn_unused(params, &task->warnings);
    bool ok = read_table(submission, data, params, limits, task) &&
              text_check(table, previous_embedder(submission->previous), &text, task) &&
              cluster_check(table->points.rows, table->points.cols + text.cols, &options, error) &&
              replace(&texts->params, params_to_json(params, error)) &&
              replace(&texts->given, params_given_to_json(params, error)) &&
              replace(&texts->input, input_text(table, NULL, error)) &&
              replace(&texts->warnings, warnings_text(&task->warnings, error));
    if (!ok) {
        submission_free(submission);
        return false;
    }
    task_enter(task, STAGE_READ);
    submission->read_ms = task->stage_ms[STAGE_READ];
    submission->warnings = task->warnings;
    estimate_memory(submission, &options, text);
    return true;
}

/* Goes on from where the check stopped, without counting the wait in between. */
static void resume(Task *task, const Submission *submission) {
    task_enter(task, submission->table.embeds_text ? STAGE_EMBED : STAGE_PREPARE);
    task->stage_ms[STAGE_READ] = submission->read_ms;
    task->warnings = submission->warnings;
}

static bool map_rows(const Table *table, Result *result, Error *error) {
    if (!table->skipped)
        return true;
    if (!NEW(result->row_of_point, table->points.rows, error))
        return false;
    for (size_t row = 0, point = 0; row < table->rows; row++)
        if (!table->skipped[row])
            result->row_of_point[point++] = (uint32_t)row;
    return true;
}

static bool find_branches(Result *result, Task *task) {
    ClusteringView view;
    if (!clustering_view(&result->clustering, 0, &view, task))
        return false;
    result->branch_of_cluster = view.branch_of_cluster;
    view.branch_of_cluster = NULL;
    clustering_view_free(&view);
    return true;
}

static bool describe(Submission *submission, const Params *params, const Result *result,
                     const TruthScores *truth, Task *task) {
    task_enter(task, task->stage);
    Params used = *params;
    used.options = result->clustering.used;
    /* Clients of /v1 know only the scales that it was released with. */
    if (used.options.scale == SCALE_LOG)
        used.options.scale = params->options.scale;
    JobTexts *texts = &submission->texts;
    return replace(&texts->summary, summary_text(result, submission->previous, truth, task)) &&
           replace(&texts->warnings, warnings_text(&task->warnings, &task->error)) &&
           replace(&texts->params, params_to_json(&used, &task->error));
}

static void move_table(Table *table, Result *result) {
    result->rows = table->rows;
    result->skipped = table->skipped;
    result->ids = table->ids;
    result->values = table->points;
    result->columns = table->columns;
    result->schema = table->schema;
    table->skipped = NULL;
    table->ids = table->columns = (TextList){0};
    table->points = (Dataset){0};
    table->schema = (Schema){0};
}

static bool find_clusters(const Submission *submission, const Options *options,
                          Clustering *clustering, Task *task) {
    const Table *table = &submission->table;
    if (table->graph.nodes > 0)
        return cluster_graph(&table->graph, options, clustering, task);
    return submission->previous
               ? previous_cluster(submission->previous, &table->points, options, clustering, task)
               : cluster_dataset(&table->points, options, clustering, task);
}

bool submission_run(Submission *submission, const Params *params, Result *result, Task *task) {
    *result = (Result){0};
    Options options = params_options(params);
    Previous *previous = submission->previous;
    TruthScores truth;
    resume(task, submission);
    bool ok =
        text_embed(&submission->table, previous_embedder(previous), &result->embedder, task) &&
        find_clusters(submission, &options, &result->clustering, task) &&
        table_topics(&submission->table, &result->clustering, &result->topics, task) &&
        map_rows(&submission->table, result, &task->error) &&
        truth_score(&submission->table, result->clustering.labels, &truth, task) &&
        replace(&submission->texts.input,
                input_text(&submission->table, &result->clustering, &task->error));
    if (ok) {
        table_warn_of_repeat(&submission->table, result->clustering.labels,
                             result->clustering.clusters, task);
        move_table(&submission->table, result);
    }
    ok = ok && find_branches(result, task) &&
         names_find(result, &result->names, &result->branch_names, task) &&
         (!previous || previous_keep_names(previous, result, &task->error)) &&
         describe(submission, params, result, &truth, task);
    if (!ok)
        result_free(result);
    return ok;
}

void submission_free(Submission *submission) {
    table_free(&submission->table);
    previous_free(submission->previous);
    job_texts_free(&submission->texts);
    *submission = (Submission){0};
}
