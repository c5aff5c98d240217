/* Grammars: the .slp format; see slp.md. */
#ifndef LZBWT_SLP_H
#define LZBWT_SLP_H

#include "common/grammar/grammar.h"
#include "formats/container.h"

/* Requires a finished grammar. `catalog` may be NULL. */
void slp_write(Output *output, const Grammar *grammar, const Catalog *catalog);

/* Reads and checks all of an open .slp file. */
Grammar slp_read(Reader *reader);

/* As slp_read(), but fails unless it is the recompression grammar of its text and seed. If the file
 * `is_trusted`, only its header is consulted. */
Grammar slp_read_recompression(Reader *reader, bool is_trusted);

#endif
