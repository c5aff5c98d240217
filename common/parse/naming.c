#include "common/parse/naming.h"

#include "common/base/threads.h"

enum { CUT_RARITY = 64, LATE_CUT = 208, LATE_CUT_RARITY = 16 };
enum { LEAST_BLOCK = 1 << 15, BLOCKS_PER_THREAD = 2, BYTES_PER_THREAD = 1 << 19 };
enum { LOOK_AHEAD = 8, PREDICTION_SPAN = 64, CACHE_LINE = 64 };

#define GOLDEN_RATIO UINT64_C(0x9e3779b97f4a7c15)

typedef bool Begins(const Chunks *chunks, ChunkName name, const uint8_t *bytes);

typedef struct {
    Naming *naming;
    Chunks *chunks;
    Piece piece;
    size_t block_size;
} NamingJob;

void naming_free(Naming *naming)
{
    for (size_t i = 0; i < naming->blocks.count; i++) {
        ARRAY_FREE(naming->blocks.at[i].cuts);
        ARRAY_FREE(naming->blocks.at[i].unknown);
    }
    ARRAY_FREE(naming->blocks);
}

static bool is_rare(uint64_t word, uint64_t rarity)
{
    return ~word * GOLDEN_RATIO < UINT64_MAX / rarity;
}

/* A cut depends on the chunk's own bytes alone, so a chunk that begins with all the bytes of a
 * known one is that one. Some texts have so few distinct 8-grams that none makes a cut, and cuts at
 * a fixed size would never synchronize their repeats; so a late cut also hashes 64 bytes. */
static size_t first_cut(const uint8_t *bytes, size_t size)
{
    const size_t limit = min_u64(size, MAX_CHUNK_SIZE);
    size_t cut = MIN_CHUNK_SIZE;
    for (; cut < min_u64(limit, LATE_CUT); cut++)
        if (is_rare(load_u64(bytes + cut - 8), CUT_RARITY))
            return cut;
    uint64_t wide = 0;
    for (cut = LATE_CUT - 63; cut < limit; cut++) {
        wide = 2 * wide + bytes[cut - 1];
        if (cut >= LATE_CUT &&
            (is_rare(load_u64(bytes + cut - 8), CUT_RARITY) || is_rare(wide, LATE_CUT_RARITY)))
            return cut;
    }
    return limit;
}

static ChunkName successor(const Chunks *chunks, ChunkName name, size_t which)
{
    return atomic_load_explicit(&chunks->chunks.at[name].successors[which], memory_order_relaxed);
}

static void set_successor(Chunks *chunks, ChunkName name, size_t which, ChunkName next)
{
    atomic_store_explicit(&chunks->chunks.at[name].successors[which], next, memory_order_relaxed);
}

/* A chunk becomes the first guess only when it follows again, since most variants are rare. */
static void note_successor(Chunks *chunks, ChunkName name, ChunkName next)
{
    if (name == NO_ID || next == NO_ID)
        return;
    const ChunkName first = successor(chunks, name, 0);
    if (first == next)
        return;
    const bool promoted = first == name || successor(chunks, name, 1) == next;
    set_successor(chunks, name, 0, promoted ? next : first);
    set_successor(chunks, name, 1, promoted ? first : next);
}

static Cut cut_and_look_up(const Chunks *chunks, Piece piece, size_t start, U64Array *unknown)
{
    const uint8_t *bytes = piece.bytes + start;
    const size_t size = first_cut(bytes, piece.size - start);
    const size_t place = unknown->count;
    return (Cut){chunks_find(chunks, bytes, size, unknown), (uint32_t)(start + size), place};
}

/* Mostly a chunk is followed as it was before, which needs no cutting and no hashing. */
SPECIALISED Cut next_cut(Chunks *chunks, Piece piece, Cut last, Begins *begins, U64Array *unknown)
{
    for (size_t which = 0; which < 2 && last.name != NO_ID; which++) {
        const ChunkName guess = successor(chunks, last.name, which);
        const size_t end = last.end + chunk_size(chunks, guess);
        if (end <= piece.size && begins(chunks, guess, piece.bytes + last.end)) {
            if (which)
                note_successor(chunks, last.name, guess);
            return (Cut){guess, (uint32_t)end, 0};
        }
    }
    const Cut cut = cut_and_look_up(chunks, piece, last.end, unknown);
    note_successor(chunks, last.name, cut.name);
    return cut;
}

static size_t block_stop(const NamingJob *job, size_t block)
{
    return min_u64((block + 1) * job->block_size, job->piece.stop);
}

/* Prefetches the chunk's bytes, and returns the one predicted to come `steps` chunks later. */
static inline ChunkName prefetch_ahead(const Chunks *chunks, ChunkName name, size_t steps)
{
    if (name == NO_ID)
        return NO_ID;
    for (size_t line = 0; line < MAX_CHUNK_SIZE - CACHE_LINE; line += CACHE_LINE)
        prefetch((const char *)chunk_words(chunks, name) + line);
    while (steps--)
        name = successor(chunks, name, 0);
    prefetch(chunks->chunks.at + name);
    return name;
}

SPECIALISED void cut_block(const NamingJob *job, size_t block, Begins *begins)
{
    const Piece piece = job->piece;
    const size_t stop = block_stop(job, block);
    CutBlock own = job->naming->blocks.at[block]; /* its neighbours share a cache line */
    ARRAY_RESERVE(own.cuts, job->block_size / MIN_CHUNK_SIZE + 1);
    own.unknown.count = 0;
    uint32_t count = 0;
    ChunkName ahead = NO_ID;
    for (Cut cut = {NO_ID, (uint32_t)(block * job->block_size), 0}; cut.end < stop;) {
        own.cuts.at[count++] = cut = next_cut(job->chunks, piece, cut, begins, &own.unknown);
        ahead = count % PREDICTION_SPAN ? prefetch_ahead(job->chunks, ahead, 1)
                                        : prefetch_ahead(job->chunks, cut.name, LOOK_AHEAD);
    }
    own.cuts.count = count;
    job->naming->blocks.at[block] = own;
}

static void cut_with_words(void *job, size_t block, size_t worker)
{
    (void)worker;
    cut_block(job, block, chunk_begins);
}

VECTOR_CODE static void cut_with_vectors(void *job, size_t block, size_t worker)
{
    (void)worker;
    cut_block(job, block, chunk_begins_vectors);
}

static const NewChunk *new_chunk(const U64Array *unknown, Cut cut)
{
    return (const NewChunk *)(unknown->at + cut.unknown);
}

/* Adds the chunks of `cuts`, which follow `last`, and returns the last of them. */
static Cut commit(History *history, const U64Array *unknown, Cut last, const Cut *cuts,
                  size_t count)
{
    Chunks *chunks = &history->chunks;
    ChunkName *names = history->names + (history->end - history->first);
    uint64_t *ends = history->positions + (history->end - history->first) + 1;
    const uint64_t origin = ends[-1] - last.end;
    for (size_t i = 0; i < count; i++) {
        if (i + LOOK_AHEAD < count && cuts[i + LOOK_AHEAD].name == NO_ID)
            table_prefetch(&chunks->names, new_chunk(unknown, cuts[i + LOOK_AHEAD])->hash);
        Cut cut = cuts[i];
        if (cut.name == NO_ID) {
            cut.name = chunks_intern(chunks, new_chunk(unknown, cut), history->end + i);
            note_successor(chunks, last.name, cut.name);
            note_successor(chunks, cut.name, i + 1 < count ? cuts[i + 1].name : NO_ID);
        }
        names[i] = cut.name;
        ends[i] = origin + cut.end;
        last = cut;
    }
    history->end += count;
    return last;
}

static Cut commit_block(const NamingJob *job, History *history, size_t block, Cut last)
{
    U64Array *unknown = &job->naming->blocks.at[block].unknown;
    const Cut *cuts = job->naming->blocks.at[block].cuts.at;
    const Cut *const end = cuts + job->naming->blocks.at[block].cuts.count;
    for (size_t start = block * job->block_size; last.end < block_stop(job, block);) {
        if (start == last.end)
            return commit(history, unknown, last, cuts, (size_t)(end - cuts));
        if (start < last.end) {
            start = cuts++->end;
        } else {
            const Cut cut = next_cut(job->chunks, job->piece, last, chunk_begins, unknown);
            last = commit(history, unknown, last, &cut, 1);
        }
    }
    return last;
}

size_t name_piece(Naming *naming, History *history, Piece piece)
{
    const size_t threads = thread_count();
    piece.stop = min_u64(piece.stop, threads * BYTES_PER_THREAD);
    const size_t most_blocks = threads > 1 ? threads * BLOCKS_PER_THREAD : 1;
    const size_t block_size = max_u64(LEAST_BLOCK, piece.stop / most_blocks + 1);
    const size_t blocks = task_count(piece.stop, block_size);
    while (naming->blocks.count < blocks)
        ARRAY_PUSH(naming->blocks, (CutBlock){0});
    NamingJob job = {naming, &history->chunks, piece, block_size};
    parallel_for(blocks, history->chunks.vectors ? cut_with_vectors : cut_with_words, &job);
    Cut last = {NO_ID, 0, 0};
    for (size_t block = 0; block < blocks; block++)
        last = commit_block(&job, history, block, last);
    return last.end;
}
