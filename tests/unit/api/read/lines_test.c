/* Texts, one a line, are told from tables. */
#include "api/read/source.h"
#include "tests/unit/support/test.h"

static bool add_row(void *found, const Row *row) {
    Buffer scratch = {0};
    buffer_add_byte(found, '<');
    buffer_add(found, cell_text(row->cells[0], &scratch));
    buffer_add_byte(found, '>');
    buffer_free(&scratch);
    return true;
}

/* `expected` is the first name, if there is one, and each row's first cell in angle brackets. */
static void check(const char *text, const char *expected) {
    Task task;
    task_init(&task, 1);
    Source source;
    Buffer found = {0};
    const ReadOptions options = {.features = FEATURES_ALL};
    const Limits limits = DEFAULT_LIMITS;
    assert_true(source_open(&source, bytes_of(text), &options, &limits, &task));
    buffer_add(&found, source.names.count ? text_list_bytes(&source.names, 0) : bytes_of(""));
    assert_true(source_visit(&source, 0, source_part_count(&source), add_row, &found, &task.error));
    buffer_add_byte(&found, 0);
    assert_string_equal(found.data, expected);
    buffer_free(&found);
    source_close(&source);
}

static void every_line_is_one_text(void **state) {
    (void)state;
    check("Hi, my card is lost\nWhere is it?\nWell, well, well\n",
          "<Hi, my card is lost><Where is it?><Well, well, well>");
    check("Hello there you, it broke\nSorry, I paid twice\nWell, where is it\n",
          "<Hello there you, it broke><Sorry, I paid twice><Well, where is it>");
    check("\"Fast\" it is not\r\n#fail\r\n\r\n\"never again\r\nI paid 1,200 for 2\r\nThe \"end\"",
          "<\"Fast\" it is not><#fail><\"never again><I paid 1,200 for 2><The \"end\">");
    check("lost card\ntop up failed\nwhere is my refund\n",
          "<lost card><top up failed><where is my refund>");
    check("カードをなくしました\n返金はいつですか\n", "<カードをなくしました><返金はいつですか>");
    check("I lost it, and now?", "<I lost it, and now?>");
}

static void a_column_of_texts_may_have_a_name_and_quotes(void **state) {
    (void)state;
    check("review\n\"Good, and \"\"cheap\"\"\"\n\"Two\nlines\"\nIt is fine, really\n",
          "review<Good, and \"cheap\"><Two\nlines><It is fine, really>");
    check("Customer comment\nToo slow, sadly\nAll was fine\n",
          "Customer comment<Too slow, sadly><All was fine>");
    check("colour\nred\nblue\nred\n", "colour<red><blue><red>");
}

static void tables_stay_tables(void **state) {
    (void)state;
    check("topic,text\ncard,I lost it\nfee,\"Why, oh why\"\n", "topic<card><fee>");
    check("colour, size\nred, small\nblue, large\n", "colour<red><blue>");
    check("colour size\nred small\nblue large\n", "colour<red><blue>");
    check("Al Bo, 1.5\nCy Di, 2.5\n", "<Al Bo><Cy Di>");
    check("a b c\nx 1 2\ny 3 4\n", "a<x><y>");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_line_is_one_text),
        cmocka_unit_test(a_column_of_texts_may_have_a_name_and_quotes),
        cmocka_unit_test(tables_stay_tables),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
