/* Arrays that may be larger than the memory. One that does not fit is a mapping of a scratch file,
 * so its owner uses it as any other, as long as it goes through it more or less in order. */
#ifndef LZBWT_SPILL_ARRAY_H
#define LZBWT_SPILL_ARRAY_H

#include "common/base/memory.h"

/* All zero. It is in memory if the process then holds at most `room` bytes. Not within a task. */
void *spill_array_allocate(size_t size, uint64_t room) NEVER_NULL;

/* Also takes NULL. */
void spill_array_free(void *bytes);

/* The touched pages of the mappings count against the budget. This drops them from memory. */
void spill_arrays_evict(void);

/* The same, if many have gathered. Any task may call it, and should after each megabyte or so. */
void spill_arrays_trim(void);

#endif
