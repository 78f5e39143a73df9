#include "server/cli/output.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "api/model/model.h"
#include "api/read/text/unicode.h"
#include "api/write/labels.h"
#include "api/write/profile.h"
#include "api/write/report/report.h"
#include "api/write/resources.h"
#include "server/cli/usage.h"

typedef enum {
    FILE_PLOT,
    FILE_PROFILE,
    FILE_GRAPH,
    FILE_EMBEDDING,
    FILE_TREE,
    FILE_REPORT,
    FILE_MODEL,
    FILE_KINDS
} FileKind;

static const char *path_of(const ClusterRequest *request, FileKind kind) {
    return (const char *[]){request->plot, request->profile, request->graph, request->embedding,
                            request->tree, request->report,  request->model}[kind];
}

static bool refuse(const char *path, Error *error) {
    return FAIL(error, ERROR_UNAVAILABLE, "write_failed", "\"%s\" cannot be written: %s.", path,
                strerror(errno));
}

static bool check_path(const char *path, const char *input, Error *error) {
    struct stat written, read;
    if (stat(path, &written) != 0) {
        char copy[PATH_MAX];
        snprintf(copy, sizeof copy, "%s", path);
        return access(dirname(copy), W_OK) == 0 || refuse(path, error);
    }
    if (stat(input, &read) == 0 && read.st_dev == written.st_dev && read.st_ino == written.st_ino)
        return FAIL_USAGE(error, "\"%s\" is the table itself. Name another file to write.", path);
    return access(path, W_OK) == 0 || refuse(path, error);
}

bool output_check(const ClusterRequest *request, Error *error) {
    bool ok = true;
    for (FileKind kind = 0; ok && kind < FILE_KINDS; kind++)
        ok = !path_of(request, kind) || check_path(path_of(request, kind), request->file, error);
    return ok;
}

static bool ends_in(const char *path, const char *suffix) {
    const char *dot = strrchr(path, '.');
    return dot && strcmp(dot, suffix) == 0;
}

static bool escapes(const ClusterRequest *request) {
    return strcmp(request->escape, "true") == 0;
}

static const char *title_of(const ClusterRequest *request) {
    const char *slash = strrchr(request->file, '/'), *file = slash ? slash + 1 : request->file;
    bool names_it = strcmp(file, "-") != 0 && utf8_valid_size(bytes_of(file)) == strlen(file);
    return request->params.name ? request->params.name : names_it ? file : NULL;
}

static bool write_resource(Sink *sink, const ClusterRequest *request, FileKind kind,
                           const FitOutcome *outcome, Task *task) {
    const Result *result = outcome->result;
    Upload upload = {outcome->data, &request->params.read, &request->limits};
    if (kind == FILE_PLOT)
        return plot_write(sink, result, (Axes){.map = request->params.defaults != DEFAULTS_V1},
                          request->params.name, task);
    if (kind == FILE_PROFILE)
        return ends_in(request->profile, ".csv")
                   ? profile_csv_write(sink, result, &upload, escapes(request), task)
                   : profile_json_write(sink, result, &upload, task);
    if (kind == FILE_REPORT)
        return report_write(sink, result,
                            (ReportSource){title_of(request), outcome->texts, &upload}, task);
    if (kind == FILE_TREE)
        return tree_write(sink, result, &task->error);
    if (kind == FILE_MODEL)
        return result_model_write(sink, result, task);
    if (kind == FILE_GRAPH)
        return graph_write(sink, result,
                           ends_in(request->graph, ".mtx") ? FORMAT_MATRIX_MARKET : FORMAT_CSV, 0,
                           task);
    embedding_write(sink, result, FORMAT_CSV);
    return true;
}

static bool write_file(const ClusterRequest *request, FileKind kind, const FitOutcome *outcome,
                       Task *task) {
    FILE *file = fopen(path_of(request, kind), "we");
    if (!file)
        return refuse(path_of(request, kind), &task->error);
    Sink sink;
    sink_open_file(&sink, file);
    bool ok =
        write_resource(&sink, request, kind, outcome, task) && sink_finish(&sink, &task->error);
    bool closed = fclose(file) == 0;
    return ok && (closed || refuse(path_of(request, kind), &task->error));
}

bool output_needs_data(const ClusterRequest *request) {
    return request->profile || request->report || strcmp(request->format, "csv") == 0;
}

bool output_files(const ClusterRequest *request, const FitOutcome *outcome, Task *task) {
    bool ok = true;
    for (FileKind kind = 0; ok && kind < FILE_KINDS; kind++)
        ok = !path_of(request, kind) || write_file(request, kind, outcome, task);
    return ok;
}

bool output_job(const ClusterRequest *request, const JobTexts *texts, const Result *result,
                int64_t started_ms, Error *error) {
    JobDocument job = job_document_of_run(request->params.name, texts, started_ms, job_clock_ms());
    Sink sink;
    sink_open_file(&sink, stdout);
    job_write(&sink, &job, result);
    return sink_finish(&sink, error);
}

/* A message may quote the user's file, whose control characters must not reach the terminal. */
static void print_message(const char *prefix, const char *message) {
    char line[ERROR_DETAIL_SIZE];
    snprintf(line, sizeof line, "%s", message);
    for (char *next = line; *next; next++)
        if ((unsigned char)*next < ' ' || *next == '\x7F')
            *next = ' ';
    fprintf(stderr, "kith: %s%s\n", prefix, line);
}

void output_error(const Error *error) {
    print_message("", error->detail);
}

void output_warnings(const Warnings *warnings) {
    for (size_t i = 0; i < warnings->count; i++)
        print_message("warning: ", warnings->items[i].detail);
}

bool output_table(const ClusterRequest *request, Bytes data, const Result *result, Task *task) {
    output_warnings(&task->warnings);
    RowLabels labels = row_labels_of(result);
    labels.is_verbatim = !escapes(request);
    Sink sink;
    sink_open_file(&sink, stdout);
    return labeled_csv_write(&sink, data, &request->params.read, &request->limits, &labels, task) &&
           sink_finish(&sink, &task->error);
}
