#include "core/model/vote.h"

#include <math.h>

#include "core/graph/refined.h"
#include "core/model/predict.h"
#include "core/partition/confidence.h"

/* Distances in units of a landmark's sigma. Within the first a row is that landmark, and within the
 * second it takes after it more and more, so that a hair's breadth changes nothing. */
static const double SAME = 1e-7, CLOSE = 0.15;
/* The remoteness past which a row is noise. */
static const double FAR = 2;

static bool check_cut(const Model *model, size_t clusters, Error *error) {
    if (model->tree.leaves == 0)
        return FAIL_PARAMETER(error, ERROR_CONFLICT, "no_tree", "clusters",
                              "This model has no tree, so it has only its %zu clusters. Fit it "
                              "again with method=auto to get one.",
                              model->clusters);
    return clusters <= model->tree.leaves ||
           FAIL_PARAMETER(error, ERROR_DATA, "too_many_clusters", "clusters",
                          "The tree has %zu leaves, so it cannot be cut into %zu clusters.",
                          model->tree.leaves, clusters);
}

static bool recut(Electorate *electorate, size_t clusters, Task *task) {
    const Model *model = electorate->model;
    const Landmarks *landmarks = &model->landmarks;
    size_t count = landmarks->points.rows;
    Error *error = &task->error;
    int32_t *cluster_of_branch = NULL, *branch_of_cluster = NULL;
    bool ok = check_cut(model, clusters, error) && NEW(electorate->labels, count, error) &&
              NEW(electorate->confidence, count, error) &&
              NEW(cluster_of_branch, cluster_tree_branches(&model->tree), error) &&
              NEW(branch_of_cluster, clusters, error) &&
              cluster_tree_cut(&model->tree, clusters, cluster_of_branch, branch_of_cluster, error);
    if (ok) {
        for (size_t i = 0; i < count; i++)
            electorate->labels[i] = cluster_of_branch[landmarks->leaves[i]];
        confidence_recut(&landmarks->graph, landmarks->labels, electorate->labels,
                         electorate->confidence, task);
        for (size_t i = 0; i < count; i++)
            electorate->confidence[i] =
                fminf(electorate->confidence[i] * landmarks->confidence[i], 1);
    }
    free(cluster_of_branch);
    free(branch_of_cluster);
    return ok;
}

bool electorate_open(Electorate *electorate, const Model *model, size_t clusters, Task *task) {
    *electorate = (Electorate){.model = model, .marks_noise = model->marks_noise};
    if (clusters != 0 && clusters != model->clusters)
        return recut(electorate, clusters, task);
    electorate->labels = model->landmarks.labels;
    electorate->confidence = model->landmarks.confidence;
    return true;
}

void electorate_free(Electorate *electorate) {
    if (electorate->labels == electorate->model->landmarks.labels)
        return;
    free(electorate->labels);
    free(electorate->confidence);
}

bool is_landmark(const Model *model, Neighbors neighbors) {
    return neighbors.distances[0] <= SAME * model->landmarks.sigma[neighbors.landmarks[0]];
}

/* An outlier vouches only for rows that are close to it, or its wide sigma would make any place
 * seem near. */
double sigmas_away(const Model *model, Neighbors neighbors) {
    const Landmarks *landmarks = &model->landmarks;
    double least = INFINITY;
    for (size_t i = 0; i < neighbors.count; i++) {
        uint32_t other = neighbors.landmarks[i];
        double sigma = landmarks->sigma[other] * (landmarks->marks[other] ? CLOSE : 1);
        least = fmin(least, neighbors.distances[i] / sigma);
    }
    return least;
}

/* The refined graph's weight, which grows without bound as the row nears the landmark. */
static double weight_of(const Model *model, Neighbors voters, size_t i) {
    double own_sigma = voters.distances[size_min(model->baseline, voters.count) - 1];
    float sigma = model->landmarks.sigma[voters.landmarks[i]];
    double nearness = i == 0 ? CLOSE * sigma / voters.distances[0] : 0;
    nearness *= nearness;
    return refined_weight((float)voters.distances[i], (float)own_sigma, sigma) *
           (1 + nearness * nearness);
}

/* The votes for one label, and their sum weighted by the voters' confidence. */
typedef struct {
    int32_t label;
    double votes, trust;
} Ballots;

static VoteOutcome count_votes(const Electorate *electorate, Neighbors voters, int32_t given) {
    Ballots ballots[MODEL_NEIGHBORS_MAX + 1];
    size_t count = 1, winner = 0;
    double total = 0;
    ballots[0] = (Ballots){.label = given >= 0 ? given : electorate->labels[voters.landmarks[0]]};
    for (size_t i = 0; i < voters.count; i++) {
        int32_t label = electorate->labels[voters.landmarks[i]];
        double weight = weight_of(electorate->model, voters, i);
        size_t at = 0;
        while (at < count && ballots[at].label != label)
            at++;
        if (at == count)
            ballots[count++] = (Ballots){.label = label};
        ballots[at].votes += weight;
        ballots[at].trust += weight * electorate->confidence[voters.landmarks[i]];
        total += weight;
        winner = given < 0 && ballots[at].votes > ballots[winner].votes ? at : winner;
    }
    Ballots won = ballots[winner];
    double confidence = won.votes > 0 ? fmin(won.trust / won.votes, won.votes / total) : 0;
    return (VoteOutcome){.label = won.label, .confidence = (float)confidence};
}

static Neighbors pick_voters(const Model *model, Neighbors neighbors) {
    size_t kept = refined_count(neighbors.distances, neighbors.count, model->baseline);
    neighbors.count = size_min(kept ? kept : neighbors.count, model->k_max);
    return neighbors;
}

VoteOutcome vote_on(const Electorate *electorate, Neighbors neighbors, int32_t label) {
    const Model *model = electorate->model;
    uint32_t nearest = neighbors.landmarks[0];
    VoteOutcome answer = {electorate->labels[nearest], electorate->confidence[nearest], 0};
    if (!is_landmark(model, neighbors)) {
        if (neighbors.count > 1) {
            neighbors = pick_voters(model, neighbors);
            answer = count_votes(electorate, neighbors, label);
        } else if (label >= 0 && label != answer.label) {
            answer = (VoteOutcome){.label = label, .confidence = fminf(answer.confidence, 0.5F)};
        }
        answer.remoteness = (float)fmin(sigmas_away(model, neighbors) / model->reach, 1e18);
        answer.confidence /= fmaxf(answer.remoteness * answer.remoteness, 1);
    }
    if (electorate->marks_noise &&
        (model->landmarks.marks[nearest] & MARK_NOISE || answer.remoteness > FAR))
        answer.label = NOISE_LABEL;
    return answer;
}
