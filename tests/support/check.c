#include "tests/support/check.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

uint64_t check_seed;

void check_failed(const char *file, int line, const char *condition)
{
    fprintf(stderr, "%s:%d: seed %" PRIu64 ": false: %s\n", file, line, check_seed, condition);
    abort();
}

void check_seeds(void (*test)(uint64_t seed), uint64_t cases)
{
    const char *scale = getenv("TEST_SCALE");
    if (scale)
        cases *= strtoull(scale, NULL, 10);
    CHECK(cases > 0);
    for (check_seed = 0; check_seed < cases; check_seed++)
        test(check_seed);
}
