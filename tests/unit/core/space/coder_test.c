#include "core/space/coder.h"

#include "tests/unit/support/test.h"

enum { COLS = 37 };

/* Runs of one form, which are broken now and then if `mixed`. */
static Codebook draw_codebook(Random *random, bool mixed, Coding *columns) {
    Codebook book = {.cols = COLS, .columns = columns};
    uint64_t form = FORM_DIRECTION;
    for (size_t col = 0; col < COLS; col++) {
        if (mixed && random_below(random, 4) == 0)
            form = random_below(random, FORM_DIRECTION + 1);
        columns[col] = (Coding){.form = form,
                                .slots = form_is_number(form),
                                .gain = 1 + random_uniform(random),
                                .origin = -random_uniform(random),
                                .knee = 1,
                                .center = random_uniform(random),
                                .factor = random_uniform(random),
                                .gap = mixed && random_below(random, 9) == 0};
        book.slots += coding_width(&columns[col]);
    }
    return book;
}

static void runs_of_columns_get_the_slots_of_single_ones(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 200; seed++) {
        Random random = {seed};
        Coding columns[COLS];
        Codebook book = draw_codebook(&random, seed % 4 > 0, columns);
        double cells[COLS], expected[2 * COLS], slots[2 * COLS];
        for (size_t col = 0; col < COLS; col++)
            cells[col] = random_below(&random, COLS) == 0 ? NAN : 9 * random_uniform(&random);
        Coder coder;
        Error error;
        assert_true(coder_create(&book, &coder, &error));
        coder_encode(&coder, cells, slots);
        codebook_encode(&book, cells, expected);
        for (size_t slot = 0; slot < book.slots; slot++)
            if (!isnan(expected[slot]) || !isnan(slots[slot]))
                assert_near(slots[slot], expected[slot], 1e-12);
        coder_free(&coder);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(runs_of_columns_get_the_slots_of_single_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
