/* Decompresses a file of one or more streams. Errors end the program. */
#ifndef LZBWT_DECODER_H
#define LZBWT_DECODER_H

#include "common/io/byte_source.h"
#include "common/io/codec.h"

typedef struct Decoder Decoder;

/* The file is `head`, of at most INPUT_BLOCK bytes, and then what `source` gives. */
Decoder *decoder_open(const Codec *codec, const char *name, const uint8_t *head, size_t size,
                      ByteSource source);
void decoder_close(Decoder *decoder);

/* Gives 1 to `size` bytes, or none at the end. */
size_t decoder_read(Decoder *decoder, uint8_t *bytes, size_t size);

#endif
