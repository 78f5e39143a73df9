/* The stretch of values that an axis shows. None of the values is NaN. */
#pragma once

#include "api/write/scatter.h"

/* From the least to the greatest. */
void axis_span(Axis *axis, const double *values, size_t count);

/* Leaves out a few far values, if they would take up much of the axis. */
bool axis_trim(Axis *axis, const double *values, size_t count, Error *error);

/* Adds a turn to the western longitudes if the places then lie much closer together. */
void longitudes_unwrap(double *degrees, size_t count);
