/* Rows as places on two axes: what the SVG plot and the binary points both show. */
#pragma once

#include "api/write/resources.h"
#include "core/describe/place.h"
#include "core/describe/rows.h"

typedef struct {
    const char *name; /* NULL in a layout, whose axes have no meaning */
    FeatureKind kind; /* a longitude may go on past 180 */
    double min, max;
} Axis;

typedef struct {
    RowSample sample; /* of the result's points that have both values */
    Place *places;    /* from 0 at an axis's min to 1 at its max; 0.5 if those are equal */
    Axis x, y;
    double aspect;  /* the picture's true width over its height; 0 if it may be stretched */
    size_t clipped; /* far rows that are put on the edge */
} Scatter;

/* At most `limit` points. Names are borrowed from the result. */
bool scatter_create(Scatter *scatter, const Result *result, Axes axes, size_t limit, Task *task);
void scatter_free(Scatter *scatter);
