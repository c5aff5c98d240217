#include "common/base/protocol.h"

#include <stdio.h>
#include <stdlib.h>

bool is_stage(void)
{
    return getenv(STAGE_VARIABLE);
}

uint64_t told_by_driver(ToldField field)
{
    char *next = getenv(STAGE_VARIABLE);
    uint64_t value = 0;
    for (size_t i = 0; next && i <= field; i++)
        value = strtoull(next, &next, 10);
    return value;
}

void tell_driver(LineMark mark, int error)
{
    if (is_stage())
        fprintf(stderr, "%c%d\n", (int)mark, error);
}
