/* The views of a result, as the daemon's routes give them. */
#include "api/read/text/unicode.h"
#include "api/write/labels.h"
#include "api/write/profile.h"
#include "api/write/report/report.h"
#include "api/write/resources.h"
#include "api/write/text.h"
#include "library/handles.h"

typedef struct {
    const kith_result *whole;
    const Result *cut;
    const Upload *upload; /* may be NULL */
} Subject;

typedef bool ViewWriter(Sink *sink, const Subject *subject, Task *task);

static bool write_job(Sink *sink, const Subject *subject, Task *task) {
    const kith_result *result = subject->whole;
    JobDocument job =
        job_document_of_run(result->name, &result->texts, result->started_ms, result->finished_ms);
    job.user_names = result->user_names;
    job_write(sink, &job, NULL);
    return task_check(task);
}

static bool write_ids(Sink *sink, const Subject *subject, Task *task) {
    sink_json_texts(sink, &subject->cut->ids);
    return task_check(task);
}

static bool write_names(Sink *sink, const Subject *subject, Task *task) {
    names_array_write(sink, subject->cut);
    return task_check(task);
}

static bool write_tree(Sink *sink, const Subject *subject, Task *task) {
    return tree_write(sink, subject->cut, &task->error);
}

static bool write_profile(Sink *sink, const Subject *subject, Task *task) {
    return profile_json_write(sink, subject->cut, subject->upload, task);
}

static bool write_profile_csv(Sink *sink, const Subject *subject, Task *task) {
    return profile_csv_write(sink, subject->cut, subject->upload, false, task);
}

static bool write_plot(Sink *sink, const Subject *subject, Task *task) {
    return plot_write(sink, subject->cut, (Axes){.map = true}, subject->whole->name, task);
}

static bool write_report(Sink *sink, const Subject *subject, Task *task) {
    ReportSource source = {subject->whole->name, &subject->whole->texts, subject->upload};
    return report_write(sink, subject->cut, source, task);
}

static bool write_model(Sink *sink, const Subject *subject, Task *task) {
    return result_model_write(sink, subject->cut, task);
}

static bool write_stored(Sink *sink, const Subject *subject, Task *task) {
    return stored_write(sink, subject->whole, &task->error);
}

typedef struct {
    const char *name;
    ViewWriter *write;
    bool takes_cut;
} View;

static const View VIEWS[] = {
    {"job", write_job, false},        {"ids", write_ids, false},
    {"names", write_names, true},     {"tree", write_tree, true},
    {"profile", write_profile, true}, {"profile.csv", write_profile_csv, true},
    {"plot.svg", write_plot, true},   {"report.html", write_report, true},
    {"model", write_model, false},    {"result", write_stored, false},
};

static const View *view_named(const char *name, Error *error) {
    for (size_t i = 0; i < sizeof VIEWS / sizeof *VIEWS; i++)
        if (strcmp(VIEWS[i].name, name) == 0)
            return &VIEWS[i];
    error_set(error, ERROR_PARAMETER, "invalid_parameter",
              "There is no view \"%s\". kith.h lists them.", excerpt_of(name).text);
    return NULL;
}

typedef struct {
    const kith_result *result;
    const kith_table *table;
    const char *view;
    size_t clusters;
} Writing;

/* The table is read again whole, so also the rows that its weights left out. */
static bool write_subject(kith_call *call, const Writing *writing, const View *view,
                          const Result *cut) {
    Task *task = &call->task;
    Params fitted = {0};
    Subject subject = {writing->result, cut, NULL};
    ReadOptions read;
    Upload upload = {.options = &read, .limits = &LIBRARY_LIMITS};
    bool ok = params_from_json(&fitted, writing->result->texts.params, &task->error);
    if (writing->table) {
        read = table_params(writing->table, &fitted).read;
        read.row_weights = NULL;
        upload.data = writing->table->data;
        subject.upload = &upload;
    }
    Sink sink;
    sink_open_memory(&sink, &call->output);
    ok = ok && view->write(&sink, &subject, task) && sink_finish(&sink, &task->error);
    params_free(&fitted);
    return ok;
}

static bool write_view(kith_call *call, void *context) {
    const Writing *writing = context;
    const View *view = view_named(writing->view, &call->task.error);
    ResultView cut = {0};
    bool ok =
        view &&
        view_of(writing->result, view->takes_cut ? writing->clusters : 0, &cut, &call->task) &&
        write_subject(call, writing, view, &cut.result);
    result_view_free(&cut);
    return ok;
}

bool kith_write(kith_call *call, const kith_result *result, const kith_table *table,
                const char *view, size_t clusters) {
    return call_run(call, write_view, &(Writing){result, table, view, clusters});
}
