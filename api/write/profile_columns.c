#include "api/write/profile_columns.h"

#include "api/write/names.h"

/* A wider table is described by up to half as many columns that were not clustered, and by those
 * that set some cluster apart. */
enum { COLUMNS_MAX = 100 };

enum { UNCLUSTERED, CLUSTERED, DISTINCTIVE };

typedef struct {
    const Result *result;
    Dataset values; /* borrowed */
    const Schema *schema;
    const TextList *names;
    Grouping groups;   /* rows of `values` */
    uint8_t *standing; /* a column of the user's table */
} Columns;

static size_t position_of(const Schema *schema, size_t col) {
    return schema->columns[schema_column_of(schema, col)].position;
}

static bool says_more(const Result *result, const Upload *upload) {
    return upload && upload->options->input == INPUT_TABLE && result_omits_cells(result);
}

/* Turns from the result's points to the rows of the whole table. */
static bool read_whole_table(Columns *columns, const Upload *upload, Table *table, Task *task) {
    const Result *result = columns->result;
    Dataset *cells = &table->points;
    size_t points = result->clustering.rows;
    if (!table_read_all(table, upload->data, upload->options, upload->limits, task))
        return false;
    if (cells->cols > 0 && cells->rows <= result_row_of(result, points - 1))
        return FAIL(&task->error, ERROR_INTERNAL, "labels_mismatch",
                    "The table has %zu rows, but there are labels for %zu.", cells->rows,
                    result->rows);
    free(cells->weights);
    cells->weights = NULL;
    if (result->values.weights && !NEW_ZEROED(cells->weights, result->rows, &task->error))
        return false;
    for (size_t point = 0; point < points; point++) {
        columns->groups.order[point] = result_row_of(result, columns->groups.order[point]);
        if (cells->weights)
            cells->weights[result_row_of(result, point)] = result->values.weights[point];
    }
    columns->values = *cells;
    columns->schema = &table->schema;
    columns->names = &table->columns;
    return true;
}

static bool find_standings(Columns *columns, const Profile *profile, Error *error) {
    const Result *result = columns->result;
    const Schema *schema = &result->schema;
    if (!NEW_ZEROED(columns->standing, size_max(schema->table_width, columns->schema->table_width),
                    error))
        return false;
    for (size_t i = 0; i < schema->count; i++)
        columns->standing[schema->columns[i].position] = CLUSTERED;
    for (size_t cluster = 0; cluster < result->clustering.clusters; cluster++) {
        const ClusterProfile *own = &profile->clusters[cluster];
        for (size_t i = 0; i < own->trait_count; i++)
            columns->standing[position_of(schema, own->traits[i].col)] = DISTINCTIVE;
    }
    return true;
}

static bool describe_columns(const Columns *columns, Description *description, Task *task) {
    const Dataset *values = &columns->values;
    size_t room[] = {[UNCLUSTERED] = COLUMNS_MAX / 2, [DISTINCTIVE] = COLUMNS_MAX / 2};
    size_t cols = values->cols;
    while (cols > 0 && dataset_kind(values, cols - 1) == FEATURE_EMBEDDING)
        cols--;
    bool wide = cols > COLUMNS_MAX;
    for (size_t col = 0; col < cols; col++) {
        uint8_t standing = columns->standing[position_of(columns->schema, col)];
        if ((wide && room[standing] == 0) ||
            (standing != UNCLUSTERED && is_named_by_topics(columns->result)))
            continue;
        room[standing] -= room[standing] > 0;
        DescribedColumn *column = &description->columns[description->count++];
        *column = (DescribedColumn){.name = text_list_bytes(columns->names, col),
                                    .clustered = standing != UNCLUSTERED,
                                    .time = dataset_kind(values, col) == FEATURE_TIME,
                                    .levels = schema_levels(columns->schema, col)};
        if (!summarize_column(values, col, &columns->groups, columns->result->clustering.clusters,
                              &column->summary, &task->error) ||
            !task_check(task))
            return false;
    }
    return true;
}

bool description_create(Description *description, const Result *result, const Upload *upload,
                        Task *task) {
    Error *error = &task->error;
    *description = (Description){0};
    Columns columns = {result, result->values, &result->schema, .names = &result->columns};
    bool ok = profile_clusters(&result->clustering, &result->values, &description->profile, task) &&
              rows_group(&result->clustering, NULL, &columns.groups, error) &&
              (!says_more(result, upload) ||
               read_whole_table(&columns, upload, &description->table, task)) &&
              find_standings(&columns, &description->profile, error) &&
              NEW(description->columns, COLUMNS_MAX, error) &&
              describe_columns(&columns, description, task);
    grouping_free(&columns.groups);
    free(columns.standing);
    return ok;
}

void description_free(Description *description) {
    for (size_t i = 0; i < description->count; i++)
        free(description->columns[i].summary.clusters);
    free(description->columns);
    profile_free(&description->profile);
    table_free(&description->table);
    *description = (Description){0};
}
