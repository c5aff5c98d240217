/* Writes many short stretches of the text as bytes, several times as fast as grammar_extract(). A
 * letter is its code of grammar_number_letters(); a separator or the terminator is 0. */
#ifndef LZBWT_SPELLER_H
#define LZBWT_SPELLER_H

#include "common/grammar/grammar.h"

enum { SHORT_RULE = 16 };

typedef struct {
    const Grammar *grammar;
    uint8_t *short_rules; /* SHORT_RULE bytes per rule: its expansion, if that fits */
} Speller;

/* Whether the codes fit a byte, as they do unless the text has all 256 letters. */
bool can_spell(const Grammar *grammar);

/* For the rules that `grammar` has now. O(rules). */
Speller speller_create(const Grammar *grammar);
void speller_free(Speller *speller);

/* Writes the `length` codes from `place` on. It may change SHORT_RULE bytes after them. */
void spell(const Speller *speller, Place place, uint64_t length, uint8_t *codes);

#endif
