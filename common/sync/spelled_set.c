#include "common/sync/spelled_set.h"

#include "common/base/message.h"
#include "common/base/progress.h"
#include "common/base/threads.h"
#include "common/sync/lcp_sort.h"
#include "common/sync/spelled_scan.h"

/* Longer k-mers seldom occur by chance, and then sync_set.h is as fast, in less memory. */
enum { MAX_SPELLED_ELL = 32 };

enum { KMERS_A_TASK = TASK_SIZE / 512 + 2 };

/* A context of the current group. */
typedef struct {
    const uint8_t *codes; /* from its synchronizing position on */
    Tally tally;
    uint32_t left_rank;
} Member;

/* One task's workspace. */
typedef struct {
    Reach reach;
    uint64_t n;
    ARRAY(Member) members;
    LcpItemArray items, scratch;
    U64Array left_shared; /* by rank */
} GroupSorter;

/* Orders two contexts that first differ at `offset`. All separators have the code 0, but they
 * ascend through the text from the terminator before it, so their positions order them. */
static int32_t order_at(const GroupSorter *sorter, const Member *a, const Member *b, int64_t offset)
{
    if (a->codes[offset] || b->codes[offset])
        return a->codes[offset] - b->codes[offset];
    return (a->tally.first + (uint64_t)offset + 1) % sorter->n <
                   (b->tally.first + (uint64_t)offset + 1) % sorter->n
               ? -1
               : 1;
}

static Extension compare_left(const void *state, uint32_t first, uint32_t second, uint64_t known)
{
    const GroupSorter *sorter = state;
    const Member *a = &sorter->members.at[first];
    const Member *b = &sorter->members.at[second];
    for (int64_t offset = -1 - (int64_t)known; known < sorter->reach.left; known++, offset--)
        if (a->codes[offset] != b->codes[offset] || !a->codes[offset])
            return (Extension){known, order_at(sorter, a, b, offset)};
    return (Extension){known, 0};
}

static Extension compare_right(const void *state, uint32_t first, uint32_t second, uint64_t known)
{
    const GroupSorter *sorter = state;
    const Member *a = &sorter->members.at[first];
    const Member *b = &sorter->members.at[second];
    const uint64_t ones = UINT64_MAX / UINT8_MAX;
    for (; known < sorter->reach.right; known += 8) {
        const uint64_t word = load_u64(a->codes + known);
        const uint64_t stops =
            (word ^ load_u64(b->codes + known)) | ((word - ones) & ~word & ones << 7);
        if (stops) {
            known += (uint64_t)__builtin_ctzll(stops) / 8;
            break;
        }
    }
    if (known >= sorter->reach.right)
        return (Extension){sorter->reach.right, 0};
    return (Extension){known, order_at(sorter, a, b, (int64_t)known)};
}

static void sort_group(GroupSorter *sorter, Context *contexts)
{
    lcp_sort(sorter->items, &sorter->scratch, compare_left, sorter);
    const LcpItem *const end = sorter->items.at + sorter->items.count;
    sorter->left_shared.count = 0;
    for (const LcpItem *item = sorter->items.at; item < end; item++) {
        if (item->lcp < sorter->reach.left)
            ARRAY_PUSH(sorter->left_shared, item->lcp);
        sorter->members.at[item->id].left_rank = (uint32_t)sorter->left_shared.count - 1;
    }
    lcp_sort(sorter->items, &sorter->scratch, compare_right, sorter);
    for (const LcpItem *item = sorter->items.at; item < end; item++) {
        const Member *member = &sorter->members.at[item->id];
        *contexts++ = (Context){member->tally.first, member->tally.count, item->lcp,
                                sorter->left_shared.at[member->left_rank], member->left_rank};
    }
}

static void load_group(GroupSorter *sorter, const SpelledContexts *found, const uint32_t *ids,
                       uint32_t count)
{
    ARRAY_RESIZE(sorter->members, count);
    ARRAY_RESIZE(sorter->items, count);
    for (uint32_t i = 0; i < count; i++) {
        const SpelledContext *context = &found->contexts.at[ids[i]];
        const uint8_t *codes = found->codes.at + context->start;
        sorter->members.at[i] = (Member){codes, context->tally, 0};
        sorter->items.at[i].id = i;
        prefetch(codes);
        prefetch(codes + sorter->reach.right / 2);
    }
}

typedef struct {
    GroupSorter initial;
    const SpelledContexts *found;
    Buckets groups;
    size_t kmer_count;
    Context *contexts;
} Ordering;

static void sort_groups(void *state, size_t task, size_t worker)
{
    (void)worker;
    const Ordering *ordering = state;
    GroupSorter sorter = ordering->initial;
    const Range kmers = task_range(task, KMERS_A_TASK, ordering->kmer_count);
    const uint32_t *starts = ordering->groups.starts;
    for (size_t kmer = kmers.from; kmer < kmers.to; kmer++) {
        load_group(&sorter, ordering->found, ordering->groups.ids + starts[kmer],
                   starts[kmer + 1] - starts[kmer]);
        sort_group(&sorter, ordering->contexts + starts[kmer]);
    }
    progress_update(kmers.to, ordering->kmer_count);
    ARRAY_FREE(sorter.members);
    ARRAY_FREE(sorter.items);
    ARRAY_FREE(sorter.scratch);
    ARRAY_FREE(sorter.left_shared);
}

static inline uint32_t kmer_of(const void *kmers, uint32_t id)
{
    return ((const uint32_t *)kmers)[id];
}

/* Frees `found`. */
static ContextArray sort_contexts(SpelledContexts *found, size_t kmer_count, Reach reach,
                                  uint64_t n)
{
    Buckets groups = bucket_ids(next_id(found->kmers.count), kmer_count, kmer_of, found->kmers.at);
    ARRAY_FREE(found->kmers);
    ContextArray contexts = {0};
    ARRAY_RESIZE(contexts, found->contexts.count);
    parallel_for(task_count(kmer_count, KMERS_A_TASK), sort_groups,
                 &(Ordering){{reach, .n = n}, found, groups, kmer_count, contexts.at});
    buckets_free(&groups);
    ARRAY_FREE(found->codes);
    ARRAY_FREE(found->contexts);
    return contexts;
}

bool can_spell_set(const Grammar *grammar, Reach reach)
{
    return 2 * reach.tau >= sizeof(uint64_t) && reach.ell <= MAX_SPELLED_ELL &&
           reach.right <= MAX_SPELLED_REACH && can_spell(grammar);
}

SyncSet spelled_set(Grammar *grammar, Reach reach, KeyedArray *open_runs)
{
    progress_phase("finding anchors");
    const uint64_t width = reach.left + reach.right;
    const WindowShape shape = {grammar_pad(grammar), width, width};
    SeamArray seams = seams_counted(grammar, shape);
    Speller speller = speller_create(grammar);
    OpenStrings strings = open_strings_create(&speller, reach, open_runs);
    ARRAY_FREE(*open_runs);

    progress_phase("collecting contexts");
    SpelledContexts found = scan_spelled_seams(&speller, &strings, shape, &seams);
    const size_t kmer_count = strings.kmer_count;
    report("%zu seams, %zu cores", seams.count, kmer_count);
    ARRAY_FREE(seams);
    speller_free(&speller);
    open_strings_free(&strings);

    progress_phase("sorting contexts");
    return (SyncSet){reach, sort_contexts(&found, kmer_count, reach, grammar->text.n),
                     .extent = SET_THINNED, .shard = WHOLE_ROUND};
}
