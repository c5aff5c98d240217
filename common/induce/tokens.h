/* A level's symbols are 0, 1, ..., in their order, and 0 occurs once. A *token* is a maximal run of
 * one symbol, in 32 bits: short runs are packed, and long ones are numbered. */
#ifndef LZBWT_TOKENS_H
#define LZBWT_TOKENS_H

#include <string.h>

#include "common/base/table.h"
#include "common/base/text.h"

typedef uint32_t Token;

#define FIRST_LONG_TOKEN (UINT32_C(1) << 31)
#define MAX_ALPHABET_SIZE (UINT32_C(1) << 29)

typedef struct {
    uint32_t size;
    uint32_t length_bits;
    RunArray long_runs;
    Table table;
} Alphabet;

Alphabet alphabet_create(uint64_t size);
void alphabet_free(Alphabet *alphabet);

Token long_token(Alphabet *alphabet, Run run);

static inline Token token_of(Alphabet *alphabet, uint32_t symbol, uint64_t length)
{
    if ((length - 1) >> alphabet->length_bits)
        return long_token(alphabet, (Run){symbol, length});
    return symbol << alphabet->length_bits | (uint32_t)(length - 1);
}

static inline uint32_t token_symbol(const Alphabet *alphabet, Token token)
{
    if (__builtin_expect(token >= FIRST_LONG_TOKEN, false))
        return (uint32_t)alphabet->long_runs.at[token - FIRST_LONG_TOKEN].value;
    return token >> alphabet->length_bits;
}

static inline uint64_t token_length(const Alphabet *alphabet, Token token)
{
    if (__builtin_expect(token >= FIRST_LONG_TOKEN, false))
        return alphabet->long_runs.at[token - FIRST_LONG_TOKEN].length;
    return (token & ((UINT32_C(1) << alphabet->length_bits) - 1)) + 1;
}

/* Strings of tokens are short, so they are copied in whole blocks, without a branch on the length.
 * Both sides need TOKEN_BLOCK tokens of room past their ends. */
enum { TOKEN_BLOCK = 8 };

static inline void copy_tokens(Token *to, const Token *from, size_t count)
{
    size_t done = 0;
    do
        memcpy(to + done, from + done, TOKEN_BLOCK * sizeof *to);
    while ((done += TOKEN_BLOCK) < count);
}

/* Appends `count` and then the tokens, and returns where the count stands. */
static inline uint32_t store_tokens(U32Array *store, const Token *tokens, size_t count)
{
    const uint32_t place = next_id(store->count);
    ARRAY_RESERVE(*store, place + count + 1 + TOKEN_BLOCK);
    store->at[place] = (uint32_t)count;
    copy_tokens(store->at + place + 1, tokens, count);
    store->count += count + 1;
    return place;
}

#endif
