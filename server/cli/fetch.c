/* The program curl does the downloading, so that the daemon's binary holds no HTTP client, and the
 * user's proxy and certificate settings apply. */
#include "server/cli/fetch.h"

#include <errno.h>
#include <fcntl.h>
#include <sodium.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "api/text/files.h"
#include "api/text/shelf.h"
#include "server/cli/usage.h"

#define HUB "https://huggingface.co"
#define REVISION "1110a243fdf4706b3f48f1d95db1a4f5529b4d41"
#define FAIL_FETCH(error, ...) FAIL(error, ERROR_UNAVAILABLE, "fetch_failed", __VA_ARGS__)

typedef struct {
    EncoderFile file;
    const char *sha256;
} Pinned;

/* The weights come last: a folder that has them counts as filled. */
static const Pinned PINNED[] = {
    {FILE_CONFIG, "953f9c0d463486b10a6871cc2fd59f223b2c70184f49815e7efbcab5d8908b41"},
    {FILE_MODULES, "84e40c8e006c9b1d6c122e02cba9b02458120b5fb0c87b746c41e0207cf642cf"},
    {FILE_SENTENCES, "fc1993fde0a95c24ec6c022539d41cf6e2f7c9721e5415d6fb6897472a9cd4b7"},
    {FILE_POOLING, "4be450dde3b0273bb9787637cfbd28fe04a7ba6ab9d36ac48e92b11e350ffc23"},
    {FILE_TOKENIZER, "be50c3628f2bf5bb5e3a7f17b1f74611b2561a3a27eeab05e5aa30f411572037"},
    {FILE_WEIGHTS, "53aa51172d142c89d9012cce15ae4d6cc0ca6895895114379cacb4fab128d9db"},
};

static const char HELP[] =
    "Usage: kith fetch-encoder [FOLDER]\n\n"
    "Downloads the sentence encoder " DEFAULT_ENCODER "\n"
    "(91 MB, Apache 2.0) at a fixed revision, and checks each file's hash. Files that are already\n"
    "there and sound are kept. It needs the program curl.\n\n"
    "The default FOLDER is kith/encoder in $XDG_CACHE_HOME or ~/.cache, where `kith fit` and the\n"
    "daemon look. HF_ENDPOINT names a mirror of the model hub.\n";

static bool has_hash(const char *path, const char *sha256) {
    FILE *file = fopen(path, "rbe");
    if (!file)
        return false;
    unsigned char block[1 << 16], hash[crypto_hash_sha256_BYTES];
    char hex[2 * sizeof hash + 1];
    crypto_hash_sha256_state state;
    crypto_hash_sha256_init(&state);
    for (size_t size = sizeof block; size == sizeof block;) {
        size = fread(block, 1, sizeof block, file);
        crypto_hash_sha256_update(&state, block, size);
    }
    fclose(file);
    crypto_hash_sha256_final(&state, hash);
    return strcmp(sodium_bin2hex(hex, sizeof hex, hash, sizeof hash), sha256) == 0;
}

/* Makes the folders that the path names before its last slash. */
static bool make_folders(char *path, Error *error) {
    bool ok = true;
    for (char *slash = path; ok && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        ok = mkdir(path, 0755) == 0 || errno == EEXIST ||
             FAIL_FETCH(error, "The folder %s cannot be made: %s.", path, strerror(errno));
        *slash = '/';
    }
    return ok;
}

static bool run_curl(const char *url, const char *path, bool shows_progress, Error *error) {
    // clang-format off
    const char *arguments[] = {
        "curl", "--fail", "--location", "--globoff", "--show-error",
        shows_progress ? "--progress-bar" : "--silent",
        "--connect-timeout", "10", "--speed-limit", "1000", "--speed-time", "120",
        "--max-filesize", "100M", "--output", path, "--url", url, NULL};
    // clang-format on
    pid_t curl;
    int status = posix_spawnp(&curl, "curl", NULL, NULL, (char *const *)arguments, environ);
    if (status != 0)
        return FAIL_FETCH(error, "The program curl cannot be run: %s. Install it, and try again.",
                          strerror(status));
    return (waitpid(curl, &status, 0) == curl && status == 0) ||
           FAIL_FETCH(error,
                      "%s cannot be downloaded. Try again, set HF_ENDPOINT to a mirror, or copy "
                      "the model's folder here and name it with --encoder.",
                      url);
}

/* A file gets its name only once it is whole and sound. */
static bool download(const Pinned *pinned, const char *path, Error *error) {
    const char *hub = getenv("HF_ENDPOINT");
    char url[PATH_MAX], partial[PATH_MAX + sizeof ".part"];
    hub = hub && hub[0] ? hub : HUB;
    snprintf(url, sizeof url, "%s%s" DEFAULT_ENCODER "/resolve/" REVISION "/%s", hub,
             bytes_finish(bytes_of(hub), "/") ? "" : "/", encoder_file_name(pinned->file));
    snprintf(partial, sizeof partial, "%s.part", path);
    if (pinned->file == FILE_WEIGHTS)
        fputs("Fetching " DEFAULT_ENCODER " (91 MB).\n", stderr);
    bool ok =
        run_curl(url, partial, pinned->file == FILE_WEIGHTS && isatty(STDERR_FILENO), error) &&
        (has_hash(partial, pinned->sha256) ||
         FAIL_FETCH(error, "%s does not have the hash that Kith expects, so it was not kept.",
                    url)) &&
        (rename(partial, path) == 0 ||
         FAIL_FETCH(error, "%s cannot be written: %s.", path, strerror(errno)));
    unlink(partial);
    return ok;
}

static bool path_in(const char *folder, const char *name, char path[PATH_MAX], Error *error) {
    return (snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX ||
            FAIL_FETCH(error, "The folder's name is too long.")) &&
           make_folders(path, error);
}

/* Two fetches into one folder take turns. */
static bool fetch(const char *folder, Error *error) {
    char path[PATH_MAX];
    if (!path_in(folder, "", path, error))
        return false;
    int lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (lock < 0)
        return FAIL_FETCH(error, "The folder %s cannot be opened: %s.", folder, strerror(errno));
    flock(lock, LOCK_EX);
    bool ok = true;
    for (const Pinned *pinned = PINNED; ok && pinned < PINNED + sizeof PINNED / sizeof *PINNED;
         pinned++)
        ok = path_in(folder, encoder_file_name(pinned->file), path, error) &&
             (has_hash(path, pinned->sha256) || download(pinned, path, error));
    close(lock);
    return ok;
}

static bool choose_folder(int argc, char **argv, char folder[PATH_MAX], Error *error) {
    if (argc == 1)
        return encoder_cache_folder(folder) ||
               FAIL_USAGE(error, "Neither HOME nor XDG_CACHE_HOME is set. Name a folder.");
    snprintf(folder, PATH_MAX, "%s", argv[1]);
    return (argc == 2 && folder[0] && folder[0] != '-') ||
           FAIL_USAGE(error, "fetch-encoder takes at most one folder, and no flag but --help.");
}

int fetch_encoder_command(int argc, char **argv) {
    char folder[PATH_MAX];
    Error error;
    if (argc == 2 && (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0)) {
        fputs(HELP, stdout);
        return EXIT_SUCCESS;
    }
    if (choose_folder(argc, argv, folder, &error) && fetch(folder, &error)) {
        printf("The encoder is in %s\n", folder);
        return EXIT_SUCCESS;
    }
    fprintf(stderr, "kith: %s\n", error.detail);
    return error.kind == ERROR_PARAMETER ? EXIT_USAGE : EXIT_FAILURE;
}
