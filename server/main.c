/* The `kith` program: picks the command. */
#include <stdio.h>
#include <string.h>

#include "api/suggest.h"
#include "api/version.h"
#include "server/cli/cluster.h"
#include "server/cli/fetch.h"
#include "server/cli/predict.h"
#include "server/cli/usage.h"
#include "server/health.h"
#include "server/serve.h"

static const struct {
    const char *name, *help;
    int (*run)(int argc, char **argv);
} COMMANDS[] = {
    {"fit", "Cluster one table and print the result", fit_command},
    {"predict", "Label new rows with a saved model", predict_command},
    {"cluster", "The same, with the defaults of /v1: numbers only, and natural groups",
     cluster_command},
    {"fetch-encoder", "Download the model that embeds free text", fetch_encoder_command},
    {"serve", "Run the HTTP API and the dashboard", serve_command},
    {"health", "Check that the daemon on this machine answers", health_command},
};

enum { COMMAND_COUNT = sizeof COMMANDS / sizeof *COMMANDS };

static void print_usage(FILE *file) {
    fputs("Kith finds the clusters in a table.\n\nUsage: kith COMMAND [FLAGS]\n\n", file);
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        fprintf(file, "  %-14s %s\n", COMMANDS[i].name, COMMANDS[i].help);
    fputs("\n`kith COMMAND --help` lists a command's flags, and `kith --version` prints the "
          "release.\n",
          file);
}

static bool is_request(const char *argument, const char *word) {
    return strcmp(argument + strspn(argument, "-"), word) == 0;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_USAGE;
    }
    if (is_request(argv[1], "help") || is_request(argv[1], "h")) {
        print_usage(stdout);
        return EXIT_SUCCESS;
    }
    if (is_request(argv[1], "version")) {
        puts("kith " KITH_VERSION);
        return EXIT_SUCCESS;
    }
    Suggestion suggestion = {.typed = argv[1]};
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        if (strcmp(argv[1], COMMANDS[i].name) == 0)
            return COMMANDS[i].run(argc - 1, argv + 1);
        suggestion_offer(&suggestion, COMMANDS[i].name);
    }
    fprintf(stderr, "kith: There is no command \"%s\". ", argv[1]);
    if (suggestion.best)
        fprintf(stderr, "Did you mean \"%s\"?\n", suggestion.best);
    else
        fputs("`kith --help` lists them.\n", stderr);
    return EXIT_USAGE;
}
