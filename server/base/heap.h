/* Makes the memory that a process holds follow what its meters count. */
#pragma once

/* Call it before any thread starts. */
void heap_prepare(void);
