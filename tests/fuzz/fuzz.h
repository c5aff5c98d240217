/* The targets of `make fuzz`, and what they share. */
#ifndef LZBWT_FUZZ_H
#define LZBWT_FUZZ_H

#include <string.h>

#include "common/base/numbers.h"
#include "tests/fuzz/trial.h"
#include "tests/support/packing.h"
#include "tests/support/texts.h"

/* A case's first byte chooses how the rest is read. What is too slow for every case is left to
 * `random`, which the whole case seeds: so it stays rare however the corpus grows, and repeats. */
typedef struct {
    uint8_t choice;
    const uint8_t *bytes;
    size_t size;
    Random *random;
} Case;

void try_format(Case input);
void try_parse(Case input);
void try_text(Case input);
void try_queries(Case input);
void try_index(Case input);

/* Each adds its target's first cases, by add_seed(). */
void seed_formats(Random *random);
void seed_parses(Random *random);
void seed_texts(Random *random);
void seed_queries(Random *random);
void seed_index(Random *random);
void add_seed(uint64_t choice, const void *bytes, size_t size);

/* A seed of the file's content, without its zstd frames. */
void add_seed_file(uint64_t choice, const char *path);

static inline bool one_in(Random *random, uint64_t times)
{
    return random_below(random, times) == 0;
}

#define ONE_OF(random, array) ((array)[random_below(random, COUNT_OF(array))])

static inline void append_text(ByteArray *bytes, const char *text)
{
    append_bytes(bytes, text, strlen(text));
}

/* Writes the file `case`, in one stream or two. The checksums are right, whatever the bytes. */
void save_case(Random *random, Packer pack, const uint8_t *bytes, size_t size);

/* The case with one byte repeated, so that a block of the line reader ends in what follows it. The
 * bytes are valid until the next call. */
Case stretched(Case input);

/* For each K below SAMPLE_COUNT, makes the sound files of a text: K.lz, K.slp, K.avl, K.rlbwt,
 * K.rlx, and of a round K.open, K.sss, K.patch and its shards K.half and K.rest. The last texts are
 * DNA. */
enum { FIRST_COLLECTION = 10, SAMPLE_COUNT = 16 };
void make_samples(Random *random);

/* Writes the file `parse` for `lzparse --from text`. A few go on to a vast length. */
void save_random_parse(Random *random);

#endif
