/* A suffix of an LMS substring as a list of 64-bit keys, which compare as the text's suffixes do.
 *
 * A key holds some symbols. A suffix that ends is padded with ones, since a proper prefix is the
 * greater: its overlap is S-type, and the same symbol in the longer one is L-type, or it would be
 * an LMS position too. So a key is odd exactly if it is the last. A long run's digits
 * (dictionary.h) end a key. The next key is key_of_run(), with length 0 if the run begins the
 * suffix. */
#ifndef LZBWT_SUFFIX_KEYS_H
#define LZBWT_SUFFIX_KEYS_H

#include "common/induce/dictionary.h"

typedef struct {
    Packed codes;
    uint32_t bits, symbols; /* of a symbol; in a key */
} KeyShape;

KeyShape key_shape(const Dictionary *dictionary);

/* Orders the runs of one symbol: L-type ones, shortest first, then S-type ones, longest first. */
static inline uint64_t key_of_run(LongRun run)
{
    return (run.rises ? ~run.length : run.length) << 1;
}

/* The key with this index, or the last if there are fewer. */
uint64_t suffix_key(const KeyShape *shape, size_t place, size_t index);

/* Reads keys one after the other with no branch on the suffix's length. */
typedef struct {
    size_t place, next, index;
    uint64_t code;         /* at `next` */
    uint64_t ended, roles; /* all ones after the overlap; the union of those so far */
} KeyReader;

static inline KeyReader read_keys(const KeyShape *shape, size_t place)
{
    return (KeyReader){place, place, 0, symbol_at(shape->codes, place) << ROLE_BITS, 0, 0};
}

SPECIALISED uint64_t next_key(const KeyShape *shape, KeyReader *reader)
{
    const uint64_t ones = (UINT64_C(1) << shape->bits) - 1;
    uint64_t key = 0;
    for (size_t i = 0; i < shape->symbols; i++) {
        key = key << shape->bits | ((reader->code >> ROLE_BITS | reader->ended) & ones);
        reader->roles |= reader->code & ~reader->ended;
        reader->ended |= -(reader->code & CODE_LMS);
        reader->code = packed_alone_at(shape->codes, ++reader->next);
    }
    if (__builtin_expect((reader->roles & CODE_DIGIT) != 0, false))
        return suffix_key(shape, reader->place, reader->index++);
    reader->index++;
    const uint32_t used = shape->bits * shape->symbols;
    /* NOLINTNEXTLINE(*UndefinedBinaryOperatorResult): a key has a symbol */
    return key << (64 - used) | reader->ended >> used;
}

static inline uint64_t first_key(const KeyShape *shape, size_t place)
{
    KeyReader reader = read_keys(shape, place);
    return next_key(shape, &reader);
}

#endif
