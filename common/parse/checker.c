#include "common/parse/checker.h"

#include "common/base/numbers.h"

static bool copies_a_separator(const ParseChecker *checker, Phrase phrase)
{
    const U64Array *separators = &checker->separators;
    const size_t next = lower_bound(separators->at, separators->count, phrase.source);
    return next < separators->count && separators->at[next] - phrase.source < phrase.length;
}

const char *checker_accept(ParseChecker *checker, Phrase phrase)
{
    if (checker->terminated)
        return "a phrase follows the terminator";
    checker->terminated = !phrase.length && phrase.source == TERMINATOR;
    if (!checker->terminated && phrase_span(phrase) >= MAX_TEXT_LENGTH - checker->position)
        return "the text would be longer than the limit of 2^60 symbols";
    if (phrase.length && phrase.source >= checker->position)
        return "the copy's source does not start before the copy";
    if (phrase.length && copies_a_separator(checker, phrase))
        return "the copy holds a separator, but each separator occurs once";
    if (!phrase.length && is_separator((Symbol)phrase.source)) {
        if (phrase.source != checker->separators.count + 1)
            return "separators must be numbered 1, 2, ... from left to right";
        ARRAY_PUSH(checker->separators, checker->position);
    }
    checker->position += phrase_span(phrase);
    return NULL;
}

void checker_free(ParseChecker *checker)
{
    ARRAY_FREE(checker->separators);
}
