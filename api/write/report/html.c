#include <math.h>

#include "api/read/text/unicode.h"
#include "api/write/names.h"
#include "api/write/names_wording.h"
#include "api/write/plot/marks.h"
#include "api/write/report/parts.h"
#include "api/write/text.h"

enum { DIGITS = 3, DIGITS_MAX = 12, DAY_SECONDS = 86400 };

void html_text(Report *report, Bytes text) {
    Buffer ended = {0};
    buffer_add(&ended, text);
    buffer_add_byte(&ended, '\0');
    if (!ended.failed)
        sink_xml_text(report->sink, ended.data, SIZE_MAX);
    report->words.failed |= ended.failed;
    buffer_free(&ended);
}

void html_percent(Report *report, double fraction) {
    bool near_end = (fraction > 0 && fraction < 0.0095) || (fraction > 0.99 && fraction < 1);
    if (fraction > 0 && fraction < 0.001)
        sink_text(report->sink, "&lt;0.1%");
    else if (near_end)
        sink_format(report->sink, "%.1f%%", fmin(100 * fraction, 99.9));
    else
        sink_format(report->sink, "%.0f%%", 100 * fraction);
}

/* Enough for the whole part, and to tell the column's values apart. */
static int digits_for(double value, double spread) {
    double whole = floor(log10(fabs(value))) + 1;
    double apart = spread > 0 ? whole - floor(log10(spread)) + 1 : 0;
    return (int)fmin(fmax(fmax(whole, apart), DIGITS), DIGITS_MAX);
}

void html_value(Report *report, const DescribedColumn *column, double value) {
    Range all = column->summary.overall.range;
    double spread = all.high - all.low, unit = spread > 10 * DAY_SECONDS ? DAY_SECONDS : 1;
    report->words.size = 0;
    if (!isfinite(value))
        buffer_add(&report->words, bytes_of("–"));
    else if (column->time)
        word_time(&report->words, floor(value / unit) * unit, ' ');
    else
        word_number(&report->words, value, digits_for(value, spread));
    html_text(report, buffer_bytes(&report->words));
}

void html_cluster(Report *report, size_t cluster) {
    size_t number = result_number_of(report->result, cluster);
    NumberName spare;
    sink_format(report->sink, "<b class=\"number\" style=\"border-color:%s\">%zu</b> ",
                mark_color((int32_t)number), number);
    html_text(report, bytes_of(cluster_name(report->result, cluster, &spare)));
}

bool find_telling_level(const DescribedColumn *column, size_t *level) {
    const Summary *overall = &column->summary.overall;
    for (size_t i = 0; overall->share_count <= 3 && i < overall->share_count; i++) {
        *level = overall->shares[i].level;
        if (text_among(text_list_bytes(column->levels, *level), "yes|true"))
            return true;
    }
    return overall->share_count == 2;
}
