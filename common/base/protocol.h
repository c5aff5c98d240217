/* The protocol between the driver, lzbwt, and the programs that it runs as *stages*: all that
 * passes beside their arguments and files. lzbwt(1) has the same under ENVIRONMENT. */
#ifndef LZBWT_PROTOCOL_H
#define LZBWT_PROTOCOL_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* To a stage: these numbers, in this order and separated by blanks. A missing one is 0. */
#define STAGE_VARIABLE "LZBWT_STAGE"
typedef enum {
    TOLD_RESULT,     /* a ResultKind, for the parser's hints */
    TOLD_SKIPS_SYNC, /* 1 if a resumed run would test the output */
    TOLD_WITHHELD,   /* the megabytes of the user's --memory that the driver keeps */
    TOLD_STATUS,     /* a descriptor, in whose first line the stage keeps its progress */
} ToldField;

typedef enum {
    RESULT_UNKNOWN,
    RESULT_RUNS,
    RESULT_SAMPLES,
    RESULT_THRESHOLDS,
    RESULT_MAPPED
} ResultKind;

static inline bool is_stage(void)
{
    return getenv(STAGE_VARIABLE);
}

static inline uint64_t told_by_driver(ToldField field)
{
    char *next = getenv(STAGE_VARIABLE);
    uint64_t value = 0;
    for (size_t i = 0; next && i <= field; i++)
        value = strtoull(next, &next, 10);
    return value;
}

/* To the driver: lines on standard error that begin with one of these bytes. It passes on all other
 * lines at once, but the failure of only one stage. */
typedef enum {
    MARK_FAILURE = 0x15,   /* then the message with which the stage fails */
    MARK_UNWRITTEN = 0x16, /* then an errno: a write failed; the driver names the output */
    MARK_SCARCITY = 0x17,  /* then an errno: out of memory or descriptors, not bad input */
} LineMark;

/* For the last two, before the failure. It does nothing unless this is a stage. */
static inline void tell_driver(LineMark mark, int error)
{
    if (is_stage())
        fprintf(stderr, "%c%d\n", (int)mark, error);
}

#endif
