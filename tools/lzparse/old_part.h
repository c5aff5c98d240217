/* Adds the text of an existing lzbwt file to a new parse. Records are dropped, and strands added or
 * removed, on its phrases. */
#ifndef LZBWT_OLD_PART_H
#define LZBWT_OLD_PART_H

#include "tools/cli/phrase_source.h"
#include "tools/lzparse/settings.h"

/* The arguments of --drop, and whether any part has had each. */
typedef struct {
    ARRAY(const char *) files;
    bool *found;
} Drops;

Drops drops_create(const Settings *settings);

/* Fails if a name was in no part. */
void drops_finish(Drops *drops);

/* Reads the open file to its end. The joiner (parse/joiner.h) looks only at strings, so with
 * `is_for_joiner` short phrases are first turned into strings. */
void add_old_part(Concatenation *text, Reader *reader, const Settings *settings, Drops *drops,
                  bool is_for_joiner);

#endif
