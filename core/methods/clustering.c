#include "core/methods/clustering.h"

#include <stdlib.h>

void clustering_free(Clustering *clustering) {
    free(clustering->labels);
    free(clustering->confidence);
    free(clustering->sizes);
    free(clustering->numbers);
    free(clustering->eigenvalues);
    cluster_tree_free(&clustering->tree);
    space_free(&clustering->space);
    free(clustering->masses);
    free(clustering->node_of_row);
    matrix_free(&clustering->points);
    graph_free(&clustering->graph);
    free(clustering->k);
    free(clustering->sigma);
    free(clustering->node_labels);
    matrix_free(&clustering->embedding);
    free(clustering->embedding_row);
    free(clustering->model);
    *clustering = (Clustering){0};
}
