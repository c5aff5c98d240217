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

/* Rows that have moved together so far. */
typedef struct {
    uint64_t length, code;
    MovePosition target; /* in the old table */
} Band;

typedef ARRAY(Band) BandArray;

typedef struct {
    const MoveTable *old;
    MoveTable *table;
    Packed firsts;    /* the first new entry of each old one */
    BandArray *bands; /* two for each thread */
} Lengthening;

/* Takes the bands of letters one step further, and divides them where their rows part. */
static void advance_bands(const MoveTable *old, const BandArray *from, BandArray *to,
                          uint64_t shift)
{
    to->count = 0;
    for (const Band *band = from->at; band < from->at + from->count; band++) {
        MovePosition position = fast_forward(old, band->target);
        for (uint64_t left = band->length, taken; left; left -= taken) {
            const uint64_t code =
                band->code == SPECIAL_CODE ? SPECIAL_CODE : code_at(old, position.entry);
            taken = min_u64(left, length_at(old, position.entry) - position.offset);
            ARRAY_PUSH(*to, (Band){taken, band->code | code << shift,
                                   code == SPECIAL_CODE ? position : move_step(old, position)});
            position = (MovePosition){position.entry + 1, 0};
        }
    }
}

/* For now the links are positions of the old table. */
static void lay_bands(const Lengthening *job, const BandArray *bands, size_t old_entry,
                      size_t entry)
{
    const MoveTable old = *job->old;
    const MoveTable table = {.heads = job->table->heads, .links = job->table->links};
    uint64_t row = row_of(&old, (MovePosition){old_entry, 0});
    uint64_t old_end = row;
    for (const Band *band = bands->at; band < bands->at + bands->count; band++, entry++) {
        if (row == old_end) {
            old_end += length_at(&old, old_entry);
            packed_set(job->firsts, old_entry++, entry);
        }
        if (entry % ENTRIES_A_BLOCK == 0)
            packed_set(job->table->block_rows, entry / ENTRIES_A_BLOCK, row);
        packed_set(table.heads, entry, make_head(job->table, band->length, false, band->code));
        packed_set(table.links, entry, link_of(&old, fast_forward(&old, band->target)));
        row += band->length;
    }
}

static void make_entries(void *state, size_t task, size_t worker)
{
    const Lengthening *job = state;
    const MoveTable old = *job->old; /* a copy, which no store can change */
    BandArray bands[2] = {job->bands[2 * worker], job->bands[2 * worker + 1]};
    const size_t first = task * ENTRIES_A_TASK;
    bands[0].count = 0;
    for (size_t entry = first; entry < min_u64(first + ENTRIES_A_TASK, old.count); entry++)
        ARRAY_PUSH(bands[0], (Band){length_at(&old, entry), code_at(&old, entry),
                                    move_step(&old, (MovePosition){entry, 0})});
    size_t step = 0;
    while (++step < job->table->stride)
        advance_bands(&old, &bands[(step - 1) % 2], &bands[step % 2], step * old.code_bits);
    const BandArray *result = &bands[(step - 1) % 2];
    await_turn(task);
    const size_t entry = job->table->count;
    job->table->count += result->count;
    end_turn();
    lay_bands(job, result, first, entry);
    memcpy(job->bands + 2 * worker, bands, sizeof bands);
}

static inline MovePosition new_position(const Lengthening *job, const MoveTable *table,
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

static void mend_links(void *state, size_t task, size_t worker)
{
    (void)worker;
    const Lengthening *job = state;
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

/* Each further step divides at most as many entries as there were. */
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
    Lengthening job = {&old, table, packed_shape(table->count),
                       allocate_zeroed(2 * thread_count(), sizeof(BandArray))};
    packed_allocate(&job.firsts, old.count);
    table->count = 0;
    parallel_for((old.count - 1) / ENTRIES_A_TASK + 1, make_entries, &job);
    parallel_for((table->count - 1) / ENTRIES_A_TASK + 1, mend_links, &job);
    for (size_t i = 0; i < 2 * thread_count(); i++)
        ARRAY_FREE(job.bands[i]);
    free(job.bands);
    packed_free(&job.firsts);
    move_table_free(&old);
}
