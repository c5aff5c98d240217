#include "common/io/bgzf.h"

#include <endian.h>
#include <string.h>

#include "common/base/memory.h"
#include "common/base/numbers.h"
#include "common/base/pool.h"
#include "common/io/codec.h"

/* More threads would outrun the one that takes their output. */
enum { MAX_INFLATERS = 16, BATCHES_A_THREAD = 2 };

struct Bgzf {
    ByteSource source;
    uint8_t leftover[INPUT_BLOCK]; /* read, and in no batch yet */
    size_t leftover_size;
    Pool pool;
    void *inflaters[MAX_INFLATERS];
    BgzfBatch *batches; /* a ring */
    size_t batch_count, taken;
};

static void inflate_batch(void *state, size_t index, size_t worker)
{
    const Bgzf *bgzf = state;
    void *inflater = bgzf->inflaters[worker];
    BgzfBatch *batch = &bgzf->batches[index % bgzf->batch_count];
    Flow flow = {.from = batch->compressed,
                 .from_end = batch->compressed + batch->compressed_size,
                 .to = batch->plain,
                 .to_end = batch->plain + sizeof batch->plain};
    while (batch->is_inflated && flow_input(&flow))
        batch->is_inflated = flow_input(&flow) >= STREAM_HEAD_SIZE &&
                             gzip_codec.resembles(flow.from, gzip_codec.magic_size) &&
                             gzip_codec.begin(inflater, &flow) == STEP_DONE &&
                             gzip_codec.decode(inflater, &flow) == STEP_DONE;
    batch->plain_size = (size_t)(flow.to - batch->plain);
    batch->is_open = flow.is_open_bgzf;
}

Bgzf *bgzf_open(const uint8_t *head, size_t size, ByteSource source)
{
    const size_t wanted = min_u64(thread_count(), MAX_INFLATERS);
    Bgzf *bgzf = allocate(1, sizeof *bgzf);
    *bgzf = (Bgzf){
        .source = source, .leftover_size = size, .batch_count = wanted * BATCHES_A_THREAD + 1};
    memcpy(bgzf->leftover, head, size);
    bgzf->batches = allocate(bgzf->batch_count, sizeof *bgzf->batches);
    for (size_t i = pool_open(&bgzf->pool, wanted, inflate_batch, bgzf); i; i--)
        bgzf->inflaters[i - 1] = gzip_codec.create();
    return bgzf;
}

void bgzf_close(Bgzf *bgzf)
{
    pool_close(&bgzf->pool);
    for (size_t i = 0; i < bgzf->pool.size; i++)
        gzip_codec.destroy(bgzf->inflaters[i]);
    free(bgzf->batches);
    free(bgzf);
}

/* How many of the bytes are whole blocks that claim to fit in `room` when inflated. */
static size_t whole_blocks(const uint8_t *bytes, size_t size, size_t room)
{
    enum { SUBFIELD = 12, BLOCK_SIZE = 16, HEADER_SIZE = 18 };
    size_t end = 0;
    while (size - end >= HEADER_SIZE && memcmp(bytes + end + SUBFIELD, "BC\2", 4) == 0) {
        uint16_t last = 0;
        uint32_t plain_size = 0;
        memcpy(&last, bytes + end + BLOCK_SIZE, sizeof last);
        const size_t next = end + le16toh(last) + 1;
        if (next > size || next < end + HEADER_SIZE)
            break;
        memcpy(&plain_size, bytes + next - sizeof plain_size, sizeof plain_size);
        if (le32toh(plain_size) > room)
            break;
        room -= le32toh(plain_size);
        end = next;
    }
    return end;
}

static void fill_batch(Bgzf *bgzf)
{
    BgzfBatch *batch = &bgzf->batches[bgzf->pool.posted % bgzf->batch_count];
    size_t size = bgzf->leftover_size;
    memcpy(batch->compressed, bgzf->leftover, size);
    for (size_t got = 1; got && size < INPUT_BLOCK; size += got)
        got = bgzf->source.read(bgzf->source.state, batch->compressed + size, INPUT_BLOCK - size);
    const size_t whole = whole_blocks(batch->compressed, size, sizeof batch->plain);
    batch->is_inflated = whole && bgzf->pool.size;
    batch->compressed_size = whole ? whole : size;
    bgzf->leftover_size = size - batch->compressed_size;
    memcpy(bgzf->leftover, batch->compressed + batch->compressed_size, bgzf->leftover_size);
    pool_post(&bgzf->pool);
}

const BgzfBatch *bgzf_next(Bgzf *bgzf)
{
    while (bgzf->pool.posted < bgzf->taken + bgzf->batch_count)
        fill_batch(bgzf);
    pool_await(&bgzf->pool, bgzf->taken);
    return &bgzf->batches[bgzf->taken++ % bgzf->batch_count];
}
