#include "tools/lzbwt/round_table.h"

#include <inttypes.h>

#include "tools/cli/integrity.h"
#include "tools/lzbwt/files.h"

/* A .rlbwt has this count only in its trailer, so all of it is read. */
static uint64_t count_open_runs(const char *path)
{
    Reader *reader = reader_open(input_open(path), KIND_BIT(KIND_RLBWT));
    check_records(reader);
    const uint64_t count = reader->fields.at[FIELD_OPEN];
    reader_close(reader);
    return count;
}

static const char *cost_columns(const StepCost *costs)
{
    StepCost sum = {0, 0};
    for (size_t i = 0; i < STEPS_A_ROUND; i++)
        sum = (StepCost){sum.seconds + costs[i].seconds, max_u64(sum.peak, costs[i].peak)};
    return sum.peak ? formatted("%9.3f %9.1f", sum.seconds, (double)sum.peak / 1e6)
                    : formatted("%9s %9s", "-", "-");
}

void report_rounds(const Folder *folder, const StepCost costs[STEP_COUNT])
{
    if (message_verbosity() != VERBOSITY_VERBOSE)
        return;
    report("%10s %10s %10s %9s %9s", "ell", "open", "contexts", "seconds", "MB");
    uint64_t open = count_open_runs(in_folder(folder, schedule()->file));
    for (size_t first = 1; open; first += STEPS_A_ROUND) {
        const RoundStep *set = &schedule()[first];
        report("%10" PRIu64 " %10" PRIu64 " %10" PRIu64 " %s", set->ell, open,
               header_field(in_folder(folder, set->file), FIELD_CONTEXTS),
               cost_columns(costs + first));
        open = header_field(in_folder(folder, set[1].file), FIELD_OPEN);
    }
}
