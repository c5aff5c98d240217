/* The greedy parse against its definition. */
#include <string.h>

#include "common/base/numbers.h"
#include "tests/support/check.h"
#include "tests/support/spelling.h"
#include "tests/support/texts.h"

static size_t longest_earlier_match(ByteArray text, size_t position)
{
    size_t longest = 0;
    for (size_t source = 0; source < position; source++) {
        size_t length = 0;
        while (position + length < text.count &&
               text.at[source + length] == text.at[position + length])
            length++;
        longest = max_u64(longest, length);
    }
    return longest;
}

static void check_greedy(ByteArray text, IndexWidth width)
{
    PhraseArray phrases = greedy_phrases(text, width);
    check_spells(phrases, text);
    for (size_t i = 0, position = 0; i < phrases.count; position += phrase_span(phrases.at[i++]))
        CHECK(phrases.at[i].length == longest_earlier_match(text, position));
    ARRAY_FREE(phrases);
}

static void test_phrases_are_longest(uint64_t seed)
{
    ByteArray text = sample_bytes(seed, 1500);
    check_greedy(text, INDEX_32_BITS);
    check_greedy(text, INDEX_64_BITS);
    ARRAY_FREE(text);
}

int main(void)
{
    check_seeds(test_phrases_are_longest, 200);
    return EXIT_SUCCESS;
}
