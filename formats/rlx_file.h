/* A .rlx file in the hands of a program: from any input, and to any output. Errors end the program.
 */
#ifndef LZBWT_RLX_FILE_H
#define LZBWT_RLX_FILE_H

#include "common/io/input.h"
#include "common/io/output.h"
#include "formats/rlx.h"

/* Whether an input begins as one. It consumes nothing. */
bool is_rlx_file(Input *input);

/* Maps the input. One that is no plain file is first copied to a scratch file. From then on the
 * program ends with a message, not a signal, if the file is cut short beneath it. */
OpenIndex *rlx_open(Input *input);
void rlx_close(OpenIndex *open);

/* Reads all of the file, and fails unless it has its checksum. */
void rlx_require_intact(const OpenIndex *open, const char *name);

/* For tables that contradict each other. */
_Noreturn void rlx_refuse(const OpenIndex *open, const char *name);

/* Requires an index with all parts. The output stays open. */
void rlx_write(Output *output, const Index *index);

#endif
