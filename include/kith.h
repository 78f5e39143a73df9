/* Kith in your own process. docs/library.md describes it, and examples/cluster.c uses it.
 *
 * A function that fails gives NULL or false, and the call that it was given says why. Every
 * kith_*_free takes NULL. Results, models and tables may be read by many threads at once, each with
 * a call of its own. */
#ifndef KITH_H
#define KITH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct kith_call kith_call;     /* parameters, progress, an output and an error */
typedef struct kith_table kith_table;   /* rows to cluster or to label */
typedef struct kith_result kith_result; /* the clusters of a table */
typedef struct kith_model kith_model;   /* what labels new rows */
struct ArrowArrayStream;

/* Labels that are no cluster: an outlier under noise=mark, and a row that was left out. */
enum { KITH_NOISE = -1, KITH_SKIPPED = -2 };

const char *kith_version(void);

/* Calls start with the defaults of /v2. A parameter is one of a job, or `threads`. */
kith_call *kith_call_new(void);
bool kith_set(kith_call *call, const char *name, const char *value);
void kith_call_free(kith_call *call);

/* Any thread may use these two while the call is at work. A call stays cancelled. */
void kith_cancel(kith_call *call);
double kith_progress(const kith_call *call, const char **stage);

/* The last failure: a stable code, a sentence, and the status that the daemon would give it. */
const char *kith_error_code(const kith_call *call);
const char *kith_error_detail(const kith_call *call);
int kith_error_status(const kith_call *call);

/* What the last function wrote, and a zero byte. It lasts until the call is used again. */
const char *kith_output(const kith_call *call, size_t *size);

/* These borrow the bytes, which must outlive the table and every result that is fitted to it. A
 * file is in any format that the daemon reads. An array lies row after row. */
kith_table *kith_table_of_file(kith_call *call, const void *bytes, size_t size);
kith_table *kith_table_of_doubles(kith_call *call, const double *cells, size_t rows,
                                  size_t columns);
kith_table *kith_table_of_floats(kith_call *call, const float *cells, size_t rows, size_t columns);

/* Takes the stream over, also if it fails. */
kith_table *kith_table_of_arrow(kith_call *call, struct ArrowArrayStream *stream);

/* Borrows how many times each row counts. A row of weight 0 is left out. */
void kith_table_weigh(kith_table *table, const double *weights, size_t rows);
void kith_table_free(kith_table *table);

/* With `previous`, which may be NULL, the fit starts from that model's clusters. */
kith_result *kith_fit(kith_call *call, const kith_table *table, const kith_model *previous);
size_t kith_result_rows(const kith_result *result);
void kith_result_free(kith_result *result);

/* From here on, `clusters` picks a cut of the tree, and 0 the answer. */

/* Fills a label and, unless that array is NULL, a confidence for each row. */
bool kith_labels(kith_call *call, const kith_result *result, size_t clusters, int32_t *labels,
                 float *confidence);

/* Outputs "job", "ids", "names", "tree", "profile", "profile.csv", "plot.svg", "report.html",
 * "model", or "result" for kith_result_load. `table` may be NULL. With the one that was fitted, a
 * profile covers all of its columns. */
bool kith_write(kith_call *call, const kith_result *result, const kith_table *table,
                const char *view, size_t clusters);

/* Gives clusters your own names, as in {"0": "Regulars"}. No other thread may use the result. */
bool kith_rename(kith_call *call, kith_result *result, size_t clusters, const char *names);

/* These copy the bytes. A model is a file of `kith fit --model`, the daemon or kith_write. */
kith_result *kith_result_load(kith_call *call, const void *bytes, size_t size);
kith_model *kith_model_load(kith_call *call, const void *bytes, size_t size);
void kith_model_free(kith_model *model);

/* Outputs {"rows", "names", "drift", "warnings"} as JSON. The arrays have `*rows` entries, and last
 * as the output does. */
bool kith_predict(kith_call *call, const kith_model *model, const kith_table *table,
                  size_t clusters, size_t *rows, const int32_t **labels, const float **confidence);

/* Picks about `size` rows that stand for the table. `weights` gets how many rows each stands for,
 * and 0 for all others. The picks of many tables, so weighted, can be fitted or reduced again.
 * Outputs what was read, as a job's `input` says it. */
bool kith_reduce(kith_call *call, const kith_table *table, size_t size, double *weights,
                 size_t rows);

#ifdef __cplusplus
}
#endif

#endif
