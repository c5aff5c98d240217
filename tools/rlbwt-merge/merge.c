#include "tools/rlbwt-merge/merge.h"

#include <inttypes.h>

#include "common/base/progress.h"
#include "common/base/work.h"
#include "formats/patch.h"
#include "formats/rlbwt.h"

static void require_same_round(const Reader *rlbwt, const Reader *patch, const Reader *first_patch)
{
    const uint64_t *fields = patch->fields.at;
    reader_require_same_text(patch, rlbwt);
    if (fields[FIELD_ELL] != rlbwt->fields.at[FIELD_ELL] && !rlbwt->fields.at[FIELD_ELL])
        fail(patch->name, "made from ell = %" PRIu64 ", but %s is finished", fields[FIELD_ELL],
             rlbwt->name);
    if (fields[FIELD_ELL] != rlbwt->fields.at[FIELD_ELL])
        fail(patch->name,
             "made from ell = %" PRIu64 ", but %s has ell = %" PRIu64 "; run bwtround on that",
             fields[FIELD_ELL], rlbwt->name, rlbwt->fields.at[FIELD_ELL]);
    if (fields[FIELD_SHARDS] != first_patch->fields.at[FIELD_SHARDS])
        fail(patch->name, "is one of %" PRIu64 " shards, but %s is one of %" PRIu64,
             fields[FIELD_SHARDS], first_patch->name, first_patch->fields.at[FIELD_SHARDS]);
}

static void require_each_shard(Reader *const *patches, size_t count)
{
    const uint64_t shards = patches[0]->fields.at[FIELD_SHARDS];
    const char **names = allocate_zeroed(count + 2, sizeof *names); /* by shard */
    for (size_t i = 0; i < count; i++) {
        const uint64_t shard = patches[i]->fields.at[FIELD_SHARD];
        if (shard > count + 1)
            continue; /* then a lower one is missing */
        if (names[shard])
            fail(patches[i]->name, "shard %" PRIu64 "/%" PRIu64 " is repeated: %s has it too",
                 shard, shards, names[shard]);
        names[shard] = patches[i]->name;
    }
    for (uint64_t shard = 1; shard <= shards; shard++)
        if (!names[shard])
            fail(patches[0]->name,
                 "shard %" PRIu64 "/%" PRIu64 " of its round is missing; give every shard", shard,
                 shards);
    free(names);
}

/* The patches form a heap by their next row. */
static void sift_down(PatchReader *heap, size_t count, size_t node)
{
    for (size_t child; (child = 2 * node + 1) < count; node = child) {
        child += child + 1 < count && heap[child + 1].row < heap[child].row;
        if (heap[node].row <= heap[child].row)
            return;
        const PatchReader parent = heap[node];
        heap[node] = heap[child];
        heap[child] = parent;
    }
}

static _Noreturn void refuse_mismatch(const PatchReader *patch, const RlbwtReader *source)
{
    fail(patch->reader->name,
         "does not fit the open runs of %s at row %" PRIu64 "; make all shards from the same files",
         source->reader->name, min_u64(patch->row, source->row));
}

/* Replaces the current open run by the patch's runs, and returns their number. */
static uint64_t replace_run(const RlbwtReader *source, PatchReader *patch, RlbwtWriter *merged)
{
    const uint64_t end = source->row + source->run.length;
    uint64_t runs = 0;
    for (uint64_t row = source->row; row < end; patch_advance(patch), runs++) {
        if (patch->row != row || patch->run.length > end - row)
            refuse_mismatch(patch, source);
        rlbwt_write(merged, patch->run);
        row += patch->run.length;
    }
    return runs;
}

void merge_patches(Reader *rlbwt, Reader *const *patches, size_t count, Output *output)
{
    progress_phase("merging");
    RlbwtReader source = rlbwt_reader_start(rlbwt, true);
    PatchReader *heap = allocate(count, sizeof *heap);
    bool stays_open = false;
    for (size_t i = 0; i < count; i++) {
        require_same_round(rlbwt, patches[i], patches[0]);
        heap[i] = patch_reader_start(patches[i]);
        stays_open |= patches[i]->fields.at[FIELD_OPEN] != 0;
    }
    require_each_shard(patches, count);
    for (size_t node = count / 2; node-- > 0;)
        sift_down(heap, count, node);

    const TextIdentity text = text_of_fields(&rlbwt->fields);
    RlbwtWriter merged = rlbwt_writer_open(
        output, &text, stays_open ? 2 * source.ell : 0,
        run_detail(rlbwt->fields.at[FIELD_SAMPLES], rlbwt->fields.at[FIELD_THRESHOLDS]),
        rlbwt->fields.at[FIELD_NAMES] ? &rlbwt->catalog : NULL);
    uint64_t runs = 0;
    uint64_t replaced = 0;
    while (rlbwt_next(&source)) {
        if (!is_open(source.run)) {
            rlbwt_copy_run(&merged, &source);
            rlbwt_pass_settled(&source, &merged);
            continue;
        }
        runs += replace_run(&source, heap, &merged);
        replaced++;
        sift_down(heap, count, 0);
        progress_update(source.row, text.n);
    }
    count_work(rlbwt->records + runs);
    count_searches(replaced, count);
    if (patch_has_run(heap))
        refuse_mismatch(heap, &source);
    rlbwt_writer_close(&merged);
    free(heap);
}
