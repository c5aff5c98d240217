#include "common/parse/packing.h"

#define EACH_BYTE UINT64_C(0x0101010101010101)

typedef struct {
    uint8_t first, last, byte, unused;
} Patch;

static uint64_t codes_of_letters(uint64_t letters)
{
    return letters >> 1 & 3 * EACH_BYTE;
}

static uint64_t letters_of_codes(uint64_t codes)
{
    return 'A' * EACH_BYTE + 2 * codes + ('T' - 'E') * (codes >> 1 & ~codes & EACH_BYTE);
}

/* Has a nonzero byte in the place of each that is not A, C, G or T. */
static uint64_t other_bytes(uint64_t letters)
{
    return letters ^ letters_of_codes(codes_of_letters(letters));
}

static size_t write_patches(const uint8_t *bytes, size_t size, uint64_t *words)
{
    Patch patches[MAX_PATCHES] = {0};
    size_t count = 0;
    for (size_t i = 0; i < size;) {
        if (i + 8 <= size && !other_bytes(load_u64(bytes + i))) {
            i += 8;
        } else if (!(uint8_t)other_bytes(bytes[i])) {
            i++;
        } else if (count < MAX_PATCHES) {
            const size_t last = i + common_prefix(bytes + i, bytes + i + 1, size - i - 1);
            patches[count++] = (Patch){(uint8_t)i, (uint8_t)last, bytes[i], 0};
            i = last + 1;
        } else {
            return NOT_PACKED;
        }
    }
    memcpy(words, patches, patch_words(count) * sizeof *words);
    return count;
}

size_t pack_letters(const uint8_t *bytes, size_t size, uint64_t *words)
{
    if (size < PACKED_GROUP)
        return NOT_PACKED;
    uint64_t others = 0;
    for (size_t i = 0; i < packed_words(size); i++) {
        const uint8_t *group = bytes + min_u64(i * PACKED_GROUP, size - PACKED_GROUP);
        uint64_t word = 0;
#pragma GCC unroll 4
        for (size_t row = 0; row < 4; row++) {
            const uint64_t letters = load_u64(group + 8 * row);
            others |= other_bytes(letters);
            word |= codes_of_letters(letters) << 2 * row;
        }
        words[i] = word;
    }
    return others ? write_patches(bytes, size, words + packed_words(size)) : 0;
}

static void apply_patches(const uint64_t *words, size_t count, uint8_t *bytes)
{
    for (size_t i = 0; i < count; i++) {
        Patch patch;
        memcpy(&patch, (const uint8_t *)words + i * sizeof patch, sizeof patch);
        memset(bytes + patch.first, patch.byte, patch.last + 1U - patch.first);
    }
}

void unpack_letters(const uint64_t *words, size_t size, size_t patches, uint8_t *bytes)
{
    for (size_t i = 0; i < packed_words(size); i++) {
        uint8_t *group = bytes + min_u64(i * PACKED_GROUP, size - PACKED_GROUP);
        for (size_t row = 0; row < 4; row++) {
            const uint64_t letters = htole64(letters_of_codes(words[i] >> 2 * row & 3 * EACH_BYTE));
            memcpy(group + 8 * row, &letters, sizeof letters);
        }
    }
    apply_patches(words + packed_words(size), patches, bytes);
}

VECTOR_CODE void unpack_with_vectors(const uint64_t *words, size_t size, size_t patches,
                                     uint8_t *bytes)
{
#pragma GCC unroll 8
    for (size_t i = 0; i < MAX_PACKED_SIZE; i += PACKED_GROUP) {
        const size_t at = min_u64(i, size - PACKED_GROUP);
        const Vector group = unpack_vector(words[packed_words(at)]);
        memcpy(bytes + at, &group, sizeof group);
    }
    apply_patches(words + packed_words(size), patches, bytes);
}
