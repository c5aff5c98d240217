/* Hands a text to a sink block by block. With a thread of its own, the sink works on one block
 * while the next is read. */
#ifndef LZBWT_RELAY_H
#define LZBWT_RELAY_H

#include "common/parse/text_sink.h"

enum { RELAY_BLOCK_SIZE = 1 << 17 };

typedef struct Relay Relay;

Relay *relay_open(TextSink sink);

/* Moves the sink's work to a thread of its own, if one can be had. Call it between blocks. */
void relay_overlap(Relay *relay);

/* The block to fill now. */
uint8_t *relay_block(Relay *relay);

/* Passes on the first `size` bytes of that block. */
void relay_send(Relay *relay, size_t size);

/* Finishes the sink. */
void relay_close(Relay *relay);

#endif
