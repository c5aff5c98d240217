/* The driver's own work on files: copying, comparing and checksums. */
#ifndef LZBWT_FILES_H
#define LZBWT_FILES_H

#include "common/io/arguments.h"
#include "formats/container.h"

/* Fails now if the output could not be written later. */
void try_output(const Arguments *arguments);

uint64_t header_field(const char *path, Field field);

/* Whether this is a regular file that begins as a mapped index. It consumes nothing. */
bool begins_as_index(const char *path);

/* Copies an open file from its start to the output of `arguments`, whole or not at all. */
void publish(int file, const Arguments *arguments);

/* An open file, and the path of another. */
typedef struct {
    int file;
    const char *path;
} FilePair;

/* Compares the decompressed bytes, since compression differs between releases. False also if the
 * second file is missing or damaged. */
bool has_same_content(FilePair pair);

/* Whether two grammars differ only in that the one at `path` does not state its strands. */
bool only_adds_strands(FilePair grammars);

/* Copies the second file into the first, a pipe, and closes that. Its reader may have left. */
void feed_pipe(FilePair pair);

/* Reads an open file from its start. It replaces standard input, so only a child task may call. */
Input *child_input(int file);

/* The line that cksum(1) prints for the file as its input, or "" if it cannot be read. */
const char *checksum_line(const char *path);

#endif
