#include "common/induce/dictionary.h"

#include "common/base/sort.h"

void dictionary_free(Dictionary *dictionary)
{
    alphabet_free(&dictionary->alphabet);
    ARRAY_FREE(dictionary->tokens);
    ARRAY_FREE(dictionary->overlaps);
    ARRAY_FREE(dictionary->widths);
}

void dictionary_measure(Dictionary *dictionary, const Dictionary *below)
{
    ARRAY_RESIZE(dictionary->widths, dictionary->alphabet.size);
    for (size_t symbol = 0; symbol < dictionary->widths.count; symbol++) {
        uint64_t width = !below;
        if (below)
            for (const Token *token = below->tokens.at + below->overlaps.at[symbol] - 1;
                 *token != WORD_MARK; token--)
                width += token_width(below, *token);
        dictionary->widths.at[symbol] = width;
    }
}

/* Words compare as the suffixes that they begin. A proper prefix is the larger: the text rises
 * after its overlap, and falls there in the longer word, or that would have a cut too. */
static inline bool word_is_less(const void *state, uint32_t first, uint32_t second)
{
    const Dictionary *dictionary = state;
    const Alphabet *alphabet = &dictionary->alphabet;
    const Token *a = dictionary->tokens.at + first;
    const Token *b = dictionary->tokens.at + second;
    const uint64_t common = min_u64(a[0], b[0]);
    size_t i = 1;
    while (i < common && a[i] == b[i])
        i++;
    const uint32_t symbol = token_symbol(alphabet, a[i]);
    if (symbol != token_symbol(alphabet, b[i]))
        return symbol < token_symbol(alphabet, b[i]);
    if (i == common)
        return a[0] > b[0];
    if (token_length(alphabet, a[i]) < token_length(alphabet, b[i]))
        return token_symbol(alphabet, a[i + 1]) < symbol;
    return token_symbol(alphabet, b[i + 1]) > symbol;
}

/* The word's first symbols, padded with ones. */
static uint64_t key_of(const Alphabet *alphabet, const Token *word)
{
    const uint32_t bits = bit_width(alphabet->size);
    uint64_t key = 0;
    uint32_t room = 64;
    for (size_t i = 1; i <= word[0] && room >= bits; i++) {
        const uint64_t symbol = token_symbol(alphabet, word[i]);
        for (uint64_t rest = token_length(alphabet, word[i]); rest && room >= bits; rest--)
            key |= symbol << (room -= bits);
    }
    /* NOLINTNEXTLINE(*UndefinedBinaryOperatorResult): no word is empty */
    return key | ((UINT64_C(1) << room) - 1);
}

/* The places of the words, in their order. */
static uint32_t *sort_words(const Dictionary *dictionary, size_t count)
{
    const Token *tokens = dictionary->tokens.at;
    Keyed *keys = allocate(count, sizeof *keys);
    for (uint32_t i = 0, place = 1; i < count; i++, place += tokens[place] + 1)
        keys[i] = (Keyed){key_of(&dictionary->alphabet, tokens + place), place};
    KeyedArray scratch = {0};
    sort_keyed(keys, count, &scratch);
    ARRAY_FREE(scratch);

    uint32_t *places = allocate(count, sizeof *places);
    U32Array spare = {0};
    for (size_t from = 0, to = 0; from < count; from = to) {
        for (; to < count && keys[to].key == keys[from].key; to++) {
            places[to] = keys[to].id;
            prefetch(tokens + keys[min_u64(to + 16, count - 1)].id);
        }
        sort_ids(places + from, to - from, &spare, word_is_less, dictionary);
    }
    ARRAY_FREE(spare);
    free(keys);
    return places;
}

void dictionary_finish(Dictionary *dictionary, size_t word_count, U32Array *places)
{
    uint32_t *sorted = sort_words(dictionary, word_count);
    Token *tokens = dictionary->tokens.at;
    ARRAY_RESIZE(dictionary->overlaps, word_count);
    for (uint32_t rank = 0; rank < word_count; rank++) {
        dictionary->overlaps.at[rank] = sorted[rank] + tokens[sorted[rank]];
        tokens[sorted[rank]] = rank;
    }
    for (size_t i = 0; i < places->count; i++)
        places->at[i] = tokens[places->at[i]];
    for (size_t rank = 0; rank < word_count; rank++)
        tokens[sorted[rank]] = WORD_MARK;
    free(sorted);
}
