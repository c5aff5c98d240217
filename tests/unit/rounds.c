/* The base and every round give RL(BWT_ell) by its definition, and the last one gives the text. */
#include "common/base/threads.h"
#include "common/round/base.h"
#include "common/round/round.h"
#include "common/sync/spelled_set.h"
#include "tests/support/check.h"
#include "tests/support/oracle.h"

enum { MAX_SIZE = 3000, MAX_SHARDS = 3 };

static size_t spelled_sets;

/* Takes the scratch rules of a stage away again. */
static void restore(Grammar *grammar)
{
    grammar->rules.count = grammar->levels.count = grammar->root + 1;
}

static Patch refine(const Grammar *grammar, const SyncSet *set, const RunArray *runs, uint64_t ell,
                    Shard shard)
{
    Patch patch = {.ell = ell};
    uint64_t row = 0;
    for (size_t i = 0; i < runs->count; row += runs->at[i++].length)
        if (is_open(runs->at[i]))
            ARRAY_PUSH(patch.open,
                       (OpenRun){row, runs->at[i].length, open_position(runs->at[i]), 0, 0});
    CHECK(round_refine(grammar, set, shard, &patch));
    return patch;
}

/* Each open run must be replaced by exactly one of the shards. */
static RunArray splice(const RunArray *runs, const Patch *patches, size_t shards)
{
    RunArray next = {0};
    for (size_t i = 0, open = 0; i < runs->count; i++) {
        size_t replacements = 0;
        for (size_t shard = 0; is_open(runs->at[i]) && shard < shards; shard++) {
            const OpenRun *replaced = &patches[shard].open.at[open];
            replacements += replaced->count != 0;
            for (uint32_t j = 0; j < replaced->count; j++)
                runs_append(&next, patches[shard].runs.at[replaced->first + j]);
        }
        CHECK(replacements == is_open(runs->at[i]));
        if (replacements)
            open++;
        else
            runs_append(&next, runs->at[i]);
    }
    return next;
}

/* A whole set if `runs` is NULL. */
static SyncSet make_set(Grammar *grammar, Reach reach, Shard shard, const RunArray *runs)
{
    KeyedArray positions = {0};
    for (size_t i = 0; runs && i < runs->count; i++)
        if (is_open(runs->at[i]))
            ARRAY_PUSH(positions, (Keyed){open_position(runs->at[i]), 0});
    if (runs && may_thin(reach, shard) && check_seed / 3 % 2 && can_spell_set(grammar, reach)) {
        const SyncSet set = spelled_set(grammar, reach, &positions);
        restore(grammar);
        spelled_sets++;
        return set;
    }
    SetBuilder builder = sync_set_begin(grammar, reach, shard);
    if (runs)
        sync_set_restrict(&builder, &positions);
    const SyncSet set = sync_set_finish(&builder);
    restore(grammar);
    return set;
}

/* One shard has a partial set, and the others the whole one, so both must divide the runs alike. */
typedef struct {
    SyncSet whole, partial;
    bool is_wide; /* as from mksss -t; its repetitions weigh otherwise, so all shards use it */
} Sets;

static Sets make_sets(Grammar *grammar, const RunArray *runs, uint64_t ell, uint64_t seed)
{
    const bool is_wide = seed % 4 == 0;
    const uint64_t rounds = 1 + (seed / 4 + bit_width(ell)) % 5;
    const uint64_t shards = 1 + seed % MAX_SHARDS;
    const Shard special = {1 + (seed + bit_width(ell)) / 3 % shards, shards};
    const SyncSet whole =
        make_set(grammar, reach_of(is_wide ? ell / 3 * 3 + 2 : ell, rounds), WHOLE_ROUND, NULL);
    return (Sets){whole,
                  make_set(grammar, reach_of(ell, rounds), special, seed % 7 < 4 ? runs : NULL),
                  is_wide};
}

static void sets_free(Sets *sets)
{
    sync_set_free(&sets->whole);
    sync_set_free(&sets->partial);
}

static RunArray run_round(const Grammar *grammar, const Sets *sets, const RunArray *runs,
                          uint64_t ell)
{
    Patch patches[MAX_SHARDS];
    const Shard special = sets->partial.shard;
    for (size_t i = 0; i < special.count; i++)
        patches[i] = refine(
            grammar, i + 1 == special.index && !sets->is_wide ? &sets->partial : &sets->whole, runs,
            ell, (Shard){i + 1, special.count});
    const RunArray next = splice(runs, patches, special.count);
    for (size_t i = 0; i < special.count; i++)
        patch_free(&patches[i]);
    return next;
}

static void check_runs(const Text *text, const SuffixArray *array, const RunArray *runs,
                       uint64_t ell, size_t r)
{
    RunArray expected = oracle_bwt(text, array, ell);
    CHECK(same_runs(runs, &expected));
    CHECK(runs->count < 2 * r);
    ARRAY_FREE(expected);
}

static void test_rounds(uint64_t seed)
{
    Random random = {seed};
    Text text = sample_text(seed, MAX_SIZE);
    SuffixArray array = oracle_suffix_array(&text);
    RunArray finished = oracle_bwt(&text, &array, text.count);
    Grammar grammar = sample_grammar(&text, seed, seed);

    uint64_t ell = 1 + random_below(&random, seed % 2 ? LEAST_ROUND_ELL : 200);
    RunArray runs = base_round(&grammar, ell);
    check_runs(&text, &array, &runs, ell, finished.count);
    ARRAY_FREE(runs);
    restore(&grammar);

    ell = LEAST_ROUND_ELL + (seed % 5 < 2 ? 0 : random_below(&random, LEAST_ROUND_ELL));
    runs = base_round(&grammar, ell);
    restore(&grammar);
    Sets sets = {0};
    for (check_runs(&text, &array, &runs, ell, finished.count); !same_runs(&runs, &finished);) {
        if (2 * ell > sets.whole.reach.right) {
            sets_free(&sets);
            sets = make_sets(&grammar, &runs, ell, seed);
        }
        const RunArray next = run_round(&grammar, &sets, &runs, ell);
        ARRAY_FREE(runs);
        runs = next;
        ell *= 2;
        check_runs(&text, &array, &runs, ell, finished.count);
    }

    sets_free(&sets);
    ARRAY_FREE(runs);
    ARRAY_FREE(finished);
    grammar_free(&grammar);
    suffix_array_free(&array);
    ARRAY_FREE(text);
}

int main(void)
{
    threads_allow(2);
    check_seeds(test_rounds, 1000);
    CHECK(spelled_sets >= 25);
    return 0;
}
