/* An LZ77-like parse held in memory for random access to its text. Each phrase is a string of
 * letters, a copy, or a run of one symbol.
 *
 *     the text    $ G A T T A C A … $1 G A T T A C A … T $2
 *     phrases     │ └── string ───┘ │  └──── copy ───┘ │ └ run
 *
 * The terminator is put first, so a phrase's position is one more than in the text. A copy never
 * overlaps its source. A letter of a string takes one byte, and a phrase 16. */
#ifndef LZBWT_HELD_PARSE_H
#define LZBWT_HELD_PARSE_H

#include <stdatomic.h>

#include "common/base/numbers.h"
#include "common/base/text.h"

typedef enum { HELD_STRING, HELD_COPY, HELD_RUN } HeldKind;

/* It ends where the next phrase starts. The content's top bits are the kind. Below them is a copy's
 * distance, a run's symbol, or the index and the count of a string's symbols. */
typedef struct {
    uint64_t start;
    _Atomic uint64_t content;
} HeldPhrase;

typedef ARRAY(HeldPhrase) HeldPhraseArray;

enum { HELD_KIND_SHIFT = 62, STRING_COUNT_BITS = 16, LONGEST_STRING = (1 << 16) - 1 };

static inline uint64_t phrase_content(HeldKind kind, uint64_t value)
{
    return (uint64_t)kind << HELD_KIND_SHIFT | value;
}

static inline uint64_t string_content(uint64_t index, uint64_t count)
{
    return phrase_content(HELD_STRING, index << STRING_COUNT_BITS | count);
}

static inline uint64_t content_of(const HeldPhrase *phrase)
{
    return atomic_load_explicit(&phrase->content, memory_order_relaxed);
}

static inline void set_content(HeldPhrase *phrase, uint64_t content)
{
    atomic_store_explicit(&phrase->content, content, memory_order_relaxed);
}

static inline HeldKind content_kind(uint64_t content)
{
    return (HeldKind)(content >> HELD_KIND_SHIFT);
}

static inline uint64_t content_value(uint64_t content)
{
    return content & ((UINT64_C(1) << HELD_KIND_SHIFT) - 1);
}

static inline uint64_t string_index(uint64_t content)
{
    return content >> STRING_COUNT_BITS;
}

static inline uint64_t string_count(uint64_t content)
{
    return content & LONGEST_STRING;
}

/* The last of the `count` phrases from `first` on that starts at or before `position`. */
static inline const HeldPhrase *phrase_holding(const HeldPhrase *first, size_t count,
                                               uint64_t position)
{
    for (; count > 1; count -= count / 2)
        first += first[count / 2].start <= position ? count / 2 : 0;
    return first;
}

typedef struct {
    HeldPhraseArray phrases; /* past the count stands one more, which starts at `n` */
    ByteArray letters;       /* their ranks */
    uint64_t n;              /* the symbols so far, with the terminator */
    uint64_t separators;
    U64Array pending; /* the stack of held_parse_spell() */
} HeldParse;

/* The position counts the leading terminator. */
static inline const HeldPhrase *held_parse_phrase_at(const HeldParse *parse, uint64_t position)
{
    return phrase_holding(parse->phrases.at, parse->phrases.count, position);
}

HeldParse held_parse_create(void);
void held_parse_free(HeldParse *parse);

/* Takes valid phrases. A short copy becomes letters, unless its source is many copies deep. */
PhraseSink held_parse_sink(HeldParse *parse);

/* Adds a phrase of `length` symbols as it is. */
void held_parse_add_phrase(HeldParse *parse, uint64_t content, uint64_t length);

/* Writes the ranks of T[from..from + count), which must all be letters. The time is `count` plus
 * the phrases on the way to them. */
void held_parse_spell(HeldParse *parse, uint64_t from, size_t count, uint8_t *ranks);

/* The separators' positions in the text. */
U64Array held_parse_separators(const HeldParse *parse);

/* Passes on the text's phrases, the terminator excepted. */
void held_parse_replay(const HeldParse *parse, PhraseSink sink);
void held_parse_replay_phrases(const HeldParse *parse, Range phrases, PhraseSink sink);

#endif
