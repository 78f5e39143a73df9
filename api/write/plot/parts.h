/* What the parts of the plot share. */
#pragma once

#include "api/write/plot/frame.h"

enum { LEGEND_LINES = 21 };

typedef struct {
    Sink *sink;
    const Result *result;
    const Clustering *clustering;
    bool map; /* as in Axes */
    Scatter scatter;
    Grouping groups; /* of the scatter's sample */
    PlotFrame frame;
    double radius;
} Plot;

static inline Place pixel_of_member(const Plot *plot, size_t group, size_t member) {
    size_t position = plot->groups.order[plot->groups.starts[group] + member];
    return plot_frame_pixel(&plot->frame, plot->scatter.places[position]);
}

/* With commas between the thousands. */
void count_write(Sink *sink, size_t count);

/* "1 row", "1,200 rows". */
void counted_write(Sink *sink, size_t count, const char *noun);

/* Each cluster's number, on the cluster. */
void numbers_write(const Plot *plot);

void legend_write(const Plot *plot);
