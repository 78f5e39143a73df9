/* Measures what the score reads of a partition. */
#pragma once

#include "core/partition/sketch.h"
#include "core/tree/score.h"

/* Fills the proposal's `explained`, and all of its measures but the cohesions. */
bool proposal_measure(Proposal *proposal, const Sketch *sketch, Task *task);
