/* The file that is searched, with those of its tables that a request needs. */
#ifndef LZBWT_CORPUS_H
#define LZBWT_CORPUS_H

#include "common/search/positions.h"
#include "formats/catalog.h"
#include "tools/rlbwt-search/request.h"

/* Names as a line shows them. */
typedef struct {
    ByteArray bytes;
    U64Array ends;
} Labels;

typedef struct {
    const char *name;
    Searcher searcher;
    Spelling spelling;
    bool has_lower_case;

    /* Only for positions. What follows the last separator, such as all of a plain text, is one more
     * record, named "." and from the file "-". */
    Exchange phi;
    Catalog catalog;
    U64Array starts; /* of the records */
    Labels records, files;
} Corpus;

/* Refuses a file that lacks what the request needs. */
Corpus corpus_load(const char *path, const Request *request);
void corpus_free(Corpus *corpus);

void labels_add(Labels *labels, Name name);
void labels_free(Labels *labels);

static inline Name label_at(const Labels *labels, size_t index)
{
    const size_t start = index ? labels->ends.at[index - 1] : 0;
    return (Name){labels->bytes.at + start, labels->ends.at[index] - start};
}

/* An occurrence, on the record as it was given. */
typedef struct {
    uint32_t record;
    uint64_t start;
    bool is_reversed;
} Locus;

static inline Locus locus_of(const Corpus *corpus, uint64_t position, uint64_t size)
{
    const size_t index = lower_bound(corpus->starts.at, corpus->starts.count, position + 1) - 1;
    const Record *record = &corpus->catalog.records.at[index];
    const uint64_t offset = position - record->start;
    const bool is_reversed = offset > record->length;
    return (Locus){(uint32_t)index, is_reversed ? 2 * record->length + 1 - offset - size : offset,
                   is_reversed};
}

#endif
