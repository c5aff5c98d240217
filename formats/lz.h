/* Parses: the .lz format; see lz.md. */
#ifndef LZBWT_LZ_H
#define LZBWT_LZ_H

#include "common/parse/checker.h"
#include "formats/container.h"

typedef struct {
    Writer *writer;
    uint64_t position, separators;
    Order order;
    uint64_t pushed; /* the position up to which the phrases have left all buffers */
    bool has_strings, has_names, has_strands; /* in the header */
} LzWriter;

/* Without `has_strings`, a string is written as single literals. Set `has_names` if a catalog is
 * certain to follow. `strands` may be STRANDS_UNSTATED until the file is closed. */
LzWriter lz_writer_open(Output *output, Order order, Strands strands, bool has_strings,
                        bool has_names);

/* Takes valid phrases, the terminator excepted. */
void lz_write(LzWriter *lz, Phrase phrase);
PhraseSink lz_sink(LzWriter *lz);

/* Adds the terminator and ends the file. The catalog may be empty. */
void lz_writer_close(LzWriter *lz, const Catalog *catalog, Strands strands);

/* Passes each checked phrase and string of an open .lz file to `sink`, the terminator excepted. */
void lz_read(Reader *reader, PhraseSink sink);

#endif
