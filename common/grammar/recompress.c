#include "common/grammar/recompress.h"

#include "common/base/message.h"
#include "common/base/tuning.h"
#include "common/base/work.h"
#include "common/grammar/copies.h"

enum { BATCH_SIZE = TUNED(2048, 50) };

struct Recompressor {
    Pipeline pipeline;
    BatchCopies copies;
    uint64_t position; /* the length of the text, with the batch */
};

static void require_level(uint32_t level)
{
    if (level > MAX_LEVEL)
        fail(NULL, "the grammar is too deep; try another --seed");
}

static void flush_batch(Recompressor *builder)
{
    Pipeline *pipeline = &builder->pipeline;
    copies_cover(&builder->copies, pipeline);
    uint64_t end = builder->position;
    for (uint32_t level = 1; pipeline->batch.count; level++) {
        require_level(level);
        if (builder->copies.count)
            copies_pop(&builder->copies, pipeline, level);
        pipeline_join(pipeline, level);
        pipeline->received[level] = end;
        pipeline->top = (uint32_t)max_u64(pipeline->top, level);
        const NodeRun waiting = pipeline->waiting[level];
        end -= pipeline->nodes.at[waiting.node].rule.length * waiting.count;
    }
}

static void append_symbol(Recompressor *builder, Symbol symbol)
{
    if (builder->pipeline.batch.count >= BATCH_SIZE)
        flush_batch(builder);
    pipeline_put(&builder->pipeline, symbol);
    builder->position++;
}

/* Appends T[from..to), which lies within the text so far. */
static void append_copy(Recompressor *builder, uint64_t from, uint64_t to)
{
    if (builder->copies.count == BATCH_COPIES || to > builder->pipeline.received[1])
        flush_batch(builder);
    builder->copies.at[builder->copies.count++] = (BatchCopy){.from = from, .to = to};
    ARRAY_PUSH(builder->pipeline.batch, (NodeRun){BARRIER, 1});
    builder->position += to - from;
}

/* Shortcut for a text that has `period` from `start` on, and keeps it for `length` more symbols.
 * Appends as many as it can by raising the count of a waiting run, and returns their number. That
 * is valid if the run covers a period plus one node: all from `start` on then repeats that node, so
 * the lower levels, which hold what follows the run, would end in the state that they have now. */
static uint64_t lengthen_run(Recompressor *builder, uint64_t start, uint64_t period,
                             uint64_t length)
{
    Pipeline *pipeline = &builder->pipeline;
    flush_batch(builder);
    uint32_t level = pipeline_level_at(pipeline, start + period);
    for (count_work(level); level; level--) {
        NodeRun *run = &pipeline->waiting[level];
        const uint64_t base = pipeline->nodes.at[run->node].rule.length;
        if (run->count < 2 ||
            min_u64(base * run->count, pipeline->received[level] - start) < period + base)
            continue;
        const uint64_t added = length - length % base;
        run->count += added / base;
        builder->position += added;
        for (; level; level--)
            pipeline->received[level] += added;
        return added;
    }
    return 0;
}

/* A copy that overlaps itself doubles until its period has become one node. */
static void put_phrase(void *state, Phrase phrase)
{
    Recompressor *builder = state;
    if (!phrase.length)
        append_symbol(builder, (Symbol)phrase.source);
    const uint64_t period = builder->position - phrase.source;
    while (phrase.length) {
        const uint64_t length = min_u64(phrase.length, builder->position - phrase.source);
        append_copy(builder, phrase.source, phrase.source + length);
        phrase.length -= length;
        if (phrase.length)
            phrase.length -= lengthen_run(builder, phrase.source, period, phrase.length);
    }
}

static void put_string(void *state, const uint8_t *ranks, size_t count)
{
    for (size_t i = 0; i < count; i++)
        append_symbol(state, FIRST_LETTER + ranks[i]);
}

Recompressor *recompressor_create(uint64_t seed)
{
    Recompressor *builder = allocate_zeroed(1, sizeof *builder);
    pipeline_start(&builder->pipeline, seed);
    return builder;
}

PhraseSink recompressor_sink(Recompressor *builder)
{
    return (PhraseSink){put_phrase, builder, put_string};
}

Grammar recompressor_finish(Recompressor *builder, Order order)
{
    Pipeline *pipeline = &builder->pipeline;
    append_symbol(builder, TERMINATOR);
    flush_batch(builder);
    ARRAY_PUSH(pipeline->batch, (NodeRun){BARRIER, 1}); /* to flush the waiting runs */
    for (uint32_t level = 1; ARRAY_LAST(pipeline->nodes).rule.length < builder->position; level++) {
        require_level(level);
        pipeline_join(pipeline, level);
    }
    pipeline_stop(pipeline);
    ARRAY_FREE(builder->copies.covers);

    Grammar grammar = {.text.order = order, .kind = GRAMMAR_RECOMPRESSION, .seed = pipeline->seed};
    for (const Node *node = pipeline->nodes.at; node <= &ARRAY_LAST(pipeline->nodes); node++)
        grammar.root = grammar_add(&grammar, node->rule, level_of(node));
    ARRAY_FREE(pipeline->nodes);
    free(builder);
    grammar_finish(&grammar);
    return grammar;
}

void grammar_reseed(Grammar *grammar)
{
    const TextIdentity text = grammar->text;
    Recompressor *builder = recompressor_create(hash_pair(grammar->seed, text.fingerprint));
    grammar_to_phrases(grammar, recompressor_sink(builder));
    grammar_free(grammar);
    *grammar = recompressor_finish(builder, text.order);
    grammar->text = text; /* the files of a round must keep the same identity */
}
