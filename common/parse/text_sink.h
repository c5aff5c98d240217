/* How a text gets from its reader to a parser. */
#ifndef LZBWT_TEXT_SINK_H
#define LZBWT_TEXT_SINK_H

#include "common/base/memory.h"

/* The byte that stands for every separator of a collection; see separators.h. */
enum { RECORD_END = '\n' };

/* Takes a text from left to right. What it makes of it does not depend on how the text is cut. */
typedef struct {
    void (*append)(void *state, const uint8_t *bytes, size_t size);
    void (*finish)(void *state); /* also frees the state */
    void *state;

    /* Either may be NULL. The first stands for RECORD_END where a record may hold that byte. The
     * second tells that no more text is at hand, as when a pipe is empty. */
    void (*end_record)(void *state);
    void (*pause)(void *state);

    /* NULL, or a faster append() for a caller that knows where each RECORD_END stands. */
    void (*append_records)(void *state, const uint8_t *bytes, size_t size, const U32Array *ends);
} TextSink;

#endif
