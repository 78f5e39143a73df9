/* The list of clusters beside the picture. The map's has their names too. */
#include <stdio.h>

#include "api/write/plot/marks.h"
#include "api/write/plot/parts.h"
#include "api/write/text.h"

enum { LEFT = FRAME_RIGHT + 26, TOP = FRAME_TOP + 14, LINE = 24, NAME_LINE = 14 };
enum { HEIGHT = LEGEND_LINES * LINE, NAME_CHARACTERS = 28, NAME_LINES_MAX = 3 };

void count_write(Sink *sink, size_t count) {
    size_t unit = 1;
    while (count / unit >= 1000)
        unit *= 1000;
    sink_integer(sink, (int64_t)(count / unit));
    while ((unit /= 1000) > 0)
        sink_format(sink, ",%03zu", count / unit % 1000);
}

void counted_write(Sink *sink, size_t count, const char *noun) {
    count_write(sink, count);
    sink_format(sink, " %s%s", noun, count == 1 ? "" : "s");
}

/* Opens an entry, whose heading the caller writes. */
static void begin_entry(Sink *sink, int y, const int32_t *label) {
    if (label) {
        sink_format(sink, "<g fill=\"%s\">", mark_color(*label));
        mark_write(sink, *label, (Place){LEFT + 5, (float)y - 4.5F}, 5.5);
        sink_text(sink, "</g>");
    }
    sink_format(sink, "<g transform=\"translate(0 %d)\"><text x=\"%d\">", y, LEFT + 18);
}

static void end_entry(Sink *sink, size_t rows) {
    sink_format(sink, "</text><text x=\"%d\" text-anchor=\"end\" fill=\"" FAINT_INK "\">",
                PAGE_WIDTH - PAGE_MARGIN);
    count_write(sink, rows);
    sink_text(sink, "</text></g>\n");
}

/* Under the heading at `y`, broken between words. Is the height that it took. */
static int write_name(Sink *sink, const char *name, int y, int lines) {
    int line = 0;
    for (; line < lines && *name; line++) {
        char start[NAME_CHARACTERS + 1];
        snprintf(start, sizeof start, "%s", name);
        char *space =
            line + 1 < lines && strlen(name) > NAME_CHARACTERS ? strrchr(start, ' ') : NULL;
        if (space)
            *space = '\0';
        sink_format(sink, "<text x=\"%d\" y=\"%d\" font-size=\"11\" fill=\"" FAINT_INK "\">",
                    LEFT + 18, y + (line + 1) * NAME_LINE);
        sink_xml_text(sink, space ? start : name, NAME_CHARACTERS);
        sink_text(sink, "</text>\n");
        name += space ? (size_t)(space - start) + 1 : strlen(name);
    }
    return line * NAME_LINE;
}

void legend_write(const Plot *plot) {
    Sink *sink = plot->sink;
    const Clustering *clustering = plot->clustering;
    const TextList *names = &plot->result->names;
    size_t noise = noise_rows(clustering), rest = clustering->rows - noise;
    int y = TOP, room = HEIGHT - (noise > 0 ? LINE : 0);
    int lines = plot->map && names->count == clustering->clusters ? NAME_LINES_MAX : 0;
    while (lines > 1 && (LINE + lines * NAME_LINE) * (int)names->count > room)
        lines--;
    size_t entry = (size_t)LINE + (size_t)lines * NAME_LINE, listed = clustering->clusters;
    if (listed * entry > (size_t)room)
        listed = (size_t)(room - LINE) / entry;
    sink_text(sink, "<g font-size=\"13\">\n");
    for (size_t cluster = 0; cluster < listed; cluster++) {
        int32_t number = clustering_number(clustering, (int32_t)cluster);
        begin_entry(sink, y, &number);
        sink_format(sink, "Cluster %d", number);
        end_entry(sink, clustering->sizes[cluster]);
        y += LINE + (lines > 0 ? write_name(sink, text_list_at(names, cluster), y, lines) : 0);
        rest -= clustering->sizes[cluster];
    }
    if (listed < clustering->clusters) {
        begin_entry(sink, y, NULL);
        sink_format(sink, "%zu more", clustering->clusters - listed);
        end_entry(sink, rest);
        y += LINE;
    }
    if (noise > 0) {
        begin_entry(sink, y, &(int32_t){LABEL_NOISE});
        sink_text(sink, "Noise");
        end_entry(sink, noise);
    }
    sink_text(sink, "</g>\n");
}
