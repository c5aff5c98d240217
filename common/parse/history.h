/* The text so far, as a sequence of chunk names: the recent ones in a flat window, all in a rope.
 * An index counts names and a position counts bytes, both from the text's start. */
#ifndef LZBWT_HISTORY_H
#define LZBWT_HISTORY_H

#include "common/parse/chunks.h"
#include "common/parse/rope.h"

typedef struct {
    Chunks chunks;
    Rope rope;
    uint64_t first, end; /* the window's indexes */
    size_t capacity;
    uint64_t *positions; /* of each name in the window, and of the end */
    Name *names;         /* in the same allocation */
} History;

/* The window holds at most `capacity` names. */
History history_create(size_t capacity);
void history_free(History *history);

/* Adds chunks, as chunks_name() does, until the window is full. Returns the bytes taken. */
size_t history_append(History *history, Piece piece);

/* Makes room: the window begins at `first` from now on. */
void history_slide(History *history, uint64_t first);

/* These two require an index in the window; a position may also be asked of its end. */
static inline Name recent_name(const History *history, uint64_t index)
{
    return history->names[index - history->first];
}

static inline uint64_t recent_position(const History *history, uint64_t index)
{
    return history->positions[index - history->first];
}

/* The index of the chunk that holds `position`, which lies in the window not after index `near`. */
uint64_t recent_index(const History *history, uint64_t position, uint64_t near);

uint64_t history_position(const History *history, uint64_t index);

Name history_name(const History *history, uint64_t index);

/* How many names agree from `source` on and from the later `target` on, which is in the window. */
uint64_t history_agree_forwards(const History *history, uint64_t source, uint64_t target);

/* How many bytes agree before `source` and before the later `target`, at most `limit`. Requires
 * that the `limit` bytes before `target` are in the window. */
uint64_t history_agree_backwards(const History *history, uint64_t source, uint64_t target,
                                 uint64_t limit);

#endif
