/* Seeded texts and parses for the property tests. */
#ifndef LZBWT_TEXTS_H
#define LZBWT_TEXTS_H

#include "common/base/text.h"

typedef struct {
    uint64_t state;
} Random;

/* A number in [0, bound). */
uint64_t random_below(Random *random, uint64_t bound);

/* At most `max_size` bytes. Seeds 0 to 4 give the empty text, one letter, one letter repeated, all
 * 256 bytes and the paper's example; the others mix random, mutated and periodic stretches, with
 * periods that nest and overlap. */
ByteArray sample_bytes(uint64_t seed, size_t max_size);

typedef ARRAY(Symbol) Text;
typedef ARRAY(Phrase) PhraseArray;

/* sample_bytes() and the terminator. Every fourth text past the fixed ones is a collection. */
Text sample_text(uint64_t seed, size_t max_size);

/* Some parse of `text`, without its terminator; copies overlap and are often not the longest. */
PhraseArray sample_parse(const Text *text, uint64_t seed);

#endif
