#include "common/sync/marks.h"

#include "common/base/message.h"
#include "common/base/progress.h"
#include "common/grammar/access.h"
#include "common/grammar/fragments.h"

enum { BATCH_SIZE = 24 };

typedef struct {
    RuleId rule;
    Choice choice;
    uint64_t hash;
} Unnamed;

typedef struct {
    const Grammar *grammar;
    Marks *marks;
    Selector selector;
    FragmentNames cores, roots;
    ARRAY(Unnamed) unnamed;
} Marker;

static BorderCore describe_border(Marker *marker, Place window, const Choice *choice)
{
    const bool starts = choice->border == BORDER_START;
    const uint64_t period = choice->period;
    const uint64_t last = 2 * marker->marks->tau - 1;
    const uint64_t root = find_root(&marker->selector, window, period);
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

static uint32_t core_of(Marker *marker, RuleId rule, const Choice *choice, uint64_t hash)
{
    Marks *marks = marker->marks;
    const Place window = {rule, choice->position};
    const uint32_t core =
        fragment_name_hashed(&marker->cores, (Fragment){window, 2 * marks->tau}, hash);
    if (core < marks->cores.count)
        return core;
    ARRAY_PUSH(marks->cores, choice->border ? (uint32_t)marks->borders.count : NO_ID);
    if (choice->border)
        ARRAY_PUSH(marks->borders, describe_border(marker, window, choice));
    return core;
}

/* Adds the seam's marks, but leaves their cores to name_cores(). */
static void mark_stretch(Marker *marker, const Stretch *stretch)
{
    Marks *marks = marker->marks;
    select_windows(&marker->selector, stretch);
    for (size_t i = 0; i < marker->selector.choices.count; i++) {
        const Choice choice = marker->selector.choices.at[i];
        const Fragment window = {{stretch->rule, choice.position}, 2 * marks->tau};
        ARRAY_PUSH(marker->unnamed,
                   (Unnamed){stretch->rule, choice, fragment_hash(&marker->cores, window)});
        ARRAY_PUSH(marks->marks, (Mark){choice.position + 2 * marks->tau - stretch->middle, NO_ID});
    }
    ARRAY_PUSH(marks->starts, next_id(marks->marks.count));
}

/* Works on a batch, so that its cache misses overlap. */
static void name_cores(Marker *marker)
{
    const Unnamed *unnamed = marker->unnamed.at;
    const size_t count = marker->unnamed.count;
    for (uint32_t stage = 0; stage < FRAGMENT_PREFETCH_STAGES; stage++)
        for (size_t i = 0; i < count; i++)
            fragment_prefetch(&marker->cores, unnamed[i].hash, stage);
    for (size_t i = 0; i < count; i++)
        marker->marks->marks.at[marker->marks->marks.count - count + i].core =
            core_of(marker, unnamed[i].rule, &unnamed[i].choice, unnamed[i].hash);
    marker->unnamed.count = 0;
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

Marks marks_choose(Grammar *grammar, uint64_t tau)
{
    Marks marks = {.tau = tau, .padding = grammar_pad(grammar)};
    const WindowShape shape = {marks.padding, 2 * tau, 2 * tau};
    const size_t rule_count = grammar->rules.count;
    ARRAY_RESIZE(marks.seam_of, rule_count);
    SeamArray seams = seams_by_rule(grammar, shape, marks.seam_of.at);

    Fingerprint *prints = grammar_fingerprints(grammar, 2 * tau);
    Marker marker = {grammar,
                     &marks,
                     selector_create(grammar, tau),
                     fragment_names_create(grammar, prints),
                     fragment_names_create(grammar, prints),
                     {0}};
    ARRAY_PUSH(marks.starts, 0);
    for (size_t i = 0; i < seams.count; i++) {
        const Stretch stretch = seam_stretch(grammar, shape, &seams, i);
        mark_stretch(&marker, &stretch);
        if (marker.unnamed.count >= BATCH_SIZE || i + 1 == seams.count)
            name_cores(&marker);
        progress_update(i, seams.count);
    }
    report("%zu seams, %zu marks, %zu cores", seams.count, marks.marks.count, marks.cores.count);
    selector_free(&marker.selector);
    fragment_names_free(&marker.roots);
    fragment_names_free(&marker.cores);
    ARRAY_FREE(marker.unnamed);
    free(prints);
    ARRAY_FREE(seams);
    grammar_keep_rules(grammar, rule_count);
    forget_unmarked_rules(grammar, &marks);
    return marks;
}

void marks_free(Marks *marks)
{
    ARRAY_FREE(marks->seam_of);
    ARRAY_FREE(marks->starts);
    ARRAY_FREE(marks->marks);
    ARRAY_FREE(marks->cores);
    ARRAY_FREE(marks->borders);
}

void marks_adopt(Marks *marks, const Grammar *grammar, const SeamArray *seams)
{
    ARRAY_RESIZE(marks->seam_of, grammar->rules.count);
    for (size_t i = 0; i < seams->count; i++)
        marks->seam_of.at[seams->at[i].rule] = marks->seam_of.at[seams->at[i].example];
}

typedef struct {
    const Rule *rules;
    const Marks *marks;
    uint64_t first_end, last_end; /* where the wanted windows end */
    void (*put)(void *state, Mark mark);
    void *state;
} Visit;

static inline void visit_seam(const Visit *visit, uint32_t seam, uint64_t middle, uint64_t last_end)
{
    const Marks *marks = visit->marks;
    for (uint32_t i = marks->starts.at[seam]; i < marks->starts.at[seam + 1]; i++) {
        const Mark *mark = &marks->marks.at[i];
        const uint64_t end = middle + mark->position;
        if (end >= visit->first_end && end <= last_end)
            visit->put(visit->state, (Mark){end - 2 * marks->tau, mark->core});
    }
}

static void visit_rule(const Visit *visit, RuleId id, uint64_t start)
{
    const uint64_t width = 2 * visit->marks->tau;
    for (uint32_t seam; (seam = visit->marks->seam_of.at[id]) != NO_ID;) {
        const Rule *rule = &visit->rules[id];
        const uint64_t middle = visit->rules[rule->left].length;
        const uint64_t last_end = min_u64(visit->last_end, start + rule->length);
        if (is_power(rule)) {
            start += minus_or_zero(visit->first_end, start + width) / middle * middle;
            for (; start + width <= last_end; start += middle) {
                visit_rule(visit, rule->left, start);
                visit_seam(visit, seam, start + middle, last_end);
            }
            return;
        }
        if (middle >= width && start + middle >= visit->first_end)
            visit_rule(visit, rule->left, start);
        start += middle;
        if (start < last_end && start + width > visit->first_end)
            visit_seam(visit, seam, start, last_end);
        if (start + width > last_end)
            return;
        id = rule->right;
    }
}

void marks_visit(const Grammar *grammar, const Marks *marks, RuleId rule, uint64_t from,
                 uint64_t to, void (*put)(void *state, Mark mark), void *state)
{
    const Visit visit = {grammar->rules.at, marks, from + 2 * marks->tau, to, put, state};
    visit_rule(&visit, rule, 0);
}
