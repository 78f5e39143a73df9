#include "api/write/job.h"

#include <stdlib.h>
#include <time.h>

#include "api/result/user_names.h"
#include "api/write/labels.h"
#include "api/write/text.h"

void job_texts_free(JobTexts *texts) {
    free(texts->params);
    free(texts->given);
    free(texts->input);
    free(texts->summary);
    free(texts->warnings);
    *texts = (JobTexts){0};
}

int64_t job_clock_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

JobDocument job_document_of_run(const char *name, const JobTexts *texts, int64_t started_ms,
                                int64_t finished_ms) {
    return (JobDocument){.name = name,
                         .status = "succeeded",
                         .created_ms = started_ms,
                         .started_ms = started_ms,
                         .finished_ms = finished_ms,
                         .stage = "done",
                         .fraction = 1,
                         .texts = *texts};
}

/* What goes before a member of the job, before one of its result, and after a name. */
typedef struct {
    const char *outer, *inner, *gap;
} Spacing;

static void write_name(Sink *sink, Spacing spacing, const char *name) {
    sink_char(sink, ',');
    sink_text(sink, spacing.outer);
    sink_json_text(sink, name);
    sink_char(sink, ':');
    sink_text(sink, spacing.gap);
}

static void write_part(Sink *sink, Spacing spacing, const char *name, const char *json) {
    write_name(sink, spacing, name);
    sink_text(sink, json ? json : "null");
}

static void write_time(Sink *sink, Spacing spacing, const char *name, int64_t ms) {
    write_name(sink, spacing, name);
    sink_json_time(sink, ms);
}

/* Where the member of a JSON object that starts at `at` ends: at a comma or the closing brace. */
static const char *member_end(const char *at) {
    bool is_quoted = false;
    for (int depth = 0; *at && (is_quoted || depth > 0 || (*at != ',' && *at != '}')); at++) {
        if (is_quoted && *at == '\\' && at[1])
            at++;
        else if (*at == '"')
            is_quoted = !is_quoted;
        else if (!is_quoted)
            depth += (*at == '{' || *at == '[') - (*at == '}' || *at == ']');
    }
    return at;
}

/* A summary of release 0.1 has no names to lay the user's over. */
static void write_user_names(Sink *sink, const JobDocument *job) {
    UserNames users;
    json_t *summary = json_loads(job->texts.summary, JSON_ALLOW_NUL, NULL);
    json_t *found = json_object_get(summary, "names");
    if (!user_names_read(&users, job->user_names, &sink->error) ||
        (!summary && !FAIL_MEMORY(&sink->error)))
        sink->failed = true;
    sink_char(sink, '[');
    for (size_t number = 0; number < json_array_size(json_object_get(summary, "sizes")); number++) {
        const char *own = user_name(&users, NAMED_CLUSTER, number);
        sink_comma(sink, number);
        if (own || found)
            sink_json_text(sink, own ? own : json_string_value(json_array_get(found, number)));
        else
            sink_format(sink, "\"Cluster %zu\"", number);
    }
    sink_char(sink, ']');
    user_names_free(&users);
    json_decref(summary);
}

/* The members of the summary, without its braces. Their keys are Kith's own. */
static void write_summary_members(Sink *sink, Spacing spacing, const JobDocument *job) {
    Spacing inside = {spacing.inner, "", spacing.gap};
    for (const char *start = job->texts.summary + 1, *end; *start == '"';
         start = end + (*end == ',')) {
        end = member_end(start);
        const char *colon = memchr(start, ':', (size_t)(end - start));
        if (!colon || (job->user_names && bytes_start(bytes_between(start, end), "\"names\":")))
            continue;
        if (start > job->texts.summary + 1)
            sink_format(sink, ",%s", spacing.inner);
        sink_bytes(sink, start, (size_t)(colon + 1 - start));
        sink_text(sink, spacing.gap);
        sink_bytes(sink, colon + 1, (size_t)(end - colon - 1));
    }
    if (job->user_names) {
        write_name(sink, inside, "names");
        write_user_names(sink, job);
    }
}

/* The long arrays go first, which leaves the summary on the screen of a terminal. */
static void write_result(Sink *sink, Spacing spacing, const JobDocument *job,
                         const Result *result) {
    sink_format(sink, "{%s", spacing.inner);
    if (result && result->ids.count > 0) {
        sink_format(sink, "\"ids\":%s", spacing.gap);
        sink_json_texts(sink, &result->ids);
        sink_format(sink, ",%s", spacing.inner);
    }
    if (result) {
        RowLabels labels = row_labels_of(result);
        sink_format(sink, "\"labels\":%s", spacing.gap);
        label_array_write(sink, &labels);
        sink_format(sink, ",%s", spacing.inner);
    }
    write_summary_members(sink, spacing, job);
    sink_format(sink, "%s}", spacing.outer);
}

void job_write(Sink *sink, const JobDocument *job, const Result *result) {
    Spacing spacing = job->one_line ? (Spacing){"", "", ""} : (Spacing){"\n  ", "\n    ", " "};
    sink_format(sink, "{%s\"id\":%s", spacing.outer, spacing.gap);
    sink_json_text(sink, job->id);
    write_name(sink, spacing, "name");
    sink_json_text(sink, job->name);
    write_name(sink, spacing, "status");
    sink_json_text(sink, job->status);
    write_time(sink, spacing, "created_at", job->created_ms);
    write_time(sink, spacing, "started_at", job->started_ms);
    write_time(sink, spacing, "finished_at", job->finished_ms);
    write_part(sink, spacing, "progress", "{\"stage\":");
    sink_json_text(sink, job->stage);
    sink_text(sink, ",\"fraction\":");
    sink_fraction(sink, job->fraction);
    sink_char(sink, '}');
    write_part(sink, spacing, "params", job->texts.params);
    write_part(sink, spacing, "given", job->texts.given);
    write_part(sink, spacing, "input", job->texts.input);
    write_name(sink, spacing, "result");
    if (job->texts.summary && *job->texts.summary == '{')
        write_result(sink, spacing, job, result);
    else
        sink_text(sink, "null");
    write_part(sink, spacing, "warnings", job->texts.warnings ? job->texts.warnings : "[]");
    write_part(sink, spacing, "error", job->problem);
    sink_text(sink, job->one_line ? "}" : "\n}\n");
}
