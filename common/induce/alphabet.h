/* The alphabet of one level, and its LMS positions. Symbols are 0, 1, ..., and 0 begins the text.
 * On the lowest level they are the terminator, the separators and the 256 letters. */
#ifndef LZBWT_ALPHABET_H
#define LZBWT_ALPHABET_H

#include "common/base/packed.h"
#include "common/base/text.h"

typedef struct {
    uint64_t size;
    uint32_t height;       /* of the level */
    uint64_t first_letter; /* 0 above the lowest level */
    Packed widths; /* the text length that each symbol expands to; none on the lowest level */
} Alphabet;

static inline uint64_t width_of(const Alphabet *alphabet, uint64_t symbol)
{
    return alphabet->height ? packed_at(alphabet->widths, symbol) : 1;
}

/* A symbol's *label* stands for it in a stored BWT. Letters come first, to take fewer bytes. */
static inline uint64_t label_of(const Alphabet *alphabet, uint64_t symbol)
{
    return symbol < alphabet->first_letter ? symbol + 256 : symbol - alphabet->first_letter;
}

/* Requires a label of the lowest level. */
static inline Symbol symbol_of_label(uint64_t label)
{
    return (Symbol)(label < 256 ? FIRST_LETTER + label : label - 256);
}

/* One symbol in 32 is a *trigger*, by a hash that changes from level to level. */
static inline bool is_trigger(const Alphabet *alphabet, uint64_t symbol)
{
    const uint64_t factor = (2 * alphabet->height + 1) * UINT64_C(0x9e3779b97f4a7c15);
    return ((symbol - alphabet->first_letter) * factor >> 59 == 0) | (symbol == 0);
}

/* Whether a run of `symbol` between these two others begins at an LMS position. SA-IS has only the
 * local minima; we add the triggers, to keep LMS substrings short where the text only rises. */
static inline bool is_lms(const Alphabet *alphabet, uint64_t before, uint64_t symbol,
                          uint64_t after)
{
    return ((before > symbol) & (after > symbol)) | is_trigger(alphabet, symbol);
}

#endif
