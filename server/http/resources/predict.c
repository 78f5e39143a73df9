/* POST /v1/jobs/{id}/predict: labels for new rows, from the job's cached index. */
#include "api/write/prediction.h"
#include "server/http/lookup.h"
#include "server/http/routes.h"
#include "server/http/table_input.h"

/* Each row costs a search, so far fewer bytes count as heavy here than elsewhere. */
enum { QUICK_BODY_BYTES_MAX = 32 << 10 };

Step predict_post(Exchange *exchange) {
    if (exchange->lane != LANE_HEAVY && exchange->body.size > QUICK_BODY_BYTES_MAX)
        return STEP_HEAVY;
    Finished finished;
    TableInput input = table_input_of(exchange);
    Params params = {0};
    Step step = finished_open(exchange, NEED_PREDICTOR, &finished);
    if (step == STEP_REPLY)
        step = table_input_receive(exchange, &input, &params);
    if (step == STEP_REPLY) {
        Sink sink;
        reply_open(exchange, &sink, JSON_MEDIA_TYPE);
        step = reply_if(prediction_write(&sink, finished.loan.result, finished.loan.predictor,
                                         input.data, &params, &exchange->services->config->limits,
                                         &exchange->task) &&
                        reply_finish(exchange, &sink));
    }
    params_free(&params);
    table_input_free(exchange, &input);
    finished_close(exchange, &finished);
    return step;
}
