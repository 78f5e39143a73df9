/* Sets a graph's communities against its spectral cut.
 *
 * Among many dimensions the first eigenvectors may be spent on tiny, tight groups, such as near
 * copies of one text, and miss the broad clusters. Modularity weighs a group by its size. */
#pragma once

#include "core/partition/choose.h"

/* Replaces a measured cut where the spectrum does not back it and communities do better. There are
 * at most `choice.most` of them, and exactly that many if `fixed`. */
bool cut_prefer_communities(Cut *cut, Network network, const Eigenpairs *pairs, Choice choice,
                            bool fixed, Task *task);
