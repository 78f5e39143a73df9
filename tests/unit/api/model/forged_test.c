/* Each section of a model file is forged in turn. tests/fuzz/model_fuzz.c combines forgeries. */
#include <math.h>

#include "tests/unit/support/forged.h"
#include "tests/unit/support/test.h"

/* What lies past the end of any array, or is no number. */
static const float VALUES[] = {-1, 0, 40000, 3e38F, NAN};

static bool is_new(const Section *section, const Specimen *first) {
    const Section *known = first ? container_find(&first->container, section->name) : NULL;
    return section->count > 0 && (!known || known->count == 0);
}

static size_t count_accepted(const Specimen *specimen, uint8_t index, size_t *tried) {
    uint16_t count = (uint16_t)specimen->container.sections[index].count;
    size_t accepted = forged_model_try(specimen, &(Forgery){index, FORGE_DROP, 0, 0}, 1) +
                      forged_model_try(specimen, &(Forgery){index, FORGE_COUNT, count - 1, 0}, 1);
    *tried += 2;
    for (size_t i = 0; i < sizeof VALUES / sizeof *VALUES; i++, ++*tried)
        accepted += forged_model_try(
            specimen, &(Forgery){index, FORGE_ITEM, i % 2 ? 0 : count - 1, VALUES[i]}, 1);
    return accepted;
}

/* Later kinds are forged only in the sections that the first lacks. */
static void a_forged_model_is_refused_or_does_no_harm(void **state) {
    (void)state;
    Specimen specimens[SPECIMEN_KINDS];
    size_t tried = 0, accepted = 0;
    for (size_t kind = 0; kind < SPECIMEN_KINDS; kind++) {
        specimens[kind] = specimen_fit(kind);
        const Container *container = &specimens[kind].container;
        assert_true(forged_model_try(&specimens[kind], &(Forgery){0}, 0));
        for (size_t index = 0; index < container->count; index++)
            if (is_new(&container->sections[index], kind ? specimens : NULL))
                accepted += count_accepted(&specimens[kind], (uint8_t)index, &tried);
    }
    print_message("%zu of %zu forgeries were accepted\n", accepted, tried);
    assert_in_range(accepted, 1, tried / 2);
    for (size_t kind = 0; kind < SPECIMEN_KINDS; kind++)
        specimen_free(&specimens[kind]);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_forged_model_is_refused_or_does_no_harm)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
