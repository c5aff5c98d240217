/* The schedule of the rounds: every file that they can make, and how. The driver follows it, and
 * the Make rules and the workflow read it from `lzbwt --schedule`.
 *
 *     text.slp -> 16.rlbwt -+-> 32.patch -> 32.rlbwt -+-> 64.patch -> 64.rlbwt -+-> ...
 *                    v      |                         |                  v      |
 *                  16.sss --+--------------> 32.sss --+                64.sss --+
 *
 * A set serves several rounds, so most are copies of the one before.
 * A run ends at the first .rlbwt that is finished. */
#ifndef LZBWT_SCHEDULE_H
#define LZBWT_SCHEDULE_H

#include "formats/container.h"

#define PARSE_NAME "text.lz"
#define GRAMMAR_NAME "text.slp"

enum { FIRST_ELL = 16, ROUNDS = 56, STEPS_A_ROUND = 3, STEP_COUNT = 1 + ROUNDS * STEPS_A_ROUND };

_Static_assert((uint64_t)FIRST_ELL << ROUNDS == MAX_TEXT_LENGTH, "no repeat is that long");

typedef struct {
    const char *file;
    uint64_t ell; /* of a .rlbwt; for other files, the ell at which their round starts */
    Kind kind;
    bool is_copy; /* a set that is a copy of the previous round's */
    const char *program;
    const char *options[5], *inputs[4]; /* NULL ends them */
} RoundStep;

/* STEP_COUNT steps, each after those that make its inputs: the base, and then for each round its
 * set, its patch and its merge. */
const RoundStep *schedule(void);

/* A line a step: the file, the program with its options, and the inputs. */
void print_schedule(Output *output);

#endif
