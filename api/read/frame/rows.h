/* A frame as a source of rows. */
#pragma once

#include "api/read/source.h"

/* The frame is finished, and outlives the source. */
bool frame_open(Source *source, const Frame *frame);
