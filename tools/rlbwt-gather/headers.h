/* Opens the partial answers, and checks that they can be merged. */
#ifndef LZBWT_GATHER_HEADERS_H
#define LZBWT_GATHER_HEADERS_H

#include "tools/rlbwt-gather/part.h"

typedef struct {
    Part *at;
    size_t count;
    AnswerForm form;
    uint64_t top, most_hits; /* 0 for no limit */
    bool is_by_file, is_by_place;
} Parts;

/* Leaves each part at the line after its files. */
Parts open_parts(const Arguments *arguments);

/* Fails with this cause unless the rest of the part's line is that of the first part. */
void require_as_first(const Parts *parts, const Part *part, const char *cause);

#endif
