/* The topics of a table that has free text, whether or not the text was clustered. */
#pragma once

#include "api/read/table.h"
#include "core/methods/clustering.h"
#include "core/text/topics.h"

/* Finds one for each branch of the tree or, without a tree, for each cluster. A table without free
 * text has none. */
bool table_topics(const Table *table, const Clustering *clustering, Topics *topics, Task *task);
