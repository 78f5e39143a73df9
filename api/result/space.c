#include "api/result/space.h"

#include <assert.h>

#include "core/base/memory.h"

enum { CODING_WORDS = 12 };
static_assert(sizeof(Coding) == CODING_WORDS * sizeof(uint64_t), "a coding is stored as it lies");

static void transfer_transform(Transfer *transfer, Transform *transform) {
    size_t cols = transform->cols = transfer_whole(transfer, "transform.cols", transform->cols);
    transform->gain = transfer_array(transfer, "transform.gain", TYPE_F64, transform->gain, cols);
    transform->center =
        transfer_array(transfer, "transform.center", TYPE_F64, transform->center, cols);
    transform->factor =
        transfer_array(transfer, "transform.factor", TYPE_F64, transform->factor, cols);
    transform->unit_length =
        transfer_whole(transfer, "transform.unit_length", transform->unit_length);
}

static void transfer_codebook(Transfer *transfer, Codebook *book) {
    book->cols = transfer_whole(transfer, "codebook.cols", book->cols);
    book->slots = transfer_whole(transfer, "codebook.slots", book->slots);
    book->columns = transfer_array(transfer, "codebook", TYPE_U64, book->columns,
                                   size_product(book->cols, CODING_WORDS));
    book->table_size = transfer_whole(transfer, "codebook.tables.count", book->table_size);
    book->tables =
        transfer_array(transfer, "codebook.tables", TYPE_F64, book->tables, book->table_size);
    if (transfer_has_read(transfer))
        transfer_require(transfer, "codebook", codebook_is_sound(book));
}

void transfer_space(Transfer *transfer, Space *space) {
    transfer_transform(transfer, &space->transform);
    transfer_codebook(transfer, &space->book);
    size_t slots = space->book.slots, dimensions = space_dimensions(space);
    space->categorical = transfer_whole(transfer, "space.categorical", space->categorical);
    Matrix *donors = &space->donors;
    donors->rows = transfer_whole(transfer, "space.donors.count", donors->rows);
    donors->cols = space->book.cols ? slots : dimensions;
    donors->values = transfer_optional(transfer, "space.donors", TYPE_F64, donors->values,
                                       size_product(donors->rows, donors->cols));
    transfer_require(transfer, "space.donors",
                     donors->rows == 0 || (donors->values && donors->cols > 0));
    space->map = transfer_optional(transfer, "space.map", TYPE_F32, space->map,
                                   size_product(slots, map_stride(dimensions)));
    transfer_require(transfer, "space.map",
                     space->book.cols == 0 ? !space->map : space->map || slots == dimensions);
}
