#include "core/tree/offers.h"

#include <stdlib.h>

void offers_free(Offers *offers) {
    for (size_t i = 0; i < offers->count; i++) {
        free(offers->items[i].labels);
        free(offers->items[i].certainty);
    }
    *offers = (Offers){0};
}
