/* Checks that a sequence of phrases is a parse of a text. */
#ifndef LZBWT_CHECKER_H
#define LZBWT_CHECKER_H

#include "common/base/text.h"

/* All zero at the start of a text. */
typedef struct {
    uint64_t position;
    U64Array separators; /* their positions */
    bool terminated;
} ParseChecker;

/* Takes the next phrase. Returns NULL, or what is wrong with it. */
const char *checker_accept(ParseChecker *checker, Phrase phrase);
void checker_free(ParseChecker *checker);

#endif
