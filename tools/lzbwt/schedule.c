#include "tools/lzbwt/schedule.h"

#include <inttypes.h>

#include "common/sync/reach.h"
#include "tools/lzbwt/command.h"

enum { LATE_ELL = 4096 };

static const char *name_of(uint64_t ell, Kind kind)
{
    return formatted("%" PRIu64 ".%s", ell, kind_name(kind));
}

/* How many rounds the set from ell serves. Each one more saves choosing the positions again, but
 * may double the contexts. Those are many in the first rounds, and few once most runs are settled.
 */
static uint64_t rounds_of_set(uint64_t ell)
{
    return min_u64(ell == FIRST_ELL ? 2 : ell < LATE_ELL ? 3 : 4, most_rounds(ell));
}

static RoundStep plan_set(uint64_t ell, uint64_t rounds)
{
    return (RoundStep){
        name_of(ell, KIND_SSS),
        ell,
        KIND_SSS,
        !rounds,
        "mksss",
        {"-l", formatted("%" PRIu64, ell), rounds ? "--rounds" : NULL,
         formatted("%" PRIu64, rounds)},
        {GRAMMAR_NAME, rounds ? name_of(ell, KIND_RLBWT) : name_of(ell / 2, KIND_SSS)}};
}

/* `rounds` is 0 if the set of the round before serves this one too. */
static void plan_round(RoundStep *steps, uint64_t ell, uint64_t rounds)
{
    const char *runs = name_of(ell, KIND_RLBWT);
    const char *patch = name_of(2 * ell, KIND_PATCH);
    const char *merged = name_of(2 * ell, KIND_RLBWT);
    steps[0] = plan_set(ell, rounds);
    steps[1] = (RoundStep){
        patch, ell, KIND_PATCH, false, "bwtround", {0}, {GRAMMAR_NAME, runs, steps[0].file}};
    steps[2] = (RoundStep){merged, 2 * ell, KIND_RLBWT, false, "rlbwt-merge", {0}, {runs, patch}};
}

const RoundStep *schedule(void)
{
    static RoundStep steps[STEP_COUNT];
    if (steps[0].file)
        return steps;
    const char *runs = name_of(FIRST_ELL, KIND_RLBWT);
    const char *number = formatted("%d", FIRST_ELL);
    steps[0] = (RoundStep){
        runs, FIRST_ELL, KIND_RLBWT, false, "bwtround", {"--base", "-l", number}, {GRAMMAR_NAME}};
    for (size_t round = 0, served = 0; round < ROUNDS; round++) {
        const uint64_t ell = (uint64_t)FIRST_ELL << round;
        const uint64_t rounds = round < served ? 0 : rounds_of_set(ell);
        plan_round(steps + 1 + round * STEPS_A_ROUND, ell, rounds);
        served += rounds;
    }
    return steps;
}

void print_schedule(Output *output)
{
    for (const RoundStep *step = schedule(); step < schedule() + STEP_COUNT; step++) {
        output_format(output, "%s\t%s", step->file, step->program);
        for (size_t i = 0; step->options[i]; i++)
            output_format(output, " %s", step->options[i]);
        for (size_t i = 0; step->inputs[i]; i++)
            output_format(output, "%c%s", i ? ' ' : '\t', step->inputs[i]);
        output_byte(output, '\n');
    }
}
