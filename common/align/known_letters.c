#include "common/align/known_letters.h"

enum { MOST_STRETCHES = 512, MOST_KNOWN_LETTERS = 16 << 20, NEAR_LETTERS = 32 };

void note_letters(KnownLetters *known, const Extender *extender, uint32_t allele)
{
    KnownStretch stretch = {.allele = allele};
    for (size_t side = LEFT_SIDE; side <= RIGHT_SIDE; side++) {
        stretch.read[side] = extender->sides[side].read;
        stretch.sizes[side] = stretch.read[side] < extender->text_room[side]
                                  ? stretch.read[side]
                                  : extender->text_room[side];
        if (stretch.sizes[side] > extender->extracted[side])
            stretch.read[side] = stretch.sizes[side] = extender->extracted[side];
    }
    const size_t first = known->letters.count;
    const size_t size = (size_t)(stretch.sizes[LEFT_SIDE] + stretch.sizes[RIGHT_SIDE]);
    if (known->stretches.count == MOST_STRETCHES || first + size > MOST_KNOWN_LETTERS)
        return;
    WORK_RESIZE(extender->work, known->letters, first + size);
    memcpy(known->letters.at + first, extender->letters - stretch.sizes[LEFT_SIDE], size);
    stretch.anchor = first + (size_t)stretch.sizes[LEFT_SIDE];
    WORK_PUSH(extender->work, known->stretches, stretch);
}

/* Compares up to `most` letters on each side. */
static bool has_letters(const KnownLetters *known, const KnownStretch *stretch, Extender *extender,
                        int64_t most)
{
    for (size_t side = LEFT_SIDE; side <= RIGHT_SIDE; side++) {
        const int64_t size = stretch->sizes[side] < most ? stretch->sizes[side] : most;
        const int64_t from = side == LEFT_SIDE ? -size : 0;
        if (stretch->read[side] > stretch->sizes[side]
                ? extender->text_room[side] != stretch->sizes[side]
                : extender->text_room[side] < stretch->sizes[side])
            return false;
        if (size > extender->extracted[side])
            extract_beyond(extender, side,
                           size < 3 * (int64_t)NEAR_LETTERS ? 3 * (int64_t)NEAR_LETTERS : size);
        if (memcmp(extender->letters + from, known->letters.at + stretch->anchor + from,
                   (size_t)size) != 0)
            return false;
    }
    return true;
}

uint32_t find_letters(const KnownLetters *known, Extender *extender)
{
    for (size_t i = 0; i < known->stretches.count; i++) {
        const KnownStretch *stretch = &known->stretches.at[i];
        if (has_letters(known, stretch, extender, NEAR_LETTERS) &&
            has_letters(known, stretch, extender, INT64_MAX))
            return stretch->allele;
    }
    return NO_ALLELE;
}
