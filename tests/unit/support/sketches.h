/* A row of cliques, and its sketch: a graph whose right partitions can be worked out by hand. */
#pragma once

#include "core/partition/sketch.h"
#include "tests/unit/support/test.h"

enum { CLIQUE_NODES = 10 };

/* It must stay where it is made. */
typedef struct {
    Task task;
    Graph graph;
    DataGraph data;
    Sketch sketch;
} Cliques;

/* Clique i lies around `places[i]` on a line, and one edge of weight `links[i]` joins it to the
 * next. The edges within it weigh 1. */
void cliques_create(Cliques *cliques, size_t count, const double *places, const double *links);
void cliques_free(Cliques *cliques);

/* Gives each node the label of its clique. */
void cliques_label(const Cliques *cliques, const int32_t *of_clique, int32_t *labels);
