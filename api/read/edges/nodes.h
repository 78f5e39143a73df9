/* A graph as a table with a row for each node, which every view of a table then serves. */
#pragma once

#include "api/read/edges/list.h"
#include "api/read/source.h"

/* Takes the edges away. Fills the source's graph and frame, and gives it options that fit those. */
bool nodes_open(Source *source, EdgeList *list);
