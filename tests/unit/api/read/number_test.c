#include <stdio.h>
#include <stdlib.h>

#include "api/read/text/number.h"
#include "tests/unit/support/test.h"

enum { TRIALS = 20000 };

static void assert_reads_as_strtod(const char *text) {
    double value = 0, expected = strtod(text, NULL);
    if (!number_read(bytes_of(text), '.', &value) || value != expected ||
        !signbit(value) != !signbit(expected))
        fail_msg("%s gives %a, not %a", text, value, expected);
}

static void hard_cases_round_as_strtod_does(void **state) {
    (void)state;
    const char *texts[] = {"0",
                           "-0.0",
                           "+.5",
                           "5.",
                           "9007199254740993",
                           "9007199254740992.5",
                           "9999999999999999999",
                           "18446744073709551616",
                           "0.000000000000000000000000001",
                           "1e23",
                           "8.5e27",
                           "1e-27",
                           "1E+28",
                           "4.9e-324",
                           "2e-324",
                           "2.2250738585072011e-308",
                           "1.7976931348623157e308",
                           "1e309",
                           "0e999999999999999999999",
                           "1e-999999999999999999999",
                           "00000000000000000000000012.5",
                           "1.00000000000000011102230246251565404236316680908203125",
                           "1.00000000000000011102230246251565404236316680908203126"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        assert_reads_as_strtod(texts[i]);

    char past_a_tie[1100];
    snprintf(past_a_tie, sizeof past_a_tie, "9007199254740993.%01000d", 1);
    assert_reads_as_strtod(past_a_tie);
}

static void random_digits_round_as_strtod_does(void **state) {
    (void)state;
    Random random = {1};
    for (int trial = 0; trial < TRIALS; trial++) {
        char text[64], *at = text;
        size_t count = 1 + random_below(&random, 22), point = random_below(&random, count + 1);
        for (size_t i = 0; i < count; i++) {
            if (i == point)
                *at++ = '.';
            *at++ = (char)('0' + random_below(&random, 10));
        }
        snprintf(at, 8, "e%d", (int)random_below(&random, 70) - 35);
        assert_reads_as_strtod(text);
    }
}

/* With text after it, a number is read by whole words. */
static void a_number_within_text_ends_and_rounds_as_in_strtod(void **state) {
    (void)state;
    const char *tails[] = {",", "\n", ".", "-", "e5,", "E-3,", "\xFF", ":", "/"};
    Random random = {4};
    for (int trial = 0; trial < 5 * TRIALS; trial++) {
        char text[96], *at = text;
        if (trial % 2)
            *at++ = '-';
        size_t count = 1 + random_below(&random, 26), point = random_below(&random, 11);
        for (size_t i = 0; i <= count; i++) {
            if (i == point)
                *at++ = '.';
            if (i < count)
                *at++ = (char)('0' + random_below(&random, trial % 5 ? 10 : 1));
        }
        snprintf(at, 48, "%s%040d", tails[random_below(&random, sizeof tails / sizeof *tails)], 9);
        char *stop;
        double value = 0, expected = strtod(text, &stop);
        if (number_scan(text, text + strlen(text), '.', &value) != stop || value != expected ||
            !signbit(value) != !signbit(expected))
            fail_msg("%s gives %a, not %a", text, value, expected);
    }
}

static void near_ties_round_as_strtod_does(void **state) {
    (void)state;
    Random random = {2};
    for (int trial = 0; trial < TRIALS; trial++) {
        double value = ldexp(1 + random_uniform(&random), (int)random_below(&random, 100) - 35);
        char text[64];
        snprintf(text, sizeof text, "%.18Le",
                 ((long double)value + nextafter(value, INFINITY)) / 2);
        assert_reads_as_strtod(text);
    }
}

static void spelled_numbers_read_back(void **state) {
    (void)state;
    Random random = {3};
    for (int trial = 0; trial < TRIALS; trial++) {
        double value = ldexp(random_normal(&random), (int)random_below(&random, 80) - 30);
        assert_near(strtod(number_spell(value, false).text, NULL), value, 0);
        assert_near((float)strtod(number_spell((float)value, true).text, NULL), (float)value, 0);
    }
    assert_string_equal(number_spell(-0.001, false).text, "-0.001");
    assert_string_equal(number_spell(0.1F, true).text, "0.1");
    assert_string_equal(number_spell(0.1 + 0.2, false).text, "0.30000000000000004");
    assert_string_equal(number_spell(-1200, false).text, "-1200");
    assert_string_equal(number_spell(0, false).text, "0");
}

static void formatted_numbers_have_their_value(void **state) {
    (void)state;
    const struct {
        const char *text;
        char decimal;
        double value;
    } cases[] = {
        {"1,234,567.5", '.', 1234567.5},
        {"1.234,5", ',', 1234.5},
        {"1\u00A0234,5", ',', 1234.5},
        {"1\u202F234", '.', 1234},
        {"1’234.5", '.', 1234.5},
        {"12,34,567", '.', 1234567},
        {"12.3%", '.', 0.123},
        {"12,3 %", ',', 0.123},
        {"-$5", '.', -5},
        {"$-5", '.', -5},
        {"($1,200.50)", '.', -1200.5},
        {"3,5 €", ',', 3.5},
        {"CHF 7", '.', 7},
        {"−2.5e−1", '.', -0.25},
        {"4-", '.', -4},
        {"１２．５", '.', 12.5},
        {"\u00A0 8 ", '.', 8},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        double value = 0;
        if (!number_read_formatted(bytes_of(cases[i].text), cases[i].decimal, &value) ||
            value != cases[i].value)
            fail_msg("%s gives %g", cases[i].text, value);
    }
}

static void other_text_is_no_number(void **state) {
    (void)state;
    const char *texts[] = {"",    "-",    ".",     "e5",       "1e",         "1e+",   "--1", "-(1)",
                           "1,5", "1,23", "0,123", "1234,567", "1,234 567",  "1.2.3", "1 2", "0x10",
                           "65+", "$",    "()",    "5%%",      "2024-01-31", "12 kg", "nan", "inf"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        double value;
        if (number_read_formatted(bytes_of(texts[i]), '.', &value))
            fail_msg("\"%s\" gives %g", texts[i], value);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hard_cases_round_as_strtod_does),
        cmocka_unit_test(random_digits_round_as_strtod_does),
        cmocka_unit_test(a_number_within_text_ends_and_rounds_as_in_strtod),
        cmocka_unit_test(near_ties_round_as_strtod_does),
        cmocka_unit_test(spelled_numbers_read_back),
        cmocka_unit_test(formatted_numbers_have_their_value),
        cmocka_unit_test(other_text_is_no_number),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
