#include "common/sync/build_positions.h"

#include "common/base/message.h"
#include "common/base/packed.h"
#include "common/base/progress.h"
#include "common/base/threads.h"
#include "common/grammar/access.h"
#include "common/grammar/fragments.h"
#include "common/grammar/recompress.h"

enum { BATCH_SIZE = 24, SEAMS_A_TASK = TASK_SIZE / 256 + 2 };

/* A seam's cost is the work of listing its boundaries, plus the square of its number of positions,
 * since each will lie in the context of each other. The first try allows this mean cost for each
 * bit of n, which makes a second try, with its new grammar, rare enough. */
enum { COST_LIMIT_A_BIT = 96 };

/* A chosen position whose k-mer has no number yet. */
typedef struct {
    RuleId rule;
    Choice choice;
    uint64_t middle, hash;
} Unnamed;

/* What a thread has chosen in its seams. */
typedef struct {
    Selector selector;
    ARRAY(Unnamed) unnamed;
    size_t ends[SEAMS_A_TASK]; /* of each seam's part of `unnamed` */
    uint64_t cost;
} Chooser;

typedef struct {
    const Grammar *grammar;
    SyncPositions *syncs;
    WindowShape shape;
    SeamArray seams;
    FragmentNames kmers, roots;
    Chooser *choosers;
    uint64_t cost, cost_limit; /* of all seams */
} Builder;

static Flank describe_flank(Builder *job, Selector *selector, Place window, const Choice *choice)
{
    const bool starts = choice->side == FLANK_START;
    const uint64_t period = choice->period;
    const uint64_t last = 2 * job->syncs->tau - 1;
    const uint64_t root = find_root(selector, window, period);
    const Place outside = {window.rule, window.offset + (starts ? 0 : last)};
    Flank flank = {
        .side = choice->side,
        .outside = grammar_symbol(job->grammar, outside),
        .root = fragment_name(&job->roots, (Fragment){{window.rule, window.offset + root}, period}),
        .period = period,
        .phase = ((starts ? 1 : last) + period - root % period) % period,
    };
    if (!starts)
        flank.breaks_up =
            flank.outside >
            grammar_symbol(job->grammar, (Place){window.rule, outside.offset - period});
    return flank;
}

static uint32_t kmer_of(Builder *job, Selector *selector, const Unnamed *sync)
{
    SyncPositions *syncs = job->syncs;
    const Place window = {sync->rule, sync->choice.position};
    const uint32_t kmer =
        fragment_name_hashed(&job->kmers, (Fragment){window, 2 * syncs->tau}, sync->hash);
    if (kmer < syncs->kmers.count)
        return kmer;
    ARRAY_PUSH(syncs->kmers, sync->choice.side ? (uint32_t)syncs->flanks.count : NO_ID);
    if (sync->choice.side)
        ARRAY_PUSH(syncs->flanks, describe_flank(job, selector, window, &sync->choice));
    return kmer;
}

static void hash_kmers(const Builder *job, Unnamed *batch, size_t count)
{
    Place places[FRAGMENT_BATCH] = {{0}};
    uint64_t hashes[FRAGMENT_BATCH];
    for (size_t i = 0; i < count; i++)
        places[i] = (Place){batch[i].rule, batch[i].choice.position};
    fragments_hash(&job->kmers, places, count, 2 * job->syncs->tau, hashes);
    for (size_t i = 0; i < count; i++)
        batch[i].hash = hashes[i];
}

/* Stops early if these seams alone cost too much. */
static void choose_in_seams(const Builder *job, Chooser *chooser, Range seams)
{
    chooser->unnamed.count = chooser->cost = 0;
    for (size_t seam = seams.from; seam < seams.to; seam++) {
        const Stretch stretch = seam_stretch(job->grammar, job->shape, &job->seams, seam);
        chooser->selector.list.steps = 0;
        select_windows(&chooser->selector, &stretch);
        const uint64_t count = chooser->selector.choices.count;
        chooser->cost += chooser->selector.list.steps + count * count;
        if (chooser->cost > job->cost_limit)
            return;
        for (size_t i = 0; i < count; i++)
            ARRAY_PUSH(chooser->unnamed,
                       (Unnamed){stretch.rule, chooser->selector.choices.at[i], stretch.middle, 0});
        chooser->ends[seam - seams.from] = chooser->unnamed.count;
    }
    for (size_t first = 0; first < chooser->unnamed.count; first += FRAGMENT_BATCH)
        hash_kmers(job, chooser->unnamed.at + first,
                   min_u64(chooser->unnamed.count - first, FRAGMENT_BATCH));
}

/* Works in batches, so that their cache misses overlap. */
static void add_positions(Builder *job, Chooser *chooser)
{
    SyncPositions *syncs = job->syncs;
    const size_t count = chooser->unnamed.count;
    for (size_t first = 0; first < count; first += BATCH_SIZE) {
        const Unnamed *batch = chooser->unnamed.at + first;
        const size_t size = min_u64(count - first, BATCH_SIZE);
        for (uint32_t stage = 0; stage < FRAGMENT_PREFETCH_STAGES; stage++)
            for (size_t i = 0; i < size; i++)
                fragment_prefetch(&job->kmers, batch[i].hash, stage);
        for (const Unnamed *sync = batch; sync < batch + size; sync++)
            ARRAY_PUSH(syncs->list, (SyncPos){sync->choice.position + 2 * syncs->tau - sync->middle,
                                              kmer_of(job, &chooser->selector, sync)});
    }
}

/* Threads choose and hash in parallel, but number the k-mers in task order. */
static void build_seams(void *state, size_t task, size_t worker)
{
    Builder *job = state;
    SyncPositions *syncs = job->syncs;
    Chooser *chooser = &job->choosers[worker];
    const Range seams = task_range(task, SEAMS_A_TASK, job->seams.count);
    choose_in_seams(job, chooser, seams);
    await_turn(task);
    job->cost += chooser->cost;
    if (job->cost <= job->cost_limit) {
        for (size_t i = 0; i < seams.to - seams.from; i++)
            ARRAY_PUSH(syncs->starts, next_id(syncs->list.count + chooser->ends[i]));
        add_positions(job, chooser);
        progress_update(seams.to, job->seams.count);
    } else {
        stop_loop();
    }
    end_turn();
}

static void drop_other_shards(const Builder *job, Shard shard)
{
    SyncPositions *syncs = job->syncs;
    count_seams(job->grammar, syncs->padding, syncs->seam_of.at, job->seams);
    uint64_t *firsts = allocate(syncs->kmers.count, sizeof *firsts);
    memset(firsts, 0xff, syncs->kmers.count * sizeof *firsts);
    for (size_t i = 0; i < job->seams.count; i++) {
        const Seam *seam = &job->seams.at[i];
        const RuleId left = job->grammar->rules.at[seam->rule].left;
        const uint64_t origin = seam->first - 1 + rule_length(job->grammar, left) - 2 * syncs->tau;
        for (const SyncPos *sync = syncs->list.at + syncs->starts.at[i];
             sync < syncs->list.at + syncs->starts.at[i + 1]; sync++)
            firsts[sync->kmer] = min_u64(firsts[sync->kmer], origin + sync->position);
    }
    for (uint32_t kmer = 0; kmer < syncs->kmers.count; kmer++)
        if (!shard_has_kmer(shard, firsts[kmer]))
            drop_kmer(syncs, kmer);
    free(firsts);
}

/* Lets a visit skip a periodic rule, however long, in one step. */
static void forget_empty_rules(const Grammar *grammar, SyncPositions *syncs)
{
    uint32_t *seam_of = syncs->seam_of.at;
    for (size_t id = 0; id < syncs->seam_of.count; id++) {
        const Rule *rule = &grammar->rules.at[id];
        const uint32_t seam = seam_of[id];
        if (seam != NO_ID && syncs->starts.at[seam] == syncs->starts.at[seam + 1] &&
            seam_of[rule->left] == NO_ID && (is_power(rule) || seam_of[rule->right] == NO_ID))
            seam_of[id] = NO_ID;
    }
}

static void build_all_seams(Builder *job)
{
    Fingerprint *prints = grammar_fingerprints(job->grammar);
    job->kmers = fragment_names_create(job->grammar, prints);
    job->roots = fragment_names_create(job->grammar, prints);
    BoundaryTree tree = boundary_tree_create(job->grammar, job->syncs->tau);
    job->choosers = allocate_zeroed(thread_count(), sizeof *job->choosers);
    for (size_t i = 0; i < thread_count(); i++)
        job->choosers[i].selector.tree = &tree;
    ARRAY_PUSH(job->syncs->starts, 0);
    parallel_for(task_count(job->seams.count, SEAMS_A_TASK), build_seams, job);
    for (size_t i = 0; i < thread_count(); i++) {
        selector_free(&job->choosers[i].selector);
        ARRAY_FREE(job->choosers[i].unnamed);
    }
    free(job->choosers);
    boundary_tree_free(&tree);
    fragment_names_free(&job->roots);
    fragment_names_free(&job->kmers);
    free(prints);
}

/* Gives up as soon as the seams must cost more than `mean_cost` on average. */
static bool try_seed(Grammar *grammar, SyncPositions *syncs, Shard shard, uint64_t mean_cost)
{
    const size_t rule_count = grammar->rules.count;
    ARRAY_RESIZE(syncs->seam_of, rule_count);
    Builder job = {grammar, syncs, .shape = {syncs->padding, 2 * syncs->tau, 2 * syncs->tau}};
    job.seams = seams_by_rule(grammar, job.shape, syncs->seam_of.at);
    job.cost_limit = mean_cost * job.seams.count;
    build_all_seams(&job);
    const bool is_cheap = job.cost <= job.cost_limit;
    if (is_cheap) {
        report("%zu seams, %zu marks, %zu cores", job.seams.count, syncs->list.count,
               syncs->kmers.count);
        syncs->is_dropped = allocate_zeroed(syncs->kmers.count, 1);
        if (shard.count > 1)
            drop_other_shards(&job, shard);
    }
    ARRAY_FREE(job.seams);
    grammar_keep_rules(grammar, rule_count);
    return is_cheap;
}

/* The limit doubles with each try, so that the tries end whatever the text. */
SyncPositions sync_positions_build(Grammar *grammar, uint64_t tau, Shard shard)
{
    for (uint64_t cost = (uint64_t)COST_LIMIT_A_BIT * bit_width(grammar->text.n);; cost *= 2) {
        SyncPositions syncs = {.tau = tau, .padding = grammar_pad(grammar)};
        if (try_seed(grammar, &syncs, shard, cost)) {
            forget_empty_rules(grammar, &syncs);
            return syncs;
        }
        sync_positions_free(&syncs);
        report("the seed is unlucky for this text; trying another");
        grammar_reseed(grammar);
    }
}
