/* The method is KKP2 (Kärkkäinen, Kempa and Puglisi). The longest earlier match of a suffix is with
 * one of its two neighbours in the sorted list of the suffixes up to it. In that list a suffix is
 * named by its position plus 1, and 0 stands for both ends. */
#include "common/parse/greedy.h"

#include <string.h>

#include "common/base/numbers.h"
#include "common/base/progress.h"
#include "common/parse/bytes.h"

typedef struct {
    ByteArray text;
    bool is_collection;
    PhraseSink phrases;
} Greedy;

/* For each suffix, the least larger one among those that start earlier. The stack of suffixes
 * that still wait for theirs overwrites the part of `sorted` that has been read. */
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

/* The longest that stops at or before `end`. */
static Phrase longest_phrase(const uint8_t *text, size_t end, size_t position, size_t smaller,
                             size_t larger)
{
    const Phrase first = copy_from(text, end, position, smaller);
    const Phrase second = copy_from(text, end, position, larger);
    if (!first.length && !second.length)
        return (Phrase){FIRST_LETTER + text[position], 0};
    return first.length >= second.length ? first : second;
}

static size_t end_of_record(const uint8_t *text, size_t size, size_t position)
{
    const uint8_t *end = memchr(text + position, RECORD_END, size - position);
    return end ? (size_t)(end - text) : size;
}

void greedy_parse(const uint8_t *text, size_t size, bool is_collection, IndexWidth width,
                  PhraseSink phrases)
{
    if (!size)
        return;
    progress_phase("sorting suffixes");
    const Indexes sorted = sort_suffixes(text, size, width);
    progress_phase("finding phrases");
    const Indexes links = link_larger_neighbours(sorted, size);
    free(sorted.at);

    size_t end = is_collection ? end_of_record(text, size, 0) : size;
    /* Once a suffix is in the list, its link leads to its smaller neighbour instead. */
    for (size_t position = 0, phrase_end = 0; position < size; position++) {
        const size_t larger = index_at(links, position + 1);
        const size_t smaller = index_at(links, larger);
        set_index(links, position + 1, smaller);
        set_index(links, larger, position + 1);
        if (position == phrase_end) {
            if (position > end)
                end = end_of_record(text, size, position);
            const Phrase phrase = longest_phrase(text, end, position, smaller, larger);
            phrases.put(phrases.state, phrase);
            phrase_end += phrase_span(phrase);
            progress_update(position, size);
        }
    }
    free(links.at);
}

static void append(void *state, const uint8_t *bytes, size_t size)
{
    ByteArray *text = &((Greedy *)state)->text;
    ARRAY_RESERVE(*text, text->count + size);
    memcpy(text->at + text->count, bytes, size);
    text->count += size;
}

static void finish(void *state)
{
    Greedy *greedy = state;
    const size_t size = greedy->text.count;
    greedy_parse(greedy->text.at, size, greedy->is_collection, index_width(size), greedy->phrases);
    free(greedy->text.at);
    free(greedy);
}

TextSink greedy_parser(bool is_collection, PhraseSink phrases)
{
    Greedy *greedy = allocate_zeroed(1, sizeof *greedy);
    greedy->is_collection = is_collection;
    greedy->phrases = phrases;
    return (TextSink){append, finish, greedy};
}
