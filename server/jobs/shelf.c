#include "server/jobs/shelf.h"

#include <float.h>

#include "core/base/memory.h"

enum { SHELF_LIFE_MS = 5000 };

/* A job on a larger table reads it again in a process of its own. */
enum { TABLE_BYTES_MAX = 1 << 20 };

typedef struct ShelfPlace Place;

void checked_free(Checked *checked) {
    if (!checked)
        return;
    submission_free(&checked->submission);
    params_free(&checked->params);
    free(checked);
}

void shelf_init(Shelf *shelf, size_t room) {
    *shelf = (Shelf){.room = room};
    pthread_mutex_init(&shelf->lock, NULL);
}

/* An empty id finds a free place. */
static Place *find(Shelf *shelf, Id job) {
    for (size_t i = 0; i < SHELF_PLACES; i++)
        if (id_equal(shelf->places[i].job, job))
            return &shelf->places[i];
    return NULL;
}

static Checked *vacate(Shelf *shelf, Place *place) {
    Checked *checked = place->checked;
    shelf->room += place->bytes;
    *place = (Place){0};
    return checked;
}

bool shelf_put(Shelf *shelf, Id job, Checked *checked) {
    size_t bytes = checked->submission.table_bytes;
    pthread_mutex_lock(&shelf->lock);
    Place *place = bytes <= size_min(shelf->room, TABLE_BYTES_MAX) ? find(shelf, (Id){0}) : NULL;
    if (place) {
        *place = (Place){job, checked, bytes, DBL_MAX};
        shelf->room -= bytes;
    }
    pthread_mutex_unlock(&shelf->lock);
    return place != NULL;
}

void shelf_expire_soon(Shelf *shelf, Id job) {
    pthread_mutex_lock(&shelf->lock);
    Place *place = find(shelf, job);
    if (place)
        place->expires_ms = clock_ms() + SHELF_LIFE_MS;
    pthread_mutex_unlock(&shelf->lock);
}

Checked *shelf_take(Shelf *shelf, Id job) {
    pthread_mutex_lock(&shelf->lock);
    Place *place = find(shelf, job);
    Checked *checked = place ? vacate(shelf, place) : NULL;
    pthread_mutex_unlock(&shelf->lock);
    return checked;
}

void shelf_clear(Shelf *shelf, double now_ms) {
    pthread_mutex_lock(&shelf->lock);
    for (size_t i = 0; i < SHELF_PLACES; i++)
        if (shelf->places[i].expires_ms < now_ms)
            checked_free(vacate(shelf, &shelf->places[i]));
    pthread_mutex_unlock(&shelf->lock);
}
