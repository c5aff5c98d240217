/* Finds and prints what lzbwt-cat's options select: records, files, regions and BED lines. */
#ifndef LZBWT_REGIONS_H
#define LZBWT_REGIONS_H

#include "tools/lzbwt-cat/excerpts.h"

typedef struct {
    ExcerptPrinter printer;
    uint64_t flank;
    bool prints_record_headers;
    ByteArray buffer; /* for unescape_name() */
} Selection;

/* Each prints what an option's argument names, or fails. */
void select_record(Selection *selection, const char *argument);
void select_file(Selection *selection, const char *argument);
void select_region(Selection *selection, const char *argument);
void select_bed(Selection *selection, const char *path);
void select_all(Selection *selection);

_Noreturn void refuse_record_name(const Reader *reader, const char *name);

#endif
