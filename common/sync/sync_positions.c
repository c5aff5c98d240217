#include "common/sync/sync_positions.h"

#include "common/base/work.h"

void sync_positions_keep_kmers(SyncPositions *syncs)
{
    ARRAY_FREE(syncs->seam_of);
    ARRAY_FREE(syncs->starts);
    ARRAY_FREE(syncs->list);
}

void sync_positions_free(SyncPositions *syncs)
{
    sync_positions_keep_kmers(syncs);
    ARRAY_FREE(syncs->kmers);
    ARRAY_FREE(syncs->flanks);
    free(syncs->is_dropped);
}

void sync_positions_add_seams(SyncPositions *syncs, const Grammar *grammar, const SeamArray *seams)
{
    ARRAY_RESIZE(syncs->seam_of, grammar->rules.count);
    for (size_t i = 0; i < seams->count; i++)
        syncs->seam_of.at[seams->at[i].rule] = syncs->seam_of.at[seams->at[i].example];
}

typedef struct {
    const Rule *rules;
    const SyncPositions *syncs;
    uint64_t first_end, last_end; /* where the wanted windows end */
    void (*put)(void *state, SyncPos sync);
    void *state;
    uint64_t steps;
} Visit;

static inline void visit_seam(Visit *visit, uint32_t seam, uint64_t middle, uint64_t last_end)
{
    const SyncPositions *syncs = visit->syncs;
    visit->steps += 1 + syncs->starts.at[seam + 1] - syncs->starts.at[seam];
    for (uint32_t i = syncs->starts.at[seam]; i < syncs->starts.at[seam + 1]; i++) {
        const SyncPos *sync = &syncs->list.at[i];
        const uint64_t end = middle + sync->position;
        if (end >= visit->first_end && end <= last_end)
            visit->put(visit->state, (SyncPos){end - 2 * syncs->tau, sync->kmer});
    }
}

static void visit_rule(Visit *visit, RuleId id, uint64_t start)
{
    const uint64_t width = 2 * visit->syncs->tau;
    for (uint32_t seam; (seam = visit->syncs->seam_of.at[id]) != NO_ID;) {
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

void sync_positions_visit(const Grammar *grammar, const SyncPositions *syncs, RuleId rule,
                          uint64_t from, uint64_t to, void (*put)(void *state, SyncPos sync),
                          void *state)
{
    Visit visit = {grammar->rules.at, syncs, from + 2 * syncs->tau, to, put, state, 1};
    visit_rule(&visit, rule, 0);
    count_work(visit.steps);
}
