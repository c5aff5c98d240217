/* The suffix array, in about two bytes a run: a subsampled r-index, after the sr-index of Cobas,
 * Gagie and Navarro.
 *
 * The function phi leads from a row's position to that of the row above. If the two rows have the
 * same symbol, they are still neighbours after LF. So phi moves r *pieces* of the text as wholes;
 * one starts at the position of each run's first row, and its image at that of the row above.
 *
 * Where a sequence first occurs, nearly every position starts a piece. So only the pieces of more
 * than `gap` positions are stored. The position of a row in the image of any other is found by LF
 * steps, each of which lowers it by 1, to a run's last row that has a stored *sample*. Those are
 * chosen so that fewer than 2 `gap` steps are needed. */
#ifndef LZBWT_SAMPLES_H
#define LZBWT_SAMPLES_H

#include "common/base/predecessor.h"
#include "common/index/move_table.h"

enum { MOST_SAMPLE_GAP = 1 << 10 };

typedef struct {
    uint64_t gap; /* 0 in an index without positions */
    uint64_t count;
    Packed positions; /* of the entries that have a sample, in their order */
    Predecessors pieces;
    Packed lengths, images; /* of the pieces */
} SampleTable;

/* Where the entry's sample is in `positions`. Requires that it has one. */
static inline uint64_t sample_index(const MoveTable *lf, const SampleTable *samples, uint64_t entry)
{
    uint64_t index = packed_at(lf->block_samples, entry / ENTRIES_A_BLOCK);
    while (entry % ENTRIES_A_BLOCK)
        index += has_sample_at(lf, --entry);
    return min_u64(index, samples->count);
}

/* Replaces a position below n by its phi. False if its piece is not stored. */
static inline bool phi_step(const SampleTable *samples, uint64_t *position)
{
    const uint64_t piece = predecessor(&samples->pieces, *position);
    const uint64_t offset = *position - packed_at(samples->pieces.keys, piece);
    *position = packed_at(samples->images, piece) + offset;
    return offset < packed_at(samples->lengths, piece);
}

#endif
