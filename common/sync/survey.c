#include "common/sync/survey.h"

#include <string.h>

#include "common/base/message.h"
#include "common/base/packed.h"
#include "common/base/progress.h"
#include "common/base/threads.h"
#include "common/base/work.h"
#include "common/sync/scan.h"

#define HASH_BASE UINT64_C(0x9e3779b97f4a7c15)

enum { SEAMS_A_TASK = TASK_SIZE / 256 + 2 };

/* The steps of the last walk that was merged, up to `end`, equal those `distance` before them. */
typedef struct {
    uint32_t distance, end;
} Agreement;

typedef struct {
    const Grammar *grammar;
    const Marks *marks;
    Reach reach;
    SeamArray seams;
    Scan *scans; /* one for each thread */
    Survey survey;
    Table walk_table, sighting_table;

    const ScannedSeam *seam; /* the current one, with its marks */
    const Mark *found;
    const Owned *owned;
    U64Array hash_sums; /* polynomial, since nested periods give the same steps in many orders */
    U64Array powers;    /* of its base */
    Agreement agreement;
    bool prefetched; /* the table slots of its owned marks */
} Surveyor;

static Step step_to(const Surveyor *surveyor, uint32_t index)
{
    const Stretch *stretch = &surveyor->seam->stretch;
    const Mark *found = surveyor->found;
    const Mark from = index ? found[index - 1] : (Mark){stretch->from, NO_ID};
    const Mark to = index < surveyor->seam->mark_count
                        ? found[index]
                        : (Mark){stretch->to - 2 * surveyor->reach.tau, NO_ID};
    return (Step){from.core, to.core, to.position - from.position, {stretch->rule, from.position}};
}

/* Appends the numbers of the steps [first, end) to the paths, and sums their hashes. */
static void number_steps(Surveyor *surveyor, uint32_t first, uint32_t end)
{
    Survey *survey = &surveyor->survey;
    ARRAY_RESERVE(surveyor->hash_sums, end + 1);
    uint64_t *sums = surveyor->hash_sums.at;
    sums[first] = 0;
    for (U64Array *powers = &surveyor->powers; powers->count <= end - first;)
        ARRAY_PUSH(*powers, powers->count ? ARRAY_LAST(*powers) * HASH_BASE : 1);
    for (uint32_t i = first; i < end; i++) {
        const Step step = step_to(surveyor, i);
        const uint32_t number = step_number(&survey->graph, &step);
        ARRAY_PUSH(survey->paths, number);
        sums[i + 1] = sums[i] * HASH_BASE + hash_mix(number + UINT64_C(1));
    }
}

static uint64_t walk_hash(const Surveyor *surveyor, const Owned *owned)
{
    const uint64_t *sums = surveyor->hash_sums.at;
    const uint64_t power = surveyor->powers.at[owned->end_step - owned->first_step];
    return hash_pair(sums[owned->end_step] - sums[owned->first_step] * power,
                     owned->mark + 1 - owned->first_step);
}

/* The walks of a seam overlap and move to the right. So while their equals lie at one distance in
 * the paths, each step is compared once. */
static inline bool merge_walk(Surveyor *surveyor, uint32_t number, const Walk *walk)
{
    Survey *survey = &surveyor->survey;
    Walk *known = &survey->walks.at[number];
    const uint32_t *paths = survey->paths.at;
    if (known->core != walk->core || known->left != walk->left || known->right != walk->right)
        return false;
    const Agreement needed = {walk->middle - known->middle, walk->middle + walk->right};
    uint32_t from = walk->middle - walk->left;
    if (needed.distance == surveyor->agreement.distance)
        from = (uint32_t)max_u64(from, surveyor->agreement.end);
    count_work(1 + needed.end - from);
    if (memcmp(paths + from - needed.distance, paths + from, (needed.end - from) * sizeof *paths) !=
        0)
        return false;
    surveyor->agreement = needed;
    known->marks = tally_sum(known->marks, walk->marks);
    return true;
}

/* Counts the walk of the stretch's owned mark `index`, and returns its number. Walks that follow
 * each other in the text mostly do so in the list, so the table is only the second resort. */
static uint32_t count_walk(Surveyor *surveyor, const Walk *walk, size_t index, uint32_t previous)
{
    Survey *survey = &surveyor->survey;
    if (previous + UINT64_C(1) < survey->walks.count && merge_walk(surveyor, previous + 1, walk))
        return previous + 1;
    for (size_t later = index + 1; !surveyor->prefetched && later < surveyor->seam->owned_count;
         later++)
        table_prefetch(&surveyor->walk_table, walk_hash(surveyor, &surveyor->owned[later]));
    surveyor->prefetched = true;
    Probe probe = table_probe(&surveyor->walk_table, walk_hash(surveyor, &surveyor->owned[index]));
    while (table_next(&surveyor->walk_table, &probe))
        if (merge_walk(surveyor, probe.id, walk))
            return probe.id;
    const uint32_t number = next_id(survey->walks.count);
    ARRAY_PUSH(survey->walks, *walk);
    table_insert(&surveyor->walk_table, &probe, number);
    return number;
}

static void count_sighting(Surveyor *surveyor, Sighting sighting)
{
    Survey *survey = &surveyor->survey;
    const uint64_t hash =
        hash_pair((uint64_t)sighting.start_core << 32 | sighting.end_walk, sighting.length);
    Probe probe = table_probe(&surveyor->sighting_table, hash);
    while (table_next(&surveyor->sighting_table, &probe)) {
        Sighting *known = &survey->sightings.at[probe.id];
        if (known->start_core == sighting.start_core && known->end_walk == sighting.end_walk &&
            known->length == sighting.length) {
            known->starts = tally_sum(known->starts, sighting.starts);
            return;
        }
    }
    table_insert(&surveyor->sighting_table, &probe, next_id(survey->sightings.count));
    ARRAY_PUSH(survey->sightings, sighting);
}

/* Notes the repetition that borders on a mark. The mark's first position is a padded one. */
static void sight_repetition(Surveyor *surveyor, const Owned *owned, Border border, uint32_t walk)
{
    const Step step = step_to(surveyor, border == BORDER_START ? owned->mark + 1 : owned->mark);
    const bool bounded = step.from != NO_ID && step.to != NO_ID;
    const uint64_t length =
        bounded ? min_u64(step.gap + 2 * surveyor->reach.tau - 2, surveyor->reach.sight)
                : surveyor->reach.sight;
    const bool whole = length < surveyor->reach.sight;
    if (border == BORDER_START && !whole) {
        count_sighting(surveyor, (Sighting){step.from, NO_ID, length, owned->tally});
    } else if (border == BORDER_END && length >= 3 * surveyor->reach.tau) {
        const Tally starts = {owned->tally.count,
                              owned->tally.first + 2 * surveyor->reach.tau - 2 - length};
        count_sighting(surveyor, (Sighting){whole ? step.from : NO_ID, walk, length, starts});
    }
}

static void survey_seam(Surveyor *surveyor)
{
    Survey *survey = &surveyor->survey;
    const uint32_t first_step = surveyor->owned[0].first_step;
    const uint32_t path = next_id(survey->paths.count);
    number_steps(surveyor, first_step, surveyor->owned[surveyor->seam->owned_count - 1].end_step);

    size_t path_end = path;
    uint32_t number = NO_ID;
    surveyor->prefetched = false;
    surveyor->agreement = (Agreement){0, 0};
    for (size_t i = 0; i < surveyor->seam->owned_count; i++) {
        const Owned *owned = &surveyor->owned[i];
        const uint32_t core = surveyor->found[owned->mark].core;
        const Walk walk = {{owned->tally.count, owned->tally.first - 1},
                           core,
                           path + owned->mark + 1 - first_step,
                           owned->mark + 1 - owned->first_step,
                           owned->end_step - owned->mark - 1};
        const size_t known_walks = survey->walks.count;
        const bool in_text =
            walk.marks.first <= surveyor->grammar->text.n - 2 * surveyor->reach.tau;
        number = in_text ? count_walk(surveyor, &walk, i, number) : NO_ID;
        if (survey->walks.count > known_walks)
            path_end = walk.middle + walk.right;
        const BorderCore *border = border_of(surveyor->marks, core);
        if (border)
            sight_repetition(surveyor, owned, border->border, number);
    }
    survey->paths.count = path_end; /* only new walks keep their steps */
}

static void prefetch_steps(const Surveyor *surveyor, const Scan *scan, const ScannedSeam *seam)
{
    for (uint32_t i = 0; i < seam->mark_count; i++)
        prefetch(&surveyor->survey.graph.steps.at[scan->marks.at[seam->first_mark + i].core]);
}

/* Threads scan side by side, and take turns to number the steps and count the walks. */
static void survey_seams(void *state, size_t task, size_t worker)
{
    Surveyor *surveyor = state;
    Scan scan = surveyor->scans[worker]; /* on its own cache line */
    const Range range = task_range(task, SEAMS_A_TASK, surveyor->seams.count);
    scan_seams(&scan, surveyor->grammar, surveyor->marks, surveyor->reach, &surveyor->seams, range);
    await_turn(task);
    for (size_t i = 0; i < scan.seams.count; i++) {
        prefetch_steps(surveyor, &scan, &scan.seams.at[min_u64(i + 1, scan.seams.count - 1)]);
        surveyor->seam = &scan.seams.at[i];
        surveyor->found = scan.marks.at + surveyor->seam->first_mark;
        surveyor->owned = scan.owned.at + surveyor->seam->first_owned;
        survey_seam(surveyor);
    }
    progress_update(range.to, surveyor->seams.count);
    end_turn();
    surveyor->scans[worker] = scan;
}

static size_t count_needed_cores(const Marks *marks)
{
    size_t count = 0;
    for (size_t core = 0; core < marks->cores.count; core++)
        count += !marks->is_dropped[core];
    return count;
}

Survey survey_contexts(Grammar *grammar, Marks *marks, Reach reach)
{
    Surveyor surveyor = {
        .grammar = grammar,
        .marks = marks,
        .reach = reach,
        .seams = seams_counted(grammar, context_shape(marks, reach)),
        .scans = allocate_zeroed(thread_count(), sizeof(Scan)),
        .survey.graph = step_graph_create(marks->cores.count),
        .walk_table = table_create(4 * count_needed_cores(marks)),
        .sighting_table = table_create(0),
    };
    marks_adopt(marks, grammar, &surveyor.seams);
    parallel_for(task_count(surveyor.seams.count, SEAMS_A_TASK), survey_seams, &surveyor);
    report("%zu seams, %zu steps, %zu walks", surveyor.seams.count,
           surveyor.survey.graph.steps.count, surveyor.survey.walks.count);
    ARRAY_FREE(surveyor.seams);
    table_free(&surveyor.survey.graph.table);
    table_free(&surveyor.walk_table);
    table_free(&surveyor.sighting_table);
    for (size_t i = 0; i < thread_count(); i++)
        scan_free(&surveyor.scans[i]);
    free(surveyor.scans);
    ARRAY_FREE(surveyor.hash_sums);
    ARRAY_FREE(surveyor.powers);
    return surveyor.survey;
}

void survey_free(Survey *survey)
{
    ARRAY_FREE(survey->graph.steps);
    ARRAY_FREE(survey->paths);
    ARRAY_FREE(survey->walks);
    ARRAY_FREE(survey->sightings);
}
