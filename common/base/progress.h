/* The phases of a program's work: logged under -v, shown live on a terminal. */
#ifndef LZBWT_PROGRESS_H
#define LZBWT_PROGRESS_H

#include <stdint.h>

/* Starts the clock and, if standard error is a terminal, the status line.
 * At exit the log gets the time and the peak memory. */
void progress_start(void);

/* Ends the current phase and begins one. `name` is a literal such as "sorting contexts". */
void progress_phase(const char *name);
const char *progress_current_phase(void);

/* Cheap enough for a loop over blocks. A `total` of 0 means that it is unknown. */
void progress_update(uint64_t done, uint64_t total);

#endif
