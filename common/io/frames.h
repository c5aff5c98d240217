/* Output as zstd frames of half a megabyte, each with its checksum. One thread at a time appends,
 * and any number may compress. The bytes depend only on the appends and the cuts. */
#ifndef LZBWT_FRAMES_H
#define LZBWT_FRAMES_H

#include <stdbool.h>

#include "common/io/output.h"

typedef struct Frames Frames;

/* New DNA is full of chance matches, which cost time and space; Huffman codes alone do better. */
Frames *frames_open(Output *output, bool skips_matches);

void frames_append(Frames *frames, const void *bytes, size_t size);

/* Ends the frame early. */
void frames_cut(Frames *frames);

/* Compresses the ended frames that no other thread has taken, and writes them in order. */
void frames_compress(Frames *frames);

/* Writes the rest. The output stays open. */
void frames_close(Frames *frames);

#endif
