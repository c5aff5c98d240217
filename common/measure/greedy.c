/* The method is KKP2 (Kärkkäinen, Kempa and Puglisi). The longest earlier match of a suffix is with
 * one of its two neighbours in the sorted list of the suffixes up to it. In that list a suffix is
 * named by its position plus 1, and 0 stands for both ends. */
#include "common/measure/greedy.h"

#include <string.h>

#include "common/base/numbers.h"
#include "common/base/progress.h"
#include "common/parse/bytes.h"

/* For each suffix, the least larger one among those that start earlier (its NSV). The stack of
 * suffixes that still wait for theirs overwrites the part of `sorted` that has been read. */
static Indexes link_larger_neighbours(Indexes sorted, size_t size)
{
    const Indexes links = indexes_create(size + 1, sorted.width);
    size_t waiting = 0;
    for (size_t rank = 0; rank < size; rank++) {
        const size_t suffix = index_at(sorted, rank) + 1;
        while (waiting && index_at(sorted, waiting - 1) > suffix)
            set_index(links, index_at(sorted, --waiting), suffix);
        set_index(sorted, waiting++, suffix);
    }
    while (waiting)
        set_index(links, index_at(sorted, --waiting), 0);
    set_index(links, 0, 0);
    return links;
}

static Phrase copy_from(const uint8_t *text, size_t end, size_t position, size_t suffix)
{
    const size_t length =
        suffix ? common_prefix(text + suffix - 1, text + position, end - position) : 0;
    return (Phrase){suffix - 1, length};
}

/* The longest phrase at `position` that stops at or before `end`. */
static Phrase longest_phrase(const uint8_t *text, size_t end, size_t position, size_t smaller,
                             size_t larger)
{
    const Phrase first = copy_from(text, end, position, smaller);
    const Phrase second = copy_from(text, end, position, larger);
    if (!first.length && !second.length)
        return (Phrase){FIRST_LETTER + text[position], 0};
    return first.length >= second.length ? first : second;
}

/* All separators sort as one byte that no record has. A phrase stops at its record's end, so its
 * source has no separator either. */
static void mark_separators(PlainText *text)
{
    bool used[256];
    plain_text_letters(text, used);
    const bool *spare = memchr(used, false, sizeof used);
    for (size_t i = 0; i < text->separators.count; i++)
        text->letters.at[text->separators.at[i]] = (uint8_t)(spare - used);
}

static void find_phrases(const PlainText *text, Indexes links, PhraseSink phrases)
{
    const size_t size = text->letters.count;
    /* Once a suffix is in the list, its link leads to its smaller neighbour instead. */
    for (size_t position = 0, phrase_end = 0, record = 0; position < size; position++) {
        const size_t larger = index_at(links, position + 1);
        const size_t smaller = index_at(links, larger);
        set_index(links, position + 1, smaller);
        set_index(links, larger, position + 1);
        if (position < phrase_end)
            continue;
        const size_t end = plain_record_end(text, record);
        const Phrase phrase =
            position == end ? (Phrase){++record, 0}
                            : longest_phrase(text->letters.at, end, position, smaller, larger);
        phrases.put(phrases.state, phrase);
        phrase_end += phrase_span(phrase);
        progress_update(position, size);
    }
}

void greedy_parse(PlainText *text, IndexWidth least_width, PhraseSink phrases)
{
    const size_t size = text->letters.count;
    if (text->separators.count)
        mark_separators(text);
    progress_phase("sorting suffixes");
    const Indexes sorted = sort_suffixes(text->letters.at, size, least_width);
    progress_phase("finding phrases");
    const Indexes links = link_larger_neighbours(sorted, size);
    free(sorted.at);
    find_phrases(text, links, phrases);
    free(links.at);
    ARRAY_FREE(text->letters);
    ARRAY_FREE(text->separators);
}
