/* Checksums would stop nearly every changed zip archive at the door, so archives are made here. */
#pragma once

#include "api/read/bytes.h"

/* Splits the input at each `parting`, zips the pieces under the paths and exercises the archive.
 * Then does so again with one of its bytes changed. */
void exercise_zipped(Bytes input, const char *parting, const char *const *paths, size_t count);
