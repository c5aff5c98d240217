/* Grammars: the .slp format; see slp.md. */
#ifndef LZBWT_SLP_H
#define LZBWT_SLP_H

#include "common/grammar/grammar.h"
#include "formats/container.h"

/* Requires a finished grammar. */
void slp_write(Output *output, const Grammar *grammar);

/* Reads and checks all of an open .slp file. */
Grammar slp_read(Reader *reader);

/* Opens, reads and closes one. */
Grammar slp_load(const char *path);

/* Fails unless the open file holds a recompression grammar. */
void slp_require_recompression(const Reader *reader);

#endif
