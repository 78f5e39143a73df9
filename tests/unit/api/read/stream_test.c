/* A data frame that comes through Arrow's C stream interface. */
#include <errno.h>

#include "api/read/frame/stream.h"
#include "api/read/table.h"
#include "tests/unit/support/test.h"

typedef struct {
    size_t batches, served, arrays_released;
    bool fails, schema_released, released;
} Producer;

static void release_schema(struct ArrowSchema *schema) {
    ((Producer *)schema->private_data)->schema_released = true;
    schema->release = NULL;
}

static int get_schema(struct ArrowArrayStream *stream, struct ArrowSchema *out) {
    static struct ArrowSchema words = {.format = "u"}, x = {.format = "g", .name = "x"},
                              city = {.format = "c", .name = "city", .dictionary = &words},
                              *children[] = {&x, &city};
    *out = (struct ArrowSchema){.format = "+s",
                                .n_children = 2,
                                .children = children,
                                .release = release_schema,
                                .private_data = stream->private_data};
    return 0;
}

static void release_array(struct ArrowArray *array) {
    ((Producer *)array->private_data)->arrays_released++;
    array->release = NULL;
}

/* Slices at every level leave the rows (2.5, Oslo), (null, Rome) and (4.5, Oslo). */
static int get_next(struct ArrowArrayStream *stream, struct ArrowArray *out) {
    static const double NUMBERS[] = {0.5, 1.5, 2.5, 3.5, 4.5};
    static const int32_t OFFSETS[] = {0, 4, 8, 12};
    static const void *word_buffers[] = {NULL, OFFSETS, "BernRomeOslo"},
                      *x_buffers[] = {"\x17", NUMBERS}, *city_buffers[] = {NULL, "\0\1\0\1"},
                      *no_buffers[] = {NULL};
    static struct ArrowArray words = {2, 0, 1, 3, .buffers = word_buffers},
                             x = {4, -1, 1, 2, .buffers = x_buffers},
                             city = {4, 0, 0, 2, .buffers = city_buffers, .dictionary = &words},
                             *children[] = {&x, &city};
    Producer *producer = stream->private_data;
    if (producer->served == producer->batches)
        return producer->fails ? EIO : 0;
    producer->served++;
    *out = (struct ArrowArray){3, 0, 1, 1, 2, no_buffers, children, NULL, release_array, producer};
    return 0;
}

static const char *get_last_error(struct ArrowArrayStream *stream) {
    (void)stream;
    return "the disk is gone";
}

static void release_stream(struct ArrowArrayStream *stream) {
    ((Producer *)stream->private_data)->released = true;
    stream->release = NULL;
}

static bool take(Frame *frame, Producer *producer, Error *error) {
    struct ArrowArrayStream stream = {get_schema, get_next, get_last_error, release_stream,
                                      producer};
    return frame_from_stream(frame, &stream, error);
}

static void sliced_batches_are_read_and_kept_until_the_frame_is_freed(void **state) {
    (void)state;
    Task task;
    task_init(&task, 1);
    Producer producer = {.batches = 2};
    Frame frame;
    Table table;
    assert_true(take(&frame, &producer, &task.error));
    ReadOptions options = {.frame = &frame, .id = "city"};
    assert_true(table_read(&table, bytes_of(""), &options, &DEFAULT_LIMITS, &task));
    assert_int_equal(table.rows, 6);
    assert_int_equal(table.points.rows, 4);
    for (size_t row = 0; row < table.rows; row++)
        assert_string_equal(text_list_at(&table.ids, row), row % 3 == 1 ? "Rome" : "Oslo");
    for (size_t point = 0; point < table.points.rows; point++)
        assert_true(dataset_cell(&table.points, point, 0) == (point % 2 ? 4.5 : 2.5));
    assert_true(producer.released && producer.schema_released && producer.arrays_released == 0);
    table_free(&table);
    frame_free(&frame);
    assert_int_equal(producer.arrays_released, 2);
}

static void a_stream_that_fails_is_released_and_quoted(void **state) {
    (void)state;
    Producer producer = {.batches = 1, .fails = true};
    Frame frame;
    Error error;
    assert_false(take(&frame, &producer, &error));
    assert_non_null(strstr(error.detail, "the disk is gone"));
    assert_true(producer.released && producer.schema_released && producer.arrays_released == 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sliced_batches_are_read_and_kept_until_the_frame_is_freed),
        cmocka_unit_test(a_stream_that_fails_is_released_and_quoted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
