#include "common/sync/marks.h"

#include "common/base/work.h"

void marks_keep_only_cores(Marks *marks)
{
    ARRAY_FREE(marks->seam_of);
    ARRAY_FREE(marks->starts);
    ARRAY_FREE(marks->marks);
}

void marks_free(Marks *marks)
{
    marks_keep_only_cores(marks);
    ARRAY_FREE(marks->cores);
    ARRAY_FREE(marks->borders);
    free(marks->is_dropped);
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
    uint64_t steps;
} Visit;

static inline void visit_seam(Visit *visit, uint32_t seam, uint64_t middle, uint64_t last_end)
{
    const Marks *marks = visit->marks;
    visit->steps += 1 + marks->starts.at[seam + 1] - marks->starts.at[seam];
    for (uint32_t i = marks->starts.at[seam]; i < marks->starts.at[seam + 1]; i++) {
        const Mark *mark = &marks->marks.at[i];
        const uint64_t end = middle + mark->position;
        if (end >= visit->first_end && end <= last_end)
            visit->put(visit->state, (Mark){end - 2 * marks->tau, mark->core});
    }
}

static void visit_rule(Visit *visit, RuleId id, uint64_t start)
{
    const uint64_t width = 2 * visit->marks->tau;
    for (uint32_t seam; (seam = visit->marks->seam_of.at[id]) != NO_ID;) {
        visit->steps++;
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
    Visit visit = {grammar->rules.at, marks, from + 2 * marks->tau, to, put, state, 1};
    visit_rule(&visit, rule, 0);
    count_work(visit.steps);
}
