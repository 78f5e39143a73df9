/* Wrappers: what their headers say, and the memory that is set aside for them. */
#define ZLIB_CONST
#include <zlib.h>

#include "api/read/body.h"
#include "api/read/wrappers/gzip.h"
#include "tests/unit/support/test.h"

static void assert_encoding(const char *data, const char *content_type, const char *expected) {
    Task task;
    task_init(&task, 1);
    Body body;
    assert_true(body_open(&body, bytes_of(data), content_type, &DEFAULT_LIMITS, &task));
    assert_int_equal(body.names.count, expected != NULL);
    if (expected) {
        assert_string_equal(text_list_at(&body.names, 0), "encoding");
        assert_string_equal(text_list_at(&body.values, 0), expected);
    }
    body_free(&body);
}

static void a_charset_counts_where_the_bytes_leave_it_open(void **state) {
    (void)state;
    const char *russian = "\xF0\xEE\xF1\xF2\n1\n2\n";
    assert_encoding(russian, "text/csv; charset=windows-1251", "windows-1251");
    assert_encoding(russian, "text/csv;header=present; CHARSET=\"KOI8-R\"", "KOI8-R");
    assert_encoding(russian, "text/csv; charset=utf-8", NULL);
    assert_encoding(russian, "text/csv; charset=klingon", NULL);
    assert_encoding(russian, NULL, NULL);
    assert_encoding("рост\n1\n2\n", "text/csv; charset=windows-1251", NULL);
    assert_encoding("\x93NUMPY\1", "text/csv; charset=windows-1251", NULL);
}

static void add_member(Buffer *packed, Bytes text) {
    z_stream stream = {.next_in = (const Bytef *)text.data, .avail_in = (uInt)text.size};
    assert_int_equal(deflateInit2(&stream, 6, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY),
                     Z_OK);
    stream.avail_out = (uInt)text.size + 64;
    stream.next_out = (Bytef *)buffer_reserve(packed, stream.avail_out);
    assert_int_equal(deflate(&stream, Z_FINISH), Z_STREAM_END);
    packed->size += stream.total_out;
    deflateEnd(&stream);
}

static void every_member_of_gzip_counts_for_memory(void **state) {
    (void)state;
    enum { MEMBERS = 20, MEMBER_BYTES = 1 << 20 };
    Buffer text = {0}, packed = {0};
    buffer_repeat(&text, '1', MEMBER_BYTES);
    for (size_t i = 0; i < MEMBERS; i++)
        add_member(&packed, buffer_bytes(&text));
    add_member(&packed, bytes_of("\n"));
    size_t size = (size_t)MEMBERS * MEMBER_BYTES + 1;
    assert_int_equal(gzip_claimed_size(buffer_bytes(&packed)), size);
    buffer_free(&text);
    buffer_free(&packed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_charset_counts_where_the_bytes_leave_it_open),
        cmocka_unit_test(every_member_of_gzip_counts_for_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
