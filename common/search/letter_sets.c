#include "common/search/letter_sets.h"

uint8_t bases_of_code(uint8_t byte)
{
    static const uint8_t bases['Z' + 1] = {
        ['A'] = BASE_A,
        ['C'] = BASE_C,
        ['G'] = BASE_G,
        ['T'] = BASE_T,
        ['U'] = BASE_T,
        ['R'] = BASE_A | BASE_G,
        ['Y'] = BASE_C | BASE_T,
        ['S'] = BASE_C | BASE_G,
        ['W'] = BASE_A | BASE_T,
        ['K'] = BASE_G | BASE_T,
        ['M'] = BASE_A | BASE_C,
        ['B'] = BASE_C | BASE_G | BASE_T,
        ['D'] = BASE_A | BASE_G | BASE_T,
        ['H'] = BASE_A | BASE_C | BASE_T,
        ['V'] = BASE_A | BASE_C | BASE_G,
        ['N'] = BASE_A | BASE_C | BASE_G | BASE_T,
    };
    const uint8_t upper = byte & (uint8_t) ~('a' - 'A');
    return upper <= 'Z' ? bases[upper] : 0;
}

size_t find_bad_letter(const uint8_t *bytes, size_t size)
{
    size_t offset = 0;
    while (offset < size && bases_of_code(bytes[offset]))
        offset++;
    return offset;
}

void letter_sets_fill(LetterSets *sets, const Index *index, bool reads_iupac)
{
    const MoveTable *lf = &index->lf;
    sets->plain = reads_iupac ? 0 : UINT64_MAX;
    for (size_t byte = 0; byte < 256; byte++) {
        const uint8_t bases = bases_of_code((uint8_t)byte);
        const bool is_base = bases && !(bases & (bases - 1));
        sets->of_pattern[byte] =
            reads_iupac ? bases : normalized(index->normalization, (uint8_t)byte);
        sets->of_text[byte] = !reads_iupac ? (uint8_t)byte : is_base ? bases : OTHER_LETTER;
        sets->only_code[byte] = ABSENT_CODE;
    }
    for (size_t code = 1; code < lf->code_count; code++) {
        const uint8_t class =
            sets->of_text[byte_of_letter(lf->text.order, FIRST_LETTER + lf->ranks[code])];
        sets->of_code[code] = class;
        for (size_t other = class; other < (reads_iupac ? OTHER_LETTER : class + 1U); other++)
            if (!disallowed(sets, class, other))
                sets->only_code[other] =
                    sets->only_code[other] == ABSENT_CODE ? (uint16_t)code : ANY_CODE;
    }
}
