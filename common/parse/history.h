/* The text so far, as a sequence of chunk names: the current *batch* in a flat array, and all in a
 * rope. An *index* counts names from the history's start, a *position* bytes from the text's. */
#ifndef LZBWT_HISTORY_H
#define LZBWT_HISTORY_H

#include "common/parse/rope.h"

typedef struct {
    Chunks chunks;
    Rope rope;
    uint64_t origin;     /* the position of index 0 */
    uint64_t first, end; /* the batch's indexes */
    uint64_t *positions; /* of each name in the batch, and of its end */
    ChunkName *names;    /* in the same allocation */
} History;

/* Where a chunk begins. */
typedef struct {
    uint64_t index, position;
} ChunkStart;

/* A batch holds at most `capacity` names. */
History history_create(size_t capacity, uint64_t origin);
void history_free(History *history);

/* The rope must get each batch before the next begins. */
void history_keep_batch(History *history);
void history_begin_batch(History *history);

/* These require an index in the batch; a position may also be asked of its end. */
static inline ChunkName recent_name(const History *history, uint64_t index)
{
    return history->names[index - history->first];
}

static inline uint64_t recent_position(const History *history, uint64_t index)
{
    return history->positions[index - history->first];
}

static inline ChunkStart recent_place(const History *history, uint64_t index)
{
    return (ChunkStart){index, recent_position(history, index)};
}

uint64_t history_position(const History *history, uint64_t index);
ChunkName history_name(const History *history, uint64_t index);

/* Writes T[from..to), and returns the place of its last chunk. The time is that of walking there
 * from `near`. */
ChunkStart history_spell(const History *history, ChunkStart near, uint64_t from, uint64_t to,
                         uint8_t *bytes);

/* Below, `source` < `target`. The target is in the batch, and `limit` must keep it there. */

/* The LCE in names from the two indexes on, or backwards before them. */
uint64_t names_agree_forwards(const History *history, uint64_t source, uint64_t target,
                              uint64_t limit);
uint64_t names_agree_backwards(const History *history, uint64_t source, uint64_t target,
                               uint64_t limit);

/* The LCE in bytes within the chunks at the two indexes, or backwards before them. */
uint64_t bytes_agree_forwards(const History *history, uint64_t source, uint64_t target);
uint64_t bytes_agree_backwards(const History *history, uint64_t source, uint64_t target,
                               uint64_t limit);

#endif
