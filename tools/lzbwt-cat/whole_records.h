/* Prints whole records of a .rlbwt, inverting only the part of the BWT that they need. */
#ifndef LZBWT_WHOLE_RECORDS_H
#define LZBWT_WHOLE_RECORDS_H

#include "formats/container.h"

/* Prints the records that the option `names` was given, or all if it was not used. */
void print_bwt_records(Reader *reader, const char *const *names, bool with_headers, Output *output);

#endif
