#include "core/model/network.h"

#include "core/learn/trained.h"

static bool open_network(const Model *model, TrainedNet *network, Error *error) {
    if (!trained_net_open(model->network, model->network_size, model->landmarks.points.cols,
                          network, error))
        return false;
    for (size_t center = 0; center < network->clusters; center++)
        if (!(network->labels[center] >= 0 && network->labels[center] < (float)model->clusters))
            return FAIL(error, ERROR_INTERNAL, "unreadable_model",
                        "The network names a cluster that is not there.");
    return true;
}

bool model_check_network(const Model *model, Error *error) {
    return model->network_size == 0 || open_network(model, &(TrainedNet){0}, error);
}

bool model_network_label(const Model *model, const Matrix *points, int32_t *labels, Task *task) {
    TrainedNet network;
    return open_network(model, &network, &task->error) &&
           trained_net_label(&network, points, labels, NULL, task);
}
