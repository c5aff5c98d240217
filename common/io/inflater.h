/* What follows the header of a gzip member: the deflated data, and the trailer that tests them.
 * The work is done by inflater_isal.c or, without ISA-L, by inflater_zlib.c. */
#ifndef LZBWT_INFLATER_H
#define LZBWT_INFLATER_H

#include "common/io/codec.h"

void *inflater_create(void);
void inflater_free(void *state);

/* Before each member. */
void inflater_begin(void *state);
CodecStep inflater_run(void *state, Flow *flow);

/* Whether the member has given any bytes. */
bool inflater_has_output(const void *state);

uint32_t gzip_checksum(const uint8_t *bytes, size_t size);

#endif
