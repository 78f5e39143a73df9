#include "server/cli/predict_request.h"

#include "api/param_table.h"
#include "api/read/text/unicode.h"
#include "api/write/prediction.h"
#include "server/cli/usage.h"

enum { NAME_SIZE = 64 };

static void respell(const char *name, char from, char to, char spelled[NAME_SIZE]) {
    snprintf(spelled, NAME_SIZE, "%.*s", (int)strcspn(name, "="), name);
    for (char *at = spelled; (at = strchr(at, from));)
        *at = to;
}

static bool check_flag(const char *argument, Error *error) {
    char name[NAME_SIZE];
    respell(argument + strspn(argument, "-"), '-', '_', name);
    return prediction_takes(name) ||
           text_among(
               bytes_of(name),
               "format|escape|encoder|threads|max_bytes|max_rows|max_columns|max_json_depth") ||
           FAIL_USAGE(
               error,
               "A prediction has no flag %.*s. `kith predict --help` lists those that it has.",
               (int)strcspn(argument, "="), argument);
}

/* Finds the first argument that is no flag, and counts such arguments. */
static bool find_files(int argc, char **argv, int *first, int *count, bool *wants_help,
                       Error *error) {
    bool flags_ended = false;
    for (int at = 1; at < argc; at++) {
        if (flags_ended || argv[at][0] != '-' || argv[at][1] == '\0')
            *first = (*count)++ ? *first : at;
        else if (strcmp(argv[at], "--") == 0)
            flags_ended = true;
        else if (strcmp(argv[at], "--help") == 0 || strcmp(argv[at], "-h") == 0)
            *wants_help = true;
        else if (!check_flag(argv[at], error))
            return false;
        else if (!strchr(argv[at], '='))
            at++;
    }
    return true;
}

bool predict_request_read(ClusterRequest *request, const char **model, int argc, char **argv,
                          Error *error) {
    int first = 0, count = 0;
    *request = (ClusterRequest){0};
    if (!find_files(argc, argv, &first, &count, &request->wants_help, error))
        return false;
    if (request->wants_help)
        return true;
    if (count != 2)
        return FAIL_USAGE(error, "Name a model and the file to label, as in: kith predict "
                                 "segments.kith new.csv. `kith predict --help` says more.");
    *model = argv[first];
    memmove(argv + first, argv + first + 1, (size_t)(argc - first - 1) * sizeof *argv);
    return cluster_request_read(request, DEFAULTS_V2, argc - 1, argv, error) &&
           (strcmp(*model, "-") != 0 || strcmp(request->file, "-") != 0 ||
            FAIL_USAGE(error, "Only one of the model and the table can be standard input."));
}

void predict_request_print_help(FILE *file) {
    fputs(
        "Usage: kith predict MODEL FILE [FLAGS]\n\n"
        "Labels the rows of FILE with a model that `kith fit --model` saved, and prints their\n"
        "clusters, confidence and drift as JSON. - is standard input. CSV and JSON Lines,\n"
        "gzipped or not, are read in pieces and may be of any length.\n\n"
        "  kith fit examples/customers.csv --model segments.kith > job.json\n"
        "  kith predict segments.kith examples/customers.csv --format csv > labelled.csv\n\n"
        "Output:\n"
        "  --clusters N\n        Label at this cut of the model's tree.\n"
        "  --format json|csv\n        Print the arrays, or the table with its clusters added.\n"
        "  --escape true|false\n        In CSV, put ' before a cell that would run as a formula.\n"
        "\nReading:\n",
        file);
    for (const Param *param = PARAMS; param < PARAMS + PARAMS_COUNT; param++) {
        char name[NAME_SIZE];
        respell(param->name, '_', '-', name);
        if (param->topic == TOPIC_READING && prediction_takes(param->name))
            fprintf(file, "  --%s %s\n        %s\n", name, param->values, param->help);
    }
    fputs("\n--encoder, --threads and the limits (--max-bytes and so on) are those of `kith fit`.\n"
          "The limits hold for each piece.\n\n"
          "Exit status: 0 on success, 1 for bad data or a bad model, 2 for bad usage.\n",
          file);
}
