/* A point in a picture. */
#pragma once

typedef struct {
    float x, y;
} Place;

static inline float place_gap_squared(Place a, Place b) {
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

/* Moves a place by `share` of the way to `goal`, or away from it if that is negative. */
static inline void place_approach(Place *place, Place goal, float share) {
    place->x += share * (goal.x - place->x);
    place->y += share * (goal.y - place->y);
}
