/* Detects input that is read as DNA but is protein, RNA or the like, and would lose letters. */
#ifndef LZBWT_COMPOSITION_H
#define LZBWT_COMPOSITION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* How often each byte occurs in a sample. Starts as zero. */
typedef struct {
    uint64_t counts[256];
} Composition;

typedef enum {
    LIKE_DNA,
    LIKE_DEGENERATE, /* with IUPAC codes for two or three bases */
    LIKE_PROTEIN,
    LIKE_RNA,
    LIKE_ALIGNMENT,
    LIKE_RNA_ALIGNMENT,
    LIKE_TABLE
} Likeness;

void composition_add(Composition *sample, const uint8_t *bytes, size_t size);

/* DNA may have lower case and N. Unless it `must_match_whole`, it may also have IUPAC codes, X for
 * masked letters, . or ? for unknown ones, and a few of any other letter. */
Likeness composition_likeness(const Composition *sample, bool must_match_whole);

/* Where the letters came from, which decides the wording of the hint. */
typedef enum { OF_TEXT, OF_QUERY_FILE, OF_PATTERN } LetterOrigin;

/* Requires a likeness other than LIKE_DNA. `has_iupac` is whether --iupac may be suggested. */
void hint_at_likeness(const char *subject, Likeness likeness, LetterOrigin origin, bool has_iupac);

#endif
