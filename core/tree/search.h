/* Which proposals are made, and in what order. */
#pragma once

#include "core/tree/proposals.h"

/* More segments than this are made only if they are asked for. */
enum { SEGMENTS_MAX = 12 };

/* Proposes the partitions that wide gaps make, which takes no spectrum. */
bool search_briefly(Proposals *proposals, Task *task);

/* Adds partitions into any number of clusters, whatever the caller has asked for. */
bool search_widely(Proposals *proposals, Task *task);

/* Adds the coarser partitions that one proposal's clusters merge into. */
bool search_merges(Proposals *proposals, const Proposal *finer, Task *task);

/* Adds those that only segments need. */
bool search_segments(Proposals *proposals, Task *task);

/* Looks harder at one number of clusters, from 2 to the sketch's nodes, and gives the best. */
bool search_closely(Proposals *proposals, size_t clusters, Aim aim, const Proposal **best,
                    Task *task);

/* The same for natural groups, but `best` is NULL unless they would do as segments too. */
bool search_faint_groups(Proposals *proposals, size_t clusters, const Proposal **best, Task *task);
