#include "api/text/topics.h"

#include <ctype.h>

/* So many numbered columns in a row, such as embedding[0] to embedding[383], are a vector. */
enum { VECTOR_COLUMNS_MIN = 32 };

static Bytes without_number(Bytes name) {
    name.size -= bytes_finish(name, "]");
    while (name.size > 0 && isdigit((unsigned char)name.data[name.size - 1]))
        name.size--;
    return name;
}

static bool has_vector(const TextList *columns) {
    size_t run = 1;
    for (size_t col = 1; col < columns->count && run < VECTOR_COLUMNS_MIN; col++) {
        bool alike = bytes_equal(without_number(text_list_bytes(columns, col)),
                                 without_number(text_list_bytes(columns, col - 1)));
        run = alike ? run + 1 : 1;
    }
    return run == VECTOR_COLUMNS_MIN;
}

static TopicUse find_use(const Table *table) {
    if (table->embeds_text)
        return dataset_kind(&table->points, 0) == FEATURE_EMBEDDING ? TOPICS_NAME
                                                                    : TOPICS_START_NAME;
    return has_vector(&table->columns) ? TOPICS_NAME : TOPICS_DESCRIBE;
}

bool table_topics(const Table *table, const Clustering *clustering, Topics *topics, Task *task) {
    *topics = (Topics){0};
    if (table->texts.count == 0)
        return true;
    const ClusterTree *tree = &clustering->tree;
    TopicRows rows = {
        .texts = &table->texts,
        .node_of_row = clustering->node_of_row,
        .points = &clustering->points,
        .topic_of_node = tree->leaves ? tree->leaf_of_node : clustering->node_labels,
        .topics = tree->leaves ? cluster_tree_branches(tree) : clustering->clusters,
        .shown = tree->leaves ? 2 * clustering->clusters - 1 : clustering->clusters,
        .parent = tree->leaves ? tree->parent : NULL,
    };
    if (!topics_describe(&rows, topics, task))
        return false;
    topics->use = find_use(table);
    return true;
}
