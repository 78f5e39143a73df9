#include "api/read/json/paths.h"

#include "api/read/text/unicode.h"

typedef struct {
    size_t parent;
    size_t index; /* in an array, or NOT_FOUND for a key */
} Step;

typedef struct {
    Step step;
    size_t column; /* NOT_FOUND while only containers stood here */
} Node;

static Node *node_at(const Paths *paths, size_t node) {
    return BUFFER_ITEMS(&paths->nodes, Node) + node;
}

static Bytes key_of(const Paths *paths, size_t node) {
    return bytes_after(text_list_bytes(&paths->steps.texts, node), sizeof(Step));
}

static bool add_node(Paths *paths, Step step, Bytes encoded, size_t *node, Error *error) {
    Node fresh = {step, NOT_FOUND};
    BUFFER_PUSH(&paths->nodes, fresh);
    return buffer_check(&paths->nodes, error) &&
           dictionary_add(&paths->steps, encoded, node, error);
}

bool paths_start(Paths *paths, Error *error) {
    Step none = {NOT_FOUND, NOT_FOUND};
    size_t root;
    return add_node(paths, none, (Bytes){(const char *)&none, sizeof none}, &root, error);
}

void paths_free(Paths *paths) {
    dictionary_free(&paths->steps);
    buffer_free(&paths->nodes);
    text_list_free(&paths->names);
    text_list_free(&paths->heads);
}

void walk_free(Walk *walk) {
    buffer_free(&walk->step);
    buffer_free(&walk->scratch);
}

static bool find_or_learn(Walk *walk, Step step, Bytes key, size_t *node, const JsonScanner *json) {
    Paths *paths = walk->paths;
    walk->step.size = 0;
    BUFFER_PUSH(&walk->step, step);
    buffer_add(&walk->step, key);
    if (!buffer_check(&walk->step, json->error) || !buffer_check(&walk->scratch, json->error))
        return false;
    *node = dictionary_find(&paths->steps, buffer_bytes(&walk->step));
    if (*node != NOT_FOUND)
        return true;
    /* Empty containers make nodes but no columns, so nodes need a bound of their own. */
    enum { NODES_PER_COLUMN = 64 };
    return limit_columns(json->limits, paths->steps.texts.count / NODES_PER_COLUMN, json->error) &&
           add_node(paths, step, buffer_bytes(&walk->step), node, json->error);
}

bool walk_step(Walk *walk, JsonScanner *json, size_t parent, const JsonItems *items, size_t *node) {
    const Paths *paths = walk->paths;
    bool keyed = items->close == '}';
    Step step = {parent, keyed ? NOT_FOUND : items->count - 1};
    Bytes key = keyed ? cell_text(items->key, &walk->scratch) : bytes_of("");
    *node = walk->guess;
    bool guessed = *node < paths->steps.texts.count &&
                   node_at(paths, *node)->step.parent == parent &&
                   node_at(paths, *node)->step.index == step.index &&
                   (!keyed || bytes_equal(key_of(paths, *node), key));
    json->failed |= !guessed && !find_or_learn(walk, step, key, node, json);
    return !json->failed;
}

static void add_name(const Paths *paths, size_t node, Buffer *name) {
    if (node == ROOT_PATH)
        return;
    Step step = node_at(paths, node)->step;
    add_name(paths, step.parent, name);
    if (step.index == NOT_FOUND) {
        buffer_add(name, bytes_of(step.parent == ROOT_PATH ? "" : "."));
        buffer_add(name, key_of(paths, node));
    } else if (step.parent == ROOT_PATH && step.index < paths->heads.count) {
        buffer_add(name, text_list_bytes(&paths->heads, step.index));
    } else {
        buffer_format(name, "[%zu]", step.index);
    }
}

static bool learn_column(Walk *walk, JsonScanner *json, size_t node) {
    Paths *paths = walk->paths;
    Buffer *name = &walk->scratch;
    name->size = 0;
    add_name(paths, node, name);
    if (name->size > LONGEST_NAME)
        return json_refuse(json, "name_too_long",
                           "The column name \"%s\" is longer than the limit of %d bytes.",
                           excerpt(buffer_bytes(name)).text, LONGEST_NAME);
    node_at(paths, node)->column = paths->names.count;
    json->failed |= !buffer_check(name, json->error) ||
                    !text_list_add(&paths->names, buffer_bytes(name), json->error) ||
                    !limit_columns(json->limits, paths->names.count, json->error);
    return !json->failed;
}

static bool walk_scalar(Walk *walk, JsonScanner *json, size_t node) {
    size_t column = node_at(walk->paths, node)->column;
    if (!walk->cells)
        return json_skip(json) && (column != NOT_FOUND || learn_column(walk, json, node));
    if (walk->cells[column].raw.data)
        return json_refuse(json, "repeated_key", "A row on line %zu has the key \"%s\" twice.",
                           json->line, excerpt(text_list_bytes(&walk->paths->names, column)).text);
    return json_scalar(json, &walk->cells[column]);
}

bool walk_value(Walk *walk, JsonScanner *json, size_t node, size_t *count) {
    walk->guess = node + 1;
    if (!json_at_container(json))
        return walk_scalar(walk, json, node);
    JsonItems items = json_enter(json);
    for (size_t child; json_next(json, &items) && walk_step(walk, json, node, &items, &child);)
        walk_value(walk, json, child, count);
    *count = items.count;
    return !json->failed;
}
