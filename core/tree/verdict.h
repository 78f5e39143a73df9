/* Whether the data has groups at all. */
#pragma once

#include "core/tree/proposals.h"
#include "core/tree/tree.h"

/* How the strongest boundary compares with what chance leaves in one blob: over 1 if it beats it.
 */
double verdict_evidence(const Proposals *proposals);

StructureVerdict verdict_find(const Proposals *proposals);
