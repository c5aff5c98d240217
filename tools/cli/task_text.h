/* Output buffers for the tasks of a parallel loop, which are written in the order of the tasks. */
#ifndef LZBWT_TASK_TEXT_H
#define LZBWT_TASK_TEXT_H

#include "common/base/packed.h"
#include "common/io/output.h"
#include "formats/catalog.h"

/* A task with more text than this waits for its turn. A line has at most LINE_ROOM bytes besides
 * its names. */
enum { MOST_HELD_TEXT = TUNED(1 << 24, 12288), LINE_ROOM = 320 };

typedef struct {
    _Alignas(64) ByteArray bytes; /* a cache line of its own, since each worker has one */
    Output *output;
    size_t task;
    uint64_t written;
} TaskText;

/* One for each worker. */
TaskText *task_texts_create(Output *output);
void task_texts_free(TaskText *texts);

/* Waits for the task's turn, and writes what it has. */
void task_text_write(TaskText *text);

/* Writes the rest, and lets the next task write. Every task of the loop must call it. */
void task_text_end(TaskText *text);

/* Returns where the next bytes go, with room for a line whose names have this size. */
static inline uint8_t *begin_text(TaskText *text, size_t names)
{
    if (text->bytes.count > MOST_HELD_TEXT)
        task_text_write(text);
    ARRAY_RESERVE(text->bytes, text->bytes.count + MOST_PRINTED_SIZE * names + LINE_ROOM);
    return text->bytes.at + text->bytes.count;
}

static inline void end_text(TaskText *text, const uint8_t *end)
{
    text->bytes.count = (size_t)(end - text->bytes.at);
}

static inline uint8_t *put_word(uint8_t *next, const char *word)
{
    return mempcpy(next, word, strlen(word));
}

static inline uint8_t *put_name_field(uint8_t *next, Name name, char after)
{
    next = put_printed_name(next, name);
    *next = (uint8_t)after;
    return next + 1;
}

static inline uint8_t *put_number_field(uint8_t *next, uint64_t number, char after)
{
    next = put_decimal(next, number);
    *next = (uint8_t)after;
    return next + 1;
}

#endif
