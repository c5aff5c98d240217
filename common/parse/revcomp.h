/* The parse of both strands from that of one. After each record comes its reverse complement, or
 * *image*: its phrases from right to left, with the strings reversed and complemented.
 *
 *     in     GATTACA $1            (copy of ATTAC) C $2
 *     out    GATTACA $1 TGTAATC $2 (copy of ATTAC) C $3 G (copy of GTAAT) $4
 *
 * A copy from an earlier record becomes a copy from that record's image. In a copy within a record,
 * source and target change roles, since the image has them in the opposite order. */
#ifndef LZBWT_REVCOMP_H
#define LZBWT_REVCOMP_H

#include "common/base/text.h"

typedef struct Revcomp Revcomp;

/* It keeps 8 bytes a record, and the current record: its copies from earlier ones, and its other
 * letters. Those go to the scratch file whenever `allowance` of them, at least 1, have gathered. */
Revcomp *revcomp_create(size_t allowance, PhraseSink out);
void revcomp_free(Revcomp *revcomp);

/* Takes the valid phrases of a collection of A, C, G, T and N in ORDER_DNA. */
PhraseSink revcomp_sink(Revcomp *revcomp);

#endif
