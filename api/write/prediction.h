/* Labels for new rows. */
#pragma once

#include "api/params.h"
#include "api/result/result.h"
#include "core/methods/predict.h"

bool prediction_write(Sink *sink, const Result *result, const Predictor *predictor, Bytes data,
                      const Params *params, const Limits *limits, Task *task);
