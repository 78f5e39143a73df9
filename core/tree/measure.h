/* Measures what the score reads of a partition. */
#pragma once

#include "core/partition/sketch.h"
#include "core/tree/score.h"

/* Fills the proposal's `belief`, `explained` and measures, but for their `inside`, which it reads.
 */
bool proposal_measure(Proposal *proposal, const Sketch *sketch, Task *task);
