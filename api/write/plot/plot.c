/* The picture of a clustering. It is styled by attributes alone, so that it shows under any
 * Content-Security-Policy and in any viewer. */
#include <math.h>

#include "api/write/plot/marks.h"
#include "api/write/plot/parts.h"
#include "api/write/text.h"
#include "core/base/memory.h"

enum { POINTS_MAX = 12000, TITLE_CHARACTERS = 64 };

static void write_finding(const Plot *plot) {
    counted_write(plot->sink, plot->clustering->clusters, "cluster");
    sink_text(plot->sink, " in ");
    counted_write(plot->sink, plot->clustering->rows, "row");
}

static void write_title(const Plot *plot, const char *title) {
    if (title)
        sink_xml_text(plot->sink, title, TITLE_CHARACTERS);
    else
        write_finding(plot);
}

static void write_heading(const Plot *plot, const char *title) {
    Sink *sink = plot->sink;
    sink_format(sink, "<text x=\"%d\" y=\"44\" font-size=\"22\" font-weight=\"600\">", PAGE_MARGIN);
    write_title(plot, title);
    sink_format(sink, "</text>\n<text x=\"%d\" y=\"68\" font-size=\"13\" fill=\"" FAINT_INK "\">",
                PAGE_MARGIN);
    if (title) {
        write_finding(plot);
        sink_text(sink, ". ");
    }
    if (plot->scatter.sample.count < plot->clustering->rows) {
        sink_text(sink, "A sample of ");
        count_write(sink, plot->scatter.sample.count);
        sink_text(sink, " is drawn. ");
    }
    if (plot->scatter.clipped > 0) {
        counted_write(sink, plot->scatter.clipped, "far row");
        sink_text(sink, " put on the edge. ");
    }
    if (!plot->scatter.x.name)
        sink_text(sink, plot->map ? "Similar rows lie together; the clusters only give the colours."
                                  : "Laid out flat, with each cluster kept apart.");
    sink_text(sink, "</text>\n");
}

static void write_marks(const Plot *plot, size_t group) {
    int32_t label = group < plot->clustering->clusters
                        ? (int32_t)result_number_of(plot->result, group)
                        : LABEL_NOISE;
    sink_format(plot->sink, "<g fill=\"%s\" fill-opacity=\"0.8\">", mark_color(label));
    for (size_t i = 0; i < grouping_size(&plot->groups, group); i++)
        mark_write(plot->sink, label, pixel_of_member(plot, group, i), plot->radius);
    sink_text(plot->sink, "</g>\n");
}

static void write_page(const Plot *plot, const char *title) {
    sink_format(plot->sink,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                "viewBox=\"0 0 %d %d\" role=\"img\" fill=\"" INK "\" "
                "font-family=\"system-ui, 'Segoe UI', Helvetica, Arial, sans-serif\">\n<title>",
                PAGE_WIDTH, PAGE_HEIGHT, PAGE_WIDTH, PAGE_HEIGHT);
    write_title(plot, title);
    sink_text(plot->sink, "</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
    write_heading(plot, title);
    plot_frame_write(plot->sink, &plot->frame, &plot->scatter);
    /* Noise lies lowest and the smallest clusters on top. */
    write_marks(plot, plot->clustering->clusters);
    for (size_t cluster = 0; cluster < plot->clustering->clusters; cluster++)
        write_marks(plot, cluster);
    numbers_write(plot);
    legend_write(plot);
    sink_text(plot->sink, "</svg>\n");
}

bool plot_write(Sink *sink, const Result *result, Axes axes, const char *title, Task *task) {
    Plot plot = {
        .sink = sink, .result = result, .clustering = &result->clustering, .map = axes.map};
    bool ok = scatter_create(&plot.scatter, result, axes, POINTS_MAX, task) &&
              rows_group(plot.clustering, &plot.scatter.sample, &plot.groups, &task->error);
    if (ok) {
        plot.frame = plot_frame_fit(&plot.scatter);
        plot.radius = fmin(5, 22 / pow((double)plot.scatter.sample.count + 1, 0.28));
        write_page(&plot, title);
    }
    grouping_free(&plot.groups);
    scatter_free(&plot.scatter);
    return ok;
}
