/* Colour alone never has to tell clusters apart. A number goes where its cluster is thickest and
 * least mixed with others. Where two would overlap, the larger cluster has the first choice. */
#include <math.h>

#include "api/write/plot/parts.h"

enum { NUMBERED_MAX = 200, CANDIDATES = 24 };

typedef struct {
    const Plot *plot;
    double font;
    Place taken[NUMBERED_MAX];
    size_t count;
} Numbers;

/* The rows of a cluster and of all the others around a pixel, the nearer counting more. */
typedef struct {
    double own, others;
} Crowd;

static Crowd crowd_at(const Numbers *numbers, size_t cluster, Place at) {
    const Plot *plot = numbers->plot;
    const Scatter *scatter = &plot->scatter;
    double reach = 4 * numbers->font * numbers->font;
    Crowd crowd = {0};
    for (size_t i = 0; i < scatter->sample.count; i++) {
        double gap =
            place_gap_squared(plot_frame_pixel(&plot->frame, scatter->places[i]), at) / reach;
        if (gap >= 1)
            continue;
        bool own = group_of_row(plot->clustering, scatter->sample.rows[i]) == cluster;
        *(own ? &crowd.own : &crowd.others) += (1 - gap) / (0.05 + gap);
    }
    return crowd;
}

static bool is_free(const Numbers *numbers, Place at) {
    for (size_t i = 0; i < numbers->count; i++)
        if (fabsf(numbers->taken[i].x - at.x) < 1.4 * numbers->font &&
            fabsf(numbers->taken[i].y - at.y) < 0.9 * numbers->font)
            return false;
    return true;
}

/* From 1 at the cluster's mean, to 1/2 at the usual distance of its rows from there. */
static double centrality(const Plot *plot, size_t cluster, Place at) {
    size_t count = grouping_size(&plot->groups, cluster);
    Place mean = {0};
    double squares = 1;
    for (size_t i = 0; i < count; i++)
        place_approach(&mean, pixel_of_member(plot, cluster, i), 1 / (float)(i + 1));
    for (size_t i = 0; i < count; i++)
        squares += place_gap_squared(pixel_of_member(plot, cluster, i), mean) / (double)count;
    return squares / (squares + place_gap_squared(at, mean));
}

/* False if no free spot belongs mostly to the cluster. */
static bool find_spot(const Numbers *numbers, size_t cluster, Place *spot) {
    size_t count = grouping_size(&numbers->plot->groups, cluster);
    size_t tries = size_min(count, CANDIDATES);
    double best = 0;
    for (size_t i = 0; i < tries; i++) {
        Place at = pixel_of_member(numbers->plot, cluster, i * count / tries);
        if (!is_free(numbers, at))
            continue;
        Crowd crowd = crowd_at(numbers, cluster, at);
        double merit = sqrt(crowd.own) * centrality(numbers->plot, cluster, at) *
                       pow(crowd.own / (crowd.own + crowd.others), 8);
        if (merit > best && crowd.own > crowd.others) {
            best = merit;
            *spot = at;
        }
    }
    return best > 0;
}

/* Just above a cluster so small that its number would hide it, if nothing else is there. */
static Place beside_a_speck(const Numbers *numbers, size_t cluster, Place at) {
    const Plot *plot = numbers->plot;
    double reach = 0;
    for (size_t i = 0; i < grouping_size(&plot->groups, cluster); i++)
        reach = fmax(reach, place_gap_squared(pixel_of_member(plot, cluster, i), at));
    reach = sqrt(reach);
    Place above = {at.x, (float)(at.y - reach - plot->radius - numbers->font / 2)};
    bool moves = reach < numbers->font && is_free(numbers, above) &&
                 crowd_at(numbers, cluster, above).others == 0;
    return moves ? above : at;
}

void numbers_write(const Plot *plot) {
    size_t clusters = size_min(plot->clustering->clusters, NUMBERED_MAX);
    Numbers numbers = {plot, .font = clusters <= LEGEND_LINES ? 15 : 11};
    sink_format(plot->sink, "<g font-size=\"%.0f\" font-weight=\"700\" text-anchor=\"middle\">\n",
                numbers.font);
    for (size_t cluster = 0; cluster < clusters; cluster++) {
        Place at = {0};
        if (!find_spot(&numbers, cluster, &at))
            continue;
        at = beside_a_speck(&numbers, cluster, at);
        numbers.taken[numbers.count++] = at;
        for (int layer = 0; layer < 2; layer++)
            sink_format(plot->sink, "<text x=\"%.1f\" y=\"%.1f\"%s>%zu</text>\n", at.x,
                        at.y + 0.36 * numbers.font,
                        layer ? ""
                              : " stroke=\"#fff\" stroke-width=\"4\" stroke-linejoin=\"round\"",
                        result_number_of(plot->result, cluster));
    }
    sink_text(plot->sink, "</g>\n");
}
