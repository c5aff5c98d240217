/* Testing a whole file of any kind. */
#ifndef LZBWT_INTEGRITY_H
#define LZBWT_INTEGRITY_H

#include "common/grammar/grammar.h"
#include "formats/container.h"

/* Reads an open file to its end, and fails if it is damaged. */
void check_records(Reader *reader);

/* As slp_read(), and also tests the text against the fingerprint in the header. */
Grammar read_checked_grammar(Reader *reader);

#endif
