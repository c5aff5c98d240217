/* The text as an LZ77-like parse with random access. A phrase is a copy of earlier text, a literal
 * string, or a separator. A string of A, C, G and T takes two bits a letter, and any other a byte.
 * Unlike a HeldParse, it is part of the file format, and is read where it is mapped. */
#ifndef LZBWT_STORED_TEXT_H
#define LZBWT_STORED_TEXT_H

#include "common/base/predecessor.h"
#include "common/base/text.h"
#include "common/base/workspace.h"

/* A phrase's content is value << PHRASE_KIND_BITS | kind. The value is a copy's source, which ends
 * before the copy starts; a string's offset in `bases` or `bytes`; or a separator's number. */
typedef enum { PHRASE_COPY, PHRASE_BASES, PHRASE_BYTES, PHRASE_SEPARATOR } PhraseKind;

enum { PHRASE_KIND_BITS = 2, BASES_A_BYTE = 4 };

typedef struct {
    uint64_t length;      /* n - 1, since the terminator is left out */
    Predecessors phrases; /* their starts; one more key is `length` */
    Packed contents;
    Packed bases, bytes; /* both one byte wide; a byte's first base is in its lowest bits */
    uint64_t base_count, byte_count;
} StoredText;

/* The letters [from, to) of the text, and where they go. */
typedef struct {
    uint64_t from, to;
    uint8_t *bytes;
} Excerpt;

typedef ARRAY(Excerpt) ExcerptArray;

/* Writes an excerpt as printed_byte() has it. `stack` starts as zero, and may be kept for the next
 * call. The time is its letters, plus the copies that lead to them. */
void text_extract(Workspace *work, const StoredText *text, Excerpt excerpt, ExcerptArray *stack);

/* The letters [start, end) equal those `distance` before them. */
typedef struct {
    uint64_t start, end, distance;
} EnclosingCopy;

/* The copy that holds a position of the text; all zero if that is in no copy. */
static inline EnclosingCopy enclosing_copy(const StoredText *text, uint64_t position)
{
    const uint64_t phrase = predecessor(&text->phrases, position);
    const uint64_t start = packed_at(text->phrases.keys, phrase);
    const uint64_t content = packed_at(text->contents, phrase);
    if (content % (1 << PHRASE_KIND_BITS) != PHRASE_COPY)
        return (EnclosingCopy){0, 0, 0};
    return (EnclosingCopy){start, packed_at(text->phrases.keys, phrase + 1),
                           start - (content >> PHRASE_KIND_BITS)};
}

/* In place, on printed bytes. It keeps their case, and knows the IUPAC codes. */
void reverse_complement(uint8_t *bytes, size_t size);

#endif
