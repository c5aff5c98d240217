/* What every stage shares: symbols, phrases and runs. */
#ifndef LZBWT_TEXT_H
#define LZBWT_TEXT_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "common/base/memory.h"

/* The most symbols in a text, its terminator included. */
#define MAX_TEXT_LENGTH (UINT64_C(1) << 60)

/* Symbols compare as integers: the terminator, separators 1, 2, ..., then the 256 letters. */
typedef uint32_t Symbol;

#define TERMINATOR UINT32_C(0)
#define FIRST_LETTER (UINT32_C(1) << 31)
#define MAX_SEPARATORS (FIRST_LETTER - 1)

static inline bool is_letter(Symbol symbol)
{
    return symbol >= FIRST_LETTER;
}

static inline bool is_separator(Symbol symbol)
{
    return symbol != TERMINATOR && !is_letter(symbol);
}

/* Which byte each letter stands for. ORDER_DNA moves N to just after T. */
typedef enum { ORDER_BYTES, ORDER_DNA } Order;

static inline Symbol letter_of_byte(Order order, uint8_t byte)
{
    if (order == ORDER_DNA && byte >= 'N' && byte <= 'T')
        return FIRST_LETTER + (byte == 'N' ? 'T' : byte - 1U);
    return FIRST_LETTER + byte;
}

static inline uint8_t byte_of_letter(Order order, Symbol letter)
{
    const uint8_t rank = (uint8_t)letter;
    if (order == ORDER_DNA && rank >= 'N' && rank <= 'T')
        return rank == 'T' ? 'N' : (uint8_t)(rank + 1);
    return rank;
}

enum { RANKING_GROUP = 16 };

/* Turns bytes into their ranks in ORDER_DNA. Whole groups let the compiler use vectors, so the
 * array must end with one. */
static inline void rank_as_dna(uint8_t *bytes, size_t count)
{
    for (size_t group = 0; group < count; group += RANKING_GROUP)
        for (size_t i = 0; i < RANKING_GROUP; i++)
            bytes[group + i] = (uint8_t)letter_of_byte(ORDER_DNA, bytes[group + i]);
}

/* How the restored text shows a symbol: a collection has one record a line. */
static inline uint8_t printed_byte(Order order, Symbol symbol)
{
    return is_letter(symbol) ? byte_of_letter(order, symbol) : '\n';
}

/* The DNA complement, on ranks in ORDER_DNA. Any letter but A, C, G and T is its own. */
static inline uint8_t complement(uint8_t rank)
{
    enum { RANK_OF_T = 'T' - 1 };
    static const uint8_t partners[256] = {
        ['A'] = RANK_OF_T, ['C'] = 'G', ['G'] = 'C', [RANK_OF_T] = 'A'};
    return partners[rank] ? partners[rank] : rank;
}

/* With both, every record is followed by its reverse complement. Only files of earlier releases
 * leave it unstated. */
typedef enum { STRANDS_UNSTATED, STRANDS_ONE, STRANDS_BOTH } Strands;

/* What a file says of the text that it was made from. */
typedef struct {
    uint64_t n;
    uint64_t separators; /* the text is a collection if it has any */
    uint64_t fingerprint;
    Order order;
    Strands strands;
} TextIdentity;

/* A record's or a file's name as the user gave it. It may be empty, and may hold any byte. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
} Name;

static inline Name name_of_string(const char *string)
{
    return (Name){(const uint8_t *)string, strlen(string)};
}

static inline bool names_are_equal(Name one, Name other)
{
    return one.size == other.size && (!one.size || memcmp(one.bytes, other.bytes, one.size) == 0);
}

/* How a collection's files were read: the case of its letters, and what made a record. */
typedef enum { CASE_UNKNOWN, CASE_KEPT, CASE_UPPER } LetterCase;
typedef enum { RECORDS_OF_FASTA, RECORDS_OF_LINES, RECORDS_OF_FILES } RecordForm;

/* A copy of T[source..source + length), which may overlap itself; or, if `length` is 0, the one
 * symbol `source`. */
typedef struct {
    uint64_t source, length;
} Phrase;

static inline uint64_t phrase_span(Phrase phrase)
{
    return phrase.length ? phrase.length : 1;
}

/* Takes the phrases of an LZ77-like parse, from left to right. Consecutive literals come as a
 * *string* of the letters' ranks. A sink that leaves `put_string` NULL gets them one by one. */
typedef struct {
    void (*put)(void *state, Phrase phrase);
    void *state;
    void (*put_string)(void *state, const uint8_t *ranks, size_t count);
} PhraseSink;

static inline void sink_string(PhraseSink sink, const uint8_t *ranks, size_t count)
{
    if (sink.put_string && count)
        sink.put_string(sink.state, ranks, count);
    for (size_t i = 0; !sink.put_string && i < count; i++)
        sink.put(sink.state, (Phrase){FIRST_LETTER + ranks[i], 0});
}

static inline void release_copy(const PhraseSink *sink, Phrase *held)
{
    if (held->length)
        sink->put(sink->state, *held);
    held->length = 0;
}

/* Holds a copy back, since the next may continue it. Call release_copy() before other output. */
static inline void hold_copy(const PhraseSink *sink, Phrase *held, Phrase copy)
{
    if (held->source + held->length != copy.source) {
        release_copy(sink, held);
        held->source = copy.source;
    }
    held->length += copy.length;
}

/* A run of RL(BWT_ell). Its value is a symbol, or OPEN_RUN plus a position. */
typedef struct {
    uint64_t value, length;
} Run;

typedef ARRAY(Run) RunArray;

#define OPEN_RUN (UINT64_C(1) << 63)

static inline bool is_open(Run run)
{
    return run.value >= OPEN_RUN;
}

static inline uint64_t open_position(Run run)
{
    return run.value - OPEN_RUN;
}

/* The suffix array at the first and the last row of a run. */
typedef struct {
    uint64_t first, last;
} Samples;

typedef ARRAY(Samples) SamplesArray;

/* A threshold as in MONI: the first row with the least LCP value between a run and the previous run
 * of its symbol, and that value; see lcp/thresholds.h. Both are 0 for a symbol's first run. */
typedef struct {
    uint64_t row, lcp;
} Threshold;

/* One or more runs of a BWT, no two neighbours equal, from task `index` of a parallel loop. */
typedef struct {
    const Run *runs;
    const Samples *samples; /* or NULL */
    size_t count, index, worker;
} RunPart;

static inline Samples samples_in_part(const RunPart *part, size_t run)
{
    return part->samples ? part->samples[run] : (Samples){0, 0};
}

/* Takes the runs of a BWT, from the first row on. Neighbours may be equal, and then the samples
 * between them mean nothing. Samples are computed only if it wants them. A sink that can work on
 * several threads has `put_part`, which takes the task's turn (see threads.h). */
typedef struct {
    void (*put)(void *state, Run run, Samples samples);
    void *state;
    bool wants_samples;
    void (*put_part)(void *state, RunPart part);
} RunSink;

/* Keeps the runs maximal: joins `run` to an equal last one, and drops it if it is empty. */
static inline void runs_append(RunArray *runs, Run run)
{
    if (runs->count && ARRAY_LAST(*runs).value == run.value)
        ARRAY_LAST(*runs).length += run.length;
    else if (run.length)
        ARRAY_PUSH(*runs, run);
}

/* Follows runs_append(): the samples go to the last of `run_count` runs, be it new or longer. */
static inline void samples_append(SamplesArray *all, size_t run_count, Samples samples)
{
    if (!all->count || all->count < run_count)
        ARRAY_PUSH(*all, samples);
    ARRAY_LAST(*all).last = samples.last;
}

#endif
