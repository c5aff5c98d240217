#include "formats/patch.h"

#include <inttypes.h>

#include "common/base/progress.h"
#include "formats/rlbwt.h"

void patch_write(Output *output, const TextIdentity *text, Shard shard, const Patch *patch)
{
    progress_phase("writing the patch");
    Fields header = fields_of_text(text);
    header.at[FIELD_ELL] = patch->ell;
    header.at[FIELD_SHARD] = shard.index;
    header.at[FIELD_SHARDS] = shard.count;
    for (size_t i = 0; i < patch->runs.count; i++)
        header.at[FIELD_OPEN] += is_open(patch->runs.at[i]);
    report("%zu runs, %" PRIu64 " open", patch->runs.count, header.at[FIELD_OPEN]);

    Writer *writer = writer_open(output, KIND_PATCH, &header);
    uint64_t row = 0;
    for (size_t i = 0; i < patch->open.count; i++) {
        const OpenRun *open = &patch->open.at[i];
        for (uint32_t j = 0; j < open->count; j++) {
            writer_begin_record(writer);
            writer_put(writer, j ? 0 : open->row - row);
            put_run(writer, patch->runs.at[open->first + j]);
        }
        if (open->count)
            row = open->row + open->length;
    }
    writer_close(writer, NULL, NULL);
}

PatchReader patch_reader_start(Reader *reader)
{
    const uint64_t *fields = reader->fields.at;
    if (!fields[FIELD_SHARD] || fields[FIELD_SHARD] > fields[FIELD_SHARDS])
        reader_refuse(reader, "its shard number is out of range");
    if (fields[FIELD_ELL] > MAX_TEXT_LENGTH)
        reader_refuse(reader, "ell is out of range");
    PatchReader patch = {.reader = reader};
    patch_advance(&patch);
    return patch;
}

void patch_advance(PatchReader *patch)
{
    Reader *reader = patch->reader;
    if (!reader_next_record(reader)) {
        if (patch->open != reader->fields.at[FIELD_OPEN])
            reader_refuse(reader, "the count of open runs is wrong");
        patch->row = UINT64_MAX;
        return;
    }
    const uint64_t n = reader->fields.at[FIELD_N];
    const uint64_t skipped = reader_get(reader);
    patch->row = min_u64(patch->row + patch->run.length + min_u64(skipped, n), n);
    patch->run = get_run(reader, n - patch->row, 2 * reader->fields.at[FIELD_ELL]);
    patch->open += is_open(patch->run);
}
