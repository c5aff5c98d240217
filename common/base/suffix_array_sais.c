/* Suffix sorting without libdivsufsort, by SA-IS (Nong, Zhang and Chan), in O(n) time. A suffix is
 * S-type if the next one is larger, else L-type. An LMS suffix is S-type and follows an L-type:
 *
 *     b a n a n a       the empty suffix is the least, so the last letter is L-type
 *       ^   ^           the LMS positions
 *
 * The order of the LMS suffixes induces that of all suffixes in two scans. It is the suffix array
 * of a text at most half as long, whose symbols name the LMS substrings. An empty row holds 0,
 * which is safe since suffix 0 induces nothing. */
#include <stdbool.h>
#include <string.h>

#include "common/base/memory.h"
#include "common/base/suffix_array.h"

typedef struct {
    const uint8_t *bytes; /* the symbols, unless there are `names` */
    Indexes names;
    size_t size, alphabet;
    uint8_t *is_s_type; /* a bit a suffix */
    Indexes rows;
} SaisLevel;

typedef enum { FIRST_ROWS, PAST_LAST_ROWS } BucketSide;

static inline size_t symbol_at(const SaisLevel *level, size_t i)
{
    return level->names.at ? index_at(level->names, i) : level->bytes[i];
}

static inline bool is_s_type(const SaisLevel *level, size_t i)
{
    return level->is_s_type[i / 8] >> i % 8 & 1;
}

static inline bool is_lms(const SaisLevel *level, size_t i)
{
    return i && is_s_type(level, i) && !is_s_type(level, i - 1);
}

static Indexes indexes_from(Indexes indexes, size_t first)
{
    return (Indexes){(uint8_t *)indexes.at + first * index_size(indexes.width), indexes.width};
}

static void clear(Indexes indexes, size_t from, size_t to)
{
    memset(indexes_from(indexes, from).at, 0, (to - from) * index_size(indexes.width));
}

static void classify_suffixes(SaisLevel *level)
{
    level->is_s_type = allocate_zeroed(level->size / 8 + 1, 1);
    bool is_s = false;
    for (size_t i = level->size - 1; i-- > 0;) {
        const size_t symbol = symbol_at(level, i);
        const size_t next = symbol_at(level, i + 1);
        is_s = symbol == next ? is_s : symbol < next;
        level->is_s_type[i / 8] |= (uint8_t)(is_s << i % 8);
    }
}

/* A bucket is the rows that begin with one symbol. Counting anew spares a second array. */
static Indexes find_buckets(const SaisLevel *level, BucketSide side)
{
    const Indexes buckets = indexes_create(level->alphabet, level->rows.width);
    clear(buckets, 0, level->alphabet);
    for (size_t i = 0; i < level->size; i++)
        set_index(buckets, symbol_at(level, i), index_at(buckets, symbol_at(level, i)) + 1);
    for (size_t symbol = 0, row = 0; symbol < level->alphabet; symbol++) {
        const size_t end = row + index_at(buckets, symbol);
        set_index(buckets, symbol, side == FIRST_ROWS ? row : end);
        row = end;
    }
    return buckets;
}

static inline void put_first(const SaisLevel *level, Indexes buckets, size_t suffix)
{
    const size_t symbol = symbol_at(level, suffix);
    const size_t row = index_at(buckets, symbol);
    set_index(buckets, symbol, row + 1);
    set_index(level->rows, row, suffix);
}

static inline void put_last(const SaisLevel *level, Indexes buckets, size_t suffix)
{
    const size_t symbol = symbol_at(level, suffix);
    const size_t row = index_at(buckets, symbol) - 1;
    set_index(buckets, symbol, row);
    set_index(level->rows, row, suffix);
}

/* Induces all rows from the LMS suffixes, which stand at the ends of their buckets. Unless those
 * are in order, the suffixes are sorted only by their symbols up to the next LMS position. */
static void induce_rows(const SaisLevel *level)
{
    Indexes buckets = find_buckets(level, FIRST_ROWS);
    put_first(level, buckets, level->size - 1);
    for (size_t row = 0; row < level->size; row++) {
        const size_t suffix = index_at(level->rows, row);
        if (suffix && !is_s_type(level, suffix - 1))
            put_first(level, buckets, suffix - 1);
    }
    free(buckets.at);

    buckets = find_buckets(level, PAST_LAST_ROWS);
    for (size_t row = level->size; row-- > 0;) {
        const size_t suffix = index_at(level->rows, row);
        if (suffix && is_s_type(level, suffix - 1))
            put_last(level, buckets, suffix - 1);
    }
    free(buckets.at);
}

/* Leaves the LMS positions in the first rows, sorted by LMS substring. Returns their number. */
static size_t sort_lms_substrings(const SaisLevel *level)
{
    const Indexes buckets = find_buckets(level, PAST_LAST_ROWS);
    clear(level->rows, 0, level->size);
    for (size_t i = 0; i < level->size; i++)
        if (is_lms(level, i))
            put_last(level, buckets, i);
    free(buckets.at);
    induce_rows(level);
    size_t count = 0;
    for (size_t row = 0; row < level->size; row++)
        if (is_lms(level, index_at(level->rows, row)))
            set_index(level->rows, count++, index_at(level->rows, row));
    return count;
}

static bool same_lms_substring(const SaisLevel *level, size_t i, size_t j)
{
    while (symbol_at(level, i++) == symbol_at(level, j++) && i < level->size && j < level->size)
        if (is_lms(level, i) || is_lms(level, j))
            return is_lms(level, i) && is_lms(level, j) &&
                   symbol_at(level, i) == symbol_at(level, j);
    return false;
}

/* The reduced text goes to the last rows. No two LMS positions are adjacent, so meanwhile each name
 * can be kept at half its position. */
static SaisLevel name_lms_substrings(const SaisLevel *level, size_t count)
{
    const Indexes rows = level->rows;
    size_t names = 0;
    clear(rows, count, level->size);
    for (size_t row = 0; row < count; row++) {
        names += !row || !same_lms_substring(level, index_at(rows, row - 1), index_at(rows, row));
        set_index(rows, count + index_at(rows, row) / 2, names);
    }
    size_t first = level->size;
    for (size_t row = level->size; row-- > count;)
        if (index_at(rows, row))
            set_index(rows, --first, index_at(rows, row) - 1);
    return (SaisLevel){NULL, indexes_from(rows, first), count, names, NULL, rows};
}

/* The first `count` rows hold the reduced text's suffix array, which orders the LMS suffixes. */
static void place_lms_suffixes(const SaisLevel *level, size_t count)
{
    const Indexes rows = level->rows;
    for (size_t i = 0, row = count; i < level->size; i++)
        if (is_lms(level, i))
            set_index(rows, row++, i);
    for (size_t row = 0; row < count; row++)
        set_index(rows, row, index_at(rows, count + index_at(rows, row)));
    clear(rows, count, level->size);
    const Indexes buckets = find_buckets(level, PAST_LAST_ROWS);
    for (size_t row = count; row-- > 0;) {
        const size_t suffix = index_at(rows, row);
        set_index(rows, row, 0);
        put_last(level, buckets, suffix);
    }
    free(buckets.at);
}

static void sort_rows(SaisLevel level)
{
    classify_suffixes(&level);
    const SaisLevel reduced = name_lms_substrings(&level, sort_lms_substrings(&level));
    if (reduced.alphabet < reduced.size)
        sort_rows(reduced);
    else
        for (size_t i = 0; i < reduced.size; i++)
            set_index(reduced.rows, index_at(reduced.names, i), i);
    place_lms_suffixes(&level, reduced.size);
    induce_rows(&level);
    free(level.is_s_type);
}

const char suffix_sorter[] = "SA-IS";

Indexes sort_suffixes(const uint8_t *text, size_t size, IndexWidth least_width)
{
    const Indexes sorted = indexes_create(size, size < INT32_MAX ? least_width : INDEX_64_BITS);
    if (size)
        sort_rows((SaisLevel){.bytes = text, .size = size, .alphabet = 256, .rows = sorted});
    return sorted;
}
