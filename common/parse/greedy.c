/* The method is KKP2 (Kärkkäinen, Kempa and Puglisi). The longest earlier match of a suffix is with
 * one of its two neighbours in the sorted list of the suffixes up to it. In that list a suffix is
 * named by its position plus 1, and 0 stands for both ends. */
#include "common/parse/greedy.h"

#include <divsufsort.h>
#include <divsufsort64.h>
#include <string.h>

#include "common/base/numbers.h"
#include "common/base/progress.h"

typedef struct {
    void *at;
    IndexWidth width;
} Indexes;

typedef struct {
    ByteArray text;
    PhraseSink phrases;
} Greedy;

static Indexes indexes_create(size_t count, IndexWidth width)
{
    return (Indexes){allocate(count, width == INDEX_64_BITS ? 8 : 4), width};
}

static size_t get(Indexes indexes, size_t i)
{
    return indexes.width == INDEX_64_BITS ? ((const uint64_t *)indexes.at)[i]
                                          : ((const uint32_t *)indexes.at)[i];
}

static void set(Indexes indexes, size_t i, size_t value)
{
    if (indexes.width == INDEX_64_BITS)
        ((uint64_t *)indexes.at)[i] = value;
    else
        ((uint32_t *)indexes.at)[i] = (uint32_t)value;
}

static Indexes sort_suffixes(const uint8_t *text, size_t size, IndexWidth width)
{
    const Indexes sorted = indexes_create(size, width);
    if (width == INDEX_64_BITS ? divsufsort64(text, sorted.at, (saidx64_t)size)
                               : divsufsort(text, sorted.at, (saidx_t)size))
        fail_out_of_memory((size_t)256 * 256, sizeof(saidx64_t));
    return sorted;
}

/* For each suffix, the least larger one among those that start earlier. The stack of suffixes
 * that still wait for theirs overwrites the part of `sorted` that has been read. */
static Indexes link_larger_neighbours(Indexes sorted, size_t size)
{
    const Indexes links = indexes_create(size + 1, sorted.width);
    size_t waiting = 0;
    for (size_t rank = 0; rank < size; rank++) {
        const size_t suffix = get(sorted, rank) + 1;
        while (waiting && get(sorted, waiting - 1) > suffix)
            set(links, get(sorted, --waiting), suffix);
        set(sorted, waiting++, suffix);
    }
    while (waiting)
        set(links, get(sorted, --waiting), 0);
    set(links, 0, 0);
    return links;
}

static Phrase copy_from(const uint8_t *text, size_t size, size_t position, size_t suffix)
{
    size_t length = 0;
    while (suffix && position + length < size &&
           text[suffix - 1 + length] == text[position + length])
        length++;
    return (Phrase){suffix - 1, length};
}

static Phrase longest_phrase(const uint8_t *text, size_t size, size_t position, size_t smaller,
                             size_t larger)
{
    const Phrase first = copy_from(text, size, position, smaller);
    const Phrase second = copy_from(text, size, position, larger);
    if (!first.length && !second.length)
        return (Phrase){FIRST_LETTER + text[position], 0};
    return first.length >= second.length ? first : second;
}

void greedy_parse(const uint8_t *text, size_t size, IndexWidth width, PhraseSink phrases)
{
    if (!size)
        return;
    progress_phase("sorting suffixes");
    const Indexes sorted = sort_suffixes(text, size, width);
    progress_phase("finding phrases");
    const Indexes links = link_larger_neighbours(sorted, size);
    free(sorted.at);

    /* Once a suffix is in the list, its link leads to its smaller neighbour instead. */
    for (size_t position = 0, phrase_end = 0; position < size; position++) {
        const size_t larger = get(links, position + 1);
        const size_t smaller = get(links, larger);
        set(links, position + 1, smaller);
        set(links, larger, position + 1);
        if (position == phrase_end) {
            const Phrase phrase = longest_phrase(text, size, position, smaller, larger);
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
    greedy_parse(greedy->text.at, size, size < INT32_MAX ? INDEX_32_BITS : INDEX_64_BITS,
                 greedy->phrases);
    free(greedy->text.at);
    free(greedy);
}

TextSink greedy_parser(PhraseSink phrases)
{
    Greedy *greedy = allocate_zeroed(1, sizeof *greedy);
    greedy->phrases = phrases;
    return (TextSink){append, finish, greedy};
}
