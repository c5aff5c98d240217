#include "tools/cli/round_input.h"

#include <inttypes.h>

#include "common/base/precedence.h"
#include "common/base/progress.h"
#include "common/base/threads.h"
#include "common/base/work.h"
#include "formats/rlbwt.h"
#include "formats/slp.h"
#include "formats/sss.h"

static void require_matching_set(const Reader *sss, const Reader *rlbwt, Shard shard)
{
    const uint64_t *fields = sss->fields.at;
    if (!sss_serves_shard(sss, shard))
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
    if (ell && !sss_serves(sss, ell))
        fail(sss->name,
             "made for ell = %" PRIu64 ", but %s has ell = %" PRIu64 "; run mksss -l %" PRIu64,
             set_ell, rlbwt->name, ell, ell);
}

Patch read_open_runs(Reader *reader)
{
    progress_phase("reading the runs");
    Patch patch = {.ell = reader->fields.at[FIELD_ELL]};
    for (RlbwtReader rlbwt = rlbwt_reader_start(reader, false); rlbwt_next(&rlbwt);
         rlbwt_pass_settled(&rlbwt, NULL)) {
        if (is_open(rlbwt.run)) {
            next_id(patch.open.count);
            ARRAY_PUSH(patch.open,
                       (OpenRun){rlbwt.row, rlbwt.run.length, open_position(rlbwt.run), 0, 0});
        }
    }
    count_work(reader->records);
    return patch;
}

typedef struct {
    Reader *reader;
    Grammar grammar;
} GrammarReading;

static void *read_grammar(void *state)
{
    GrammarReading *reading = state;
    progress_ignore_thread();
    reading->grammar = slp_read(reading->reader);
    precedence_admit(1);
    return NULL;
}

/* The grammar takes as long as the other two together, so it has a thread of its own. */
RoundInput round_input_read(const char *const paths[3], Shard shard)
{
    for (size_t i = 0; i < 3; i++)
        input_require_single(paths[i]);
    GrammarReading slp = {.reader = reader_open(input_open(paths[0]), KIND_BIT(KIND_SLP))};
    pthread_t thread;
    const bool has_thread = thread_count() > 1 && start_thread(&thread, read_grammar, &slp);
    if (has_thread)
        precedence_take(1); /* an error in the grammar is reported first */
    else
        slp.grammar = slp_read(slp.reader);

    Reader *rlbwt = reader_open(input_open(paths[1]), KIND_BIT(KIND_RLBWT));
    reader_require_same_text(rlbwt, slp.reader);
    RoundInput round = {rlbwt->name, .patch = read_open_runs(rlbwt)};

    Reader *sss = reader_open(input_open(paths[2]), KIND_BIT(KIND_SSS));
    reader_require_same_text(sss, slp.reader);
    require_matching_set(sss, rlbwt, shard);
    round.set = sss_read(sss);

    if (has_thread)
        pthread_join(thread, NULL);
    round.grammar = slp.grammar;
    count_work(round.grammar.rules.count);
    reader_close(slp.reader);
    reader_close(rlbwt);
    reader_close(sss);
    return round;
}

void round_input_refine(RoundInput *round, Shard shard)
{
    if (round->patch.ell && !round_refine(&round->grammar, &round->set, shard, &round->patch))
        fail(round->rlbwt_name, "%s",
             round->set.extent != SET_WHOLE
                 ? "the set was made for other open runs; give this file to mksss"
                 : "damaged: its open runs do not agree with the synchronizing set");
}

void round_input_free(RoundInput *round)
{
    grammar_free(&round->grammar);
    sync_set_free(&round->set);
    patch_free(&round->patch);
}
