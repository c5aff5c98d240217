/* Tells whether what is read as DNA is something else, whose letters would be lost. */
#ifndef LZBWT_COMPOSITION_H
#define LZBWT_COMPOSITION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* How often each byte occurs in a sample. All zero is the empty one. */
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

/* Whom the advice is for: the maker of an index, or one who gives queries in a file or in words. */
typedef enum { OF_TEXT, OF_QUERY_FILE, OF_PATTERN } Provenance;

/* Requires a likeness other than LIKE_DNA. `has_iupac` tells if that option is a way out. */
void hint_at_likeness(const char *subject, Likeness likeness, Provenance provenance,
                      bool has_iupac);

#endif
