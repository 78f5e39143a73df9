/* What each cluster is like (docs/profiles.md). With an `upload`, which may be NULL, the columns
 * that were not clustered are described too. Both need RESULT_WHOLE. */
#pragma once

#include "api/write/rows.h"

bool profile_json_write(Sink *sink, const Result *result, const Upload *upload, Task *task);

/* A line for each cluster, and one for all rows. `escape` guards text that a spreadsheet would run.
 */
bool profile_csv_write(Sink *sink, const Result *result, const Upload *upload, bool escape,
                       Task *task);
