#include "api/write/plot/marks.h"

#include "core/methods/clustering.h"

enum { COLORS = 16, CLUSTERS_PER_SHAPE = 8, SHAPES = 5, CORNERS_MAX = 12 };

/* In radii; each has about the area of the circle, which is the shape with no corners. */
static const struct {
    size_t count;
    float corners[2 * CORNERS_MAX];
} OUTLINES[SHAPES] = {
    {0, {0}},
    {4, {-.9F, -.9F, .9F, -.9F, .9F, .9F, -.9F, .9F}},
    {3, {0, -1.3F, 1.3F, 1, -1.3F, 1}},
    {4, {0, -1.3F, 1.3F, 0, 0, 1.3F, -1.3F, 0}},
    {12, {-.4F, -1.2F, .4F,  -1.2F, .4F,  -.4F, 1.2F,  -.4F, 1.2F,  .4F,  .4F,  .4F,
          .4F,  1.2F,  -.4F, 1.2F,  -.4F, .4F,  -1.2F, .4F,  -1.2F, -.4F, -.4F, -.4F}},
};

const char *mark_color(int32_t label) {
    static const char *const PALETTE[COLORS] = {
        "#1e62cf", "#efa010", "#119a7d", "#ce4d19", "#62c5ff", "#881e5d", "#c773bb", "#353180",
        "#83b644", "#884df3", "#e93f7a", "#8b582a", "#37dfae", "#1d583a", "#f3aa8c", "#296686"};
    return label == LABEL_NOISE ? "#9aa1ad" : PALETTE[label % COLORS];
}

void mark_write(Sink *sink, int32_t label, Place at, double radius) {
    size_t shape = label == LABEL_NOISE ? 0 : label / CLUSTERS_PER_SHAPE % SHAPES;
    if (OUTLINES[shape].count == 0) {
        sink_format(sink, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\"/>", at.x, at.y, radius);
        return;
    }
    const float *corners = OUTLINES[shape].corners;
    sink_text(sink, "<polygon points=\"");
    for (size_t i = 0; i < OUTLINES[shape].count; i++)
        sink_format(sink, "%s%.1f,%.1f", i ? " " : "", at.x + radius * corners[2 * i],
                    at.y + radius * corners[2 * i + 1]);
    sink_text(sink, "\"/>");
}
