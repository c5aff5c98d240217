/* Reads one partial answer, a line at a time. Errors end the program. */
#ifndef LZBWT_GATHER_PART_H
#define LZBWT_GATHER_PART_H

#include "tools/cli/partial.h"

#define NO_QUERY UINT64_MAX

typedef struct {
    Input *input;
    ByteArray buffer;
    size_t next; /* where the line after the current one begins */

    Name line;      /* without its end; valid until the next is read */
    uint8_t tag;    /* 0 for a line without one */
    Name rest;      /* what follows the tag, less the fields that were taken */
    uint64_t query; /* of the last line of a query; NO_QUERY once they are over */

    uint64_t records_before, files; /* the caller's */
} Part;

/* Reads the first line. `rest` is what follows the version. */
Part part_open(const char *path);

/* Requires the last line. */
void part_close(Part *part);

/* The next line, as it is. */
void part_read_plain(Part *part);

/* The next line, which must have a tag. Of a query's line it takes the number, which must rise. */
void part_read(Part *part);

Name part_take_field(Part *part);
uint64_t part_take_number(Part *part);

/* Refuses the part as damaged, unless the condition holds. */
void part_require(const Part *part, bool condition);

static inline bool is_at_answer(const Part *part)
{
    return part->tag == TAG_LINE || part->tag == TAG_NUMBERED_LINE;
}

#endif
