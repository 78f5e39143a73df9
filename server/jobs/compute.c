#include "server/jobs/compute.h"

#include "core/base/memory.h"

Checked *compute_check(const JobInput *input, const Limits *limits, Task *task) {
    Checked *checked;
    if (!NEW_ZEROED(checked, 1, &task->error))
        return NULL;
    bool ok = params_from_json(&checked->params, input->params, &task->error);
    checked->params.earlier = input->earlier;
    ok = ok && submission_check(&checked->submission, input->data, &checked->params, limits, task);
    checked->params.earlier = (Bytes){0};
    if (ok)
        return checked;
    checked_free(checked);
    return NULL;
}

bool compute_result(Checked *checked, SinkDrain *drain, void *context, JobTexts *texts,
                    Task *task) {
    Result whole;
    Sink sink;
    if (!submission_run(&checked->submission, &checked->params, &whole, task))
        return false;
    *texts = checked->submission.texts;
    checked->submission.texts = (JobTexts){0};
    sink_open(&sink, drain, context);
    bool ok = result_write(&sink, &whole, &task->error) && sink_finish(&sink, &task->error);
    result_free(&whole);
    return ok;
}
