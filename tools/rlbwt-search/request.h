/* What the user asks of each query: rlbwt-search's options, checked. */
#ifndef LZBWT_REQUEST_H
#define LZBWT_REQUEST_H

#include "tools/cli/matrix.h"

typedef struct {
    const char *count, *locate, *per_file, *mem, *amplicons;
    const char *iupac, *mismatches, *edits, *skip_n;
    const char *least_length, *least_count, *positions, *gap, *coverage, *most_hits;
    const char *with_file, *matrix, *top, *longest, *partial;
} SearchFlags;

typedef struct {
    lzbwt_mode mode;
    lzbwt_options *options;
    IndexNeeds needs;
    bool reads_iupac;
    uint64_t least_match;    /* -l, if the mode has it; else 0 */
    uint64_t most_positions; /* of an SMEM */
    uint64_t shortest_gap;   /* not 0 to print the gaps between the SMEMs */
    bool adds_up_smems, prints_file, prints_matrix, is_partial;

    const LoadedIndex *index;
    Matrix matrix;
    atomic_bool has_found;
} Request;

/* Ends the program on wrong usage. */
Request read_request(const SearchFlags *given);

#endif
