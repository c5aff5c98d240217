/* Where a decoder gets its compressed bytes. */
#ifndef LZBWT_BYTE_SOURCE_H
#define LZBWT_BYTE_SOURCE_H

#include <stddef.h>
#include <stdint.h>

/* So many are asked for at a time. Any BGZF block fits. */
enum { INPUT_BLOCK = 1 << 16 };

/* `read` gives 1 to `size` bytes, or none at the end, however often it is asked. */
typedef struct {
    size_t (*read)(void *state, uint8_t *bytes, size_t size);
    void *state;
} ByteSource;

#endif
