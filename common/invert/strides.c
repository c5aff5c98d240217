#include "common/invert/strides.h"

#include "common/base/budget.h"
#include "common/base/threads.h"
#include "common/indexing/move_builder.h"

enum {
    ENTRIES_A_TASK = TASK_SIZE / 8,
    LEAST_MEAN_LENGTH = BITS_A_BYTE == 8 ? 32 : 2, /* with less, building costs what it saves */
    BYTES_AN_ENTRY = 8,
    PART_OF_BUDGET = 8,
    LOOKAHEAD = 16,
};

/* Consecutive rows that have stayed consecutive under the psi steps so far. */
typedef struct {
    uint64_t length, code;
    MovePosition target; /* in the old table */
} RowGroup;

typedef ARRAY(RowGroup) GroupArray;

typedef struct {
    const MoveTable *old;
    MoveTable *table;
    Packed firsts;      /* the first new entry of each old one */
    GroupArray *groups; /* two for each thread */
} StrideBuilder;

/* Takes one more psi step, except at a separator, and splits groups that span several entries. */
static void advance_groups(const MoveTable *old, const GroupArray *from, GroupArray *to,
                           uint64_t shift)
{
    to->count = 0;
    for (const RowGroup *group = from->at; group < from->at + from->count; group++) {
        MovePosition position = fast_forward(old, group->target);
        for (uint64_t left = group->length, taken; left; left -= taken) {
            const uint64_t code =
                group->code == SPECIAL_CODE ? SPECIAL_CODE : code_at(old, position.entry);
            taken = min_u64(left, length_at(old, position.entry) - position.offset);
            ARRAY_PUSH(*to, (RowGroup){taken, group->code | code << shift,
                                       code == SPECIAL_CODE ? position : move_step(old, position)});
            position = (MovePosition){position.entry + 1, 0};
        }
    }
}

/* Writes one entry for each group. Its link points into the old table until translate_links(). */
static void write_groups(const StrideBuilder *job, const GroupArray *groups, size_t old_entry,
                         size_t entry)
{
    const MoveTable old = *job->old;
    const MoveTable table = {.heads = job->table->heads, .links = job->table->links};
    uint64_t row = row_of(&old, (MovePosition){old_entry, 0});
    uint64_t old_end = row;
    for (const RowGroup *group = groups->at; group < groups->at + groups->count; group++, entry++) {
        if (row == old_end) {
            old_end += length_at(&old, old_entry);
            packed_set(job->firsts, old_entry++, entry);
        }
        if (entry % ENTRIES_A_BLOCK == 0)
            packed_set(job->table->block_rows, entry / ENTRIES_A_BLOCK, row);
        packed_set(table.heads, entry, make_head(job->table, group->length, false, group->code));
        packed_set(table.links, entry, link_of(&old, fast_forward(&old, group->target)));
        row += group->length;
    }
}

static void make_entries(void *state, size_t task, size_t worker)
{
    const StrideBuilder *job = state;
    const MoveTable old = *job->old; /* a local copy avoids aliasing */
    GroupArray groups[2] = {job->groups[2 * worker], job->groups[2 * worker + 1]};
    const size_t first = task * ENTRIES_A_TASK;
    groups[0].count = 0;
    for (size_t entry = first; entry < min_u64(first + ENTRIES_A_TASK, old.count); entry++)
        ARRAY_PUSH(groups[0], (RowGroup){length_at(&old, entry), code_at(&old, entry),
                                         move_step(&old, (MovePosition){entry, 0})});
    size_t step = 0;
    while (++step < job->table->stride)
        advance_groups(&old, &groups[(step - 1) % 2], &groups[step % 2], step * old.code_bits);
    const GroupArray *result = &groups[(step - 1) % 2];
    await_turn(task);
    const size_t entry = job->table->count;
    job->table->count += result->count;
    end_turn();
    write_groups(job, result, first, entry);
    memcpy(job->groups + 2 * worker, groups, sizeof groups);
}

static inline MovePosition new_position(const StrideBuilder *job, const MoveTable *table,
                                        MovePosition old_position)
{
    MovePosition position = {packed_at(job->firsts, old_position.entry), old_position.offset};
    for (size_t walked = 0; walked < LONGEST_WALK; walked++) {
        const uint64_t length = length_alone_at(table, position.entry);
        if (position.offset < length)
            return position;
        position = (MovePosition){position.entry + 1, position.offset - length};
    }
    return position_of_row(job->table, row_of(job->old, old_position));
}

static void translate_links(void *state, size_t task, size_t worker)
{
    (void)worker;
    const StrideBuilder *job = state;
    const MoveTable table = *job->table;
    const size_t end = min_u64((task + 1) * ENTRIES_A_TASK, table.count);
    for (size_t entry = task * ENTRIES_A_TASK; entry < end; entry++) {
        const uint64_t later = packed_alone_at(table.links, min_u64(entry + LOOKAHEAD, end - 1));
        packed_prefetch(table.heads, packed_at(job->firsts, position_of_link(&table, later).entry));
        const MovePosition old_position =
            position_of_link(&table, packed_alone_at(table.links, entry));
        packed_set(table.links, entry, link_of(&table, new_position(job, &table, old_position)));
    }
}

static uint64_t choose_stride(const MoveTable *table)
{
    if (table->stride > 1 || table->text.n / table->count < LEAST_MEAN_LENGTH ||
        table->offset_bits > 32)
        return 1;
    const uint64_t affordable = budget_rest() / PART_OF_BUDGET / BYTES_AN_ENTRY / table->count;
    return min_u64(min_u64(LONGEST_STRIDE, MOST_STRIDE_BITS / table->code_bits), affordable);
}

/* Each further step adds at most as many entries as the old table has. */
void lengthen_steps(MoveTable *table)
{
    MoveTable old = *table;
    const uint64_t stride = choose_stride(&old);
    if (stride < 2)
        return;
    table->stride = stride;
    table->code_bits *= stride;
    table->count *= stride;
    move_table_allocate(table);
    StrideBuilder job = {&old, table, packed_shape(table->count),
                         allocate_zeroed(2 * thread_count(), sizeof(GroupArray))};
    packed_allocate(&job.firsts, old.count);
    table->count = 0;
    parallel_for((old.count - 1) / ENTRIES_A_TASK + 1, make_entries, &job);
    parallel_for((table->count - 1) / ENTRIES_A_TASK + 1, translate_links, &job);
    for (size_t i = 0; i < 2 * thread_count(); i++)
        ARRAY_FREE(job.groups[i]);
    free(job.groups);
    packed_free(&job.firsts);
    move_table_free(&old);
}
