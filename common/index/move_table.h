/* LF, or its inverse psi, in about one cache miss a step: Nishimoto and Tabei's move structure.
 * O(r) space, about 7 bytes a run.
 *
 * The rows of a run move together. So each run is an *entry*, with a link to where its first row
 * goes, and a row is named by a *move position*: an entry and an offset. LF in "banana$":
 *
 *     entry    0     1       2     3     4
 *     run      a     n n     b     $     a a
 *     link     1+0   4+0     3+0         1+1          position 4+1 goes to 1+2, which is 2+0
 *
 * After a step the offset may reach past its entry, and a *fast-forward* walks on to the right one.
 * Runs of several times the mean length are divided, which keeps those walks short and the numbers
 * narrow. A walk that is still long ends in a binary search, so a step takes O(log r) at worst. */
#ifndef LZBWT_MOVE_TABLE_H
#define LZBWT_MOVE_TABLE_H

#include "common/base/packed.h"
#include "common/base/text.h"

/* Every table of an index is padded with this many readable rows. No walk gets further past the
 * end, even in a damaged table. */
enum { SPARE_ROWS = 64 };

/* The *codes* of the letters that occur count from 1, in their order. The terminator and the
 * separators have SPECIAL_CODE. */
enum { SPECIAL_CODE, MOST_CODES = 257 };

enum { ENTRIES_A_BLOCK = 32, USUAL_WALK = 7, LONGEST_WALK = 24, MOST_OFFSET_BITS = 54 };

typedef struct {
    uint64_t entry, offset;
} MovePosition;

/* For LF, an entry is a run of the BWT, and the link of a special one is its symbol. For psi the
 * runs are sorted by symbol, which then begins their suffixes; so entry k is separator k. */
typedef struct {
    Packed heads; /* from the high bits down: length, sample flag, code */
    Packed links; /* entry << offset_bits | offset */
    uint64_t code_bits, code_mask, offset_bits, offset_mask;
    uint64_t count;
    Packed block_rows;    /* the first row of each block of entries */
    Packed block_samples; /* how many entries before the block have a sample */
    uint64_t stride;      /* psi steps per link; 1 except in invert/strides.h */
    TextIdentity text;
    uint64_t code_count;
    uint8_t ranks[MOST_CODES];
} MoveTable;

static inline uint64_t block_count(const MoveTable *table)
{
    return (table->count + ENTRIES_A_BLOCK - 1) / ENTRIES_A_BLOCK;
}

static inline void set_masks(MoveTable *table)
{
    table->code_mask = (UINT64_C(1) << table->code_bits) - 1;
    table->offset_mask = (UINT64_C(1) << table->offset_bits) - 1;
}

static inline uint64_t make_head(const MoveTable *table, uint64_t length, bool has_sample,
                                 uint64_t code)
{
    return (length << 1 | has_sample) << table->code_bits | code;
}

static inline uint64_t length_at(const MoveTable *table, uint64_t entry)
{
    return packed_at(table->heads, entry) >> (table->code_bits + 1);
}

/* As length_at(), but safe while other threads write links. */
static inline uint64_t length_alone_at(const MoveTable *table, uint64_t entry)
{
    return packed_alone_at(table->heads, entry) >> (table->code_bits + 1);
}

static inline uint64_t code_at(const MoveTable *table, uint64_t entry)
{
    return packed_at(table->heads, entry) & table->code_mask;
}

/* Whether the suffix array at the entry's last row is stored. */
static inline bool has_sample_at(const MoveTable *table, uint64_t entry)
{
    return packed_at(table->heads, entry) >> table->code_bits & 1;
}

static inline uint64_t link_of(const MoveTable *table, MovePosition position)
{
    return position.entry << table->offset_bits | position.offset;
}

/* Clamps the entry, so that a damaged link stays inside the table. */
static inline MovePosition position_of_link(const MoveTable *table, uint64_t link)
{
    return (MovePosition){min_u64(link >> table->offset_bits, table->count - 1),
                          link & table->offset_mask};
}

static inline MovePosition last_row_of(const MoveTable *table, uint64_t entry)
{
    return (MovePosition){entry, length_at(table, entry) - 1};
}

/* The position need not be fast-forwarded. */
uint64_t row_of(const MoveTable *table, MovePosition position);

/* Requires row < n. Safe while other threads write links. O(log r). */
MovePosition position_of_row(const MoveTable *table, uint64_t row);

/* The first two steps are branchless, since it is hard to predict whether they are needed. */
static inline MovePosition fast_forward(const MoveTable *table, MovePosition position)
{
#pragma GCC unroll 2
    for (size_t i = 0; i < 2; i++) {
        const uint64_t length = length_at(table, position.entry);
        const uint64_t if_past = -(uint64_t)(position.offset >= length);
        position = (MovePosition){position.entry - if_past, position.offset - (length & if_past)};
    }
    const uint64_t far = position.entry + LONGEST_WALK;
    for (uint64_t length; position.offset >= (length = length_at(table, position.entry));) {
        position = (MovePosition){position.entry + 1, position.offset - length};
        if (__builtin_expect(position.entry == far, false))
            return position_of_row(table, row_of(table, position));
    }
    return position;
}

/* LF or psi of a fast-forwarded position. The result is not fast-forwarded. */
static inline MovePosition move_step(const MoveTable *table, MovePosition position)
{
    const MovePosition target = position_of_link(table, packed_at(table->links, position.entry));
    return (MovePosition){target.entry, target.offset + position.offset};
}

/* Interleaved walks prefetch in two stages: the entry, and a turn later what the fast-forward may
 * reach. Issued together, both would pay for a TLB miss. */
static inline void prefetch_entry(const MoveTable *table, MovePosition position)
{
    packed_prefetch(table->heads, position.entry);
}

static inline void prefetch_beyond(const MoveTable *table, MovePosition position)
{
    packed_prefetch(table->heads, position.entry + USUAL_WALK);
}

#endif
