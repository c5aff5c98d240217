/* Opens, checks and writes .rlx files for the programs. Errors end the program. */
#ifndef LZBWT_RLX_FILE_H
#define LZBWT_RLX_FILE_H

#include "common/io/input.h"
#include "common/io/output.h"
#include "formats/rlx.h"

/* Whether the input begins with the .rlx magic number. It consumes nothing. */
bool is_rlx_file(Input *input);

/* Maps the input; a pipe or a compressed file is first copied to a scratch file. If the file is
 * truncated while it is mapped, the program ends with a message rather than by SIGBUS. */
OpenIndex *rlx_open(Input *input);
void rlx_close(OpenIndex *open);

/* Reads all of the file, and fails unless its checksum is right. */
void rlx_require_intact(const OpenIndex *open, const char *name);

/* Fails with the message for an index whose tables contradict each other. */
_Noreturn void rlx_refuse(const OpenIndex *open, const char *name);

/* Requires an index with all parts. The output stays open. */
void rlx_write(Output *output, const Index *index);

#endif
