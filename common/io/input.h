/* Reading a file or a pipe, decompressed on request. Errors end the program. */
#ifndef LZBWT_INPUT_H
#define LZBWT_INPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/io/codec.h"

enum { INPUT_PEEK_LIMIT = 1 << 16 };

typedef struct Input Input;

/* "-" is standard input. */
Input *input_open(const char *path);
void input_close(Input *input);

/* For a program that holds all its inputs open at once: the usual soft limit is 1024 files. */
void input_allow_many(void);

/* Fails now if `path` could not be read later. It opens nothing, so a pipe stays intact. */
void input_require(const char *path);

/* The same, for an operand that cannot come from --files-from, so the advice differs. */
void input_require_single(const char *path);

/* The name to use in messages. It outlives the input. */
const char *input_name(const Input *input);

/* Looks at the first bytes and, if they are gzip or zstd, decodes from here on. */
Compression input_decompress(Input *input);

/* The same, and xz and bzip2 too. */
Compression input_decompress_any(Input *input);

Compression input_compression(const Input *input);

/* The descriptor of a regular file that is not compressed and of which nothing has been consumed;
 * else -1. It stays the input's. */
int input_plain_file(const Input *input);

/* Goes on at `offset` of such a file. */
void input_seek(Input *input, uint64_t offset);

typedef struct {
    void (*call)(void *state);
    void *state;
} InputPause;

/* For a reader that answers as it goes. From now on `pause` is called before each wait for a pipe
 * or a terminal. Rather than wait, a read gives fewer bytes, and so does a peek that has a line. */
void input_on_pause(Input *input, InputPause pause);

/* Points at the next bytes without consuming them, and returns how many there are: `size`, at
 * most INPUT_PEEK_LIMIT, or fewer at the end. */
size_t input_peek(Input *input, size_t size, const uint8_t **bytes);

/* Reads `size` bytes, or fewer only at the end, so a pipe reads just like a file. */
size_t input_read(Input *input, void *bytes, size_t size);

#endif
