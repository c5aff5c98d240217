/* Reads the input files, as bytes, lines, FASTA or FASTQ, into one stream of text. */
#ifndef LZBWT_TEXT_READER_H
#define LZBWT_TEXT_READER_H

#include "common/io/arguments.h"
#include "formats/text/records.h"

typedef enum {
    TEXT_BYTES, /* after gzip or zstd is undone; collections may be in xz and bzip2 too */
    TEXT_RAW,   /* nothing is detected or undone */
    TEXT_LINES,
    TEXT_FASTA,
} TextForm;

typedef struct {
    TextForm form;
    Letters letters;  /* of a collection, as is all below */
    bool has_queries; /* the sink gets NAME RECORD_END before each record; a line's is empty */
    bool joins;       /* no RECORD_END follows the records */
    Catalog *catalog; /* gets their names, unless it is NULL; of bytes, each file is a record */
    bool has_both_strands; /* for the catalog: the caller will add the other one */
} Reading;

static inline bool is_collection(TextForm form)
{
    return form == TEXT_LINES || form == TEXT_FASTA;
}

/* Appends the operands' texts to `sink`, and finishes it. `first` is the first one, open.
 * In a collection RECORD_END follows each record. The sink runs on the calling thread. */
void read_text(Input *first, const Arguments *arguments, const Reading *reading, TextSink sink);

#endif
