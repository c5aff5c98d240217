#include "common/index/stored_text.h"

#define BASE(code) ((code) % 4 == 0 ? 'A' : (code) % 4 == 1 ? 'C' : (code) % 4 == 2 ? 'G' : 'T')
/* clang-format off */
#define BYTE(byte) {BASE(byte), BASE((byte) >> 2), BASE((byte) >> 4), BASE((byte) >> 6)}
/* clang-format on */
#define BYTES_4(byte) BYTE(byte), BYTE((byte) + 1), BYTE((byte) + 2), BYTE((byte) + 3)
#define BYTES_16(byte) BYTES_4(byte), BYTES_4((byte) + 4), BYTES_4((byte) + 8), BYTES_4((byte) + 12)
#define BYTES_64(byte)                                                                             \
    BYTES_16(byte), BYTES_16((byte) + 16), BYTES_16((byte) + 32), BYTES_16((byte) + 48)

static const uint8_t bases_of_byte[256][BASES_A_BYTE] = {BYTES_64(0), BYTES_64(64), BYTES_64(128),
                                                         BYTES_64(192)};

static void unpack_bases(const uint8_t *packed, uint64_t index, uint8_t *bytes, uint64_t count)
{
    for (; count && index % BASES_A_BYTE; count--, index++)
        *bytes++ = bases_of_byte[packed[index / BASES_A_BYTE]][index % BASES_A_BYTE];
    packed += index / BASES_A_BYTE;
#pragma GCC unroll 4
    for (; count >= BASES_A_BYTE; count -= BASES_A_BYTE, bytes += BASES_A_BYTE)
        memcpy(bytes, bases_of_byte[*packed++], BASES_A_BYTE);
    for (size_t i = 0; i < count; i++)
        bytes[i] = bases_of_byte[*packed][i];
}

/* Writes the literal parts of an excerpt, and pushes the sources of its copies on the stack. Each
 * source lies to the left of its phrase, so this terminates even on a damaged text. */
static void read_phrases(Workspace *work, const StoredText *text, Excerpt rest, ExcerptArray *stack)
{
    for (uint64_t phrase = predecessor(&text->phrases, rest.from); rest.from < rest.to; phrase++) {
        const uint64_t start = packed_at(text->phrases.keys, phrase);
        const uint64_t end = min_u64(packed_at(text->phrases.keys, phrase + 1), rest.to);
        require_sound(work, phrase < text->phrases.count && start <= rest.from && rest.from < end);
        const uint64_t content = packed_at(text->contents, phrase);
        const uint64_t first = (content >> PHRASE_KIND_BITS) + (rest.from - start);
        const uint64_t size = end - rest.from;
        switch ((PhraseKind)(content % (1 << PHRASE_KIND_BITS))) {
        case PHRASE_COPY:
            require_sound(work, first + size <= start);
            prefetch_bucket(&text->phrases, first);
            WORK_PUSH(work, *stack, (Excerpt){first, first + size, rest.bytes});
            break;
        case PHRASE_BASES:
            require_sound(work, first + size <= text->base_count);
            unpack_bases(text->bases.bytes, first, rest.bytes, size);
            break;
        case PHRASE_BYTES:
            require_sound(work, first + size <= text->byte_count);
            memcpy(rest.bytes, text->bytes.bytes + first, size);
            break;
        case PHRASE_SEPARATOR:
            memset(rest.bytes, '\n', size);
        }
        rest = (Excerpt){end, rest.to, rest.bytes + size};
    }
}

void text_extract(Workspace *work, const StoredText *text, Excerpt excerpt, ExcerptArray *stack)
{
    require_sound(work, excerpt.from <= excerpt.to && excerpt.to <= text->length);
    read_phrases(work, text, excerpt, stack);
    while (stack->count)
        read_phrases(work, text, stack->at[--stack->count], stack);
}

#define PAIR(one, other)                                                                           \
    [one] = (one) ^ (other), [other] = (one) ^ (other), [(one) + 'a' - 'A'] = (one) ^ (other),     \
    [(other) + 'a' - 'A'] = (one) ^ (other)

void reverse_complement(uint8_t *bytes, size_t size)
{
    static const uint8_t changed_bits[256] = {PAIR('A', 'T'), PAIR('C', 'G'), PAIR('R', 'Y'),
                                              PAIR('K', 'M'), PAIR('B', 'V'), PAIR('D', 'H')};
    for (size_t left = 0, right = size; left < right; left++) {
        const uint8_t first = bytes[left];
        const uint8_t last = bytes[--right];
        bytes[left] = last ^ changed_bits[last];
        bytes[right] = first ^ changed_bits[first];
    }
}
