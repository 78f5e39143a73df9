/* The colour and shape of each cluster, the same as in the dashboard. The first eight colours stay
 * apart under the three kinds of colour blindness, and each further eight get another shape. */
#pragma once

#include "api/write/sink.h"
#include "core/describe/place.h"

const char *mark_color(int32_t label);

/* The shape alone, which takes the fill of its group. */
void mark_write(Sink *sink, int32_t label, Place at, double radius);
