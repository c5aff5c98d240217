/* The catalog of a text that is joined from parts, of which any may have names. */
#ifndef LZBWT_JOINED_NAMES_H
#define LZBWT_JOINED_NAMES_H

#include "formats/catalog.h"

/* A part without names, by the count of separators up to its end. */
typedef struct {
    size_t end;
    bool has_both_strands;
} UnnamedPart;

/* Parts without names wait until they are known to need numbers. Starts as zero. */
typedef struct {
    Catalog catalog;
    bool is_wanted;      /* numbers even if no part has names */
    U64Array separators; /* their positions, in the parts that wait; the caller adds them */
    ARRAY(UnnamedPart) waiting;
    const char *plain_part; /* one that does not end with a record */
    LetterCase unnamed_case;
} JoinedNames;

/* Takes the records of a part that has names, and leaves `part` empty. */
void join_named_part(JoinedNames *names, Catalog *part);

void join_unnamed_part(JoinedNames *names, bool has_both_strands);

/* Frees all else. The catalog is empty if no part had names and none are wanted. */
Catalog joined_names_finish(JoinedNames *names);

/* Gives a hint if two records have the same name. */
void hint_at_repeated_name(const Catalog *catalog);

#endif
