/* Data values are handled in long double here, so that the widest ranges do not overflow. */
#include "api/write/plot/frame.h"

#include <math.h>

#include "api/write/names_wording.h"
#include "api/write/text.h"

enum { PADDING = 22, LEFT_WITH_AXES = 96, BOTTOM_WITH_AXES = PAGE_HEIGHT - 66 };
enum { TICK_GAP = 70, TICKS_MAX = 16, AXIS_NAME_CHARACTERS = 60, DAY = 24 * 3600 };

/* Ranges this similar are probably in one unit, and one scale keeps their circles round. */
static const double SAME_UNIT_RATIO = 3;

static long double extent_of(Axis axis) {
    return (long double)axis.max - axis.min;
}

static Span centered(double start, double end, double length) {
    return (Span){start, end, (start + end - length) / 2, length};
}

PlotFrame plot_frame_fit(const Scatter *scatter) {
    bool layout = !scatter->x.name;
    double left = layout ? PAGE_MARGIN : LEFT_WITH_AXES;
    double bottom = layout ? PAGE_HEIGHT - PAGE_MARGIN : BOTTOM_WITH_AXES;
    double width = FRAME_RIGHT - left - 2 * PADDING, height = bottom - FRAME_TOP - 2 * PADDING;
    long double across = extent_of(scatter->x), up = extent_of(scatter->y);
    bool similar = across < SAME_UNIT_RATIO * up && up < SAME_UNIT_RATIO * across;
    if (scatter->aspect > 0) {
        across = scatter->aspect;
        up = 1;
    }
    if (scatter->aspect > 0 || similar) {
        long double scale = fminl(width / across, height / up);
        width = (double)(scale * across);
        height = (double)(scale * up);
    }
    return (PlotFrame){centered(left, FRAME_RIGHT, width), centered(bottom, FRAME_TOP, -height)};
}

typedef struct {
    double pixel;
    char text[40];
} Tick;

/* The least of 1, 2 or 5 times a power of ten that is at least `least`. */
static long double round_step(long double least) {
    long double power = powl(10, floorl(log10l(least))), lead = least / power;
    return power * (lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10);
}

/* Times take steps of whole minutes, hours and days, and twice the room. */
static long double tick_step(Axis axis, long double least) {
    static const int SECONDS[] = {60, 300, 900, 3600, 3 * 3600, 6 * 3600, 12 * 3600};
    if (axis.kind != FEATURE_TIME)
        return round_step(least);
    for (size_t i = 0; i < sizeof SECONDS / sizeof *SECONDS; i++)
        if (SECONDS[i] >= 2 * least)
            return SECONDS[i];
    return DAY * round_step(fmaxl(2 * least / DAY, 1));
}

static void spell_tick(Tick *tick, Axis axis, long double value, int digits) {
    Buffer time = {0};
    if (axis.kind == FEATURE_TIME)
        word_time(&time, (double)value, ' ');
    if (axis.kind == FEATURE_LONGITUDE && value > 180)
        value -= 360;
    if (time.size > 0)
        snprintf(tick->text, sizeof tick->text, "%.*s", (int)time.size, time.data);
    else
        snprintf(tick->text, sizeof tick->text, "%.*Lg", digits, value);
    buffer_free(&time);
}

static size_t find_ticks(Axis axis, Span span, Tick ticks[TICKS_MAX]) {
    if (axis.max == axis.min) {
        ticks[0].pixel = span.from + span.length / 2;
        spell_tick(&ticks[0], axis, axis.min, 9);
        return 1;
    }
    long double per_pixel = extent_of(axis) / span.length;
    long double first = axis.min + (span.start - span.from) * per_pixel;
    long double last = axis.min + (span.end - span.from) * per_pixel;
    long double step = tick_step(axis, TICK_GAP * fabsl(per_pixel));
    /* Enough digits to tell neighbours apart, and for whole numbers to need no exponent. */
    int digits = (int)fmaxl(7, 2 + log10l(fmaxl(fabsl(first), fabsl(last)) / step));
    size_t count = 0;
    for (; count < TICKS_MAX; count++) {
        long double value = (ceill(first / step) + count) * step;
        if (value > last)
            break;
        ticks[count].pixel = span.from + (double)((value - axis.min) / per_pixel);
        spell_tick(&ticks[count], axis, value, digits);
    }
    return count;
}

static void write_grid(Sink *sink, const PlotFrame *frame, const Scatter *scatter) {
    Tick ticks[TICKS_MAX];
    const char *line = "stroke=\"#e4e7ed\"";
    sink_text(sink, "<g font-size=\"12\" fill=\"" FAINT_INK "\">\n");
    for (size_t i = 0, count = find_ticks(scatter->x, frame->x, ticks); i < count; i++)
        sink_format(sink,
                    "<path d=\"M%.1f %.0fV%.0f\" %s/>"
                    "<text x=\"%.1f\" y=\"%.0f\" text-anchor=\"middle\">%s</text>\n",
                    ticks[i].pixel, frame->y.start, frame->y.end, line, ticks[i].pixel,
                    frame->y.start + 19, ticks[i].text);
    for (size_t i = 0, count = find_ticks(scatter->y, frame->y, ticks); i < count; i++)
        sink_format(sink,
                    "<path d=\"M%.0f %.1fH%.0f\" %s/>"
                    "<text x=\"%.0f\" y=\"%.1f\" text-anchor=\"end\">%s</text>\n",
                    frame->x.start, ticks[i].pixel, frame->x.end, line, frame->x.start - 8,
                    ticks[i].pixel + 4, ticks[i].text);
    sink_text(sink, "</g>\n");
}

static void write_axis_name(Sink *sink, const char *name, double x, double y, int turn) {
    sink_format(sink,
                "<text transform=\"translate(%.0f %.0f) rotate(%d)\" text-anchor=\"middle\" "
                "font-size=\"13\" font-weight=\"600\">",
                x, y, turn);
    sink_xml_text(sink, name, AXIS_NAME_CHARACTERS);
    sink_text(sink, "</text>\n");
}

void plot_frame_write(Sink *sink, const PlotFrame *frame, const Scatter *scatter) {
    Span x = frame->x, y = frame->y;
    sink_format(sink,
                "<rect x=\"%.0f\" y=\"%.0f\" width=\"%.0f\" height=\"%.0f\" rx=\"8\" "
                "fill=\"#fafbfc\" stroke=\"#d9dde5\"/>\n",
                x.start, y.end, x.end - x.start, y.start - y.end);
    if (!scatter->x.name)
        return;
    write_grid(sink, frame, scatter);
    write_axis_name(sink, scatter->x.name, (x.start + x.end) / 2, y.start + 44, 0);
    write_axis_name(sink, scatter->y.name, PAGE_MARGIN, (y.start + y.end) / 2, -90);
}
