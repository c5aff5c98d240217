#include "common/parse/checker.h"

#include "common/base/budget.h"
#include "common/base/numbers.h"

enum { SEPARATORS_PER_PAGE = 4 };

/* The page size doubles as needed to keep fewer pages than separators. None follows the last. */
static void add_separator(ParseChecker *checker)
{
    U32Array *pages = &checker->pages;
    const size_t before = checker->separators.count;
    for (; checker->position >> checker->page_bits > before / SEPARATORS_PER_PAGE;
         checker->page_bits++) {
        pages->count = (pages->count + 1) / 2;
        for (size_t i = 0; i < pages->count; i++)
            pages->at[i] = pages->at[2 * i];
    }
    while (pages->count <= checker->position >> checker->page_bits)
        ARRAY_PUSH(*pages, (uint32_t)before);
    ARRAY_PUSH(checker->separators, checker->position);
    budget_spend(sizeof(uint64_t) + 1); /* with its part of a page */
}

static bool copies_a_separator(const ParseChecker *checker, Phrase phrase)
{
    const U64Array *separators = &checker->separators;
    const U32Array *pages = &checker->pages;
    const uint64_t page = phrase.source >> checker->page_bits;
    if (page >= pages->count)
        return false;
    const size_t first = pages->at[page];
    const size_t end = page + 1 < pages->count ? pages->at[page + 1] : separators->count;
    const size_t next = first + lower_bound(separators->at + first, end - first, phrase.source);
    return next < separators->count && separators->at[next] - phrase.source < phrase.length;
}

static const char *lack_of_room(const ParseChecker *checker, uint64_t symbols)
{
    if (checker->terminated)
        return "a phrase follows the terminator";
    if (symbols >= MAX_TEXT_LENGTH - checker->position)
        return "the text would be longer than the limit of 2^60 symbols";
    return NULL;
}

const char *checker_accept_string(ParseChecker *checker, uint64_t count)
{
    const char *fault = lack_of_room(checker, count);
    checker->position += count;
    return fault;
}

const char *checker_accept(ParseChecker *checker, Phrase phrase)
{
    const bool terminates = !phrase.length && phrase.source == TERMINATOR;
    const char *fault = lack_of_room(checker, terminates ? 0 : phrase_span(phrase));
    if (fault)
        return fault;
    checker->terminated = terminates;
    if (phrase.length && phrase.source >= checker->position)
        return "the copy's source does not start before the copy";
    if (phrase.length && copies_a_separator(checker, phrase))
        return "the copy holds a separator, but each separator occurs once";
    if (!phrase.length && is_separator((Symbol)phrase.source)) {
        if (phrase.source != checker->separators.count + 1)
            return "separators must be numbered 1, 2, ... from left to right";
        add_separator(checker);
    }
    checker->position += phrase_span(phrase);
    return NULL;
}

void checker_free(ParseChecker *checker)
{
    ARRAY_FREE(checker->separators);
    ARRAY_FREE(checker->pages);
}
