/* The passes count the entries, write them, and link them. Each reads the table in a few ascending
 * streams, so the table may be larger than the memory. */
#include "common/indexing/move_builder.h"

#include "common/base/threads.h"
#include "common/indexing/tables.h"

enum { RANKS = 256, MEAN_LENGTHS_AN_ENTRY = 4 };

/* An entry and its first row; or, as a count, entries and their rows. */
typedef struct {
    uint64_t entry, row;
} EntryRow;

typedef struct {
    const RunStore *store;
    const RunBits *sampled;
    MoveTable *table;
    bool is_lf;
    uint16_t codes[RANKS];
    EntryRow *in_bwt; /* where each block of runs begins */
    EntryRow *sorted; /* where each block's runs of each code begin, if all are sorted by symbol */
    uint64_t *samples_before; /* samples in all earlier blocks */
} MoveBuilder;

/* An entry, with its place in the BWT (the L column) and in sorted order (the F column). */
typedef struct {
    uint64_t code, length;
    EntryRow in_bwt, sorted;
    bool has_sample;
} Entry;

typedef void EntryVisitor(const MoveTable *table, bool is_lf, void *state, const Entry *entry);

static inline EntryRow place_after(EntryRow place, EntryRow count)
{
    return (EntryRow){place.entry + count.entry, place.row + count.row};
}

static inline bool is_sampled(const RunBits *sampled, uint64_t run)
{
    return sampled &&
           atomic_load_explicit(&sampled[run / 64], memory_order_relaxed) >> run % 64 & 1;
}

static void find_codes(MoveBuilder *builder)
{
    MoveTable *table = builder->table;
    table->code_count = 1;
    for (size_t rank = 0; rank < RANKS; rank++) {
        if (builder->store->has_rank[rank]) {
            table->ranks[table->code_count] = (uint8_t)rank;
            builder->codes[rank] = (uint16_t)table->code_count++;
        }
    }
    table->code_bits = bit_width(table->code_count - 1);
}

/* Runs are split at `offset_mask` rows. That leaves under 2r entries, so a link fits 64 bits. */
static void limit_lengths(MoveTable *table, size_t runs)
{
    uint64_t wanted = bit_width(table->text.n / runs * MEAN_LENGTHS_AN_ENTRY);
    wanted -= (wanted + bit_width(runs + runs / 8)) % 8 == 1; /* that bit would cost a byte */
    table->offset_bits = min_u64(wanted, min_u64(63 - bit_width(runs), MOST_OFFSET_BITS));
    set_masks(table);
}

static void count_entries(void *state, size_t index, size_t worker)
{
    (void)worker;
    const MoveBuilder *builder = state;
    const RunBlock *block = builder->store->blocks.at[index];
    const uint64_t longest = builder->table->offset_mask;
    ByteArray buffer = {0};
    const uint8_t *next = view_runs(block, &buffer);
    EntryRow counts[MOST_CODES] = {{0}};
    uint64_t samples = 0;
    for (uint64_t number = block->first_run; number < block->first_run + block->count; number++) {
        const Run run = take_run(&next);
        EntryRow *count =
            &counts[is_letter((Symbol)run.value) ? builder->codes[(uint8_t)run.value] : 0];
        /* NOLINTNEXTLINE(*DivideZero): an entry may have three rows at least */
        count->entry += run.length <= longest ? 1 : (run.length - 1) / longest + 1;
        count->row += run.length;
        samples += is_sampled(builder->sampled, number);
    }
    const size_t codes = builder->table->code_count;
    memcpy(builder->sorted + index * codes, counts, codes * sizeof *counts);
    builder->samples_before[index + 1] = samples;
    ARRAY_FREE(buffer);
}

/* Turns the blocks' counts into their starting places, by prefix sums. */
static void sum_counts(const MoveBuilder *builder)
{
    MoveTable *table = builder->table;
    const size_t blocks = builder->store->blocks.count;
    EntryRow sum = {0, 0};
    for (size_t code = 0; code < table->code_count; code++) {
        for (size_t block = 0; block < blocks; block++) {
            EntryRow *place = &builder->sorted[block * table->code_count + code];
            const EntryRow count = *place;
            *place = sum;
            sum = place_after(sum, count);
            builder->in_bwt[block + 1] = place_after(builder->in_bwt[block + 1], count);
        }
    }
    for (size_t block = 0; block < blocks; block++) {
        builder->in_bwt[block + 1] =
            place_after(builder->in_bwt[block + 1], builder->in_bwt[block]);
        builder->samples_before[block + 1] += builder->samples_before[block];
    }
    table->count = sum.entry;
}

void move_table_allocate(MoveTable *table)
{
    set_masks(table);
    table->heads = shared_shape(make_head(table, table->offset_mask, true, table->code_mask));
    table->links =
        shared_shape(link_of(table, (MovePosition){table->count - 1, table->offset_mask}));
    table->block_rows = packed_shape(table->text.n);
    table->block_samples = packed_shape(table->count);
    table_allocate((Packed *[]){&table->block_rows, &table->block_samples, NULL},
                   block_count(table));
    table_allocate((Packed *[]){&table->heads, &table->links, NULL}, table->count);
}

SPECIALISED void visit_entries(const MoveBuilder *builder, size_t index, EntryVisitor *visit,
                               void *state)
{
    const MoveTable table = *builder->table; /* a local copy avoids aliasing */
    const RunBlock block = *builder->store->blocks.at[index];
    const RunBits *sampled = builder->sampled;
    const bool is_lf = builder->is_lf;
    EntryRow sorted[MOST_CODES];
    memcpy(sorted, builder->sorted + index * table.code_count, table.code_count * sizeof *sorted);
    ByteArray buffer = {0};
    const uint8_t *next = view_runs(&block, &buffer);
    Entry entry = {.in_bwt = builder->in_bwt[index]};
    for (uint64_t number = block.first_run; number < block.first_run + block.count; number++) {
        Run run = take_run(&next);
        entry.code = builder->codes[(uint8_t)run.value];
        if (!is_letter((Symbol)run.value)) {
            entry.code = SPECIAL_CODE;
            sorted[SPECIAL_CODE] = (EntryRow){run.value, run.value};
        }
        do {
            entry.length = min_u64(run.length, table.offset_mask);
            entry.has_sample = (entry.length == run.length) & is_sampled(sampled, number);
            entry.sorted = sorted[entry.code];
            visit(&table, is_lf, state, &entry);
            entry.in_bwt = place_after(entry.in_bwt, (EntryRow){1, entry.length});
            sorted[entry.code] = place_after(entry.sorted, (EntryRow){1, entry.length});
        } while (run.length -= entry.length);
        if (number % (TASK_SIZE / 2) == 0)
            spill_arrays_trim();
    }
    ARRAY_FREE(buffer);
}

static inline void write_entry(const MoveTable *table, bool is_lf, void *state, const Entry *entry)
{
    uint64_t *samples = state;
    const EntryRow own = is_lf ? entry->in_bwt : entry->sorted;
    packed_set(table->heads, own.entry,
               make_head(table, entry->length, entry->has_sample, entry->code));
    if (own.entry % ENTRIES_A_BLOCK == 0) {
        packed_set(table->block_rows, own.entry / ENTRIES_A_BLOCK, own.row);
        packed_set(table->block_samples, own.entry / ENTRIES_A_BLOCK, *samples);
    }
    *samples += entry->has_sample;
}

static void write_entries(void *state, size_t block, size_t worker)
{
    (void)worker;
    const MoveBuilder *builder = state;
    visit_entries(builder, block, write_entry, &(uint64_t){builder->samples_before[block]});
}

/* Link targets ascend (for LF, within each code), so a cursor finds them without a search. */
static inline void link_entry(const MoveTable *table, bool is_lf, void *cursors, const Entry *entry)
{
    if (is_lf && entry->code == SPECIAL_CODE) {
        packed_set(table->links, entry->in_bwt.entry, entry->sorted.row);
        return;
    }
    const uint64_t row = is_lf ? entry->sorted.row : entry->in_bwt.row;
    EntryRow *cursor = (EntryRow *)cursors + (is_lf ? entry->code : 0);
    EntryRow target = *cursor;
    if (__builtin_expect(target.row == UINT64_MAX, false)) {
        const MovePosition position = position_of_row(table, row);
        target = (EntryRow){position.entry, row - position.offset};
        spill_arrays_trim();
    }
    for (uint64_t length; target.row + (length = length_alone_at(table, target.entry)) <= row;)
        target = place_after(target, (EntryRow){1, length});
    *cursor = target;
    packed_set(table->links, is_lf ? entry->in_bwt.entry : entry->sorted.entry,
               link_of(table, (MovePosition){target.entry, row - target.row}));
}

static void link_entries(void *builder, size_t block, size_t worker)
{
    (void)worker;
    EntryRow cursors[MOST_CODES];
    memset(cursors, 0xff, sizeof cursors);
    visit_entries(builder, block, link_entry, cursors);
}

static MoveTable move_table_create(const RunStore *store, const RunBits *sampled, bool is_lf)
{
    MoveTable table = {.text = store->text, .stride = 1};
    MoveBuilder builder = {.store = store, .sampled = sampled, .table = &table, .is_lf = is_lf};
    find_codes(&builder);
    limit_lengths(&table, store->count);
    const size_t blocks = store->blocks.count;
    builder.in_bwt = allocate_zeroed(blocks + 1, sizeof(EntryRow));
    builder.sorted = allocate(blocks * table.code_count, sizeof(EntryRow));
    builder.samples_before = allocate_zeroed(blocks + 1, sizeof(uint64_t));
    parallel_for(blocks, count_entries, &builder);
    sum_counts(&builder);
    move_table_allocate(&table);
    parallel_for(blocks, write_entries, &builder);
    parallel_for(blocks, link_entries, &builder);
    free(builder.in_bwt);
    free(builder.sorted);
    free(builder.samples_before);
    return table;
}

MoveTable lf_table_create(const RunStore *store, const RunBits *sampled)
{
    return move_table_create(store, sampled, true);
}

MoveTable psi_table_create(const RunStore *store)
{
    return move_table_create(store, NULL, false);
}

void move_table_free(MoveTable *table)
{
    spill_array_free(table->heads.bytes);
    spill_array_free(table->block_rows.bytes);
    table->heads.bytes = table->block_rows.bytes = NULL;
}
