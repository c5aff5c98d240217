#include "tools/cli/round_input.h"

#include <inttypes.h>

#include "common/base/progress.h"
#include "common/base/work.h"
#include "formats/rlbwt.h"
#include "formats/slp.h"
#include "formats/sss.h"

/* A whole set for a larger ell with the same tau has only wider contexts, so it serves too. */
static void require_matching_set(const Reader *sss, const Reader *rlbwt, Shard shard)
{
    const uint64_t *fields = sss->fields.at;
    if (fields[FIELD_SHARDS] &&
        (fields[FIELD_SHARDS] != shard.count || fields[FIELD_SHARD] != shard.index))
        fail(sss->name,
             "made for shard %" PRIu64 "/%" PRIu64 " alone; give that --shard here too, or "
             "none to mksss",
             fields[FIELD_SHARD], fields[FIELD_SHARDS]);
    const uint64_t ell = rlbwt->fields.at[FIELD_ELL];
    const uint64_t set_ell = sss->fields.at[FIELD_ELL];
    if (ell && ell < LEAST_ROUND_ELL)
        fail(rlbwt->name,
             "has ell = %" PRIu64 ", but a round needs at least %d; run bwtround --base -l %d", ell,
             LEAST_ROUND_ELL, LEAST_ROUND_ELL);
    if (ell &&
        (set_ell < ell || set_ell / 3 != ell / 3 || (fields[FIELD_PARTIAL] && set_ell != ell)))
        fail(sss->name,
             "made for ell = %" PRIu64 ", but %s has ell = %" PRIu64 "; run mksss -l %" PRIu64,
             set_ell, rlbwt->name, ell, ell);
}

Patch read_open_runs(Reader *reader)
{
    progress_phase("reading the runs");
    Patch patch = {{0}, {0}};
    uint64_t runs = 0;
    for (RlbwtReader rlbwt = rlbwt_reader_start(reader, false); rlbwt_next(&rlbwt); runs++) {
        if (is_open(rlbwt.run)) {
            next_id(patch.open.count);
            ARRAY_PUSH(patch.open,
                       (OpenRun){rlbwt.row, rlbwt.run.length, open_position(rlbwt.run), 0, 0});
        }
    }
    count_work(runs);
    return patch;
}

RoundInput round_input_read(const char *const paths[3], Shard shard)
{
    for (size_t i = 0; i < 3; i++)
        input_require_single(paths[i]);
    Reader *slp = reader_open(input_open(paths[0]), KIND_BIT(KIND_SLP));
    RoundInput round = {.grammar = slp_read(slp)};

    Reader *rlbwt = reader_open(input_open(paths[1]), KIND_BIT(KIND_RLBWT));
    reader_require_same_text(rlbwt, slp);
    round.rlbwt_name = rlbwt->name;
    round.ell = rlbwt->fields.at[FIELD_ELL];
    round.patch = read_open_runs(rlbwt);

    Reader *sss = reader_open(input_open(paths[2]), KIND_BIT(KIND_SSS));
    reader_require_same_text(sss, slp);
    require_matching_set(sss, rlbwt, shard);
    round.set = sss_read(sss);
    count_work(round.grammar.rules.count);
    round.set.ell = round.ell;

    reader_close(slp);
    reader_close(rlbwt);
    reader_close(sss);
    return round;
}

void round_input_refine(RoundInput *round, Shard shard)
{
    if (round->ell && !round_refine(&round->grammar, &round->set, shard, &round->patch))
        fail(round->rlbwt_name, "%s",
             round->set.is_partial
                 ? "the set was made for other open runs; give this file to mksss"
                 : "damaged: its open runs do not agree with the synchronizing set");
}

void round_input_free(RoundInput *round)
{
    grammar_free(&round->grammar);
    sync_set_free(&round->set);
    patch_free(&round->patch);
}
