/* Proposes sources for short copies. An offset of the store is filed once, under the shortest of a
 * few prefixes that is not on file yet. So the depth suits the alphabet by itself, and the longest
 * match of a string is mostly filed under one of that string's prefixes. Entries may be lost. */
#ifndef LZBWT_PREFIX_INDEX_H
#define LZBWT_PREFIX_INDEX_H

#include "common/base/memory.h"

enum { PREFIXES = 9, LONGEST_PREFIX = 24, MAX_PREFIX_PROPOSALS = 3 };

typedef struct {
    uint32_t *slots; /* a prefix's tag, and the low bits of its offset */
    size_t size;
    uint64_t added;
} PrefixIndex;

/* The hashes of a string's prefixes, shortest first. */
typedef struct {
    uint64_t hashes[PREFIXES];
} PrefixKey;

/* It grows with its entries, up to a limit. */
PrefixIndex prefix_index_create(void);
void prefix_index_free(PrefixIndex *index);

/* Reads LONGEST_PREFIX bytes, and starts to fetch the key's slots. */
void prefix_index_prepare(const PrefixIndex *index, const uint8_t *string, PrefixKey *key);

void prefix_index_add(PrefixIndex *index, const PrefixKey *key, uint64_t offset);

/* Writes offsets below `end` at which the key's string may begin too, the most promising first, and
 * returns how many. */
size_t prefix_index_propose(const PrefixIndex *index, const PrefixKey *key, uint64_t end,
                            uint64_t offsets[MAX_PREFIX_PROPOSALS]);

#endif
