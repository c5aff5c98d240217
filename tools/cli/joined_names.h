/* The catalog of a text that is joined from parts, of which any may have names. */
#ifndef LZBWT_JOINED_NAMES_H
#define LZBWT_JOINED_NAMES_H

#include "common/base/table.h"
#include "formats/catalog.h"

/* A part without names, by the count of separators up to its end. */
typedef struct {
    size_t end;
    bool has_both_strands;
} UnnamedPart;

/* Records without names are numbered only once some part proves to have names. Starts as zero. */
typedef struct {
    Catalog catalog;
    bool is_wanted;      /* number the records even if no part has names */
    U64Array separators; /* positions, in the `waiting` parts; the caller adds them */
    ARRAY(UnnamedPart) waiting;
    const char *plain_part; /* one that does not end with a record */
    LetterCase unnamed_case;
    Table files; /* of the catalog's first `listed_files` */
    size_t listed_files;
    char *repeated_file; /* the first that an earlier part has too, or NULL */
} JoinedNames;

/* Takes the records of a part that has names, and leaves `part` empty. */
void join_named_part(JoinedNames *names, Catalog *part);

void join_unnamed_part(JoinedNames *names, bool has_both_strands);

/* Returns the catalog and frees the rest. It is empty if no part had names and none are wanted.
 * With `advises`, two records or two files of one name get a hint. */
Catalog joined_names_finish(JoinedNames *names, bool advises);

/* Gives a hint if two records have the same name. */
void hint_at_repeated_name(const Catalog *catalog);

#endif
