/* The part of the plot that holds the points, with its grid and axes. Lengths are in pixels. */
#pragma once

#include "api/write/scatter.h"

enum { PAGE_WIDTH = 960, PAGE_HEIGHT = 660, PAGE_MARGIN = 28 };
enum { FRAME_TOP = 88, FRAME_RIGHT = 740 };

#define INK "#1b2230"
#define FAINT_INK "#5b6474"

/* The data's min and max lie at `from` and `from + length`; the frame spans `start` to `end`. */
typedef struct {
    double start, end, from, length;
} Span;

typedef struct {
    Span x, y;
} PlotFrame;

PlotFrame plot_frame_fit(const Scatter *scatter);
void plot_frame_write(Sink *sink, const PlotFrame *frame, const Scatter *scatter);

static inline Place plot_frame_pixel(const PlotFrame *frame, Place place) {
    return (Place){frame->x.from + place.x * frame->x.length,
                   frame->y.from + place.y * frame->y.length};
}
