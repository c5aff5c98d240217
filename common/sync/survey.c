#include "common/sync/survey.h"

#include <string.h>

#include "common/base/message.h"
#include "common/base/progress.h"

/* A mark of the stretch whose context belongs to its seam. */
typedef struct {
    uint32_t mark;
    uint32_t first_step, end_step; /* step i leads to mark i */
    Tally tally;
} Owned;

typedef struct {
    const Grammar *grammar;
    const Marks *marks;
    uint64_t tau;
    uint64_t left, right; /* a context's reach from its mark */
    uint64_t sight;       /* the length from which a repetition is stored as head and tail */
    Survey survey;
    Table walk_table, sighting_table;

    Stretch stretch;
    ARRAY(Mark) found;
    ARRAY(Owned) owned;
    U64Array hash_sums;
    bool prefetched; /* the table slots of its owned marks */
} Surveyor;

static void note_mark(void *state, Mark mark)
{
    Surveyor *surveyor = state;
    ARRAY_PUSH(surveyor->found, mark);
    prefetch(&surveyor->survey.graph.steps.at[mark.core]);
}

/* How far left of the mark the stretch must reach. The extra tau holds the next mark, or proves
 * that there is none; the end of a repetition also looks for its start. */
static uint64_t left_margin(const Surveyor *surveyor, bool ends_repetition)
{
    return ends_repetition ? surveyor->sight + 1 - 2 * surveyor->tau
                           : surveyor->left + surveyor->tau;
}

static void find_owned(Surveyor *surveyor, const Seam *seam)
{
    const Mark *found = surveyor->found.at;
    const uint32_t count = (uint32_t)surveyor->found.count;
    surveyor->owned.count = 0;
    for (uint32_t i = 0, first = 0, last = 0; i < count; i++) {
        const uint64_t position = found[i].position;
        const BorderCore *border = border_of(surveyor->marks, found[i].core);
        const uint64_t margin = left_margin(surveyor, border && border->border == BORDER_END);
        const uint64_t windows =
            stretch_windows(&surveyor->stretch, (int64_t)position - (int64_t)margin,
                            position + surveyor->right + surveyor->tau);
        if (!windows)
            continue;
        while (found[first].position + surveyor->left <= position)
            first++;
        while (last < count &&
               found[last].position + 2 * surveyor->tau < position + surveyor->right)
            last++;
        const Tally tally = {windows * seam->count, seam->first + position};
        ARRAY_PUSH(surveyor->owned, (Owned){i, first, last + 1, tally});
    }
}

static Step step_to(const Surveyor *surveyor, uint32_t index)
{
    const Stretch *stretch = &surveyor->stretch;
    const Mark *found = surveyor->found.at;
    const Mark from = index ? found[index - 1] : (Mark){stretch->from, NO_ID};
    const Mark to = index < surveyor->found.count ? found[index]
                                                  : (Mark){stretch->to - 2 * surveyor->tau, NO_ID};
    return (Step){from.core, to.core, to.position - from.position, {stretch->rule, from.position}};
}

/* Appends the numbers of the steps [first, end) to the paths, and sums their hashes. */
static void number_steps(Surveyor *surveyor, uint32_t first, uint32_t end)
{
    Survey *survey = &surveyor->survey;
    ARRAY_RESERVE(surveyor->hash_sums, end + 1);
    uint64_t *sums = surveyor->hash_sums.at;
    sums[first] = 0;
    for (uint32_t i = first; i < end; i++) {
        const Step step = step_to(surveyor, i);
        const uint32_t number = step_number(&survey->graph, &step);
        ARRAY_PUSH(survey->paths, number);
        sums[i + 1] = sums[i] + hash_mix(number + UINT64_C(1));
    }
}

static uint64_t walk_hash(const Surveyor *surveyor, const Owned *owned)
{
    const uint64_t *sums = surveyor->hash_sums.at;
    return hash_pair(sums[owned->mark + 1] - sums[owned->first_step],
                     sums[owned->end_step] - sums[owned->mark + 1]);
}

static inline bool merge_walk(Survey *survey, uint32_t number, const Walk *walk)
{
    Walk *known = &survey->walks.at[number];
    const uint32_t *paths = survey->paths.at;
    if (known->core != walk->core || known->left != walk->left || known->right != walk->right ||
        memcmp(paths + known->middle - walk->left, paths + walk->middle - walk->left,
               (walk->left + walk->right) * sizeof *paths) != 0)
        return false;
    known->marks = tally_sum(known->marks, walk->marks);
    return true;
}

/* Counts the walk of the stretch's owned mark `index`, and returns its number. Walks that follow
 * each other in the text mostly do so in the list, so the table is only the second resort. */
static uint32_t count_walk(Surveyor *surveyor, const Walk *walk, size_t index, uint32_t previous)
{
    Survey *survey = &surveyor->survey;
    if (previous + UINT64_C(1) < survey->walks.count && merge_walk(survey, previous + 1, walk))
        return previous + 1;
    for (size_t later = index + 1; !surveyor->prefetched && later < surveyor->owned.count; later++)
        table_prefetch(&surveyor->walk_table, walk_hash(surveyor, &surveyor->owned.at[later]));
    surveyor->prefetched = true;
    Probe probe =
        table_probe(&surveyor->walk_table, walk_hash(surveyor, &surveyor->owned.at[index]));
    while (table_next(&surveyor->walk_table, &probe))
        if (merge_walk(survey, probe.id, walk))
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
        bounded ? min_u64(step.gap + 2 * surveyor->tau - 2, surveyor->sight) : surveyor->sight;
    const bool whole = length < surveyor->sight;
    if (border == BORDER_START && !whole) {
        count_sighting(surveyor, (Sighting){step.from, NO_ID, length, owned->tally});
    } else if (border == BORDER_END && length >= 3 * surveyor->tau) {
        const Tally starts = {owned->tally.count,
                              owned->tally.first + 2 * surveyor->tau - 2 - length};
        count_sighting(surveyor, (Sighting){whole ? step.from : NO_ID, walk, length, starts});
    }
}

static void survey_seam(Surveyor *surveyor, const Seam *seam)
{
    Survey *survey = &surveyor->survey;
    surveyor->found.count = 0;
    marks_visit(surveyor->grammar, surveyor->marks, seam->rule, surveyor->stretch.from,
                surveyor->stretch.to, note_mark, surveyor);
    find_owned(surveyor, seam);
    if (!surveyor->owned.count)
        return;
    const uint32_t first_step = surveyor->owned.at[0].first_step;
    const uint32_t path = next_id(survey->paths.count);
    number_steps(surveyor, first_step, ARRAY_LAST(surveyor->owned).end_step);

    size_t path_end = path;
    uint32_t number = NO_ID;
    surveyor->prefetched = false;
    for (size_t i = 0; i < surveyor->owned.count; i++) {
        const Owned *owned = &surveyor->owned.at[i];
        const uint32_t core = surveyor->found.at[owned->mark].core;
        const Walk walk = {{owned->tally.count, owned->tally.first - 1},
                           core,
                           path + owned->mark + 1 - first_step,
                           owned->mark + 1 - owned->first_step,
                           owned->end_step - owned->mark - 1};
        const size_t known_walks = survey->walks.count;
        const bool in_text = walk.marks.first <= surveyor->grammar->text.n - 2 * surveyor->tau;
        number = in_text ? count_walk(surveyor, &walk, i, number) : NO_ID;
        if (survey->walks.count > known_walks)
            path_end = walk.middle + walk.right;
        const BorderCore *border = border_of(surveyor->marks, core);
        if (border)
            sight_repetition(surveyor, owned, border->border, number);
    }
    survey->paths.count = path_end; /* only new walks keep their steps */
}

Survey survey_contexts(Grammar *grammar, Marks *marks, uint64_t ell)
{
    const uint64_t tau = marks->tau;
    Surveyor surveyor = {
        .grammar = grammar,
        .marks = marks,
        .tau = tau,
        .left = ell - 2 * tau + 1,
        .right = 2 * ell,
        .sight = 2 * ell + tau / 3,
        .survey.graph = step_graph_create(marks->cores.count),
        .walk_table = table_create(3 * marks->cores.count),
        .sighting_table = table_create(0),
    };
    const WindowShape shape = {marks->padding, left_margin(&surveyor, false) + 2 * ell + tau,
                               left_margin(&surveyor, marks->borders.count) + 2 * ell + tau};
    SeamArray seams = seams_counted(grammar, shape);
    marks_adopt(marks, grammar, &seams);
    for (size_t i = 0; i < seams.count; i++) {
        surveyor.stretch = seam_stretch(grammar, shape, &seams, i);
        survey_seam(&surveyor, &seams.at[i]);
        progress_update(i, seams.count);
    }
    report("%zu seams, %zu steps, %zu walks", seams.count, surveyor.survey.graph.steps.count,
           surveyor.survey.walks.count);
    ARRAY_FREE(seams);
    table_free(&surveyor.survey.graph.table);
    table_free(&surveyor.walk_table);
    table_free(&surveyor.sighting_table);
    ARRAY_FREE(surveyor.found);
    ARRAY_FREE(surveyor.owned);
    ARRAY_FREE(surveyor.hash_sums);
    return surveyor.survey;
}

void survey_free(Survey *survey)
{
    ARRAY_FREE(survey->graph.steps);
    ARRAY_FREE(survey->paths);
    ARRAY_FREE(survey->walks);
    ARRAY_FREE(survey->sightings);
}
