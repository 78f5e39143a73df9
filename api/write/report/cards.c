/* A card for each cluster, with the columns that set it apart. */
#include <math.h>

#include "api/write/plot/parts.h"
#include "api/write/report/parts.h"
#include "api/write/topics.h"

enum { CLUSTERED_LINES = 4, OTHER_LINES = 3, LINES_MAX = CLUSTERED_LINES };

/* Less than this does not set a cluster apart, and explains too little of another column. */
static const double CONTRAST_MIN = 0.15, EXPLAINED_MIN = 0.01;

typedef struct {
    const DescribedColumn *column;
    double merit;
} Line;

/* The level that the cluster has most in excess of all rows, or for an outcome the same on every
 * card. */
static size_t level_to_tell(const DescribedColumn *column, const Summary *own) {
    size_t level;
    if (!column->clustered && find_telling_level(column, &level))
        return level;
    const LevelShare *best = own->shares;
    for (const LevelShare *other = best; other < own->shares + own->share_count; other++)
        best = other->share - other->overall > best->share - best->overall ? other : best;
    return best->level;
}

static double overall_share(const DescribedColumn *column, const Summary *own, size_t level) {
    for (size_t i = 0; i < own->share_count; i++)
        if (own->shares[i].level == level)
            return own->shares[i].overall;
    return summary_share(&column->summary.overall, level);
}

static void write_line(Report *report, const DescribedColumn *column, const Summary *own) {
    Sink *sink = report->sink;
    sink_text(sink, "<tr><th>");
    html_text(report, column->name);
    if (column->levels) {
        size_t level = level_to_tell(column, own);
        sink_text(sink, ": ");
        html_text(report, text_list_bytes(column->levels, level));
        sink_text(sink, "<td><b>");
        html_percent(report, summary_share(own, level));
        sink_text(sink, "</b><td class=\"faint\">all ");
        html_percent(report, overall_share(column, own, level));
    } else {
        sink_text(sink, "<td><b>");
        html_value(report, column, own->range.median);
        sink_text(sink, "</b><td class=\"faint\">all ");
        html_value(report, column, column->summary.overall.range.median);
    }
    sink_char(sink, '\n');
}

/* Columns that were not clustered are the same on every card, so that they can be compared. */
static double merit_of(const DescribedColumn *column, size_t cluster) {
    const Summary *own = &column->summary.clusters[cluster];
    if (own->missing == 1 || (column->levels && own->share_count == 0))
        return 0;
    if (column->clustered)
        return own->contrast >= CONTRAST_MIN ? own->contrast : 0;
    return column->summary.explained >= EXPLAINED_MIN ? column->summary.explained : 0;
}

/* Categories such as "no internet" and "no backup, for lack of internet" hold for the same rows. */
static bool repeats(const Line *lines, size_t count, Line line, size_t cluster) {
    if (!line.column->levels)
        return false;
    const Summary *own = &line.column->summary.clusters[cluster];
    for (size_t i = 0; i < count; i++)
        if (lines[i].column->levels && fabs(lines[i].merit - line.merit) < 1e-9 &&
            lines[i].column->summary.clusters[cluster].shares[0].overall == own->shares[0].overall)
            return true;
    return false;
}

static size_t choose_lines(const Description *description, size_t cluster, bool clustered,
                           Line lines[LINES_MAX + 1]) {
    size_t count = 0, most = clustered ? CLUSTERED_LINES : OTHER_LINES;
    for (size_t i = 0; i < description->count; i++) {
        Line line = {&description->columns[i], merit_of(&description->columns[i], cluster)};
        if (line.column->clustered != clustered || line.merit == 0 ||
            repeats(lines, count, line, cluster))
            continue;
        size_t place = count;
        for (; place > 0 && lines[place - 1].merit < line.merit; place--)
            lines[place] = lines[place - 1];
        lines[place] = line;
        count = size_min(count + 1, most);
    }
    return count;
}

static void write_lines(Report *report, size_t cluster, bool clustered) {
    Line lines[LINES_MAX + 1];
    size_t count = choose_lines(&report->description, cluster, clustered, lines);
    if (count == 0)
        return;
    sink_text(report->sink, clustered ? "<table>\n" : "<h4>Not used to cluster</h4><table>\n");
    for (size_t i = 0; i < count; i++)
        write_line(report, lines[i].column, &lines[i].column->summary.clusters[cluster]);
    sink_text(report->sink, "</table>\n");
}

static void write_topic(Report *report, size_t topic) {
    const Topics *topics = &report->result->topics;
    sink_text(report->sink, "<p>");
    for (size_t i = 0; i < TOPIC_KEYWORDS; i++) {
        Bytes keyword = text_list_bytes(&topics->keywords, topic * TOPIC_KEYWORDS + i);
        sink_text(report->sink, i > 0 && keyword.size > 0 ? " · " : "");
        html_text(report, keyword);
    }
    sink_text(report->sink, "</p>\n");
    for (size_t i = topic * TOPIC_TYPICAL; i < (topic + 1) * TOPIC_TYPICAL; i++) {
        if (topics->typical[i] == NO_TYPICAL)
            break;
        sink_text(report->sink, "<blockquote>");
        html_text(report, text_list_bytes(&topics->typical_texts, i));
        sink_text(report->sink, "</blockquote>\n");
    }
}

static void write_card(Report *report, size_t cluster) {
    const Clustering *clustering = &report->result->clustering;
    size_t size = clustering->sizes[cluster];
    sink_text(report->sink, "<article><h3>");
    html_cluster(report, cluster);
    sink_text(report->sink, "</h3><p class=\"faint\">");
    counted_write(report->sink, size, "row");
    sink_text(report->sink, " · ");
    html_percent(report, (double)size / (double)clustering->rows);
    sink_text(report->sink, "</p>\n");
    if (report->result->topics.count > 0)
        write_topic(report, topic_of_cluster(report->result, cluster));
    write_lines(report, cluster, true);
    write_lines(report, cluster, false);
    sink_text(report->sink, "</article>\n");
}

void report_cards_write(Report *report) {
    sink_text(report->sink, "<h2>What sets each cluster apart</h2>\n<p class=\"faint\">A number is "
                            "the median, and a percentage is the share of the cluster’s rows.</p>\n"
                            "<div class=\"cards\">\n");
    for (size_t cluster = 0; cluster < report->result->clustering.clusters; cluster++)
        write_card(report, cluster);
    sink_text(report->sink, "</div>\n");
}
