/* Whole records from a .rlbwt, which can spell each without the others. */
#ifndef LZBWT_WHOLE_RECORDS_H
#define LZBWT_WHOLE_RECORDS_H

#include "formats/container.h"

/* Prints those that the arguments of the option `names` name, or else all. */
void print_bwt_records(Reader *reader, const char *const *names, bool with_headers, Output *output);

#endif
