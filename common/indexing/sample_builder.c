/* The positions of the runs' last rows are the starts of phi's images. So once they are sorted,
 * each one's distance to the next is the length of its piece. The text is cut into cells of `gap`
 * positions, and the first sample in each cell is kept. */
#include "common/indexing/sample_builder.h"

#include "common/base/budget.h"
#include "common/indexing/tables.h"

/* On genomes, a wider gap saves little: this one keeps a quarter of the samples, and a tenth of the
 * pieces. */
enum { SAMPLE_GAP = 8 };

typedef struct {
    uint64_t n;
    SpillSort kept;   /* by run: the position */
    SpillSort pieces; /* by start: the length and the image */
    SampleTable table;
    RunBits *sampled;
} Subsampler;

/* LF is not stored for the terminator or a separator, so their runs always keep the sample. */
static void choose_samples(void *state, const SortedItems *items, size_t worker)
{
    const Subsampler sampler = *(const Subsampler *)state; /* a local copy avoids aliasing */
    for (size_t i = 0; i < items->count; i++) {
        const uint64_t position = items->keys[i].key;
        const uint64_t next =
            i + 1 < items->count ? items->keys[i + 1].key : min_u64(items->next_key, sampler.n);
        const SortValues *values = &items->values[items->keys[i].id];
        if (!i || position / SAMPLE_GAP != items->keys[i - 1].key / SAMPLE_GAP || values->first % 2)
            spill_sort_add(&sampler.kept, worker, values->first / 2, position, 0);
        if (next - position > SAMPLE_GAP)
            spill_sort_add(&sampler.pieces, worker, values->second, next - position, position);
    }
}

static void store_samples(void *state, const SortedItems *items, size_t worker)
{
    (void)worker;
    const Subsampler *sampler = state;
    uint64_t bits = 0;
    for (size_t i = 0; i < items->count; i++) {
        const uint64_t run = items->keys[i].key;
        packed_set(sampler->table.positions, items->rank + i,
                   items->values[items->keys[i].id].first);
        bits |= UINT64_C(1) << run % 64;
        if (i + 1 == items->count || items->keys[i + 1].key / 64 != run / 64) {
            sampler->sampled[run / 64] |= bits;
            bits = 0;
        }
    }
    spill_arrays_trim();
}

static void store_pieces(void *state, const SortedItems *items, size_t worker)
{
    (void)worker;
    const SampleTable table = ((const Subsampler *)state)->table;
    for (size_t i = 0; i < items->count; i++) {
        const SortValues values = items->values[items->keys[i].id];
        packed_set(table.pieces.keys, items->rank + i, items->keys[i].key);
        packed_set(table.lengths, items->rank + i, values.first);
        packed_set(table.images, items->rank + i, values.second);
    }
    spill_arrays_trim();
}

SampleTable sample_table_create(RunStore *store, RunBits **sampled)
{
    const uint64_t n = store->text.n;
    const Packed shape = packed_shape(n);
    spill_make_room(0);
    Subsampler sampler = {
        .n = n,
        .kept = spill_sort_create(store->count - 1, n, 0),
        .pieces = spill_sort_create(n - 1, n, n),
        .table = {SAMPLE_GAP, 0, shape, {.keys = shape}, shape, shape},
    };
    SampleTable *table = &sampler.table;
    spill_sort_finish(&store->samples, choose_samples, &sampler);

    table->pieces.count = spill_sort_count(&sampler.pieces);
    table_allocate_early((Packed *[]){&table->pieces.keys, &table->lengths, &table->images, NULL},
                         table->pieces.count);
    spill_sort_finish(&sampler.pieces, store_pieces, &sampler);
    predecessors_finish(&table->pieces, n);

    table->count = spill_sort_count(&sampler.kept);
    table_allocate_early((Packed *[]){&table->positions, NULL}, table->count);
    spill_make_room(store->count / 8);
    *sampled = sampler.sampled = allocate_zeroed(store->count / 64 + 1, sizeof(RunBits));
    spill_sort_finish(&sampler.kept, store_samples, &sampler);
    return *table;
}
