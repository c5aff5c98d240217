/* FASTA and FASTQ; see fasta.md. */
#ifndef LZBWT_FASTA_H
#define LZBWT_FASTA_H

#include "formats/text/records.h"

/* Whether the next bytes are a header line and then a line of letters. It consumes none. */
bool looks_like_fasta(Input *input);

/* Adds each sequence as a record. A resumed `lines` must be within a FASTA record. */
void read_fasta(LineReader *lines, Records *records);

#endif
