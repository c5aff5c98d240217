/* A q-gram index on chunk names, which proposes sources for long copies: where the names around an
 * index first occurred. There are three sizes q. A q-gram lies within one batch, and is sampled by
 * its hash, the longer the fewer. The content does not depend on the order of a batch's inserts. */
#ifndef LZBWT_GRAM_INDEX_H
#define LZBWT_GRAM_INDEX_H

#include "common/parse/history.h"

enum { GRAM_SCALES = 3, MAX_GRAM_PROPOSALS = 2 * GRAM_SCALES };

typedef struct {
    _Atomic uint64_t *slots; /* in buckets; when one is full, q-grams are lost */
    size_t buckets;
    atomic_size_t used;
    uint64_t shifts[GRAM_SCALES]; /* the hash's base to the power of each size */
    U64Array prefixes; /* polynomial hashes of the names before each index of the batch */
    ByteArray is_sample[GRAM_SCALES]; /* by a q-gram's start in the batch */
} GramIndex;

GramIndex gram_index_create(void);
void gram_index_free(GramIndex *index);

/* The memory in use, in bytes. */
uint64_t gram_index_footprint(const GramIndex *index);

/* Call it first for each batch. The table does not grow beyond `most_bytes`. */
void gram_index_prepare(GramIndex *index, const History *history, uint64_t most_bytes);

/* Inserts the sampled q-grams that begin at the indexes [first, end). Threads may do so at once. */
void gram_index_insert(GramIndex *index, const History *history, uint64_t first, uint64_t end);

/* Once the whole batch is inserted: writes the distances at which the names around `here` may have
 * occurred, the most promising last, and returns how many. */
size_t gram_index_propose(const GramIndex *index, const History *history, uint64_t here,
                          uint64_t distances[MAX_GRAM_PROPOSALS]);

#endif
