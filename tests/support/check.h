/* The assertion of the C tests. */
#ifndef LZBWT_CHECK_H
#define LZBWT_CHECK_H

#include <stdint.h>

/* The seed of the case under test; a failure prints it. */
extern uint64_t check_seed;

_Noreturn void check_failed(const char *file, int line, const char *condition);

#define CHECK(condition) ((condition) ? (void)0 : check_failed(__FILE__, __LINE__, #condition))

/* Runs `test` on the seeds 0, 1, ...: `cases` of them, times the environment's TEST_SCALE. */
void check_seeds(void (*test)(uint64_t seed), uint64_t cases);

#endif
