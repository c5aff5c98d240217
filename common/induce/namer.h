/* Finds each word of a stream in a dictionary, and adds the new ones. It works in batches, so that
 * the cache misses overlap. */
#ifndef LZBWT_NAMER_H
#define LZBWT_NAMER_H

#include "common/induce/dictionary.h"

enum { NAMER_BATCH = 256 };

typedef struct {
    Dictionary *dictionary;
    Table table;
    U32Array places; /* of the words so far */
    U32Array batch;
    size_t count; /* the words so far, with those in the batch */
} Namer;

Namer namer_create(Dictionary *dictionary, size_t expected_words);
void namer_flush(Namer *namer);

static inline void namer_add(Namer *namer, const Token *word, size_t length)
{
    store_tokens(&namer->batch, word, length);
    if (++namer->count % NAMER_BATCH == 0)
        namer_flush(namer);
}

/* Finishes the dictionary, and returns the rank of each word of the stream. */
U32Array namer_finish(Namer *namer);

#endif
