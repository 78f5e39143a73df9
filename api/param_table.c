#include "api/param_table.h"

#define CLUSTERING(field, type) #field, TOPIC_CLUSTERING, type, offsetof(Params, options.field)
#define READING(field, type) #field, TOPIC_READING, type, offsetof(Params, read.field)
#define EARLIER(field, type) #field, TOPIC_EARLIER, type, offsetof(Params, field)
#define JOB(field) #field, TOPIC_JOB, PARAM_TEXT, offsetof(Params, field)
#define ANY_METHOD .methods = ~0U
#define ONLY_FOR(method) .methods = 1U << (method)

const Param PARAMS[PARAMS_COUNT] = {
    {CLUSTERING(method, PARAM_CHOICE), "auto|paper|spectralnet|asc",
     "How to cluster. The default, auto, needs no tuning.", ANY_METHOD},
    {CLUSTERING(clusters, PARAM_COUNT), "N|auto",
     "The number of clusters. By default it is found from the data.", ANY_METHOD},
    {CLUSTERING(max_clusters, PARAM_COUNT), "N", "The most clusters that auto considers.",
     ANY_METHOD},
    {CLUSTERING(goal, PARAM_CHOICE), "groups|segments|auto",
     "Natural groups, compact segments, or groups if there are clear ones.", ONLY_FOR(METHOD_AUTO),
     .is_addition = true},
    {CLUSTERING(min_size, PARAM_COUNT), "N", "The fewest rows in a cluster.", ONLY_FOR(METHOD_AUTO),
     .is_addition = true},
    {CLUSTERING(max_size, PARAM_COUNT), "N", "The most rows in a cluster.", ONLY_FOR(METHOD_AUTO),
     .is_addition = true},
    {CLUSTERING(reduce, PARAM_CHOICE), "none|auto",
     "Make every distinct row a node, or cluster a large table through representatives.",
     ONLY_FOR(METHOD_AUTO), .is_addition = true},
    {CLUSTERING(baseline, PARAM_COUNT), "N|auto",
     "How many neighbours set a row's local scale (7 for paper).", ANY_METHOD},
    {CLUSTERING(k_max, PARAM_COUNT), "N|auto",
     "The most neighbours that a row lists (default 20 times baseline).", ANY_METHOD},
    {CLUSTERING(scale, PARAM_CHOICE), "auto|none|standard|robust|range|log",
     "How columns are put on one scale (none for paper and asc).", ANY_METHOD},
    {CLUSTERING(metric, PARAM_CHOICE), "euclidean|cosine|haversine|auto",
     "The distance between rows. Auto recognises places, embeddings and counts.", ANY_METHOD},
    {CLUSTERING(neighbors, PARAM_CHOICE), "auto|exact|approximate", "How neighbours are searched.",
     ANY_METHOD},
    {CLUSTERING(noise, PARAM_CHOICE), "assign|mark",
     "Give every row a cluster, or mark outliers with -1.", ANY_METHOD},
    {CLUSTERING(seed, PARAM_SEED), "N", "The seed of methods that draw numbers (default 0).",
     ANY_METHOD},
    {CLUSTERING(quantizer, PARAM_CHOICE), "kmeans|som", "For asc: how prototypes are found.",
     ONLY_FOR(METHOD_ASC)},
    {CLUSTERING(similarity, PARAM_CHOICE), "conn|local|hybrid",
     "For asc: how prototypes are compared.", ONLY_FOR(METHOD_ASC)},
    {CLUSTERING(prototypes, PARAM_COUNT), "N|auto",
     "For asc: how many prototypes (default: the elbow of the error).", ONLY_FOR(METHOD_ASC)},
    {CLUSTERING(fixed_neighbors, PARAM_COUNT), "N|auto",
     "For spectralnet: pair each row with N neighbours, not its refined ones.",
     ONLY_FOR(METHOD_SPECTRALNET)},

    {READING(features, PARAM_CHOICE), "numbers|all",
     "Cluster only the numbers, or also categories, booleans and text.", ANY_METHOD,
     .is_addition = true},
    {READING(columns, PARAM_LIST), "LIST",
     "The columns to cluster, in place of those that features picks.", ANY_METHOD},
    {READING(ignore, PARAM_LIST), "LIST", "Columns to leave out.", ANY_METHOD},
    {READING(categorical, PARAM_LIST), "LIST", "Columns to cluster as categories.", ANY_METHOD},
    {READING(text, PARAM_LIST), "LIST", "Columns of free text to embed and cluster.", ANY_METHOD},
    {READING(importance, PARAM_LIST), "LIST", "The weights of columns, such as income:2,city:0.5.",
     ANY_METHOD},
    {READING(weight, PARAM_TEXT), "COLUMN", "A column that says how many times each row counts.",
     ANY_METHOD},
    {READING(id, PARAM_TEXT), "COLUMN", "A column to echo beside the labels.", ANY_METHOD},
    {READING(truth, PARAM_TEXT), "COLUMN", "A column of known classes to score against.",
     ANY_METHOD},
    {READING(missing, PARAM_CHOICE), "skip|median|error|keep",
     "Skip a row with an empty cell, fill the cell, stop, or use the cells that it has.",
     ANY_METHOD},
    {READING(missing_values, PARAM_LIST), "LIST",
     "Further cells that count as missing, such as -999,unknown.", ANY_METHOD},
    {READING(input, PARAM_CHOICE), "table|edges",
     "Whether a row is a point, or an edge with source, target and perhaps weight.", ANY_METHOD,
     .is_addition = true},
    {READING(header, PARAM_CHOICE), "auto|true|false", "Whether the first row holds names.",
     ANY_METHOD},
    {READING(orient, PARAM_CHOICE), "auto|columns|index",
     "Whether the keys of a JSON object name columns or rows.", ANY_METHOD},
    {READING(delimiter, PARAM_TEXT), "CHARACTER",
     "What separates fields; also comma, semicolon, tab, pipe or space.", ANY_METHOD},
    {READING(decimal, PARAM_TEXT), "point|comma", "The decimal mark.", ANY_METHOD},
    {READING(encoding, PARAM_TEXT), "NAME", "The text encoding, such as utf-8 or windows-1252.",
     ANY_METHOD},
    {READING(sheet, PARAM_TEXT), "NAME|N", "The sheet of a workbook.", ANY_METHOD},

    {EARLIER(previous, PARAM_TEXT), "MODEL",
     "Start from these clusters, and keep their numbers and names.", ANY_METHOD},
    {EARLIER(within, PARAM_CLUSTER), "K", "With source: only the rows of that cluster.", ANY_METHOD,
     .is_addition = true},
    {EARLIER(source_clusters, PARAM_COUNT), "N",
     "With within: the cut of the source's tree that it refers to.", ANY_METHOD,
     .is_addition = true},

    {JOB(name), "TEXT", "A title for the job and its plot.", ANY_METHOD},
    {JOB(source), "ID", "An earlier job whose data is used again.", ANY_METHOD},
};

/* All that sets /v2 and `kith fit` apart from /v1 and `kith cluster`. */
static const struct {
    const char *name, *values[DEFAULTS_COUNT];
} DEFAULTS[] = {
    {"features", {"numbers", "all"}}, {"missing", {"skip", "keep"}},
    {"goal", {"groups", "auto"}},     {"metric", {"euclidean", "auto"}},
    {"reduce", {"none", "auto"}},     {"max_clusters", {"100", "1000"}},
};

static const struct {
    const char *elsewhere, *here;
} SYNONYMS[] = {
    {"k", "clusters"},           {"c", "clusters"},      {"n_neighbors", "baseline"},
    {"sep", "delimiter"},        {"label", "truth"},     {"random_state", "seed"},
    {"target", "truth"},         {"drop", "ignore"},     {"exclude", "ignore"},
    {"usecols", "columns"},      {"title", "name"},      {"algorithm", "method"},
    {"distance", "metric"},      {"normalize", "scale"}, {"min_cluster_size", "min_size"},
    {"sample_weight", "weight"},
};

const Param *param_named(const char *name) {
    for (size_t i = 0; i < PARAMS_COUNT; i++)
        if (strcmp(PARAMS[i].name, name) == 0)
            return &PARAMS[i];
    return NULL;
}

const char *param_default(const Param *param, Defaults defaults) {
    for (size_t i = 0; i < sizeof DEFAULTS / sizeof *DEFAULTS; i++)
        if (strcmp(DEFAULTS[i].name, param->name) == 0)
            return DEFAULTS[i].values[defaults];
    return NULL;
}

void param_suggest(Suggestion *suggestion) {
    for (size_t i = 0; i < PARAMS_COUNT; i++)
        suggestion_offer(suggestion, PARAMS[i].name);
    for (size_t i = 0; i < sizeof SYNONYMS / sizeof *SYNONYMS; i++) {
        Suggestion synonym = {.typed = suggestion->typed};
        suggestion_offer(&synonym, SYNONYMS[i].elsewhere);
        if (synonym.best && synonym.distance == 0)
            *suggestion = (Suggestion){suggestion->typed, SYNONYMS[i].here, 0};
    }
}

Bytes param_choice(const Param *param, size_t index) {
    const char *choice = param->values;
    for (; index > 0 && *choice; index--) {
        choice += strcspn(choice, "|");
        choice += *choice == '|';
    }
    return (Bytes){choice, strcspn(choice, "|")};
}
