#include "server/cli/request.h"

#include "api/param_table.h"
#include "api/read/text/unicode.h"
#include "api/text/shelf.h"
#include "core/base/memory.h"
#include "server/base/amounts.h"
#include "server/base/machine.h"
#include "server/cli/usage.h"

typedef enum { FLAG_TEXT, FLAG_COUNT, FLAG_BYTES } FlagType;

/* The flags that are not parameters of a job. */
typedef struct {
    const char *name;
    FlagType type;
    size_t offset;
    const char *values, *help;
} Flag;

#define FIELD(name) offsetof(ClusterRequest, name)

static const Flag FLAGS[] = {
    {"format", FLAG_TEXT, FIELD(format), "json|csv",
     "Print the job, or the table with its clusters added."},
    {"escape", FLAG_TEXT, FIELD(escape), "true|false",
     "In CSV, put ' before a cell that a spreadsheet would run as a formula."},
    {"plot", FLAG_TEXT, FIELD(plot), "FILE", "Write a picture of the clusters, as SVG."},
    {"profile", FLAG_TEXT, FIELD(profile), "FILE",
     "Write what sets each cluster apart, as JSON, or as CSV if FILE ends in .csv."},
    {"report", FLAG_TEXT, FIELD(report), "FILE", "Write a report to send on, as one page of HTML."},
    {"tree", FLAG_TEXT, FIELD(tree), "FILE", "Write the tree of clusters, as JSON."},
    {"model", FLAG_TEXT, FIELD(model), "FILE",
     "Write the model, for `kith predict` and --previous."},
    {"graph", FLAG_TEXT, FIELD(graph), "FILE",
     "Write the edges, as CSV, or as Matrix Market if FILE ends in .mtx."},
    {"embedding", FLAG_TEXT, FIELD(embedding), "FILE", "Write the spectral coordinates, as CSV."},
    {"encoder", FLAG_TEXT, FIELD(encoder), "FOLDER|none", ENCODER_HELP "."},
    {"threads", FLAG_COUNT, FIELD(threads), "N",
     "The threads to use (default: all cores). Never changes the result."},
    {"max-bytes", FLAG_BYTES, FIELD(limits.bytes), "SIZE",
     "The largest input, also once unpacked (default 2G)."},
    {"max-rows", FLAG_COUNT, FIELD(limits.rows), "N", "The most rows (default 20000000)."},
    {"max-columns", FLAG_COUNT, FIELD(limits.columns), "N", "The most columns (default 20000)."},
    {"max-json-depth", FLAG_COUNT, FIELD(limits.json_depth), "N",
     "The deepest nesting of JSON (default 32)."},
};

enum { FLAG_TOTAL = sizeof FLAGS / sizeof *FLAGS, NAME_SIZE = 64, THREADS_MAX = 1024 };

/* A flag's name with `joiner` between its words: - as it is typed, or _ as a parameter. */
typedef struct {
    char text[NAME_SIZE];
} Name;

static Name spell(const char *name, char joiner) {
    Name spelled = {{0}};
    for (size_t i = 0; i + 1 < NAME_SIZE && name[i] && name[i] != '='; i++)
        spelled.text[i] = name[i] == '-' || name[i] == '_' ? joiner : name[i];
    return spelled;
}

static const char *command_of(Defaults defaults) {
    return defaults == DEFAULTS_V1 ? "cluster" : "fit";
}

static const Flag *flag_named(const char *name) {
    for (size_t i = 0; i < FLAG_TOTAL; i++)
        if (strcmp(FLAGS[i].name, name) == 0)
            return &FLAGS[i];
    return NULL;
}

static bool refuse_flag(const ClusterRequest *request, const char *argument, Error *error) {
    Name name = spell(argument + strspn(argument, "-"), '-');
    Suggestion suggestion = {.typed = name.text};
    param_suggest(&suggestion);
    for (size_t i = 0; i < FLAG_TOTAL; i++)
        suggestion_offer(&suggestion, FLAGS[i].name);
    int length = (int)strcspn(argument, "=");
    if (suggestion.best)
        return FAIL_USAGE(error, "There is no flag %.*s. Did you mean --%s?", length, argument,
                          spell(suggestion.best, '-').text);
    return FAIL_USAGE(error, "There is no flag %.*s. `kith %s --help` lists them.", length,
                      argument, command_of(request->params.defaults));
}

static bool set_flag(ClusterRequest *request, const Flag *flag, const char *value, Error *error) {
    void *field = (char *)request + flag->offset;
    if (flag->type == FLAG_COUNT)
        return parse_count(value, field) ||
               FAIL_USAGE(error, "--%s takes a whole number of at least 1, not \"%s\".", flag->name,
                          excerpt_of(value).text);
    if (flag->type == FLAG_BYTES)
        return parse_size(value, field) ||
               FAIL_USAGE(error, "--%s takes a size such as 512M or 2G, not \"%s\".", flag->name,
                          excerpt_of(value).text);
    *(const char **)field = value;
    return true;
}

/* Takes `--name value` or `--name=value`, and leaves `*at` on the last argument that it used. */
static bool take_flag(ClusterRequest *request, char ***at, Error *error) {
    const char *argument = **at, *equals = strchr(argument, '=');
    const Flag *flag = flag_named(spell(argument + 2, '-').text);
    const Param *param = param_named(spell(argument + 2, '_').text);
    if (argument[1] != '-' || (!flag && !param))
        return refuse_flag(request, argument, error);
    const char *value = equals ? equals + 1 : *++*at;
    if (!value || (!equals && strncmp(value, "--", 2) == 0))
        return FAIL_USAGE(error, "%s needs a value: %s.", argument,
                          flag ? flag->values : param->values);
    return flag ? set_flag(request, flag, value, error)
                : params_set(&request->params, param->name, value, error);
}

static bool take_file(ClusterRequest *request, const char *file, Error *error) {
    if (request->file)
        return FAIL_USAGE(error, "Two files are named, \"%s\" and \"%s\". Name one.", request->file,
                          file);
    request->file = file;
    return true;
}

static bool check(const ClusterRequest *request, Error *error) {
    if (!request->file)
        return FAIL_USAGE(error,
                          "Name the file to cluster, or - for standard input. "
                          "`kith %s --help` says more.",
                          command_of(request->params.defaults));
    if (strcmp(request->format, "json") != 0 && strcmp(request->format, "csv") != 0)
        return FAIL_USAGE(error, "--format must be json or csv, not \"%s\".",
                          excerpt_of(request->format).text);
    if (strcmp(request->escape, "true") != 0 && strcmp(request->escape, "false") != 0)
        return FAIL_USAGE(error, "--escape must be true or false, not \"%s\".",
                          excerpt_of(request->escape).text);
    if (request->threads > THREADS_MAX)
        return FAIL_USAGE(error, "--threads must be at most %d.", THREADS_MAX);
    return read_options_check(&request->params.read, error);
}

bool cluster_request_read(ClusterRequest *request, Defaults defaults, int argc, char **argv,
                          Error *error) {
    *request = (ClusterRequest){.params = params_with(defaults),
                                .limits = DEFAULT_LIMITS,
                                .threads = size_min(machine_limits().cores, THREADS_MAX),
                                .format = "json",
                                .escape = "true"};
    bool ok = true, flags_ended = false;
    for (char **at = argv + 1; ok && at < argv + argc; at++) {
        if (flags_ended || (*at)[0] != '-' || (*at)[1] == '\0')
            ok = take_file(request, *at, error);
        else if (strcmp(*at, "--") == 0)
            flags_ended = true;
        else if (strcmp(*at, "--help") == 0 || strcmp(*at, "-h") == 0)
            request->wants_help = true;
        else
            ok = take_flag(request, &at, error);
    }
    return ok && (request->wants_help || check(request, error));
}

static void print_flag(FILE *file, const char *name, const char *values, const char *help,
                       const char *otherwise) {
    fprintf(file, "  --%s %s\n        %s%s%s\n", spell(name, '-').text, values, help,
            otherwise ? " Default: " : "", otherwise ? otherwise : "");
}

static bool needs_daemon(const Param *param) {
    return text_among(bytes_of(param->name), "source|within|source_clusters");
}

static void print_params(FILE *file, ParamTopic topic, Defaults defaults) {
    for (const Param *param = PARAMS; param < PARAMS + PARAMS_COUNT; param++)
        if (param->topic == topic && !needs_daemon(param))
            print_flag(file, param->name, param->values, param->help,
                       param_default(param, defaults));
}

void cluster_request_print_help(FILE *file, Defaults defaults) {
    const char *command = command_of(defaults);
    fprintf(file,
            "Usage: kith %s FILE [FLAGS]\n\n"
            "Clusters the rows of a table and prints the job as JSON. FILE is CSV, TSV, JSON,\n"
            "JSON Lines, .xlsx or .npy, gzipped or not; - is standard input.\n\n"
            "  kith %s examples/rings.csv --plot rings.svg\n"
            "  kith %s examples/customers.csv --clusters 4 --format csv > labelled.csv\n\n"
            "Clustering (the first choice is the default, unless another is named):\n",
            command, command, command);
    print_params(file, TOPIC_CLUSTERING, defaults);
    print_params(file, TOPIC_EARLIER, defaults);
    fputs("\nReading (a COLUMN is a name or a number from 1; a LIST is like age,income,5-9):\n",
          file);
    print_params(file, TOPIC_READING, defaults);
    fputs("\nOutput and limits:\n", file);
    print_params(file, TOPIC_JOB, defaults);
    for (const Flag *flag = FLAGS; flag < FLAGS + FLAG_TOTAL; flag++)
        print_flag(file, flag->name, flag->values, flag->help, NULL);
    fputs("\nExit status: 0 on success, 1 for bad data or a failed job, 2 for bad usage.\n", file);
}
