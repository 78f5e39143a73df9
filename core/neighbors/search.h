/* One door to the searches, which picks the cheapest that the mode allows. The choice rests on
 * counted work, never on a clock, so it is the same every time. */
#pragma once

#include "core/base/options.h"
#include "core/neighbors/cells.h"
#include "core/neighbors/tree.h"

typedef enum { ENGINE_CHEAPEST, ENGINE_TREE, ENGINE_CELLS } Engine;

typedef struct {
    NeighborMode mode;
    size_t width;           /* of a typical query; from 1 to the number of points */
    Engine engine;          /* set by tests only */
    const Kernels *kernels; /* set by tests only */
} SearchPlan;

typedef struct {
    SearchPlan plan; /* with the engine and the kernels that were chosen */
    Nodes nodes;
    Tree tree;
    Cells cells;
    size_t budget; /* how many points a query meets; BUDGET_ALL if the search is exact */
} Search;

enum { BATCH_QUERIES = 512 }; /* enough for a matrix product to reach its full speed */

/* Borrows the values of one or more finite points. */
bool search_create(const Matrix *points, SearchPlan plan, Search *search, Task *task);
void search_free(Search *search);

/* The most bytes that a search holds. */
size_t search_memory(size_t rows, size_t cols);

/* Answers a started batch. Many threads may call this, each with its own batch and error. It fails
 * if memory runs out or the task is cancelled. */
bool search_run(const Search *search, Batch *batch, Task *task, Error *error);

/* Runs `step` on each index below `count`, in parallel and in no set order. A step gets its
 * thread's batch and error. The first failure or a cancellation ends the loop and fails the task.
 */
typedef bool BatchStep(void *context, size_t index, Batch *batch, Error *error);
bool for_batches(size_t count, BatchStep *step, void *context, Task *task);
