#include "formats/sss.h"

#include "common/base/progress.h"

enum { PART_MASK = 3, NEW_ROOT = 4, BREAKS_UP = 8, FLAG_LIMIT = 16 };

static void write_context(Writer *writer, const Context *context)
{
    writer_begin_record(writer);
    writer_put(writer, context->position);
    writer_put(writer, context->count);
    writer_put(writer, context->right_shared);
    writer_put(writer, context->left_rank);
    writer_put(writer, context->left_shared);
}

static void write_repetition(Writer *writer, const Repetition *repetition)
{
    writer_begin_record(writer);
    writer_put(writer, repetition->part | (repetition->new_root ? NEW_ROOT : 0U) |
                           (repetition->breaks_up ? BREAKS_UP : 0U));
    writer_put(writer, repetition->start);
    writer_put(writer, repetition->length);
    writer_put(writer, repetition->count);
    writer_put(writer, repetition->period);
    writer_put(writer, repetition->phase);
    writer_put(writer, code_of_symbol(repetition->before));
    writer_put(writer, repetition->follow_shared);
}

void sss_write(Output *output, const TextIdentity *text, const SyncSet *set)
{
    progress_phase("writing the set");
    Fields header = fields_of_text(text);
    header.at[FIELD_ELL] = set->reach.ell;
    header.at[FIELD_TAU] = set->reach.tau;
    header.at[FIELD_ROUNDS] = set->reach.rounds > 1 ? set->reach.rounds : 0;
    header.at[FIELD_CONTEXTS] = set->contexts.count;
    header.at[FIELD_PARTIAL] = set->extent;
    if (set->shard.count > 1) {
        header.at[FIELD_SHARD] = set->shard.index;
        header.at[FIELD_SHARDS] = set->shard.count;
    }
    Writer *writer = writer_open(output, KIND_SSS, &header);
    for (size_t i = 0; i < set->contexts.count; i++) {
        write_context(writer, &set->contexts.at[i]);
        if (set->gaps.count)
            writer_put(writer, set->gaps.at[i]);
    }
    for (size_t i = 0; i < set->repetitions.count; i++)
        write_repetition(writer, &set->repetitions.at[i]);
    writer_close(writer, NULL, NULL);
}

static uint64_t read_gap(Reader *reader, const SyncSet *set)
{
    const uint64_t gap = reader_get(reader);
    if (!gap || gap > set->reach.left)
        reader_refuse(reader, "a context has a value out of range");
    return gap;
}

static Shard read_shard(const Reader *reader)
{
    const uint64_t *fields = reader->fields.at;
    const Shard shard = {fields[FIELD_SHARD], fields[FIELD_SHARDS]};
    if (fields[FIELD_PARTIAL] > SET_THINNED)
        fail(reader->name, "holds an unknown kind of set; use a newer lzbwt");
    if (!shard.index && !shard.count)
        return WHOLE_ROUND;
    if (!shard.index || shard.index > shard.count || shard.count < 2 ||
        fields[FIELD_PARTIAL] != SET_OF_GROUPS)
        reader_refuse(reader, "its shard number is out of range");
    return shard;
}

static void read_contexts(Reader *reader, SyncSet *set)
{
    const uint64_t n = reader->fields.at[FIELD_N];
    const uint64_t count = reader->fields.at[FIELD_CONTEXTS];
    uint64_t group_size = 0;
    uint64_t group_ranks = 0;
    while (set->contexts.count < count) {
        if (!reader_next_record(reader))
            reader_refuse(reader, "it has fewer contexts than its header says");
        Context context = {0};
        context.position = reader_get(reader);
        context.count = reader_get(reader);
        context.right_shared = reader_get(reader);
        const uint64_t rank = reader_get(reader);
        context.left_shared = reader_get(reader);
        context.left_rank = (uint32_t)rank;
        if (set->shard.count > 1)
            ARRAY_PUSH(set->gaps, read_gap(reader, set));
        if (context.position >= n || n - context.position < 2 * set->reach.tau || !context.count ||
            context.count > n || context.right_shared > (group_size ? set->reach.right : 0) ||
            context.left_shared > set->reach.ell || rank >= MAX_IDS)
            reader_refuse(reader, "a context has a value out of range");
        if (!context.right_shared && group_ranks <= group_size)
            group_size = group_ranks = 0;
        else if (context.right_shared < 2 * set->reach.tau)
            break;
        group_size++;
        group_ranks = max_u64(group_ranks, rank + 1);
        next_id(set->contexts.count);
        ARRAY_PUSH(set->contexts, context);
    }
    if (set->contexts.count < count || group_ranks > group_size)
        reader_refuse(reader, "a group of contexts is inconsistent");
}

static Repetition read_repetition(Reader *reader, const SyncSet *set)
{
    const uint64_t n = reader->fields.at[FIELD_N];
    const uint64_t flags = reader_get(reader);
    Repetition found = {.part = (RepetitionPart)(flags & PART_MASK),
                        .new_root = flags & NEW_ROOT,
                        .breaks_up = flags & BREAKS_UP};
    found.start = reader_get(reader);
    found.length = reader_get(reader);
    found.count = reader_get(reader);
    found.period = reader_get(reader);
    found.phase = reader_get(reader);
    found.before = reader_symbol(reader, reader_get(reader), reader->fields.at[FIELD_SEPARATORS]);
    found.follow_shared = reader_get(reader);
    if (flags >= FLAG_LIMIT || found.part > REPETITION_HEAD || found.start >= n ||
        found.length >= n - found.start || found.length < 3 * set->reach.tau ||
        found.length > set->reach.max_piece || !found.count || found.count > n ||
        found.period > set->reach.tau / 3 || found.phase >= found.period ||
        found.follow_shared > set->reach.follow)
        reader_refuse(reader, "a repetition has a value out of range");
    if (!found.new_root &&
        (!set->repetitions.count || ARRAY_LAST(set->repetitions).period != found.period))
        reader_refuse(reader, "a repetition does not have its root's period");
    return found;
}

static Reach read_reach(const Reader *reader)
{
    const uint64_t *fields = reader->fields.at;
    if (!fields[FIELD_TAU] || fields[FIELD_TAU] > MAX_TEXT_LENGTH ||
        fields[FIELD_TAU] != fields[FIELD_ELL] / 3)
        reader_refuse(reader, "tau is not a third of ell");
    if (fields[FIELD_ROUNDS] > most_rounds(fields[FIELD_ELL]))
        reader_refuse(reader, "it cannot serve as many rounds as it states");
    return reach_of(fields[FIELD_ELL], max_u64(fields[FIELD_ROUNDS], 1));
}

/* A partial set has the groups for the open runs of its own ell, and so for those of any larger. */
bool sss_serves(const Reader *reader, uint64_t ell)
{
    const Reach reach = read_reach(reader);
    return ell >= (reader->fields.at[FIELD_PARTIAL] ? reach.ell : 3 * reach.tau) &&
           ell <= reach.right / 2;
}

bool sss_serves_shard(const Reader *reader, Shard shard)
{
    const Shard own = read_shard(reader);
    return own.count == 1 || (own.count == shard.count && own.index == shard.index);
}

SyncSet sss_read(Reader *reader)
{
    progress_phase("reading the set");
    SyncSet set = {.reach = read_reach(reader)};
    set.shard = read_shard(reader);
    set.extent = (SetExtent)reader->fields.at[FIELD_PARTIAL];
    read_contexts(reader, &set);
    while (reader_next_record(reader)) {
        next_id(set.repetitions.count);
        ARRAY_PUSH(set.repetitions, read_repetition(reader, &set));
    }
    return set;
}
