#include "tools/cli/queries.h"

#include <ctype.h>
#include <inttypes.h>

#include "common/base/budget.h"
#include "common/base/hash.h"
#include "common/base/progress.h"
#include "common/base/threads.h"
#include "formats/text/text_reader.h"
#include "tools/cli/options.h"

/* A batch must give each thread enough queries to interleave, even if they are long reads. */
enum { BYTES_A_THREAD = TASK_SIZE * 24, QUERIES_A_THREAD = TASK_SIZE / 4 };

/* The size of a slice adapts to how much output the last few have produced. */
enum { FIRST_SLICE = 32, SLICES_A_THREAD = 8, TEXT_A_SLICE = MOST_HELD_TEXT / 8 };

typedef struct {
    const QueryJob *job;
    TaskText *texts;
    atomic_bool has_left_out;

    ByteArray text; /* as read: each query's name and letters, a line each */
    U64Array line_ends;
    size_t scanned;
    uint64_t numbered;
    ByteArray numbers; /* the names of queries that have none */

    ARRAY(const char *) letters;
    ARRAY(size_t) lengths;
    ARRAY(Name) names;
    uint64_t answered; /* in earlier batches */
    size_t slice_size;
    U64Array cuts; /* between the slices of one loop */
} QueryBatch;

lzbwt_options *options_within_budget(void)
{
    lzbwt_options *options = lzbwt_options_create();
    if (!options)
        fail_out_of_memory(1, 1);
    lzbwt_options_set(options, LZBWT_MAX_MEMORY, budget_limit());
    return options;
}

void set_number_option(lzbwt_options *options, lzbwt_option option, const char *name,
                       const char *text)
{
    if (text)
        lzbwt_options_set(options, option, option_number(name, text, 1, INT64_MAX));
}

void report_left_out(const QuerySlice *slice, TaskText *text, const lzbwt_result *result,
                     const char *cure)
{
    const size_t query = lzbwt_get(result, LZBWT_QUERY);
    const uint64_t number = lzbwt_get(result, LZBWT_COUNT);
    char name[200] = "";
    memcpy(name, slice->names[query].bytes, min_u64(slice->names[query].size, sizeof name - 1));
    task_text_write(text);
    *slice->has_left_out = true;
    switch ((lzbwt_reason)lzbwt_get(result, LZBWT_REASON)) {
    case LZBWT_TOO_MANY_HITS:
        complain(name, "left out, since it has %" PRIu64 " hits; %s", number, cure);
        break;
    case LZBWT_TOO_MUCH_WORK:
        complain(
            name,
            "left out, since it matches too much of the text for the limit on time and "
            "memory; raise --max-hits above ten million, or leave out its repeats and runs of N");
        break;
    case LZBWT_TOO_MANY_ERRORS:
        complain(name,
                 "left out, since with so many errors it would match nearly anywhere; the limit "
                 "for %zu letters is %" PRIu64,
                 slice->lengths[query], number);
        break;
    case LZBWT_BAD_LETTER:
        complain(name, "left out, since its letter %" PRIu64 ", '%c', is no IUPAC code of a base",
                 number + 1, slice->letters[query][number] ? slice->letters[query][number] : '?');
        break;
    case LZBWT_TOO_SHORT:
        complain(name,
                 "left out, since it has fewer than %" PRIu64
                 " letters; rlbwt-search finds short queries",
                 number);
        break;
    case LZBWT_TOO_LONG:
        complain(name, "left out, since it has more than %" PRIu64 " letters; cut it into parts",
                 number);
    }
}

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
    QueryBatch *batch = state;
    const size_t first = batch->cuts.at[task];
    const QuerySlice slice = {batch->letters.at + first, batch->lengths.at + first,
                              batch->names.at + first,   batch->cuts.at[task + 1] - first,
                              &batch->has_left_out,      batch->answered + first};
    batch->texts[worker].task = task;
    batch->job->answer(batch->job->state, &slice, &batch->texts[worker]);
    task_text_end(&batch->texts[worker]);
}

/* Cuts the next slices. None has more than a thread's share of the letters that are left. */
static void cut_slices(QueryBatch *batch, size_t first)
{
    uint64_t share = 0;
    for (size_t i = first; i < batch->lengths.count; i++)
        share += batch->lengths.at[i] + 1;
    const size_t largest = batch->job->largest_slice;
    const size_t size = largest ? min_u64(batch->slice_size, largest) : batch->slice_size;
    const size_t slices =
        thread_count() * (largest ? batch->slice_size / size : 1) * SLICES_A_THREAD;
    share = share / (largest ? slices : thread_count()) + 1;
    batch->cuts.count = 0;
    ARRAY_PUSH(batch->cuts, first);
    while (first < batch->lengths.count && batch->cuts.count <= slices) {
        const size_t end = min_u64(first + size, batch->lengths.count);
        for (uint64_t letters = 0; first < end && letters < share; first++)
            letters += batch->lengths.at[first] + 1;
        first += batch->job->has_pairs && first % 2;
        ARRAY_PUSH(batch->cuts, first);
    }
}

static _Noreturn void refuse_lone_primer(Name name)
{
    fail(NULL,
         "%.*s: a primer without its partner; --amplicons takes pairs, forward and then reverse",
         (int)min_u64(name.size, 200), name.bytes);
}

static void answer_batch(QueryBatch *batch)
{
    if (batch->job->has_pairs && batch->names.count % 2)
        refuse_lone_primer(ARRAY_LAST(batch->names));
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
    batch->answered += batch->names.count;
    batch->letters.count = batch->lengths.count = batch->names.count = 0;
}

static void add_query(QueryBatch *batch, Name name, Name letters, LetterOrigin origin)
{
    advise_on_letters(batch->job->advice, name, letters, origin);
    ARRAY_PUSH(batch->names, name);
    ARRAY_PUSH(batch->letters, (const char *)letters.bytes);
    ARRAY_PUSH(batch->lengths, letters.size);
    uint64_t *digest = batch->job->digest;
    if (digest)
        *digest = hash_pair(hash_pair(*digest, hash_bytes(name.bytes, name.size)),
                            hash_bytes(letters.bytes, letters.size));
}

/* In DNA, white space is dropped as it is in a file. */
static void answer_patterns(QueryBatch *batch)
{
    const QueryAdvice *advice = batch->job->advice;
    const bool drops_spaces = advice->reads_codes || advice->index->holds_dna;
    size_t size = 0;
    size_t cursor = 0;
    for (const char *pattern; (pattern = next_argument(batch->job->patterns, &cursor));)
        size += strlen(pattern);
    uint8_t *const letters = allocate(size + 1, 1);
    uint8_t *end = letters;
    cursor = 0;
    for (const char *pattern; (pattern = next_argument(batch->job->patterns, &cursor));) {
        const uint8_t *start = end;
        for (const char *next = pattern; *next; next++)
            if (!drops_spaces || !isspace((uint8_t)*next))
                *end++ = (uint8_t)*next;
        add_query(batch, name_of_string(pattern), (Name){start, (size_t)(end - start)}, OF_PATTERN);
    }
    answer_batch(batch);
    free(letters);
}

/* Answers the queries in the first `lines` lines, and keeps the rest of the text. */
static void answer_lines(QueryBatch *batch, size_t lines)
{
    const uint64_t *ends = batch->line_ends.at;
    uint8_t *text = batch->text.at;
    ARRAY_RESERVE(batch->numbers, batch->line_ends.count / 2 * MAX_DECIMAL_SIZE);
    uint8_t *digits = batch->numbers.at;
    size_t start = 0;
    for (size_t i = 1; i < lines; start = ends[i] + 1, i += 2) {
        Name name = {text + start, ends[i - 1] - start};
        batch->numbered++;
        /* An amplicon is named after its first primer, so the second's name may repeat. */
        if (name.size && !(batch->job->has_pairs && batch->names.count % 2))
            advise_on_name(batch->job->advice, name);
        if (!name.size) {
            name = (Name){digits, (size_t)(put_decimal(digits, batch->numbered) - digits)};
            digits += name.size;
        }
        add_query(batch, name, (Name){text + ends[i - 1] + 1, ends[i] - ends[i - 1] - 1},
                  OF_QUERY_FILE);
    }
    answer_batch(batch);
    batch->text.count -= start;
    if (start)
        memmove(text, text + start, batch->text.count);
    batch->scanned = batch->line_ends.count = 0;
}

static void answer_complete(void *state)
{
    QueryBatch *batch = state;
    answer_lines(batch,
                 batch->line_ends.count - batch->line_ends.count % (batch->job->has_pairs ? 4 : 2));
}

static void find_line_ends(QueryBatch *batch)
{
    const ByteArray *text = &batch->text;
    for (const uint8_t *end;
         batch->scanned < text->count &&
         (end = memchr(text->at + batch->scanned, RECORD_END, text->count - batch->scanned));) {
        ARRAY_PUSH(batch->line_ends, (size_t)(end - text->at));
        batch->scanned = ARRAY_LAST(batch->line_ends) + 1;
    }
    batch->scanned = text->count;
}

static void answer_rest(void *state)
{
    QueryBatch *batch = state;
    find_line_ends(batch);
    answer_lines(batch, batch->line_ends.count);
}

static void take_text(void *state, const uint8_t *bytes, size_t size)
{
    QueryBatch *batch = state;
    ByteArray *text = &batch->text;
    ARRAY_RESERVE(*text, text->count + size);
    memcpy(text->at + text->count, bytes, size);
    text->count += size;
    find_line_ends(batch);
    const size_t queries = batch->line_ends.count / 2;
    if (queries >= thread_count() * QUERIES_A_THREAD ||
        (queries >= thread_count() && text->count >= thread_count() * BYTES_A_THREAD))
        answer_complete(batch);
}

/* The library normalizes the letters itself, so they stay as given for the hints to inspect. */
static Letters letters_for(const QueryJob *job)
{
    const bool is_exact =
        job->has_lines && !job->advice->reads_codes && !job->advice->index->holds_dna;
    return is_exact ? LETTERS_EXACT : LETTERS_ANY_CASE;
}

bool answer_all_queries(const QueryJob *job, const Arguments *arguments)
{
    progress_phase("searching");
    QueryBatch batch = {job, task_texts_create(job->output), .slice_size = FIRST_SLICE};
    answer_patterns(&batch);
    const Arguments files = {.operands = arguments->operands + 1, .count = arguments->count - 1};
    const Reading reading = {job->has_lines ? TEXT_LINES : TEXT_FASTA, letters_for(job),
                             .has_queries = true};
    if (files.count)
        read_text(input_open(files.operands[0]), &files, &reading,
                  (TextSink){take_text, answer_rest, &batch, .pause = answer_complete});
    task_texts_free(batch.texts);
    query_advice_free(job->advice);
    free(batch.text.at);
    free(batch.line_ends.at);
    free(batch.numbers.at);
    free(batch.letters.at);
    free(batch.lengths.at);
    free(batch.names.at);
    free(batch.cuts.at);
    return !batch.has_left_out;
}
