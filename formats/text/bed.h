/* Ranges of records as people write them: the lines of BED, and the regions of samtools. */
#ifndef LZBWT_BED_H
#define LZBWT_BED_H

#include "common/base/text.h"
#include "formats/text/line_reader.h"

/* Its names are valid until the next line is read. */
typedef struct {
    Name record;
    uint64_t start, end;
    char strand; /* +, - or a dot; a zero byte if the line has no such column */
    Name file;   /* the seventh column; it may be empty */
} BedLine;

typedef struct {
    LineReader lines;
    ByteArray line;
} BedReader;

/* Decompresses the input if need be. The caller still owns it. */
BedReader bed_open(Input *input);
void bed_close(BedReader *bed);

/* Skips blank lines, comments, and `track` and `browser` lines. A bad line ends the program. */
bool bed_next(BedReader *bed, BedLine *line);

/* 1-based and inclusive. `to` is UINT64_MAX if it was left out. */
typedef struct {
    Name name;
    uint64_t from, to;
} Region;

/* Reads NAME:FROM-TO. Either number, or the colon with both, may be missing, and numbers may have
 * commas. A bad region ends the program. */
Region parse_region(const char *text);

#endif
