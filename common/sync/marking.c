#include "common/sync/marking.h"

#include "common/base/message.h"
#include "common/base/packed.h"
#include "common/base/progress.h"
#include "common/base/threads.h"
#include "common/grammar/access.h"
#include "common/grammar/fragments.h"
#include "common/grammar/recompress.h"

enum { BATCH_SIZE = 24, SEAMS_A_TASK = TASK_SIZE / 256 + 2 };

/* A seam's *price* is the steps of listing its boundaries, plus the square of its marks, since each
 * will lie in the context of each other. A first try may have this mean price for each bit of n,
 * which makes a second one rare enough to pay for its new grammar. */
enum { FAIR_PRICE_A_BIT = 96 };

/* A mark whose core has no number yet. */
typedef struct {
    RuleId rule;
    Choice choice;
    uint64_t middle, hash;
} Unnamed;

/* What a thread has chosen in its seams. */
typedef struct {
    Selector selector;
    ARRAY(Unnamed) unnamed;
    size_t ends[SEAMS_A_TASK]; /* of each seam's marks */
    uint64_t price;
} Chooser;

typedef struct {
    const Grammar *grammar;
    Marks *marks;
    WindowShape shape;
    SeamArray seams;
    FragmentNames cores, roots;
    Chooser *choosers;
    uint64_t price, allowance; /* of all seams */
} Marker;

static BorderCore describe_border(Marker *marker, Selector *selector, Place window,
                                  const Choice *choice)
{
    const bool starts = choice->border == BORDER_START;
    const uint64_t period = choice->period;
    const uint64_t last = 2 * marker->marks->tau - 1;
    const uint64_t root = find_root(selector, window, period);
    const Place outside = {window.rule, window.offset + (starts ? 0 : last)};
    BorderCore core = {
        .border = choice->border,
        .outside = grammar_symbol(marker->grammar, outside),
        .root =
            fragment_name(&marker->roots, (Fragment){{window.rule, window.offset + root}, period}),
        .period = period,
        .phase = ((starts ? 1 : last) + period - root % period) % period,
    };
    if (!starts)
        core.breaks_up =
            core.outside >
            grammar_symbol(marker->grammar, (Place){window.rule, outside.offset - period});
    return core;
}

static uint32_t core_of(Marker *marker, Selector *selector, const Unnamed *mark)
{
    Marks *marks = marker->marks;
    const Place window = {mark->rule, mark->choice.position};
    const uint32_t core =
        fragment_name_hashed(&marker->cores, (Fragment){window, 2 * marks->tau}, mark->hash);
    if (core < marks->cores.count)
        return core;
    ARRAY_PUSH(marks->cores, mark->choice.border ? (uint32_t)marks->borders.count : NO_ID);
    if (mark->choice.border)
        ARRAY_PUSH(marks->borders, describe_border(marker, selector, window, &mark->choice));
    return core;
}

static void hash_cores(const Marker *marker, Unnamed *batch, size_t count)
{
    Place places[FRAGMENT_BATCH] = {{0}};
    uint64_t hashes[FRAGMENT_BATCH];
    for (size_t i = 0; i < count; i++)
        places[i] = (Place){batch[i].rule, batch[i].choice.position};
    fragments_hash(&marker->cores, places, count, 2 * marker->marks->tau, hashes);
    for (size_t i = 0; i < count; i++)
        batch[i].hash = hashes[i];
}

/* Stops early if these seams alone cost too much. */
static void choose_in_seams(const Marker *marker, Chooser *chooser, Range seams)
{
    chooser->unnamed.count = chooser->price = 0;
    for (size_t seam = seams.from; seam < seams.to; seam++) {
        const Stretch stretch = seam_stretch(marker->grammar, marker->shape, &marker->seams, seam);
        chooser->selector.list.steps = 0;
        select_windows(&chooser->selector, &stretch);
        const uint64_t count = chooser->selector.choices.count;
        chooser->price += chooser->selector.list.steps + count * count;
        if (chooser->price > marker->allowance)
            return;
        for (size_t i = 0; i < count; i++)
            ARRAY_PUSH(chooser->unnamed,
                       (Unnamed){stretch.rule, chooser->selector.choices.at[i], stretch.middle, 0});
        chooser->ends[seam - seams.from] = chooser->unnamed.count;
    }
    for (size_t first = 0; first < chooser->unnamed.count; first += FRAGMENT_BATCH)
        hash_cores(marker, chooser->unnamed.at + first,
                   min_u64(chooser->unnamed.count - first, FRAGMENT_BATCH));
}

/* Works in batches, so that their cache misses overlap. */
static void add_marks(Marker *marker, Chooser *chooser)
{
    Marks *marks = marker->marks;
    const size_t count = chooser->unnamed.count;
    for (size_t first = 0; first < count; first += BATCH_SIZE) {
        const Unnamed *batch = chooser->unnamed.at + first;
        const size_t size = min_u64(count - first, BATCH_SIZE);
        for (uint32_t stage = 0; stage < FRAGMENT_PREFETCH_STAGES; stage++)
            for (size_t i = 0; i < size; i++)
                fragment_prefetch(&marker->cores, batch[i].hash, stage);
        for (const Unnamed *mark = batch; mark < batch + size; mark++)
            ARRAY_PUSH(marks->marks, (Mark){mark->choice.position + 2 * marks->tau - mark->middle,
                                            core_of(marker, &chooser->selector, mark)});
    }
}

/* Threads choose and hash side by side, and take turns to number the cores. */
static void mark_seams(void *state, size_t task, size_t worker)
{
    Marker *marker = state;
    Marks *marks = marker->marks;
    Chooser *chooser = &marker->choosers[worker];
    const Range seams = task_range(task, SEAMS_A_TASK, marker->seams.count);
    choose_in_seams(marker, chooser, seams);
    await_turn(task);
    marker->price += chooser->price;
    if (marker->price <= marker->allowance) {
        for (size_t i = 0; i < seams.to - seams.from; i++)
            ARRAY_PUSH(marks->starts, next_id(marks->marks.count + chooser->ends[i]));
        add_marks(marker, chooser);
        progress_update(seams.to, marker->seams.count);
    } else {
        stop_loop();
    }
    end_turn();
}

static void drop_other_shards(const Marker *marker, Shard shard)
{
    Marks *marks = marker->marks;
    count_seams(marker->grammar, marks->padding, marks->seam_of.at, marker->seams);
    uint64_t *firsts = allocate(marks->cores.count, sizeof *firsts);
    memset(firsts, 0xff, marks->cores.count * sizeof *firsts);
    for (size_t i = 0; i < marker->seams.count; i++) {
        const Seam *seam = &marker->seams.at[i];
        const RuleId left = marker->grammar->rules.at[seam->rule].left;
        const uint64_t origin =
            seam->first - 1 + rule_length(marker->grammar, left) - 2 * marks->tau;
        for (const Mark *mark = marks->marks.at + marks->starts.at[i];
             mark < marks->marks.at + marks->starts.at[i + 1]; mark++)
            firsts[mark->core] = min_u64(firsts[mark->core], origin + mark->position);
    }
    for (uint32_t core = 0; core < marks->cores.count; core++)
        if (!shard_has_core(shard, firsts[core]))
            drop_core(marks, core);
    free(firsts);
}

/* Lets a visit skip a periodic rule, however long, in one step. */
static void forget_unmarked_rules(const Grammar *grammar, Marks *marks)
{
    uint32_t *seam_of = marks->seam_of.at;
    for (size_t id = 0; id < marks->seam_of.count; id++) {
        const Rule *rule = &grammar->rules.at[id];
        const uint32_t seam = seam_of[id];
        if (seam != NO_ID && marks->starts.at[seam] == marks->starts.at[seam + 1] &&
            seam_of[rule->left] == NO_ID && (is_power(rule) || seam_of[rule->right] == NO_ID))
            seam_of[id] = NO_ID;
    }
}

static void mark_all_seams(Marker *marker)
{
    Fingerprint *prints = grammar_fingerprints(marker->grammar);
    marker->cores = fragment_names_create(marker->grammar, prints);
    marker->roots = fragment_names_create(marker->grammar, prints);
    BoundaryTree tree = boundary_tree_create(marker->grammar, marker->marks->tau);
    marker->choosers = allocate_zeroed(thread_count(), sizeof *marker->choosers);
    for (size_t i = 0; i < thread_count(); i++)
        marker->choosers[i].selector.tree = &tree;
    ARRAY_PUSH(marker->marks->starts, 0);
    parallel_for(task_count(marker->seams.count, SEAMS_A_TASK), mark_seams, marker);
    for (size_t i = 0; i < thread_count(); i++) {
        selector_free(&marker->choosers[i].selector);
        ARRAY_FREE(marker->choosers[i].unnamed);
    }
    free(marker->choosers);
    boundary_tree_free(&tree);
    fragment_names_free(&marker->roots);
    fragment_names_free(&marker->cores);
    free(prints);
}

/* Gives up as soon as the seams must cost more than `mean_price` on average. */
static bool try_marking(Grammar *grammar, Marks *marks, Shard shard, uint64_t mean_price)
{
    const size_t rule_count = grammar->rules.count;
    ARRAY_RESIZE(marks->seam_of, rule_count);
    Marker marker = {grammar, marks, .shape = {marks->padding, 2 * marks->tau, 2 * marks->tau}};
    marker.seams = seams_by_rule(grammar, marker.shape, marks->seam_of.at);
    marker.allowance = mean_price * marker.seams.count;
    mark_all_seams(&marker);
    const bool is_fair = marker.price <= marker.allowance;
    if (is_fair) {
        report("%zu seams, %zu marks, %zu cores", marker.seams.count, marks->marks.count,
               marks->cores.count);
        marks->is_dropped = allocate_zeroed(marks->cores.count, 1);
        if (shard.count > 1)
            drop_other_shards(&marker, shard);
    }
    ARRAY_FREE(marker.seams);
    grammar_keep_rules(grammar, rule_count);
    return is_fair;
}

/* The price may double with each try, so that the tries end whatever the text. */
Marks marks_choose(Grammar *grammar, uint64_t tau, Shard shard)
{
    for (uint64_t price = (uint64_t)FAIR_PRICE_A_BIT * bit_width(grammar->text.n);; price *= 2) {
        Marks marks = {.tau = tau, .padding = grammar_pad(grammar)};
        if (try_marking(grammar, &marks, shard, price)) {
            forget_unmarked_rules(grammar, &marks);
            return marks;
        }
        marks_free(&marks);
        report("the seed is unlucky for this text; trying another");
        grammar_reseed(grammar);
    }
}
