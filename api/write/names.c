#include "api/write/names.h"

#include <math.h>

#include "api/read/text/dictionary.h"
#include "api/read/text/unicode.h"
#include "api/write/names_wording.h"
#include "api/write/rows.h"
#include "core/describe/centers.h"
#include "core/methods/view.h"

/* A name takes no further condition that would bring it past this, unless it clashes. */
enum { NAME_BYTES = 60 };

/* The columns of a wider table without a header, such as an array of vectors, say nothing. */
enum { UNNAMED_COLUMNS_MAX = 16 };

enum { CLUSTERS_LISTED = 3 };

typedef struct {
    const Result *result;
    const Clustering *clustering;
    size_t branches;
    Rule *rules;          /* a branch */
    GlobeCenter *centers; /* a branch; NULL unless the rows are places */
    Hubs *hubs;           /* a branch; NULL unless the rows are a graph's nodes */
    int32_t *cluster_of;  /* a branch: the answer's cluster that it is or lies in, or NO_BRANCH */
    size_t *parts_named;  /* a cluster */
    size_t *name_of;      /* a branch: its number in `taken` */
    Dictionary taken;
    Buffer name, phrase;
} Naming;

static bool is_answer(const Naming *naming, size_t branch) {
    int32_t parent = branch_parent(naming->clustering, branch);
    return naming->cluster_of[branch] != NO_BRANCH &&
           (parent == NO_BRANCH || naming->cluster_of[parent] == NO_BRANCH);
}

static bool is_on_globe(const Naming *naming, size_t col) {
    FeatureKind kind = dataset_kind(&naming->result->values, col);
    return naming->centers && (kind == FEATURE_LATITUDE || kind == FEATURE_LONGITUDE);
}

static void word_center(Naming *naming, size_t branch, size_t extra) {
    GlobeCenter center = naming->centers[branch];
    if (!isnan(center.spread))
        word_place(&naming->phrase, center.latitude, center.longitude,
                   center.spread / (extra ? 10 : 1));
}

static void take_phrase(Naming *naming, bool however_long) {
    Buffer *name = &naming->name, *phrase = &naming->phrase;
    bool fits = name->size == 0 || however_long || name->size + phrase->size + 2 <= NAME_BYTES;
    if (fits && phrase->size > 0) {
        buffer_add(name, bytes_of(name->size ? ", " : ""));
        buffer_add(name, buffer_bytes(phrase));
    }
    phrase->size = 0;
}

static void word_hubs(Naming *naming, size_t branch) {
    const Hubs *hubs = &naming->hubs[branch];
    for (size_t i = 0; i < 2 && hubs->rows[i] != NO_HUB; i++) {
        size_t row = result_row_of(naming->result, (size_t)hubs->rows[i]);
        buffer_format(&naming->name, i ? " and %s" : "Around %s",
                      excerpt(text_list_bytes(&naming->result->ids, row)).text);
    }
}

static void word_topic(Naming *naming, size_t branch) {
    const Topics *topics = &naming->result->topics;
    if (topics->count > 0 && topics->use != TOPICS_DESCRIBE)
        buffer_add(&naming->name, text_list_bytes(&topics->names, branch));
}

/* With `extra` more conditions than it needs. */
static void word_rule(Naming *naming, size_t branch, size_t extra) {
    const Rule *rule = &naming->rules[branch];
    bool placed = false;
    word_topic(naming, branch);
    for (size_t i = 0; i < size_min(rule->needed + extra, rule->count); i++) {
        bool on_globe = is_on_globe(naming, rule->conditions[i].col);
        if (!on_globe)
            word_condition(&naming->phrase, naming->result, &rule->conditions[i]);
        else if (!placed)
            word_center(naming, branch, extra);
        placed |= on_globe;
        take_phrase(naming, extra > 0);
    }
    if (naming->centers && naming->name.size == 0) {
        word_center(naming, branch, extra);
        take_phrase(naming, true);
    }
}

static bool lies_under(const Naming *naming, size_t branch, size_t above) {
    int32_t at = (int32_t)branch;
    while (at > (int32_t)above)
        at = branch_parent(naming->clustering, (size_t)at);
    return at == (int32_t)above;
}

/* "Clusters 0, 4, 5 and 2 more". */
static void word_members(Naming *naming, size_t branch) {
    uint32_t listed[CLUSTERS_LISTED + 1];
    size_t count = 0;
    for (size_t other = branch; other < naming->branches; other++) {
        if (!is_answer(naming, other) || !lies_under(naming, other, branch))
            continue;
        size_t place = size_min(count++, CLUSTERS_LISTED);
        for (; place > 0 && listed[place - 1] > (uint32_t)naming->cluster_of[other]; place--)
            listed[place] = listed[place - 1];
        listed[place] = (uint32_t)naming->cluster_of[other];
    }
    for (size_t i = 0; i < size_min(count, CLUSTERS_LISTED); i++)
        buffer_format(&naming->name, "%s%zu",
                      !i              ? "Clusters "
                      : i + 1 < count ? ", "
                                      : " and ",
                      result_number_of(naming->result, listed[i]));
    if (count > CLUSTERS_LISTED)
        buffer_format(&naming->name, " and %zu more", count - CLUSTERS_LISTED);
}

/* For a branch that no column tells apart, such as one of two rings. */
static void word_by_number(Naming *naming, size_t branch) {
    int32_t cluster = naming->cluster_of[branch];
    int32_t number = clustering_number(naming->clustering, cluster);
    if (cluster == NO_BRANCH)
        word_members(naming, branch);
    else if (is_answer(naming, branch))
        buffer_format(&naming->name, "Cluster %d", number);
    else
        buffer_format(&naming->name, "Cluster %d, part %zu", number,
                      ++naming->parts_named[cluster]);
}

/* Only a plain word: not "pH" or "x1". */
static void capitalize(Buffer *name) {
    size_t length = 0;
    while (length < name->size && name->data[length] >= 'a' && name->data[length] <= 'z')
        length++;
    if (length > 1 &&
        (length == name->size || name->data[length] == ' ' || name->data[length] == ','))
        name->data[0] = (char)(name->data[0] - 'a' + 'A');
}

static void word_branch(Naming *naming, size_t branch, size_t extra) {
    naming->name.size = 0;
    if (naming->branches == 1 || (branch == 0 && naming->clustering->tree.leaves))
        buffer_add(&naming->name, bytes_of("All rows"));
    else if (naming->hubs)
        word_hubs(naming, branch);
    else
        word_rule(naming, branch, extra);
    if (naming->name.size == 0)
        word_by_number(naming, branch);
    capitalize(&naming->name);
}

static bool is_taken(const Naming *naming) {
    return dictionary_find(&naming->taken, buffer_bytes(&naming->name)) != NOT_FOUND;
}

/* A branch above the answer mostly clashes with its largest part, and one under it with the cluster
 * that it is most of. */
static void set_apart(Naming *naming, size_t branch) {
    word_branch(naming, branch, 0);
    size_t size = naming->name.size;
    if (!is_answer(naming, branch))
        buffer_add(&naming->name,
                   bytes_of(naming->cluster_of[branch] == NO_BRANCH ? ", and others" : " (part)"));
    for (size_t number = 2; is_taken(naming) && !naming->name.failed; number++) {
        naming->name.size = size;
        buffer_format(&naming->name, " (%zu)", number);
    }
}

static bool name_branch(Naming *naming, size_t branch, Error *error) {
    size_t most_extra = naming->cluster_of[branch] == NO_BRANCH ? 0 : 2;
    word_branch(naming, branch, 0);
    for (size_t extra = 1; extra <= most_extra && is_taken(naming); extra++)
        word_branch(naming, branch, extra);
    if (is_taken(naming))
        set_apart(naming, branch);
    return buffer_check(&naming->name, error) && buffer_check(&naming->phrase, error) &&
           dictionary_add(&naming->taken, buffer_bytes(&naming->name), &naming->name_of[branch],
                          error);
}

static size_t branch_of(const ClusteringView *answer, size_t cluster) {
    return answer->branch_of_cluster ? (size_t)answer->branch_of_cluster[cluster] : cluster;
}

static void place_branches(Naming *naming, const ClusteringView *answer) {
    for (size_t branch = 0; branch < naming->branches; branch++)
        naming->cluster_of[branch] = NO_BRANCH;
    for (size_t cluster = 0; cluster < naming->clustering->clusters; cluster++)
        naming->cluster_of[branch_of(answer, cluster)] = (int32_t)cluster;
    for (size_t branch = 0; branch < naming->branches; branch++) {
        int32_t parent = branch_parent(naming->clustering, branch);
        if (parent != NO_BRANCH && naming->cluster_of[parent] != NO_BRANCH)
            naming->cluster_of[branch] = naming->cluster_of[parent];
    }
}

/* The answer's clusters have the first pick. */
static bool name_all(Naming *naming, const ClusteringView *answer, TextList *cluster_names,
                     TextList *branch_names, Error *error) {
    const TextList *texts = &naming->taken.texts;
    bool ok = true;
    place_branches(naming, answer);
    for (size_t cluster = 0; ok && cluster < naming->clustering->clusters; cluster++)
        ok = name_branch(naming, branch_of(answer, cluster), error) &&
             text_list_add(cluster_names, buffer_bytes(&naming->name), error);
    for (size_t branch = 0; ok && branch < cluster_tree_branches(&naming->clustering->tree);
         branch++)
        ok = (is_answer(naming, branch) || name_branch(naming, branch, error)) &&
             text_list_add(branch_names, text_list_bytes(texts, naming->name_of[branch]), error);
    return ok;
}

static bool study_branches(Naming *naming, Task *task) {
    const Result *result = naming->result;
    const Dataset *values = &result->values;
    size_t latitude, longitude;
    if (values->cols == 0 && result->ids.count > 0) {
        if (!NEW(naming->hubs, naming->branches, &task->error))
            return false;
        graph_hubs(naming->clustering, naming->hubs);
    }
    if (find_globe_columns(values, &latitude, &longitude) &&
        !(NEW(naming->centers, naming->branches, &task->error) &&
          globe_centers(naming->clustering, values, naming->centers, &task->error)))
        return false;
    size_t cols = shown_columns(result);
    bool telling = cols > 0 && !is_named_by_topics(result) &&
                   (result->schema.named || cols <= UNNAMED_COLUMNS_MAX);
    return !telling || rules_find(naming->clustering, values, naming->rules, task);
}

bool names_find(const Result *result, TextList *cluster_names, TextList *branch_names, Task *task) {
    Error *error = &task->error;
    const Clustering *clustering = &result->clustering;
    Naming naming = {result, clustering, .branches = branch_count(clustering)};
    ClusteringView answer;
    bool ok = clustering_view(clustering, 0, &answer, task) &&
              NEW_ZEROED(naming.rules, naming.branches, error) &&
              NEW_ZEROED(naming.cluster_of, naming.branches, error) &&
              NEW_ZEROED(naming.name_of, naming.branches, error) &&
              NEW_ZEROED(naming.parts_named, clustering->clusters, error) &&
              study_branches(&naming, task) &&
              name_all(&naming, &answer, cluster_names, branch_names, error);
    clustering_view_free(&answer);
    free(naming.rules);
    free(naming.centers);
    free(naming.hubs);
    free(naming.cluster_of);
    free(naming.parts_named);
    free(naming.name_of);
    dictionary_free(&naming.taken);
    buffer_free(&naming.name);
    buffer_free(&naming.phrase);
    return ok;
}

const char *cluster_name(const Result *result, size_t cluster, NumberName *spare) {
    if (cluster < result->names.count)
        return text_list_at(&result->names, cluster);
    snprintf(spare->text, sizeof spare->text, "Cluster %zu", result_number_of(result, cluster));
    return spare->text;
}
