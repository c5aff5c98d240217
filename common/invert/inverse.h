/* Inverts a run-length BWT: spells its text by walking a psi table, in O(r) memory. */
#ifndef LZBWT_INVERSE_H
#define LZBWT_INVERSE_H

#include "common/index/move_table.h"
#include "common/parse/text_sink.h"

typedef enum {
    INVERTED,
    INVERTED_NO_TEXT,    /* the runs turn out not to be the BWT of any */
    INVERTED_OTHER_TEXT, /* the whole text was asked for, and lacks the table's fingerprint */
} Inversion;

/* Appends the text after separator `from` and up to separator `to`, with RECORD_END for each of
 * those. 0 is the terminator, so it stands for the start and the end; it is not appended. Letters
 * are printed as in `order`. The sink runs on the calling thread, between parallel loops. */
Inversion invert(const MoveTable *table, Symbol from, Symbol to, Order order, TextSink sink);

/* Roughly the memory that invert() needs beside the table. */
uint64_t inversion_room(void);

#endif
