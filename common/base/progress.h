/* The phases of a program's work: logged under -v, shown live on a terminal. */
#ifndef LZBWT_PROGRESS_H
#define LZBWT_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

#include "common/base/clock.h"

/* Starts the clock and, if standard error is a terminal, the status line.
 * A stage of the driver writes its status to a file instead; see protocol.h.
 * At exit the log gets the time and the peak memory. `input_size` is in bytes, or 0 if unknown. */
void progress_start(uint64_t input_size);

/* A phase that does not know its total shows how much of the input has been read. */
void progress_count_input(uint64_t bytes);

/* Ends the current phase and begins one. `name` is a literal such as "sorting contexts". */
void progress_phase(const char *name);
const char *progress_current_phase(void);

/* For a background thread: its calls of progress_phase() are ignored from now on. */
void progress_ignore_thread(void);

/* Hides the status line, or shows it again, around a wait for input from the terminal. */
void progress_hide(bool hidden);

/* Cheap enough for a loop over blocks. A `total` of 0 means that it is unknown. */
void progress_update(uint64_t done, uint64_t total);

#endif
