/* Names LMS substrings through a hash table that all threads share. A *name* is the substring's
 * place in the dictionary's codes. Which thread comes first changes the names, but no result. */
#ifndef LZBWT_NAMER_H
#define LZBWT_NAMER_H

#include "common/induce/dictionary.h"

/* A batch's cache misses overlap. Substrings are read in blocks of READ_BLOCK bytes. */
enum { NAMER_BATCH = 512, READ_BLOCK = 32 };

/* Its codes, with the overlap. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
} Substring;

typedef struct Namer Namer;

/* `busy_symbols` is about how many symbols the tasks that run at once will have together. */
Namer *namer_create(const Alphabet *alphabet, size_t expected, size_t busy_symbols);

/* The most that a task may add: its substrings, and their codes with the overlaps. */
typedef struct {
    size_t substrings, codes;
} Reservation;

/* A task names its substrings between these two calls. If the first returns false, the task must be
 * retried after namer_grow(), which is called outside any parallel loop. */
bool namer_reserve(Namer *namer, Reservation wanted);
void namer_release(Namer *namer, Reservation wanted);
void namer_grow(Namer *namer);

void namer_name(Namer *namer, const Substring *substrings, size_t count, uint64_t *names);

/* Frees the namer. The dictionary has only its codes so far. */
Dictionary namer_finish(Namer *namer);

#endif
