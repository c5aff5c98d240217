/* The Karp-Rabin fingerprint of a parse's text, which a parse's file does not state. */
#ifndef LZBWT_PARSE_FINGERPRINT_H
#define LZBWT_PARSE_FINGERPRINT_H

#include "common/parse/held_parse.h"

/* With the terminator last, as in a file's header. It follows the chain of copies from both ends
 * of each copy. */
uint64_t held_parse_fingerprint(const HeldParse *parse);

#endif
