/* The stored sections of the clustered cells. */
#pragma once

#include "api/read/schema.h"
#include "api/result/transfer.h"

/* What is read is borrowed, features and weights too, and must not be freed. */
void transfer_dataset(Transfer *transfer, Dataset *data);

/* Whether the kinds and levels of a dataset that was read are those that its schema names. */
bool dataset_fits_schema(const Dataset *data, const Schema *schema);
