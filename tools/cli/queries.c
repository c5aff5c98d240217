#include "tools/cli/queries.h"

#include <ctype.h>

#include "common/base/progress.h"
#include "common/base/threads.h"
#include "formats/text/text_reader.h"
#include "tools/cli/options.h"

/* A batch needs enough queries to fill each thread's lanes, even of long reads. */
enum { BYTES_A_THREAD = TASK_SIZE * 24, QUERIES_A_THREAD = TASK_SIZE / 4 };

/* The size of a slice follows the text that the last few have printed. */
enum { FIRST_SLICE = 32, SLICES_A_THREAD = 8, TEXT_A_SLICE = MOST_HELD_TEXT / 8 };

typedef struct {
    const QueryJob *job;
    TaskText *texts;
    bool has_hinted;

    ByteArray text; /* as read: each query's name and letters, a line each */
    U64Array line_ends;
    size_t scanned;
    uint64_t numbered;
    ByteArray numbers; /* the names of queries that have none */

    ARRAY(const char *) letters;
    ARRAY(size_t) lengths;
    ARRAY(Name) names;
    size_t slice_size;
    U64Array cuts; /* between the slices of one loop */
} QueryBatch;

Arguments query_operands(Arguments arguments, bool has_patterns)
{
    static const char *with_standard_input[] = {NULL, "-"};
    if (arguments.count == 1 && !has_patterns) {
        if (strcmp(arguments.operands[0], "-") == 0)
            fail_usage("name the RLBWT's file, since standard input has the queries");
        with_standard_input[0] = arguments.operands[0];
        arguments.operands = with_standard_input;
        arguments.count = 2;
    }
    input_require_single(arguments.operands[0]);
    for (size_t i = 1; i < arguments.count; i++)
        input_require(arguments.operands[i]);
    return arguments;
}

static void answer_slice(void *state, size_t task, size_t worker)
{
    const QueryBatch *batch = state;
    const size_t first = batch->cuts.at[task];
    const QuerySlice slice = {batch->letters.at + first, batch->lengths.at + first,
                              batch->names.at + first, batch->cuts.at[task + 1] - first};
    batch->texts[worker].task = task;
    batch->job->answer(batch->job->state, &slice, &batch->texts[worker]);
    task_text_end(&batch->texts[worker]);
}

/* Cuts the next slices. None has more than a thread's share of the letters that are left. */
static void cut_slices(QueryBatch *batch, size_t first)
{
    uint64_t share = 0;
    for (size_t i = first; i < batch->lengths.count; i++)
        share += batch->lengths.at[i] / thread_count() + 1;
    batch->cuts.count = 0;
    ARRAY_PUSH(batch->cuts, first);
    while (first < batch->lengths.count && batch->cuts.count <= SLICES_A_THREAD * thread_count()) {
        const size_t end = min_u64(first + batch->slice_size, batch->lengths.count);
        for (uint64_t letters = 0; first < end && letters < share; first++)
            letters += batch->lengths.at[first] + thread_count();
        ARRAY_PUSH(batch->cuts, first);
    }
}

static void advise_on_case(QueryBatch *batch)
{
    const Index *index = &batch->job->index->open->index;
    if (index->spelling != SPELLED_AS_GIVEN || has_lower_case(index))
        return;
    for (size_t i = 0; i < batch->lengths.count && !batch->has_hinted; i++)
        for (size_t k = 0; k < batch->lengths.at[i] && !batch->has_hinted; k++)
            if ((batch->has_hinted = islower((uint8_t)batch->letters.at[i][k])))
                hint(batch->job->index->reader->name,
                     "has no lower case, so queries in lower case find nothing");
}

static void answer_batch(QueryBatch *batch)
{
    advise_on_case(batch);
    for (size_t first = 0; first < batch->lengths.count; first = ARRAY_LAST(batch->cuts)) {
        cut_slices(batch, first);
        parallel_for(batch->cuts.count - 1, answer_slice, batch);
        uint64_t written = 1;
        for (size_t i = 0; i < thread_count(); batch->texts[i++].written = 0)
            written += batch->texts[i].written;
        const uint64_t fitting = (ARRAY_LAST(batch->cuts) - first) * TEXT_A_SLICE / written;
        batch->slice_size = min_u64(fitting, QUERIES_A_THREAD) + 1;
    }
    output_flush(batch->job->output);
    batch->letters.count = batch->lengths.count = batch->names.count = 0;
}

static void add_query(QueryBatch *batch, Name name, Name letters)
{
    ARRAY_PUSH(batch->names, name);
    ARRAY_PUSH(batch->letters, (const char *)letters.bytes);
    ARRAY_PUSH(batch->lengths, letters.size);
}

/* The reader of files has its own eye on their letters. */
static void advise_on_pattern(QueryBatch *batch, const char *pattern)
{
    if (batch->job->index->open->index.spelling != SPELLED_AS_DNA || batch->has_hinted)
        return;
    Composition sample = {0};
    composition_add(&sample, (const uint8_t *)pattern, strlen(pattern));
    const Likeness likeness = composition_likeness(&sample);
    if ((batch->has_hinted = likeness != LIKE_DNA))
        hint_at_likeness(pattern, likeness, OF_PATTERN);
}

static void answer_patterns(QueryBatch *batch)
{
    size_t cursor = 0;
    for (const char *pattern; (pattern = next_argument(batch->job->patterns, &cursor));) {
        advise_on_pattern(batch, pattern);
        add_query(batch, name_of_string(pattern), name_of_string(pattern));
    }
    answer_batch(batch);
}

/* Answers the queries that are complete, and keeps the rest of the text. */
static void answer_text(void *state)
{
    QueryBatch *batch = state;
    const uint64_t *ends = batch->line_ends.at;
    uint8_t *text = batch->text.at;
    ARRAY_RESERVE(batch->numbers, batch->line_ends.count / 2 * MAX_DECIMAL_SIZE);
    uint8_t *digits = batch->numbers.at;
    size_t start = 0;
    for (size_t i = 1; i < batch->line_ends.count; start = ends[i] + 1, i += 2) {
        Name name = {text + start, ends[i - 1] - start};
        batch->numbered++;
        if (!name.size) {
            name = (Name){digits, (size_t)(put_decimal(digits, batch->numbered) - digits)};
            digits += name.size;
        }
        add_query(batch, name, (Name){text + ends[i - 1] + 1, ends[i] - ends[i - 1] - 1});
    }
    answer_batch(batch);
    batch->text.count -= start;
    if (start)
        memmove(text, text + start, batch->text.count);
    batch->scanned = batch->line_ends.count = 0;
}

static void take_text(void *state, const uint8_t *bytes, size_t size)
{
    QueryBatch *batch = state;
    ByteArray *text = &batch->text;
    ARRAY_RESERVE(*text, text->count + size);
    memcpy(text->at + text->count, bytes, size);
    text->count += size;
    for (const uint8_t *end;
         (end = memchr(text->at + batch->scanned, RECORD_END, text->count - batch->scanned));) {
        ARRAY_PUSH(batch->line_ends, (size_t)(end - text->at));
        batch->scanned = ARRAY_LAST(batch->line_ends) + 1;
    }
    batch->scanned = text->count;
    const size_t queries = batch->line_ends.count / 2;
    if (queries >= thread_count() * QUERIES_A_THREAD ||
        (queries >= thread_count() && text->count >= thread_count() * BYTES_A_THREAD))
        answer_text(batch);
}

static Letters letters_for(const QueryJob *job)
{
    if (job->index->open->index.spelling == SPELLED_AS_DNA)
        return LETTERS_DNA;
    return job->has_lines ? LETTERS_EXACT : LETTERS_ANY_CASE;
}

void answer_all_queries(const QueryJob *job, const Arguments *arguments)
{
    progress_phase("searching");
    QueryBatch batch = {job, task_texts_create(job->output), .slice_size = FIRST_SLICE};
    answer_patterns(&batch);
    const Arguments files = {.operands = arguments->operands + 1, .count = arguments->count - 1};
    const Reading reading = {job->has_lines ? TEXT_LINES : TEXT_FASTA, letters_for(job),
                             .has_queries = true};
    if (files.count)
        read_text(input_open(files.operands[0]), &files, &reading,
                  (TextSink){take_text, answer_text, &batch, .pause = answer_text});
    task_texts_free(batch.texts);
    free(batch.text.at);
    free(batch.line_ends.at);
    free(batch.numbers.at);
    free(batch.letters.at);
    free(batch.lengths.at);
    free(batch.names.at);
    free(batch.cuts.at);
}
