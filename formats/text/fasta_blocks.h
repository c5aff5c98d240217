/* Reads one large FASTA file on all threads, a block each.
 *
 * A block can tell by itself whether it begins within a header, so it needs nothing from those
 * before it. That holds while the file has only headers, letters and line ends. From the first
 * block with anything else, or else the last, read_fasta() takes over and reports any errors. */
#ifndef LZBWT_FASTA_BLOCKS_H
#define LZBWT_FASTA_BLOCKS_H

#include "formats/text/records.h"

/* Appends the first blocks of an unread input to `sink`, and moves the input past them. The record
 * in which they end stays open in `records`. The result is all zero if nothing was taken, as from a
 * pipe. */
LinePosition read_fasta_blocks(Input *input, Records *records, TextSink sink);

#endif
