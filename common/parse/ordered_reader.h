/* Reads the parts of a text, such as its files, in parallel, and gives them to a sink in order.
 * Each thread writes a part of its own into blocks, while the sink works on the earliest:
 *
 *     sink <- [part 3][part 3]    [part 4][part 4][part 4]    [part 5]
 *                 thread A           complete, waiting         thread B
 *
 * The earliest part may hold 1.5 MB a thread, and all later ones together as much; each at most
 * 1/64 of the budget. Each part is a task of a pool. The blocks have queues of their own, since a
 * part may be larger than the memory, and so must reach the sink before its task ends: a file of
 * 542 MB is parsed in 54 MB. */
#ifndef LZBWT_ORDERED_READER_H
#define LZBWT_ORDERED_READER_H

#include "common/parse/text_sink.h"

enum { TEXT_BLOCK_SIZE = 1 << 19 }; /* or more */

typedef struct Producer Producer;

/* Where a part's next bytes go. A writer advances `next` past those that it has written. */
typedef struct {
    uint8_t *next, *end;
    Producer *producer;
} PartBuffer;

/* Passes on what has been written, and begins an empty block. */
void part_buffer_renew(PartBuffer *buffer);

/* The same, and tells the sink that the next bytes may be long in coming. */
void part_buffer_pause(PartBuffer *buffer);

/* The same, and waits until the sink has done with all of it. Requires the earliest part. */
void part_buffer_drain(PartBuffer *buffer);

/* Returns `next`, with room for `size` bytes, at most TEXT_BLOCK_SIZE. */
static inline uint8_t *part_buffer_room(PartBuffer *buffer, size_t size)
{
    if ((size_t)(buffer->end - buffer->next) < size)
        part_buffer_renew(buffer);
    return buffer->next;
}

/* It may run on any thread, beside the writers of other parts; see precedence.h. */
typedef void PartWriter(void *state, size_t part, PartBuffer *buffer);

/* Appends the parts 0 .. count - 1 to the sink, on the calling thread. For a sink that has
 * `end_record`, each part is a record. */
void read_parts_in_order(size_t count, PartWriter *write, void *state, TextSink sink);

#endif
