#include "common/induce/tokens.h"

#include "common/base/hash.h"

enum { MAX_LENGTH_BITS = 6 };

Alphabet alphabet_create(uint64_t size)
{
    if (size > MAX_ALPHABET_SIZE)
        fail_too_many_ids(MAX_ALPHABET_SIZE);
    const uint64_t length_bits = min_u64(31 - bit_width(size), MAX_LENGTH_BITS);
    return (Alphabet){(uint32_t)size, (uint32_t)length_bits, {0}, table_create(0)};
}

void alphabet_free(Alphabet *alphabet)
{
    ARRAY_FREE(alphabet->long_runs);
    table_free(&alphabet->table);
}

Token long_token(Alphabet *alphabet, Run run)
{
    Probe probe = table_probe(&alphabet->table, hash_pair(run.value, run.length));
    while (table_next(&alphabet->table, &probe)) {
        const Run *known = &alphabet->long_runs.at[probe.id];
        if (known->value == run.value && known->length == run.length)
            return FIRST_LONG_TOKEN + probe.id;
    }
    const uint32_t id = (uint32_t)alphabet->long_runs.count;
    if (id >= MAX_ALPHABET_SIZE)
        fail_too_many_ids(MAX_ALPHABET_SIZE);
    ARRAY_PUSH(alphabet->long_runs, run);
    table_insert(&alphabet->table, &probe, id);
    return FIRST_LONG_TOKEN + id;
}
