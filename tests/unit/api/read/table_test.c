/* The very values that small tables give, which labels alone would not show. */
#include <glob.h>
#include <stdlib.h>

#include "api/read/body.h"
#include "api/read/table.h"
#include "api/read/text/number.h"
#include "tests/unit/support/test.h"

typedef struct {
    const char *text;
    const char *expected; /* in the short form that check() explains */
    ReadOptions options;
} Case;

static void describe_table(Buffer *out, const Table *table) {
    for (size_t i = 0; i < table->columns.count; i++)
        buffer_format(out, "%s%s", i ? "," : "", text_list_at(&table->columns, i));
    for (size_t row = 0, point = 0; row < table->rows; row++) {
        bool skipped = table->skipped && table->skipped[row];
        buffer_add(out, bytes_of(skipped ? " | skip" : " |"));
        for (size_t i = 0; !skipped && i < table->points.cols; i++)
            buffer_format(out, " %s",
                          number_spell(dataset_cell(&table->points, point, i), false).text);
        point += !skipped;
    }
}

/* "a,b | 1 2 | skip !warning", or "error_code@line". */
static void check(const Case *it, const Schema *schema) {
    Task task;
    task_init(&task, 1);
    Table table;
    Buffer found = {0};
    Bytes text = bytes_of(it->text);
    if (schema ? table_read_like(&table, text, schema, &it->options, &DEFAULT_LIMITS, &task)
               : table_read(&table, text, &it->options, &DEFAULT_LIMITS, &task)) {
        describe_table(&found, &table);
        for (size_t i = 0; i < task.warnings.count; i++)
            buffer_format(&found, " !%s", task.warnings.items[i].code);
    } else {
        buffer_format(&found, "%s@%zu", task.error.code, task.error.line);
    }
    if (!bytes_are(buffer_bytes(&found), it->expected))
        print_error("%s\ngives %.*s\n  not %s\n%s\n", it->text, (int)found.size, found.data,
                    it->expected, task.error.detail);

    assert_true(bytes_are(buffer_bytes(&found), it->expected));
    buffer_free(&found);
    table_free(&table);
}

#define CASE(text_, expected_, ...)                                                                \
    { .text = text_, .expected = expected_, __VA_ARGS__ }
#define CHECK_ALL(cases, schema)                                                                   \
    for (size_t i = 0; i < sizeof(cases) / sizeof *(cases); i++)                                   \
    check(&(cases)[i], schema)

static void delimiters_and_marks_are_told_apart(void **state) {
    (void)state;
    const Case cases[] = {
        CASE("1,5;2,5\n3,5;4\n", "1,2 | 1.5 2.5 | 3.5 4"),
        CASE("1,5 2,5\n3,5 4,5\n", "1,2 | 1.5 2.5 | 3.5 4.5"),
        CASE("1, 5\n3, 4\n", "1,2 | 1 5 | 3 4"),
        CASE("100,200\n300,400\n", "1,2 | 100 200 | 300 400"),
        CASE("  1.5\t\t2\n 30.5 \t4\n", "1,2 | 1.5 2 | 30.5 4"),
        CASE("street\tn\n12 Main St\t5\n7 Oak Rd\t6\n", "n | 5 | 6"),
        CASE("at,n\n12 Main 90210 X,5\n7 Oak 10001 Y,6\n", "n | 5 | 6"),
        CASE("list,n\n1;2;3;4;5;6,5\n3;4;5;6;7;8,6\n", "n | 5 | 6"),
        CASE("| a | b |\n|---|--:|\n| 1 | 2 |\n| 3 | 4 |\n", "a,b | 1 2 | 3 4"),
        CASE("Body weight\n1.5\n2\n", "Body weight | 1.5 | 2"),
        CASE("w\n1,5\n2\n3\n4\n", "w | 1.5 | 2 | 3 | 4"),
        CASE("w\n1,5\n7,25\n", "w | 1.5 | 7.25 !delimiter_guessed"),
        CASE("1,05\n7,25\n", "1 | 1.05 | 7.25 !delimiter_guessed"),
        CASE("a;b\n1.234;2,5\n3;4\n", "a,b | 1234 2.5 | 3 4"),
        CASE("a;b\n1,234;2\n3;4\n", "a,b | 1.234 2 | 3 4 !decimal_guessed"),
        CASE("a,b\n\"1,234\",2\n3,4\n", "a,b | 1234 2 | 3 4 !decimal_guessed"),
        CASE("a\tb\n1,234\t2\n3\t4\n", "ambiguous_number@2"),
        CASE("a\tb\n1,234\t2\n3\t4\n", "a,b | 1.234 2 | 3 4", .options.decimal = "comma"),
        CASE("a;b\n1.5;2.5\n3.5;4,5\n5;6.5\n", "not_a_number@3"),
        CASE("a:b\n1:2\n3:4\n", "a,b | 1 2 | 3 4", .options.delimiter = ":"),
    };
    CHECK_ALL(cases, NULL);
}

static void headers_are_told_from_data(void **state) {
    (void)state;
    const Case cases[] = {
        CASE("Al,1,2\nBo,3,4\n", "2,3 | 1 2 | 3 4"),
        CASE("0,1\n0.5,2.5\n3.5,4.5\n", "0,1 | 0.5 2.5 | 3.5 4.5"),
        CASE("0,1\n5,2\n3,4\n", "0,1 | 5 2 | 3 4 !header_guessed"),
        CASE("0,1\n5,2\n3,4\n", "1,2 | 0 1 | 5 2 | 3 4", .options.header = HEADER_NO),
        CASE("0,1\n1,7\n2,4\n", "1,2 | 0 1 | 1 7 | 2 4"),
        CASE("0,0\n5,2\n3,4\n", "1,2 | 0 0 | 5 2 | 3 4"),
        CASE("1,2,3\n1.5,2.5,3.5\n7.5,8.5,9.5\n", "1,2,3 | 1 2 3 | 1.5 2.5 3.5 | 7.5 8.5 9.5"),
        CASE("7,9\n5,2\n3,4\n", "7,9 | 5 2 | 3 4", .options.header = HEADER_YES),
        CASE(",0,1\n0,5,6\n1,7,9\n", "0,1 | 5 6 | 7 9"),
        CASE("land,2019,2020\nA,5,6\nB,7,9\n", "2019,2020 | 5 6 | 7 9 !header_guessed"),
        CASE("Na,K\n1,2\n3,4\n", "Na,K | 1 2 | 3 4"),
        CASE("# x y\n1 2\n3 4\n", "x,y | 1 2 | 3 4"),
        CASE("#,x\n7,2\n# off\n3,4\n", "x | 2 | 4"),
        CASE("a,b\nfiat,1,2\nford,3,4\n", "a,b | 1 2 | 3 4"),
        CASE("a,b\n1,5,6\n2,7,8\n", "a,b | 5 6 | 7 8"),
        CASE("a,a,,A\n1,2,3,4\n5,6,7,8\n", "a,a_2,column_3,A | 1 2 3 4 | 5 6 7 8 !repeated_name"),
        CASE("Rows,150\nBy,me\n\nn,v\nAl,1\nBo,2\n", "v | 1 | 2 !title_skipped"),
        CASE("a,b,c\n€,-,-\n1,2,3\n4,5,6\n", "a,b,c | 1 2 3 | 4 5 6 !units_skipped"),
        CASE("n,a\nAl,1\nBo,2\nTotal,3\n\nSource: us\n",
             "a | 1 | 2 | skip !notes_skipped !total_skipped"),
        CASE("a\n1\n\"\"\n3\n", "a | 1 | skip | 3 !missing_values"),
        CASE("a\n1\n\n3\n", "a | 1 | 3 !empty_rows"),
    };
    CHECK_ALL(cases, NULL);
}

static void flaws_are_reported_with_their_line(void **state) {
    (void)state;
    const Case cases[] = {
        CASE("a,b\n1,2\n3\n4,5\n", "ragged_row@3"),
        CASE("a,b\n1,2\n3,4,5\n", "ragged_row@3"),
        CASE("a,b,c\n1,2\n3,4,5\n6,7,8\n", "ragged_row@2"),
        CASE("a,b,c\n1,2\n3,4\n", "ragged_row@2"),
        CASE("a,b\n1,5,2,5\n3,5,4,5\n", "ragged_row@2"),
        CASE("a,b\n1.5,2,3\n4.5,5,6\n", "ragged_row@2"),
        CASE("1,2\n3,4,5\n6,7,8\n", "ragged_row@2"),
        CASE("a,b\n1,2\n3,4\n5;6\n", "ragged_row@4"),
        CASE("n,a\n\"x\ny\",1\nz,oops\nw,3\n", "not_a_number@4"),
        CASE("n,a\nAl,oops\nBo,2\nCy,3\n", "not_a_number@2"),
        CASE("a,b\n1,2\n3,4\n5,6\na,b\n7,8\n", "not_a_number@5"),
        CASE("1.5,oops\n2,3\n4,5\n", "not_a_number@1"),
        CASE("a,b\n1,2\n1e999,4\n", "not_a_number@3"),
        CASE("n,a\nx,1\n\"y,2\nz,3\n", "unclosed_quote@3"),
        CASE("n,a\n\"5 inch,1\n\"6\" inch,2\n", "a | 1 | 2"),
        CASE("n,a\nx,1\nz\ny,2\n", "ragged_row@3"),
        CASE("a,b\n1,\n,2\n", "missing_values@2"),
        CASE("a,b\n1,2\n3,\n", "missing_values@3", .options.missing = MISSING_ERROR),
        CASE("a,b\n1,2 kg\n3,4 kg\n", "a | 1 | 3 !mixed_column"),
        CASE("a,b\n", "no_rows@0"),
        CASE("a,b\nx,y\n", "no_columns@0"),
        CASE("a,b1,23,4", "line_ends_missing@0"),
        CASE("data.csv", "file_name_sent@0"),
        CASE(" \n", "empty_body@0"),
    };
    CHECK_ALL(cases, NULL);
}

static void options_choose_and_fill_columns(void **state) {
    (void)state;
    const char *table = "a,b,c\n1,10,x\n2,,y\n3,20,NA\n4,50,x\n";
    const Case cases[] = {
        CASE(table, "a,b | 1 10 | 2 20 | 3 20 | 4 50 !missing_values",
             .options.missing = MISSING_MEDIAN),
        CASE(table, "a,c=x,c=y | 1 1 0 | 2 0 1 | skip | 4 1 0 !missing_values",
             .options = {.columns = " A", .categorical = "3"}),
        CASE(table, "a | 1 | 2 | 3 | 4", .options = {.columns = "1-3", .ignore = "[\"b\", 3]"}),
        CASE(table, "not_a_number@2", .options.columns = "c"),
        CASE(table, "unknown_column@0", .options.truth = "4"),
        CASE("a,b\n1,-999.0\n2,oops\n3,4\n5,6\n", "a,b | skip | skip | 3 4 | 5 6 !missing_values",
             .options.missing_values = "-999, oops"),
        CASE("a,k\n1,1\n2,1.0\n3,2\n", "a,k=1,k=2 | 1 1 0 | 2 1 0 | 3 0 1",
             .options.categorical = "k"),
        CASE("\"a,b\",Größe\n1,2\n3,4\n", "a,b | 1 | 3", .options.columns = "a,b"),
        CASE("a,Größe\n1,2\n3,4\n", "a | 1 | 3", .options.ignore = "GRÖßE"),
    };
    CHECK_ALL(cases, NULL);
}

static void json_is_spread_over_columns(void **state) {
    (void)state;
    const Case cases[] = {
        CASE("[1, 2.5, \"3\"]", "1 | 1 | 2.5 | 3"),
        CASE("[1,2]\n[3,4]", "1,2 | 1 2 | 3 4"),
        CASE("[{\"a\":{\"b\":[1,2]}},null,{\"a\":{\"b\":[3,4]}}]",
             "a.b[0],a.b[1] | 1 2 | skip | 3 4 !missing_values"),
        CASE("[{\"\\u00e9\\ud83d\\ude00\":\"\\u22121\"},{\"é😀\":2}]", "é😀 | -1 | 2"),
        CASE("{\"a\":{\"0\":1,\"1\":2},\"b\":{\"1\":4,\"0\":3}}", "a,b | 1 3 | 2 4"),
        CASE("{\"p\":[1,2],\"q\":[3,4]}", "1,2 | 1 2 | 3 4", .options.orient = ORIENT_INDEX),
        CASE("{\"data\":[1,2],\"y\":[3,4]}", "data,y | 1 3 | 2 4"),
        CASE("{\"p\":{\"a\":1},\"q\":{\"a\":2}}", "a | 1 | 2 !orient_guessed"),
        CASE("[mm],[kg]\n1,2\n3,4\n", "[mm],[kg] | 1 2 | 3 4"),
        CASE("[[1,2],\n[3]]", "ragged_row@2"),
        CASE("[[1],{\"a\":1}]", "ragged_row@1"),
        CASE("{\"a\":[1,2],\"b\":[3]}", "ragged_column@1"),
        CASE("[{\"a\":1,\"a\":2}]", "repeated_key@1"),
        CASE("{\"points\":[[1,2]],\"clusters\":2}", "not_a_table@1"),
        CASE("[[1,2],\n[3,4],\n]", "invalid_json@3"),
        CASE("[[1,2]] x", "invalid_json@1"),
        CASE("[[1.,2]]", "invalid_json@1"),
        CASE("[[1,2],[3", "invalid_json@1"),
        CASE("[]", "no_rows@0"),
    };
    CHECK_ALL(cases, NULL);
}

static void new_rows_follow_a_stored_schema(void **state) {
    (void)state;
    Task task;
    task_init(&task, 1);
    Table table;
    ReadOptions options = {.categorical = "k", .missing = MISSING_MEDIAN, .missing_values = "-9"};
    assert_true(table_read(&table, bytes_of("n;a;k\nAl;1,5;x\nBo;2,5;y\n"), &options,
                           &DEFAULT_LIMITS, &task));
    json_t *stored = schema_to_json(&table.schema);
    Schema schema;
    assert_true(schema_from_json(&schema, stored, &task.error));
    const Case cases[] = {
        CASE("K,more, A\ny,1,7.5\n", "a,k=x,k=y | 7.5 0 1"),
        CASE("{\"k\":\"x\",\"a\":3}", "a,k=x,k=y | 3 1 0"),
        CASE("3,y", "a,k=x,k=y | 3 0 1"),
        CASE("[[\"Cy\",3,\"y\"]]", "a,k=x,k=y | 3 0 1"),
        CASE("a;k\n1.234;x\n", "a,k=x,k=y | 1234 1 0"),
        CASE("a,k\n1.234,x\n", "a,k=x,k=y | 1.234 1 0"),
        CASE("a,k\n-9,z\n", "a,k=x,k=y | 2 0 0 !unknown_category !missing_values"),
        CASE("a,k\n1,x\noops,y\n", "not_a_number@3"),
        CASE("a,b\n1,2\n", "missing_column@0"),
        CASE("[[1,2,3,4]]", "missing_column@0"),
    };
    CHECK_ALL(cases, &schema);
    schema_free(&schema);
    json_object_set_new(stored, "version", json_integer(3));
    assert_false(schema_from_json(&schema, stored, &task.error));
    json_decref(stored);
    table_free(&table);
}

enum { LONG_ROWS = 40000 };

/* Long enough for several parts, with line breaks in its cells and a class that appears late. */
static Buffer long_table(const char *late_value) {
    Buffer csv = {0};
    buffer_add(&csv, bytes_of("name,v,class\n"));
    for (int row = 0; row < LONG_ROWS; row++)
        buffer_format(&csv, "\"r\n%d\",%s,c%d\n", row,
                      row == LONG_ROWS - 2 ? late_value : number_spell(row / 4.0, false).text,
                      row / 15000);
    return csv;
}

static void threads_change_nothing(void **state) {
    (void)state;
    Buffer csv = long_table("NA"), flawed = long_table("oops");
    ReadOptions options = {.id = "name", .truth = "class"};
    for (int threads = 1; threads <= 5; threads += 2) {
        Task task;
        task_init(&task, threads);
        Table table;
        assert_true(table_read(&table, buffer_bytes(&csv), &options, &DEFAULT_LIMITS, &task));
        assert_true(table.skipped[LONG_ROWS - 2] && table.points.rows == LONG_ROWS - 1);
        for (size_t row = 0; row < LONG_ROWS - 2; row++) {
            assert_near(table.points.values[row], (double)row / 4, 0);
            assert_int_equal(table.truth[row], row / 15000);
        }
        assert_string_equal(text_list_at(&table.ids, LONG_ROWS - 1), "r\n39999");
        assert_string_equal(text_list_at(&table.classes, 2), "c2");
        assert_true(task.fraction > 0);
        table_free(&table);

        assert_false(table_read(&table, buffer_bytes(&flawed), &options, &DEFAULT_LIMITS, &task));
        assert_int_equal(task.error.line, 2 * (LONG_ROWS - 1));
        task.canceled = true;
        assert_false(table_read(&table, buffer_bytes(&csv), &options, &DEFAULT_LIMITS, &task));
        assert_int_equal(task.error.kind, ERROR_CANCELED);
    }
    buffer_free(&csv);
    buffer_free(&flawed);
}

static Buffer read_file(const char *path) {
    Buffer content = {0};
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    for (size_t size = 1; size > 0; content.size += size)
        size = fread(buffer_reserve(&content, BUFSIZ), 1, BUFSIZ, file);
    fclose(file);
    return content;
}

/* Long runs of plain lines are counted in bulk. Whatever interrupts them must still be noticed. */
static void long_tables_keep_their_rows_and_lines(void **state) {
    (void)state;
    enum { ROWS = 9000 };
    const struct {
        const char *text;
        size_t rows; /* that it adds, or SIZE_MAX if it is an error */
    } inserts[] = {{"", 0},      {"\n", 0},         {"# remark\n", 0},    {",\n", 0},
                   {"7,8\r", 1}, {"-7,\"8\"\n", 1}, {"7,8,9\n", SIZE_MAX}};
    for (size_t i = 0; i < sizeof inserts / sizeof *inserts; i++)
        for (size_t place = 500; place < ROWS; place += 1213) {
            const char *ending = place % 2 ? "\r\n" : "\n";
            Buffer csv = {0};
            buffer_format(&csv, "a,b%s", ending);
            for (size_t row = 0; row < ROWS; row++)
                buffer_format(&csv, "%s%zu.5,-%zu%s", row == place ? inserts[i].text : "", row % 97,
                              row % 89, ending);
            buffer_format(&csv, "%sSource: a survey", ending);
            Task task;
            task_init(&task, 2);
            Table table;
            bool ok =
                table_read(&table, buffer_bytes(&csv), &(ReadOptions){0}, &DEFAULT_LIMITS, &task);
            assert_int_equal(ok, inserts[i].rows != SIZE_MAX);
            if (ok) {
                assert_int_equal(table.points.rows, ROWS + inserts[i].rows);
                assert_near(dataset_cell(&table.points, table.rows - 1, 0), (ROWS - 1) % 97 + 0.5,
                            0);
            } else {
                assert_int_equal(task.error.line, place + 2);
            }
            table_free(&table);
            buffer_free(&csv);
        }
}

static void labelled_sets_keep_every_column(void **state) {
    (void)state;
    const char *folder = getenv("KITH_DATASETS");
    char pattern[4096];
    snprintf(pattern, sizeof pattern, "%s/{battery,large,noise,paper}/*.csv", folder ? folder : "");
    glob_t sets;
    if (!folder || glob(pattern, GLOB_BRACE, NULL, &sets) != 0) {
        print_message("KITH_DATASETS holds no labelled sets.\n");
        skip();
        return;
    }
    for (size_t i = 0; i < sets.gl_pathc; i++) {
        Buffer csv = read_file(sets.gl_pathv[i]);
        Task task;
        task_init(&task, 2);
        Table table;
        assert_true(table_read(&table, buffer_bytes(&csv), &(ReadOptions){.truth = "label"},
                               &DEFAULT_LIMITS, &task));
        if (table.ignored_names.count != 1 || table.skipped || task.warnings.count > 0)
            fail_msg("%s loses a row or a column, or draws a warning", sets.gl_pathv[i]);
        table_free(&table);
        buffer_free(&csv);
    }
    globfree(&sets);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(delimiters_and_marks_are_told_apart),
        cmocka_unit_test(headers_are_told_from_data),
        cmocka_unit_test(flaws_are_reported_with_their_line),
        cmocka_unit_test(options_choose_and_fill_columns),
        cmocka_unit_test(json_is_spread_over_columns),
        cmocka_unit_test(new_rows_follow_a_stored_schema),
        cmocka_unit_test(threads_change_nothing),
        cmocka_unit_test(long_tables_keep_their_rows_and_lines),
        cmocka_unit_test(labelled_sets_keep_every_column),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
