#include "common/sync/spelled_scan.h"

#include "common/base/progress.h"
#include "common/base/threads.h"
#include "common/base/work.h"

enum { SEAMS_A_TASK = TASK_SIZE / 128 + 2, LOOKAHEAD = 8 };

/* A context that belongs to one seam. */
typedef struct {
    Tally tally;
    uint64_t hash;
    uint32_t from, kmer;
} Hit;

/* The text and the hits of one thread's current seams. */
typedef struct {
    ByteArray codes;
    ARRAY(Hit) hits;
} Batch;

typedef struct {
    const Speller *speller;
    const OpenStrings *strings;
    WindowShape shape;
    const SeamArray *seams;
    Batch *batches;
    Table table;
    SpelledContexts found;
} Scanner;

/* A context may run off the padded text, so zeros stand on both sides. */
static const uint8_t *spell_stretch(const Scanner *scanner, const Stretch *stretch, ByteArray *all)
{
    const Reach reach = scanner->strings->reach;
    const uint64_t length = stretch->to - stretch->from;
    const size_t start = all->count + reach.left;
    all->count = start + length + reach.right;
    ARRAY_RESERVE(*all, all->count + SHORT_RULE);
    memset(all->at + start - reach.left, 0, reach.left);
    spell(scanner->speller, (Place){stretch->rule, stretch->from}, length, all->at + start);
    memset(all->at + start + length, 0, reach.right);
    return all->at + start;
}

static void scan_seam(const Scanner *scanner, size_t index, Batch *batch)
{
    const OpenStrings *strings = scanner->strings;
    const Reach reach = strings->reach;
    const Seam *seam = &scanner->seams->at[index];
    const Stretch stretch =
        seam_stretch(scanner->speller->grammar, scanner->shape, scanner->seams, index);
    const uint8_t *codes = spell_stretch(scanner, &stretch, &batch->codes);
    const uint64_t starts = min_u64(stretch.middle - stretch.from + reach.left,
                                    minus_or_zero(stretch.to - stretch.from + 1, reach.ell));
    count_work(starts);
    uint16_t candidates[2 * MAX_SPELLED_REACH];
    size_t count = 0;
    for (uint16_t start = 0; start < starts; start++) {
        candidates[count] = start;
        count += may_be_open(strings, codes + start) ? 1 : 0;
    }
    for (uint64_t i = 0, next = 0; i < count; i++) {
        /* An open string from here up to the last anchor has that anchor. */
        const Anchor *anchor =
            candidates[i] < next ? NULL : anchor_of(strings, codes + candidates[i]);
        if (!anchor)
            continue;
        next = candidates[i] + anchor->offset + 1;
        const uint64_t position = stretch.from + next - 1;
        const uint64_t windows = stretch_windows(&stretch, (int64_t)position - (int64_t)reach.left,
                                                 position + reach.right);
        const uint8_t *context = codes + next - 1 - reach.left;
        if (windows)
            ARRAY_PUSH(batch->hits, (Hit){{windows * seam->count, seam->first + position - 1},
                                          hash_codes(context, scanner->shape.longest),
                                          (uint32_t)(context - batch->codes.at),
                                          anchor->kmer});
    }
}

/* Adds the hit to an equal context, or else enters it as the next. Each separator occurs once, so a
 * context with one has no equal. */
static bool merge_hit(Scanner *scanner, const Hit *hit, const uint8_t *codes)
{
    const SpelledContexts *found = &scanner->found;
    const size_t width = scanner->shape.longest;
    if (memchr(codes, 0, width))
        return false;
    Probe probe = table_probe(&scanner->table, hit->hash);
    while (table_next(&scanner->table, &probe)) {
        SpelledContext *known = &found->contexts.at[probe.id];
        /* NOLINTNEXTLINE(*NullDereference): the table holds only ids of contexts */
        if (memcmp(found->codes.at + known->start - scanner->strings->reach.left, codes, width) ==
            0) {
            known->tally = tally_sum(known->tally, hit->tally);
            return true;
        }
    }
    table_insert(&scanner->table, &probe, next_id(found->contexts.count));
    return false;
}

static void merge_batch(Scanner *scanner, const Batch *batch)
{
    SpelledContexts *found = &scanner->found;
    for (size_t i = 0, copied = 0; i < batch->hits.count; i++) {
        const Hit *hit = &batch->hits.at[i];
        table_prefetch(&scanner->table,
                       batch->hits.at[min_u64(i + LOOKAHEAD, batch->hits.count - 1)].hash);
        if (merge_hit(scanner, hit, batch->codes.at + hit->from))
            continue;
        const size_t from = max_u64(copied, hit->from);
        copied = hit->from + scanner->shape.longest;
        ARRAY_RESERVE(found->codes, found->codes.count + (copied - from) + PACKED_SLACK);
        memcpy(found->codes.at + found->codes.count, batch->codes.at + from, copied - from);
        found->codes.count += copied - from;
        ARRAY_PUSH(
            found->contexts,
            (SpelledContext){hit->tally, found->codes.count - scanner->strings->reach.right});
        ARRAY_PUSH(found->kmers, hit->kmer);
    }
}

/* Threads scan in parallel, but merge in task order. */
static void scan_seams(void *state, size_t task, size_t worker)
{
    Scanner *scanner = state;
    Batch batch = scanner->batches[worker]; /* on its own cache line */
    batch.codes.count = batch.hits.count = 0;
    const Range seams = task_range(task, SEAMS_A_TASK, scanner->seams->count);
    for (size_t i = seams.from; i < seams.to; i++)
        scan_seam(scanner, i, &batch);
    await_turn(task);
    merge_batch(scanner, &batch);
    progress_update(seams.to, scanner->seams->count);
    end_turn();
    scanner->batches[worker] = batch;
}

SpelledContexts scan_spelled_seams(const Speller *speller, const OpenStrings *strings,
                                   WindowShape shape, const SeamArray *seams)
{
    Scanner scanner = {speller,
                       strings,
                       shape,
                       seams,
                       allocate_zeroed(thread_count(), sizeof(Batch)),
                       .table = table_create(2 * seams->count)};
    parallel_for(task_count(seams->count, SEAMS_A_TASK), scan_seams, &scanner);
    for (size_t i = 0; i < thread_count(); i++) {
        ARRAY_FREE(scanner.batches[i].codes);
        ARRAY_FREE(scanner.batches[i].hits);
    }
    free(scanner.batches);
    table_free(&scanner.table);
    return scanner.found;
}
