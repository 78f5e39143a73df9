/* The sections that results and model files have for text. Without text they have none. */
#pragma once

#include "api/result/transfer.h"
#include "api/text/embedder.h"
#include "core/methods/clustering.h"
#include "core/text/topics.h"

void transfer_embedder(Transfer *transfer, Embedder *embedder);

/* After the clustering's labels and tree. */
void transfer_topics(Transfer *transfer, Topics *topics, const Clustering *clustering);
