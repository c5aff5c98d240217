/* The letters that the extensions of one seed have read. Equal sequence is not always one copy of
 * the parse, and to compare it is far cheaper than to align it again. */
#ifndef LZBWT_KNOWN_LETTERS_H
#define LZBWT_KNOWN_LETTERS_H

#include "common/align/extension.h"

#define NO_ALLELE UINT32_MAX

typedef struct {
    int64_t read[2], sizes[2]; /* on each side; fewer letters than were read if the record ended */
    size_t anchor;             /* among the letters */
    uint32_t allele;
} KnownStretch;

/* Starts as zero. Empty both arrays for each seed. */
typedef struct {
    ARRAY(KnownStretch) stretches;
    ByteArray letters;
} KnownLetters;

/* Notes what the extender has just read, if there is room. */
void note_letters(KnownLetters *known, const Extender *extender, uint32_t allele);

/* The allele that the extender would find at its anchor, or NO_ALLELE. */
uint32_t find_letters(const KnownLetters *known, Extender *extender);

#endif
