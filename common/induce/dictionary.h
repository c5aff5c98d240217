/* The distinct *words* of a level. A word is the tokens from one cut to the next, and then its
 * *overlap*: the symbol after that cut. The words, in their order, are the next level's symbols. */
#ifndef LZBWT_DICTIONARY_H
#define LZBWT_DICTIONARY_H

#include "common/induce/tokens.h"

/* Stands before each word of a finished dictionary. */
#define WORD_MARK UINT32_MAX

typedef struct {
    Alphabet alphabet;
    U32Array tokens;   /* the first is unused, so that no word has the place 0 */
    U32Array overlaps; /* for each word in order, the index of its overlap in `tokens` */
    U64Array widths;   /* how much of the text each symbol stands for; only for samples */
} Dictionary;

void dictionary_free(Dictionary *dictionary);

/* Sorts the words, and replaces each of `places` by the rank of the word there. Until now each word
 * in `tokens` stands behind its length, as store_tokens() leaves it. */
void dictionary_finish(Dictionary *dictionary, size_t word_count, U32Array *places);

static inline uint64_t token_width(const Dictionary *dictionary, Token token)
{
    return dictionary->widths.at[token_symbol(&dictionary->alphabet, token)] *
           token_length(&dictionary->alphabet, token);
}

/* Sets `widths`, from the dictionary of the level below or, if that is NULL, to 1. */
void dictionary_measure(Dictionary *dictionary, const Dictionary *below);

#endif
