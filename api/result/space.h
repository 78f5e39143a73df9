/* The stored sections of a space. */
#pragma once

#include "api/result/transfer.h"
#include "core/space/space.h"

/* Whatever bytes a space was read from, space_apply stays within bounds and gives finite points. */
void transfer_space(Transfer *transfer, Space *space);
