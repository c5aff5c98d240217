/* Opens the index that a program works on: maps a .rlx, or builds the same tables in memory from
 * any other file. liblzbwt takes either. */
#ifndef LZBWT_OPEN_INDEX_H
#define LZBWT_OPEN_INDEX_H

#include "formats/container.h"
#include "tools/liblzbwt/lzbwt.h"

/* What a job needs beyond counting. An index built in memory gets only those tables. */
typedef struct {
    bool positions, files;
    bool text;                /* with the positions, if the file has samples */
    bool strands;             /* whether the text has one strand or both */
    const char *both_strands; /* the option that needs both, or NULL */
} IndexNeeds;

typedef struct {
    Reader *reader;
    OpenIndex *open;
    bool holds_dna; /* by its letters, if it was made without --dna */
} LoadedIndex;

/* Takes an open .rlx or finished .rlbwt, and fails if that lacks what is needed. */
LoadedIndex load_index(Reader *reader, IndexNeeds needs);

/* Takes any open file that stands for a text. The index may serve only for extraction. */
LoadedIndex load_text(Reader *reader);

/* Also closes the reader. */
void unload_index(LoadedIndex *loaded);

/* Fails unless the status is LZBWT_OK. */
void require_success(const LoadedIndex *loaded, lzbwt_status status);

static inline Name name_of_record(const lzbwt_index *index, uint64_t record)
{
    size_t size = 0;
    const char *bytes = lzbwt_record_name(index, record, &size);
    return (Name){(const uint8_t *)bytes, size};
}

static inline Name name_of_file(const lzbwt_index *index, uint64_t file)
{
    size_t size = 0;
    const char *bytes = lzbwt_file_name(index, file, &size);
    return (Name){(const uint8_t *)bytes, size};
}

#endif
