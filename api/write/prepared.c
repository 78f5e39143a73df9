#include "api/write/prepared.h"

#include "api/write/text.h"
#include "core/base/memory.h"

enum { WEIGHT_DIGITS = 3 };

void prepared_write(Sink *sink, const Table *table, const Clustering *clustering) {
    const Schema *schema = &table->schema;
    size_t count = table->graph.nodes > 0 ? 0 : schema->count; /* a graph has no space */
    sink_char(sink, '[');
    for (size_t i = 0, col = 0; i < count; col += schema_column_width(schema, i++)) {
        FeatureKind kind = schema->columns[i].kind;
        Preparation told = space_preparation(&clustering->space, &clustering->used, kind,
                                             size_min(col, space_columns(&clustering->space) - 1));
        if (kind == FEATURE_EMBEDDING)
            told = (Preparation){"text", "embedding", told.weight};
        else if (kind == FEATURE_CATEGORY && !schema->typed)
            told = (Preparation){"category", "levels", told.weight};
        sink_comma(sink, i);
        sink_text(sink, "{\"name\":");
        sink_json_bytes(sink, text_list_bytes(&schema->names, i));
        sink_format(sink, ",\"kind\":\"%s\",\"transform\":\"%s\",\"weight\":", told.kind,
                    told.transform);
        sink_json_real(sink, told.weight, WEIGHT_DIGITS);
        sink_char(sink, '}');
    }
    sink_char(sink, ']');
}
