#include "tools/rlbwt-search/batch.h"

#include <ctype.h>
#include <inttypes.h>

#include "common/base/threads.h"
#include "formats/text/composition.h"
#include "tools/cli/options.h"

/* A slice is searched by one task. It needs enough queries to fill the lanes, even of long reads.
 */
enum { BYTES_A_THREAD = TASK_SIZE * 24, QUERIES_A_THREAD = TASK_SIZE / 4 };

/* A portion of matches has its positions found by one task. */
enum { FEW_POSITIONS = TASK_SIZE, FEW_MATCHES = 16 };

typedef struct {
    Batcher *batcher;
    U64Array cuts; /* between the slices, and later between the portions */
    MatchArray *found;
    MatchArray matches;
} QueryBatch;

static void search_slice(void *state, size_t index, size_t worker)
{
    const QueryBatch *batch = state;
    const Job *job = &batch->batcher->job;
    const Searcher *searcher = &job->corpus->searcher;
    const size_t first = batch->cuts.at[index];
    const size_t count = batch->cuts.at[index + 1] - first;
    MatchArray *matches = &batch->found[index];
    if (job->request->ask >= ASK_MATCHES)
        match_maximal(searcher, job->needles.at + first, count, job->request->least, matches);
    else
        match_whole(searcher, job->needles.at + first, count, matches);
    for (size_t i = 0; i < matches->count; i++)
        matches->at[i].needle += first;
    if (!needs_positions(job->request))
        write_matches(job, &batch->batcher->desks[worker], index, matches, first, first + count);
}

static void cut_slices(QueryBatch *batch)
{
    const Job *job = &batch->batcher->job;
    uint64_t all = 0;
    for (size_t i = 0; i < job->needles.count; i++)
        all += job->needles.at[i].size + 1;
    const uint64_t share = all / thread_count() + 1;
    for (uint64_t i = 0, done = 0; i < job->needles.count; done += job->needles.at[i++].size + 1)
        if (done >= share * batch->cuts.count)
            ARRAY_PUSH(batch->cuts, i);
    ARRAY_PUSH(batch->cuts, job->needles.count);
}

static void refuse_query(Batcher *batcher, const Match *match)
{
    const Name name = label_at(&batcher->job.names, match->needle);
    complain(NULL,
             "%.*s: left out, since it has %" PRIu64 " hits; raise --max-hits, or use --count",
             (int)min_u64(name.size, 200), name.bytes, match->count);
    batcher->has_refused = true;
}

static void cut_portions(QueryBatch *batch, size_t slices)
{
    const Job *job = &batch->batcher->job;
    uint64_t positions = MOST_HELD_POSITIONS;
    batch->cuts.count = 0;
    for (const MatchArray *slice = batch->found; slice < batch->found + slices; slice++) {
        for (const Match *match = slice->at; match < slice->at + slice->count; match++) {
            if (job->request->ask == ASK_LOCATE && match->count > job->request->most_positions) {
                refuse_query(batch->batcher, match);
                continue;
            }
            if (positions >= MOST_HELD_POSITIONS ||
                (positions >= FEW_POSITIONS &&
                 batch->matches.count - ARRAY_LAST(batch->cuts) >= FEW_MATCHES)) {
                ARRAY_PUSH(batch->cuts, batch->matches.count);
                positions = 0;
            }
            positions += positions_wanted(job, match);
            if (match->count)
                ARRAY_PUSH(batch->matches, *match);
        }
    }
    ARRAY_PUSH(batch->cuts, batch->matches.count);
}

static void place_portion(void *state, size_t index, size_t worker)
{
    const QueryBatch *batch = state;
    const uint64_t *cuts = batch->cuts.at + index;
    write_positions(&batch->batcher->job, &batch->batcher->desks[worker], index, batch->matches.at,
                    cuts[0], cuts[1]);
}

static void advise_on_case(Batcher *batcher)
{
    const Job *job = &batcher->job;
    if (job->corpus->spelling != SPELLED_AS_GIVEN || job->corpus->has_lower_case)
        return;
    for (size_t i = 0; i < job->needles.count && !batcher->has_hinted; i++)
        for (size_t k = 0; k < job->needles.at[i].size && !batcher->has_hinted; k++)
            if ((batcher->has_hinted = islower(job->needles.at[i].bytes[k])))
                hint(job->corpus->name, "has no lower case, so queries in lower case find nothing");
}

static void answer_batch(Batcher *batcher)
{
    advise_on_case(batcher);
    QueryBatch batch = {.batcher = batcher};
    cut_slices(&batch);
    const size_t slices = batch.cuts.count - 1;
    batch.found = allocate_zeroed(slices, sizeof *batch.found);
    parallel_for(slices, search_slice, &batch);
    if (needs_positions(batcher->job.request)) {
        cut_portions(&batch, slices);
        parallel_for(batch.cuts.count - 1, place_portion, &batch);
    }
    for (size_t i = 0; i < slices; i++)
        ARRAY_FREE(batch.found[i]);
    free(batch.found);
    ARRAY_FREE(batch.matches);
    ARRAY_FREE(batch.cuts);
    Job *job = &batcher->job;
    job->needles.count = job->names.ends.count = job->names.bytes.count = 0;
}

/* The reader of files has its own eye on their letters. */
static void advise_on_pattern(Batcher *batcher, const char *pattern)
{
    if (batcher->job.corpus->spelling != SPELLED_AS_DNA || batcher->has_hinted)
        return;
    Composition sample = {0};
    composition_add(&sample, (const uint8_t *)pattern, strlen(pattern));
    const Likeness likeness = composition_likeness(&sample);
    if ((batcher->has_hinted = likeness != LIKE_DNA))
        hint_at_likeness(pattern, likeness, OF_PATTERN);
}

void answer_arguments(Batcher *batcher, const char *const *option)
{
    size_t cursor = 0;
    for (const char *pattern; (pattern = next_argument(option, &cursor));) {
        const Needle needle = {(const uint8_t *)pattern, strlen(pattern)};
        advise_on_pattern(batcher, pattern);
        ARRAY_PUSH(batcher->job.needles, needle);
        labels_add(&batcher->job.names, (Name){needle.bytes, needle.size});
    }
    answer_batch(batcher);
}

/* Answers the queries that are complete, and keeps the rest of the text. */
static void answer_text(Batcher *batcher)
{
    const uint64_t *ends = batcher->line_ends.at;
    uint8_t *text = batcher->text.at;
    size_t start = 0;
    for (size_t i = 1; i < batcher->line_ends.count; start = ends[i] + 1, i += 2) {
        uint8_t digits[MAX_DECIMAL_SIZE];
        Name name = {text + start, ends[i - 1] - start};
        batcher->numbered++;
        if (!name.size)
            name = (Name){digits, (size_t)(put_decimal(digits, batcher->numbered) - digits)};
        labels_add(&batcher->job.names, name);
        ARRAY_PUSH(batcher->job.needles,
                   (Needle){text + ends[i - 1] + 1, ends[i] - ends[i - 1] - 1});
    }
    answer_batch(batcher);
    batcher->text.count -= start;
    if (start)
        memmove(text, text + start, batcher->text.count);
    batcher->scanned = batcher->line_ends.count = 0;
}

static void take_text(void *state, const uint8_t *bytes, size_t size)
{
    Batcher *batcher = state;
    ByteArray *text = &batcher->text;
    ARRAY_RESERVE(*text, text->count + size);
    memcpy(text->at + text->count, bytes, size);
    text->count += size;
    for (const uint8_t *end;
         (end = memchr(text->at + batcher->scanned, RECORD_END, text->count - batcher->scanned));) {
        ARRAY_PUSH(batcher->line_ends, (size_t)(end - text->at));
        batcher->scanned = ARRAY_LAST(batcher->line_ends) + 1;
    }
    batcher->scanned = text->count;
    const size_t queries = batcher->line_ends.count / 2;
    if (queries >= thread_count() * QUERIES_A_THREAD ||
        (queries >= thread_count() && text->count >= thread_count() * BYTES_A_THREAD))
        answer_text(batcher);
}

static void finish_text(void *batcher)
{
    answer_text(batcher);
}

TextSink batcher_sink(Batcher *batcher)
{
    return (TextSink){take_text, finish_text, batcher};
}

Batcher batcher_create(const Corpus *corpus, const Request *request, Output *output)
{
    return (Batcher){.job = {.corpus = corpus, .request = request, .output = output},
                     .desks = allocate_zeroed(thread_count(), sizeof(Desk))};
}

void batcher_free(Batcher *batcher)
{
    for (size_t i = 0; i < thread_count(); i++)
        desk_free(&batcher->desks[i]);
    free(batcher->desks);
    ARRAY_FREE(batcher->text);
    ARRAY_FREE(batcher->line_ends);
    ARRAY_FREE(batcher->job.needles);
    labels_free(&batcher->job.names);
}
