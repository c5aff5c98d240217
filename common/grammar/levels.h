/* The levels of restricted recompression. Level 0 is the text. An odd level joins equal neighbours
 * into powers, an even level joins pairs, and only symbols within the level's limit take part. */
#ifndef LZBWT_LEVELS_H
#define LZBWT_LEVELS_H

#include "common/grammar/grammar.h"

static inline bool is_power_level(uint32_t level)
{
    return level % 2;
}

/* limits[k] is the longest symbol that level k >= 1 may join: 1, 1, 2, 2, ..., then a quarter more
 * every second level. */
static inline void level_limits(uint64_t limits[MAX_LEVEL + 1])
{
    uint64_t limit = 1;
    limits[0] = 0;
    for (uint32_t level = 1; level <= MAX_LEVEL; level++) {
        limits[level] = limit;
        if (!is_power_level(level))
            limit = min_u64(limit + max_u64(limit / 4, 1), MAX_TEXT_LENGTH);
    }
}

#endif
