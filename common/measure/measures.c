#include "common/measure/measures.h"

#include "common/base/progress.h"
#include "common/base/sort.h"
#include "common/grammar/lce.h"
#include "common/induce/induce.h"

static void count_run(void *count, Run run, Samples samples)
{
    (void)run;
    (void)samples;
    ++*(uint64_t *)count;
}

uint64_t count_runs(const Grammar *grammar, bool reversed)
{
    uint64_t count = 0;
    induce_grammar(grammar, reversed, (RunSink){count_run, &count, false, NULL});
    return count;
}

static void keep_samples(void *all, Run run, Samples samples)
{
    (void)run;
    ARRAY_PUSH(*(SamplesArray *)all, samples);
}

IrreducibleArray irreducible_values(const Grammar *grammar)
{
    SamplesArray samples = {0};
    induce_grammar(grammar, false, (RunSink){keep_samples, &samples, true, NULL});
    progress_phase("comparing suffixes");
    KeyedArray starts = {0};
    KeyedArray scratch = {0};
    for (size_t run = 0; run < samples.count; run++)
        ARRAY_PUSH(starts, (Keyed){samples.at[run].first, next_id(run)});
    sort_keyed(starts.at, starts.count, &scratch);
    ARRAY_FREE(scratch);

    IrreducibleArray values = {0};
    for (size_t i = 0; i < starts.count; i++) {
        const Keyed start = starts.at[i];
        const uint64_t value =
            start.id ? grammar_lce(grammar, start.key, samples.at[start.id - 1].last) : 0;
        ARRAY_PUSH(values, (Irreducible){start.key, value});
        progress_update(i, starts.count);
    }
    ARRAY_FREE(starts);
    ARRAY_FREE(samples);
    return values;
}

/* From each irreducible value to the next in the text, the LCP values fall by 1. So they are r
 * intervals; this lists where those begin (id 1) and end (id 0), ascending. */
static KeyedArray interval_ends(const IrreducibleArray *values, uint64_t n)
{
    KeyedArray ends = {0};
    for (size_t i = 0; i < values->count; i++) {
        const Irreducible *top = &values->at[i];
        const uint64_t size = (i + 1 < values->count ? top[1].position : n) - top->position;
        ARRAY_PUSH(ends, (Keyed){top->value + 1 - size, 1});
        ARRAY_PUSH(ends, (Keyed){top->value + 1, 0});
    }
    KeyedArray scratch = {0};
    sort_keyed(ends.at, ends.count, &scratch);
    ARRAY_FREE(scratch);
    return ends;
}

/* There are as many substrings of length m as LCP values below m. */
ComplexityArray substring_complexity(const IrreducibleArray *values, uint64_t n)
{
    KeyedArray ends = interval_ends(values, n);
    ComplexityArray breakpoints = {0};
    Complexity here = {0, 0};
    for (size_t i = 0, slope = 0; i < ends.count;) {
        here = (Complexity){ends.at[i].key, here.count + slope * (ends.at[i].key - here.length)};
        const size_t slope_before = slope;
        for (; i < ends.count && ends.at[i].key == here.length; i++)
            slope = ends.at[i].id ? slope + 1 : slope - 1;
        if (here.length == 1 || (here.length && slope != slope_before))
            ARRAY_PUSH(breakpoints, here);
    }
    ARRAY_FREE(ends);
    return breakpoints;
}

/* Between two breakpoints the ratio is monotone, so its maximum is at one of them. */
Complexity densest_length(const ComplexityArray *complexity)
{
    Complexity best = complexity->at[0];
    for (size_t i = 1; i < complexity->count; i++)
        if ((uint128_t)complexity->at[i].count * best.length >
            (uint128_t)best.count * complexity->at[i].length)
            best = complexity->at[i];
    return best;
}
