/* The mapped index: the .rlx format; see rlx.md. liblzbwt shares this part, so it returns its
 * errors and prints nothing. The programs' part is in rlx_file.h. */
#ifndef LZBWT_RLX_H
#define LZBWT_RLX_H

#include "common/index/index.h"

enum { RLX_VERSION = 1, RLX_MAGIC_SIZE = 8, RLX_HEADER_SIZE = 1024, RLX_CHECKSUM_SIZE = 8 };

typedef enum {
    RLX_VALID,
    RLX_SYSTEM_ERROR, /* errno tells which */
    RLX_FOREIGN,
    RLX_LATER_VERSION,
    RLX_CUT_SHORT,
    RLX_DAMAGED,
} RlxState;

/* An index and the file that holds it. liblzbwt hands it out as an opaque type. */
typedef struct lzbwt_index {
    Index index;
    uint8_t *bytes; /* NULL for an index that was built in memory */
    uint64_t size;
    int descriptor;
} OpenIndex;

bool has_rlx_magic(const uint8_t *bytes, size_t size);

/* Maps a regular file, and checks its header and its size, in constant time. On success the index
 * owns the descriptor. */
RlxState rlx_map(OpenIndex *open, int descriptor);
void rlx_unmap(OpenIndex *open);

/* Whether the file has become shorter than its mapping. To read there would raise SIGBUS. */
bool rlx_has_shrunk(const OpenIndex *open);

/* A table's `size` bytes, which the file pads with zeros to `room` bytes. */
typedef struct {
    const uint8_t *bytes;
    uint64_t size, room;
} RlxExtent;

/* Computes the header and the padding of a complete index. The checksum follows the tables. */
void rlx_lay_out(const Index *index, uint8_t header[RLX_HEADER_SIZE],
                 RlxExtent extents[INDEX_TABLES]);

#endif
