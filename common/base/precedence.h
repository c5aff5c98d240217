/* Makes threads that read ahead look like one thread to the user. Each works on a numbered part of
 * the input, and before it prints a message, opens a pipe or takes much memory, it waits until that
 * part is *due*: all earlier ones are done. Other threads have part 0, which is always due. */
#ifndef LZBWT_PRECEDENCE_H
#define LZBWT_PRECEDENCE_H

#include <stdbool.h>
#include <stddef.h>

/* Sets the calling thread's part. */
void precedence_take(size_t part);

/* Makes the parts up to `part` due, and no others. */
void precedence_admit(size_t part);

bool is_due(void);
void await_due(void);

#endif
