#include "common/sync/walks.h"

#include <string.h>

#include "common/base/message.h"
#include "common/base/packed.h"
#include "common/base/progress.h"
#include "common/base/threads.h"
#include "common/base/work.h"
#include "common/sync/scan.h"

#define HASH_BASE UINT64_C(0x9e3779b97f4a7c15)

enum { SEAMS_A_TASK = TASK_SIZE / 256 + 2 };

/* The edges of the last walk that was merged, up to `end`, equal those `distance` before them. */
typedef struct {
    uint32_t distance, end;
} Agreement;

typedef struct {
    const Grammar *grammar;
    const SyncPositions *syncs;
    Reach reach;
    SeamArray seams;
    Scan *scans; /* one for each thread */
    WalkSet collected;
    Table walk_table, piece_table;

    const ScannedSeam *seam; /* the current one, with its positions */
    const SyncPos *found;
    const OwnedPos *owned;
    U64Array hash_sums; /* Karp-Rabin, since nested periods give the same edges in many orders */
    U64Array powers;    /* of its base */
    Agreement agreement;
    bool prefetched; /* the table slots of its owned positions */
} Collector;

static Edge edge_to(const Collector *job, uint32_t index)
{
    const Stretch *stretch = &job->seam->stretch;
    const SyncPos *found = job->found;
    const SyncPos from = index ? found[index - 1] : (SyncPos){stretch->from, NO_ID};
    const SyncPos to = index < job->seam->found_count
                           ? found[index]
                           : (SyncPos){stretch->to - 2 * job->reach.tau, NO_ID};
    return (Edge){from.kmer, to.kmer, to.position - from.position, {stretch->rule, from.position}};
}

/* Appends the numbers of the edges [first, end) to the paths, and sets their prefix hashes. */
static void number_edges(Collector *job, uint32_t first, uint32_t end)
{
    WalkSet *collected = &job->collected;
    ARRAY_RESERVE(job->hash_sums, end + 1);
    uint64_t *sums = job->hash_sums.at;
    sums[first] = 0;
    for (U64Array *powers = &job->powers; powers->count <= end - first;)
        ARRAY_PUSH(*powers, powers->count ? ARRAY_LAST(*powers) * HASH_BASE : 1);
    for (uint32_t i = first; i < end; i++) {
        const Edge edge = edge_to(job, i);
        const uint32_t number = edge_number(&collected->graph, &edge);
        ARRAY_PUSH(collected->paths, number);
        sums[i + 1] = sums[i] * HASH_BASE + hash_mix(number + UINT64_C(1));
    }
}

static uint64_t walk_hash(const Collector *job, const OwnedPos *owned)
{
    const uint64_t *sums = job->hash_sums.at;
    const uint64_t power = job->powers.at[owned->end_edge - owned->first_edge];
    return hash_pair(sums[owned->end_edge] - sums[owned->first_edge] * power,
                     owned->index + 1 - owned->first_edge);
}

/* Counts `walk` as walk `number`, if they are equal. A seam's walks overlap and move rightward, so
 * while their equals lie at one distance in the paths, each edge is compared once. */
static inline bool merge_walk(Collector *job, uint32_t number, const Walk *walk)
{
    WalkSet *collected = &job->collected;
    Walk *known = &collected->walks.at[number];
    const uint32_t *paths = collected->paths.at;
    if (known->kmer != walk->kmer || known->left != walk->left || known->right != walk->right)
        return false;
    const Agreement needed = {walk->middle - known->middle, walk->middle + walk->right};
    uint32_t from = walk->middle - walk->left;
    if (needed.distance == job->agreement.distance)
        from = (uint32_t)max_u64(from, job->agreement.end);
    count_work(1 + needed.end - from);
    if (memcmp(paths + from - needed.distance, paths + from, (needed.end - from) * sizeof *paths) !=
        0)
        return false;
    job->agreement = needed;
    known->tally = tally_sum(known->tally, walk->tally);
    return true;
}

/* Counts the walk of the seam's owned position `index`, and returns its number. Consecutive walks
 * mostly have consecutive numbers, so previous + 1 is tried before the table. */
static uint32_t count_walk(Collector *job, const Walk *walk, size_t index, uint32_t previous)
{
    WalkSet *collected = &job->collected;
    if (previous + UINT64_C(1) < collected->walks.count && merge_walk(job, previous + 1, walk))
        return previous + 1;
    for (size_t later = index + 1; !job->prefetched && later < job->seam->owned_count; later++)
        table_prefetch(&job->walk_table, walk_hash(job, &job->owned[later]));
    job->prefetched = true;
    Probe probe = table_probe(&job->walk_table, walk_hash(job, &job->owned[index]));
    while (table_next(&job->walk_table, &probe))
        if (merge_walk(job, probe.id, walk))
            return probe.id;
    const uint32_t number = next_id(collected->walks.count);
    ARRAY_PUSH(collected->walks, *walk);
    table_insert(&job->walk_table, &probe, number);
    return number;
}

static void count_piece(Collector *job, RepetitionPiece piece)
{
    WalkSet *collected = &job->collected;
    const uint64_t hash =
        hash_pair((uint64_t)piece.start_kmer << 32 | piece.end_walk, piece.length);
    Probe probe = table_probe(&job->piece_table, hash);
    while (table_next(&job->piece_table, &probe)) {
        RepetitionPiece *known = &collected->pieces.at[probe.id];
        if (known->start_kmer == piece.start_kmer && known->end_walk == piece.end_walk &&
            known->length == piece.length) {
            known->starts = tally_sum(known->starts, piece.starts);
            return;
        }
    }
    table_insert(&job->piece_table, &probe, next_id(collected->pieces.count));
    ARRAY_PUSH(collected->pieces, piece);
}

/* Counts the piece of the repetition at a flank. `owned` has positions in the padded text. */
static void count_repetition(Collector *job, const OwnedPos *owned, FlankSide side, uint32_t walk)
{
    const Edge edge = edge_to(job, side == FLANK_START ? owned->index + 1 : owned->index);
    const bool bounded = edge.from != NO_ID && edge.to != NO_ID;
    const uint64_t length = bounded
                                ? min_u64(edge.gap + 2 * job->reach.tau - 2, job->reach.max_piece)
                                : job->reach.max_piece;
    const bool whole = length < job->reach.max_piece;
    if (side == FLANK_START && !whole) {
        count_piece(job, (RepetitionPiece){edge.from, NO_ID, length, owned->tally});
    } else if (side == FLANK_END && length >= 3 * job->reach.tau) {
        const Tally starts = {owned->tally.count,
                              owned->tally.first + 2 * job->reach.tau - 2 - length};
        count_piece(job, (RepetitionPiece){whole ? edge.from : NO_ID, walk, length, starts});
    }
}

static void collect_seam(Collector *job)
{
    WalkSet *collected = &job->collected;
    const uint32_t first_edge = job->owned[0].first_edge;
    const uint32_t path = next_id(collected->paths.count);
    number_edges(job, first_edge, job->owned[job->seam->owned_count - 1].end_edge);

    size_t path_end = path;
    uint32_t number = NO_ID;
    job->prefetched = false;
    job->agreement = (Agreement){0, 0};
    for (size_t i = 0; i < job->seam->owned_count; i++) {
        const OwnedPos *owned = &job->owned[i];
        const uint32_t kmer = job->found[owned->index].kmer;
        const Walk walk = {{owned->tally.count, owned->tally.first - 1},
                           kmer,
                           path + owned->index + 1 - first_edge,
                           owned->index + 1 - owned->first_edge,
                           owned->end_edge - owned->index - 1};
        const size_t known_walks = collected->walks.count;
        const bool in_text = walk.tally.first <= job->grammar->text.n - 2 * job->reach.tau;
        number = in_text ? count_walk(job, &walk, i, number) : NO_ID;
        if (collected->walks.count > known_walks)
            path_end = walk.middle + walk.right;
        const Flank *flank = flank_of(job->syncs, kmer);
        if (flank)
            count_repetition(job, owned, flank->side, number);
    }
    collected->paths.count = path_end; /* only new walks keep their edges */
}

static void prefetch_edges(const Collector *job, const Scan *scan, const ScannedSeam *seam)
{
    for (uint32_t i = 0; i < seam->found_count; i++)
        prefetch(&job->collected.graph.edges.at[scan->found.at[seam->first_found + i].kmer]);
}

/* Threads scan in parallel, but number the edges and count the walks in task order. */
static void collect_seams(void *state, size_t task, size_t worker)
{
    Collector *job = state;
    Scan scan = job->scans[worker]; /* on its own cache line */
    const Range range = task_range(task, SEAMS_A_TASK, job->seams.count);
    scan_seams(&scan, job->grammar, job->syncs, job->reach, &job->seams, range);
    await_turn(task);
    for (size_t i = 0; i < scan.seams.count; i++) {
        prefetch_edges(job, &scan, &scan.seams.at[min_u64(i + 1, scan.seams.count - 1)]);
        job->seam = &scan.seams.at[i];
        job->found = scan.found.at + job->seam->first_found;
        job->owned = scan.owned.at + job->seam->first_owned;
        collect_seam(job);
    }
    progress_update(range.to, job->seams.count);
    end_turn();
    job->scans[worker] = scan;
}

static size_t count_needed_kmers(const SyncPositions *syncs)
{
    size_t count = 0;
    for (size_t kmer = 0; kmer < syncs->kmers.count; kmer++)
        count += !syncs->is_dropped[kmer];
    return count;
}

WalkSet collect_walks(Grammar *grammar, SyncPositions *syncs, Reach reach)
{
    Collector job = {
        .grammar = grammar,
        .syncs = syncs,
        .reach = reach,
        .seams = seams_counted(grammar, context_shape(syncs, reach)),
        .scans = allocate_zeroed(thread_count(), sizeof(Scan)),
        .collected.graph = edge_graph_create(syncs->kmers.count),
        .walk_table = table_create(4 * count_needed_kmers(syncs)),
        .piece_table = table_create(0),
    };
    sync_positions_add_seams(syncs, grammar, &job.seams);
    parallel_for(task_count(job.seams.count, SEAMS_A_TASK), collect_seams, &job);
    report("%zu seams, %zu steps, %zu walks", job.seams.count, job.collected.graph.edges.count,
           job.collected.walks.count);
    ARRAY_FREE(job.seams);
    table_free(&job.collected.graph.table);
    table_free(&job.walk_table);
    table_free(&job.piece_table);
    for (size_t i = 0; i < thread_count(); i++)
        scan_free(&job.scans[i]);
    free(job.scans);
    ARRAY_FREE(job.hash_sums);
    ARRAY_FREE(job.powers);
    return job.collected;
}

void walk_set_free(WalkSet *collected)
{
    ARRAY_FREE(collected->graph.edges);
    ARRAY_FREE(collected->paths);
    ARRAY_FREE(collected->walks);
    ARRAY_FREE(collected->pieces);
}
