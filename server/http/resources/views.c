/* The other views of a finished job. Each reads its parameters, and has api/write/ do the rest. */
#include "api/write/profile.h"
#include "api/write/report/report.h"
#include "server/http/resources/cut.h"
#include "server/http/routes.h"

typedef struct {
    Format format;
    size_t limit;
    Axes axes;
    const char *rows;
    RowPage page;
    bool escapes;
    bool (*needs_upload)(const Result *result); /* may be NULL for never */
    const Upload *upload;                       /* NULL unless it is needed */
} View;

typedef bool ViewWriter(Sink *sink, const JobCut *cut, const View *view, Task *task);

static Step reply_view(Exchange *exchange, const char *media_type, ViewWriter *write, View *view) {
    JobCut cut;
    JobTable table = {.input = table_input_of(exchange)};
    Step step = job_cut_open(exchange, NEED_WHOLE, &cut);
    if (step == STEP_REPLY && view->needs_upload && view->needs_upload(cut.result)) {
        step = job_table_open(exchange, &cut.finished.job, &table);
        view->upload = &table.upload;
    }
    if (step == STEP_REPLY) {
        Sink sink;
        reply_open(exchange, &sink, media_type);
        step = reply_if(write(&sink, &cut, view, &exchange->task) && reply_finish(exchange, &sink));
    }
    view->upload = NULL;
    job_table_close(exchange, &table);
    job_cut_close(exchange, &cut);
    return step;
}

static Step reply_table(Exchange *exchange, ViewWriter *write) {
    View view = {0};
    if (!request_format(exchange, (Format[]){FORMAT_CSV, FORMAT_JSON}, 2, &view.format))
        return STEP_FAIL;
    return reply_view(exchange, format_media_type(view.format), write, &view);
}

static bool read_axes(Exchange *exchange, Axes *axes) {
    static const char *const LAYOUTS[] = {"clusters", "map"};
    size_t is_map = route_defaults(exchange) != DEFAULTS_V1;
    bool ok = request_choice(exchange, "layout", LAYOUTS, 2, &is_map);
    *axes = (Axes){request_query(exchange, "x"), request_query(exchange, "y"), .map = is_map};
    return ok && request_truth(exchange, "leaves", &axes->leaves);
}

Step tree_get(Exchange *exchange) {
    JobCut cut;
    Step step = job_cut_open(exchange, NEED_LABELS, &cut);
    if (step == STEP_REPLY) {
        Sink sink;
        reply_open(exchange, &sink, JSON_MEDIA_TYPE);
        step = reply_if(tree_write(&sink, cut.result, &exchange->task.error) &&
                        reply_finish(exchange, &sink));
    }
    job_cut_close(exchange, &cut);
    return step;
}

static bool write_graph(Sink *sink, const JobCut *cut, const View *view, Task *task) {
    return graph_write(sink, cut->result, view->format, view->limit, task);
}

Step graph_get(Exchange *exchange) {
    static const Format FORMATS[] = {FORMAT_CSV, FORMAT_MATRIX_MARKET, FORMAT_BINARY};
    View view = {0};
    if (!request_format(exchange, FORMATS, sizeof FORMATS / sizeof *FORMATS, &view.format) ||
        !request_count(exchange, "limit", INT32_MAX, &view.limit))
        return STEP_FAIL;
    return reply_view(exchange, format_media_type(view.format), write_graph, &view);
}

static bool write_embedding(Sink *sink, const JobCut *cut, const View *view, Task *task) {
    embedding_write(sink, cut->result, view->format);
    return task_check(task);
}

static bool write_text_embedding(Sink *sink, const JobCut *cut, const View *view, Task *task) {
    return text_embedding_write(sink, cut->result, view->format, &task->error) && task_check(task);
}

Step embedding_get(Exchange *exchange) {
    size_t of_text = 0;
    if (!request_choice(exchange, "of", (const char *const[]){"graph", "text"}, 2, &of_text))
        return STEP_FAIL;
    return reply_table(exchange, of_text ? write_text_embedding : write_embedding);
}

static bool write_pairs(Sink *sink, const JobCut *cut, const View *view, Task *task) {
    return pairs_write(sink, cut->result, view->format, task);
}

Step pairs_get(Exchange *exchange) {
    return reply_table(exchange, write_pairs);
}

static bool write_profile(Sink *sink, const JobCut *cut, const View *view, Task *task) {
    return view->format == FORMAT_CSV
               ? profile_csv_write(sink, cut->result, view->upload, view->escapes, task)
               : profile_json_write(sink, cut->result, view->upload, task);
}

Step profile_get(Exchange *exchange) {
    View view = {.escapes = true, .needs_upload = result_omits_cells};
    if (!request_format(exchange, (Format[]){FORMAT_JSON, FORMAT_CSV}, 2, &view.format) ||
        !request_truth(exchange, "escape", &view.escapes))
        return STEP_FAIL;
    return reply_view(exchange, format_media_type(view.format), write_profile, &view);
}

static bool write_report(Sink *sink, const JobCut *cut, const View *view, Task *task) {
    const Job *job = &cut->finished.job;
    return report_write(sink, cut->result, (ReportSource){job->name, &job->texts, view->upload},
                        task);
}

Step report_get(Exchange *exchange) {
    View view = {.needs_upload = result_omits_cells};
    Step step = reply_view(exchange, REPORT_MEDIA_TYPE, write_report, &view);
    if (step == STEP_REPLY)
        reply_header(exchange, "Content-Security-Policy", "%s", REPORT_SECURITY_POLICY);
    return step;
}

static bool write_rows(Sink *sink, const JobCut *cut, const View *view, Task *task) {
    return view->upload ? rows_page_write(sink, cut->result, view->upload, view->page, task)
                        : rows_write(sink, cut->result, view->rows ? view->rows : "", &task->error);
}

static bool read_page(Exchange *exchange, RowPage *page) {
    int64_t cluster = 0, offset = 0;
    bool ok = request_integer(exchange, "cluster", LABEL_NOISE, &cluster) &&
              request_integer(exchange, "offset", 0, &offset) &&
              request_count(exchange, "limit", ROWS_PER_REQUEST_MAX, &page->limit);
    page->cluster = (int32_t)cluster;
    page->offset = (size_t)offset;
    return ok;
}

static bool always(const Result *result) {
    (void)result;
    return true;
}

Step rows_get(Exchange *exchange) {
    View view = {.rows = request_query(exchange, "rows")};
    size_t all_columns = 0;
    if (!request_choice(exchange, "columns", (const char *const[]){"clustered", "all"}, 2,
                        &all_columns))
        return STEP_FAIL;
    bool by_cluster = request_query(exchange, "cluster") != NULL;
    view.needs_upload = by_cluster || (view.rows && all_columns) ? always : NULL;
    view.page.list = view.rows;
    if (view.rows && by_cluster)
        return reply_if(FAIL_PARAMETER(&exchange->task.error, ERROR_PARAMETER, "invalid_parameter",
                                       "rows", "Give `rows` or `cluster`, but not both."));
    return read_page(exchange, &view.page)
               ? reply_view(exchange, JSON_MEDIA_TYPE, write_rows, &view)
               : STEP_FAIL;
}

static bool write_plot(Sink *sink, const JobCut *cut, const View *view, Task *task) {
    return plot_write(sink, cut->result, view->axes, cut->finished.job.name, task);
}

Step plot_get(Exchange *exchange) {
    View view = {0};
    return read_axes(exchange, &view.axes)
               ? reply_view(exchange, "image/svg+xml", write_plot, &view)
               : STEP_FAIL;
}

static bool write_points(Sink *sink, const JobCut *cut, const View *view, Task *task) {
    return points_write(sink, cut->result, view->axes, view->limit, task);
}

Step points_get(Exchange *exchange) {
    View view = {.limit = DEFAULT_POINTS_LIMIT};
    if (!read_axes(exchange, &view.axes) ||
        !request_count(exchange, "limit", INT32_MAX, &view.limit))
        return STEP_FAIL;
    return reply_view(exchange, format_media_type(FORMAT_BINARY), write_points, &view);
}
