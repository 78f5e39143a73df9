#include "api/result/user_names.h"

#include "api/read/text/unicode.h"
#include "api/result/view.h"

enum { NAME_BYTES_MAX = 200, NUMBER_DIGITS_MAX = 9 };

static const char *const KINDS[NAMED_KINDS] = {"clusters", "branches"};

#define FAIL_NAMES(error, ...)                                                                     \
    FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", "names", __VA_ARGS__)

typedef struct {
    char text[24];
} NumberKey;

static NumberKey key_of(size_t number) {
    NumberKey key;
    snprintf(key.text, sizeof key.text, "%zu", number);
    return key;
}

bool user_names_read(UserNames *names, const char *text, Error *error) {
    *names = (UserNames){0};
    json_t *object = text ? json_loads(text, 0, NULL) : NULL;
    bool ok = !text || object ||
              FAIL(error, ERROR_INTERNAL, "damaged_job", "The job's stored names cannot be read.");
    for (NamedKind kind = 0; kind < NAMED_KINDS; kind++)
        names->of[kind] = json_incref(json_object_get(object, KINDS[kind]));
    json_decref(object);
    return ok;
}

void user_names_free(UserNames *names) {
    for (NamedKind kind = 0; kind < NAMED_KINDS; kind++)
        json_decref(names->of[kind]);
    *names = (UserNames){0};
}

const char *user_name(const UserNames *names, NamedKind kind, size_t number) {
    if (!names->of[kind])
        return NULL;
    return json_string_value(json_object_get(names->of[kind], key_of(number).text));
}

typedef struct {
    UserNames names;
    const Result *whole, *cut;
    Error *error;
} Renaming;

/* A cluster of any cut that is also one of the answer is kept as that, so it has one name. */
static NamedKind place_of(const Renaming *renaming, size_t cluster, size_t *number) {
    const Result *whole = renaming->whole, *cut = renaming->cut;
    *number = result_number_of(cut, cluster);
    if (cut->clustering.clusters == whole->clustering.clusters)
        return NAMED_CLUSTER;
    *number = (size_t)cut->branch_of_cluster[cluster];
    for (size_t other = 0; other < whole->clustering.clusters; other++)
        if (whole->branch_of_cluster[other] == cut->branch_of_cluster[cluster]) {
            *number = result_number_of(whole, other);
            return NAMED_CLUSTER;
        }
    return NAMED_BRANCH;
}

static bool rename_one(Renaming *renaming, size_t number, json_t *name) {
    Error *error = renaming->error;
    size_t cluster;
    if (!result_find_cluster(renaming->cut, number, "names", &cluster, error))
        return false;
    if (!json_is_null(name) &&
        !(json_is_string(name) && json_string_length(name) <= NAME_BYTES_MAX))
        return FAIL_NAMES(error,
                          "The name of cluster %zu must be null or a text of at most %d bytes.",
                          number, NAME_BYTES_MAX);
    json_t *names = renaming->names.of[place_of(renaming, cluster, &number)];
    if (json_string_length(name) > 0)
        return json_object_set(names, key_of(number).text, name) == 0 || FAIL_MEMORY(error);
    json_object_del(names, key_of(number).text);
    return true;
}

static bool rename_each(Renaming *renaming, json_t *array) {
    const Result *cut = renaming->cut;
    size_t numbers = result_numbers(cut);
    bool ok = json_array_size(array) == numbers ||
              FAIL_NAMES(renaming->error,
                         "`names` has %zu entries, and needs %zu. To name only some clusters, send "
                         "an object such as {\"0\": \"Regulars\"}.",
                         json_array_size(array), numbers);
    for (size_t cluster = 0; ok && cluster < cut->clustering.clusters; cluster++) {
        size_t number = result_number_of(cut, cluster);
        ok = rename_one(renaming, number, json_array_get(array, number));
    }
    return ok;
}

static bool rename_some(Renaming *renaming, json_t *object) {
    bool ok = true;
    for (void *member = json_object_iter(object); ok && member;
         member = json_object_iter_next(object, member)) {
        const char *key = json_object_iter_key(member);
        size_t digits = strspn(key, "0123456789");
        if (digits == 0 || digits > NUMBER_DIGITS_MAX || key[digits])
            return FAIL_NAMES(renaming->error,
                              "A key of `names` must be a cluster's number, not \"%s\".",
                              excerpt_of(key).text);
        ok = rename_one(renaming, strtoul(key, NULL, 10), json_object_iter_value(member));
    }
    return ok;
}

static bool apply(Renaming *renaming, json_t *changes) {
    if (json_is_array(changes))
        return rename_each(renaming, changes);
    if (json_is_object(changes))
        return rename_some(renaming, changes);
    return json_is_null(changes) ||
           FAIL_NAMES(renaming->error, "`names` must be an array with a name for each cluster, or "
                                       "an object such as {\"0\": \"Regulars\"}.");
}

char *user_names_change(const char *text, const Result *whole, const Result *cut, json_t *changes,
                        Error *error) {
    Renaming renaming = {.whole = whole, .cut = cut, .error = error};
    json_t *object = json_object(), **of = renaming.names.of;
    bool ok = user_names_read(&renaming.names, json_is_null(changes) ? NULL : text, error);
    for (NamedKind kind = 0; ok && kind < NAMED_KINDS; kind++) {
        of[kind] = of[kind] ? of[kind] : json_object();
        ok = json_object_set(object, KINDS[kind], of[kind]) == 0 || FAIL_MEMORY(error);
    }
    ok = ok && apply(&renaming, changes);
    char *changed = ok ? json_dumps(object, JSON_COMPACT) : NULL;
    if (ok && !changed)
        (void)FAIL_MEMORY(error);
    json_decref(object);
    user_names_free(&renaming.names);
    return changed;
}
