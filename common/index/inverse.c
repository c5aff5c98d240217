#include "common/index/inverse.h"

#include "common/base/sort.h"
#include "common/base/table.h"

Inverter inverter_create(const RunArray *runs)
{
    const uint32_t count = next_id(runs->count);
    Keyed *by_symbol = allocate(count, sizeof *by_symbol);
    for (uint32_t run = 0; run < count; run++)
        by_symbol[run] = (Keyed){runs->at[run].value, run};
    KeyedArray scratch = {0};
    sort_keyed(by_symbol, count, &scratch);
    ARRAY_FREE(scratch);

    Interval *intervals = allocate(count + 1, sizeof *intervals);
    uint32_t *interval_of = allocate(count, sizeof *interval_of);
    intervals[0].row = 0;
    for (uint32_t i = 0; i < count; i++) {
        const Run *run = &runs->at[by_symbol[i].id];
        intervals[i].symbol = (Symbol)run->value;
        intervals[i + 1].row = intervals[i].row + run->length;
        interval_of[by_symbol[i].id] = i;
    }
    uint64_t row = 0;
    for (uint32_t run = 0, holder = 0; run < count; row += runs->at[run++].length) {
        while (intervals[holder + 1].row <= row)
            holder++;
        intervals[interval_of[run]].next_row = row;
        intervals[interval_of[run]].next = holder;
    }
    free(interval_of);
    free(by_symbol);
    return (Inverter){intervals, count, 0, 0}; /* row 0 is the terminator's, just before T[0] */
}

void inverter_free(Inverter *inverter)
{
    free(inverter->intervals);
}

Symbol inverter_next(Inverter *inverter)
{
    const Interval *intervals = inverter->intervals;
    const Interval *current = &intervals[inverter->current];
    const uint64_t row = current->next_row + (inverter->row - current->row);
    /* The row is mostly in the interval of the run's start or near it, so gallop from there. */
    uint64_t holder = current->next;
    uint64_t step = 1;
    for (; holder + step < inverter->count && intervals[holder + step].row <= row; step *= 2)
        holder += step;
    while (step /= 2)
        if (holder + step < inverter->count && intervals[holder + step].row <= row)
            holder += step;
    inverter->row = row;
    inverter->current = (uint32_t)holder;
    return intervals[holder].symbol;
}
