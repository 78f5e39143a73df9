#include "core/model/overlay.h"

#include "core/base/select.h"
#include "core/neighbors/index.h"

static bool place_nodes(Overlay *overlay, Task *task) {
    Predictor *predictor = predictor_create(overlay->model, task);
    bool ok = predictor && model_place(predictor, overlay->nodes.points, &overlay->placed, task);
    predictor_free(predictor);
    return ok;
}

static bool place_landmarks(Overlay *overlay, Task *task) {
    const Matrix *landmarks = overlay->landmarks.points;
    double *distances = NULL;
    NeighborIndex *index = neighbor_index_create(overlay->nodes.points, task);
    bool ok = index && NEW(overlay->node_of_landmark, landmarks->rows, &task->error) &&
              NEW(distances, landmarks->rows, &task->error) &&
              neighbor_index_query(index, landmarks, 1, overlay->node_of_landmark, distances, task);
    neighbor_index_free(index);
    free(distances);
    return ok;
}

/* The median over the clusters that still have nodes. The whole table has a vote too, which settles
 * it between two. */
static bool find_growth(Overlay *overlay, Error *error) {
    double *ratios = NULL, now = 0, before = 0;
    size_t count = 0;
    if (!NEW(ratios, overlay->model->clusters + 1, error))
        return false;
    for (size_t cluster = 0; cluster < overlay->model->clusters; cluster++) {
        double mass = overlay->claimed.of[cluster].mass,
               earlier = overlay->earlier.of[cluster].mass;
        if (mass > 0 && earlier > 0)
            ratios[count++] = mass / earlier;
        now += mass;
        before += earlier;
    }
    ratios[count++] = before > 0 ? now / before : 1;
    overlay->growth = select_rank(ratios, count, count / 2);
    free(ratios);
    return true;
}

bool overlay_create(Overlay *overlay, const Model *model, Cloud nodes, Task *task) {
    const Landmarks *landmarks = &model->landmarks;
    Error *error = &task->error;
    *overlay = (Overlay){
        .model = model, .nodes = nodes, .landmarks = {&landmarks->points, landmarks->masses}};
    return place_nodes(overlay, task) && place_landmarks(overlay, task) &&
           groups_create(&overlay->earlier, overlay->landmarks, landmarks->labels, model->clusters,
                         error) &&
           groups_create(&overlay->claimed, nodes, overlay->placed.labels, model->clusters,
                         error) &&
           find_growth(overlay, error);
}

void overlay_free(Overlay *overlay) {
    prediction_free(&overlay->placed);
    free(overlay->node_of_landmark);
    groups_free(&overlay->earlier);
    groups_free(&overlay->claimed);
    *overlay = (Overlay){0};
}
