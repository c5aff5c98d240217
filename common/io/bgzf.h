/* Reads ahead in a gzip file, and inflates its BGZF blocks on threads. Such a block is a small
 * member whose header gives its size (SAM specification, section 4.1).
 *
 * It reports no errors. Anything but a series of valid blocks is handed back as it was read, so the
 * decoder finds the same bytes and the same faults as it would alone. */
#ifndef LZBWT_BGZF_H
#define LZBWT_BGZF_H

#include <stdbool.h>

#include "common/io/byte_source.h"

typedef struct {
    size_t compressed_size, plain_size;
    bool is_inflated; /* `packed` is whole members, and `plain` their content */
    bool is_open;     /* the last of them is not BGZF's empty EOF block */
    uint8_t compressed[INPUT_BLOCK], plain[4 * INPUT_BLOCK];
} BgzfBatch;

typedef struct Bgzf Bgzf;

/* The rest of the file is `head`, of at most INPUT_BLOCK bytes, and then what `source` gives. */
Bgzf *bgzf_open(const uint8_t *head, size_t size, ByteSource source);
void bgzf_close(Bgzf *bgzf);

/* The file's next bytes; none at its end. They are valid until the next call. */
const BgzfBatch *bgzf_next(Bgzf *bgzf);

#endif
