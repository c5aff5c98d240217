#include "formats/text/pattern_speller.h"

#include <ctype.h>

#include "common/base/message.h"
#include "formats/text/composition.h"

static bool is_dna(uint8_t byte)
{
    return byte && strchr("ACGTN", byte);
}

/* The letters must be checked, since an imported parse may have any bytes in ORDER_DNA. */
PatternSpeller pattern_speller(const char *name, const Grammar *grammar, LetterCase letter_case)
{
    const Order order = grammar->text.order;
    PatternSpeller speller = {.name = name, .order = order, .has_only_dna = order == ORDER_DNA};
    uint16_t codes[256];
    grammar_number_letters(grammar, codes);
    for (uint32_t rank = 0; rank < COUNT_OF(codes); rank++) {
        const uint8_t byte = byte_of_letter(order, FIRST_LETTER + rank);
        speller.has_only_dna &= !codes[rank] || is_dna(byte);
        speller.has_lower_case |= codes[rank] && islower(byte);
    }
    speller.was_upper_cased =
        speller.has_only_dna || (letter_case == CASE_UPPER && !speller.has_lower_case);
    return speller;
}

static void advise(PatternSpeller *speller, const U32Array *letters)
{
    Composition sample = {0};
    bool has_lower_case = false;
    for (size_t i = 0; i < letters->count; i++) {
        const uint8_t byte = byte_of_letter(speller->order, letters->at[i]);
        composition_add(&sample, &byte, 1);
        has_lower_case |= islower(byte) != 0;
    }
    const Likeness likeness =
        speller->has_only_dna ? composition_likeness(&sample, true) : LIKE_DNA;
    if (likeness != LIKE_DNA)
        hint_at_likeness("a pattern", likeness, OF_PATTERN, false);
    else if (has_lower_case && !speller->was_upper_cased)
        hint(speller->name, "has no lower case, so patterns in lower case find nothing");
    else
        return;
    speller->has_hinted = true;
}

void spell_pattern(PatternSpeller *speller, U32Array *letters)
{
    if (letters->count && !speller->has_hinted && !speller->has_lower_case)
        advise(speller, letters);
    for (size_t i = 0; speller->was_upper_cased && i < letters->count; i++) {
        const uint8_t byte = (uint8_t)toupper(byte_of_letter(speller->order, letters->at[i]));
        letters->at[i] =
            letter_of_byte(speller->order, speller->has_only_dna && !is_dna(byte) ? 'N' : byte);
    }
}
