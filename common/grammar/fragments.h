/* Names fragments (substrings) of the text: two get the same number exactly if they are equal. */
#ifndef LZBWT_FRAGMENTS_H
#define LZBWT_FRAGMENTS_H

#include "common/grammar/grammar.h"

typedef struct {
    Place place;
    uint64_t length;
} Fragment;

typedef struct {
    const Grammar *grammar;
    const Fingerprint *fingerprints;
    Table table;
    ARRAY(Fragment) known; /* the first fragment seen with each number */
} FragmentNames;

/* Borrows `prints`, the fingerprints of all rules. */
FragmentNames fragment_names_create(const Grammar *grammar, const Fingerprint *fingerprints);
void fragment_names_free(FragmentNames *names);

/* Numbers count up from 0. A fingerprint finds the candidate, and an LCE query decides. */
uint32_t fragment_name(FragmentNames *names, Fragment fragment);

/* The same for up to FRAGMENT_BATCH fragments of one length, to overlap cache misses: hash all, run
 * each prefetch stage on all, then name each. Only the hashing may run on other threads. */
enum { FRAGMENT_BATCH = 64, FRAGMENT_PREFETCH_STAGES = 5 };
void fragments_hash(const FragmentNames *names, const Place *places, size_t count, uint64_t length,
                    uint64_t *hashes);
void fragment_prefetch(const FragmentNames *names, uint64_t hash, uint32_t stage);
uint32_t fragment_name_hashed(FragmentNames *names, Fragment fragment, uint64_t hash);

#endif
