/* The names that a user has given. They change, so they are kept with the job and not in its
 * result, as {"clusters": {"2": "VIP"}, "branches": {"7": "Lapsed"}}. */
#pragma once

#include <jansson.h>

#include "api/result/result.h"

/* A cluster of the answer by its number, or any other branch of the tree by its id. */
typedef enum { NAMED_CLUSTER, NAMED_BRANCH, NAMED_KINDS } NamedKind;

/* A zeroed one may be freed. */
typedef struct {
    json_t *of[NAMED_KINDS];
} UserNames;

/* `text` may be NULL. */
bool user_names_read(UserNames *names, const char *text, Error *error);
void user_names_free(UserNames *names);

/* NULL if it has none. */
const char *user_name(const UserNames *names, NamedKind kind, size_t number);

/* The text after `changes` to the clusters of `cut`, which is a view of `whole`. They are an array
 * with an entry for each number, or an object with some numbers as keys. A null or empty name gives
 * Kith's own back, and a null `changes` does so for all. The caller frees the text. */
char *user_names_change(const char *text, const Result *whole, const Result *cut, json_t *changes,
                        Error *error);
