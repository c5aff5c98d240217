#include "common/io/decoder.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "common/base/budget.h"
#include "common/base/memory.h"
#include "common/base/message.h"
#include "common/base/numbers.h"
#include "common/base/precedence.h"
#include "common/base/threads.h"
#include "common/io/bgzf.h"

enum {
    WINDOW_STEP = 4 << 20,   /* a large window is checked against the budget at such steps */
    WORTH_THREADS = 1 << 21, /* after so much output, a BGZF file is likely to go on for long */
    LARGEST_READ = 1 << 22,
};

struct Decoder {
    const Codec *codec;
    void *state;
    ByteSource source;
    Flow flow;
    bool inside_stream;
    uint64_t produced, budgeted;
    Bgzf *bgzf;                          /* once it is there, it alone reads the source */
    const uint8_t *ready, *ready_end;    /* what it has inflated */
    uint8_t compressed[3 * INPUT_BLOCK]; /* a gzip header has up to 64 kB, and a name */
};

Decoder *decoder_open(const Codec *codec, const char *name, const uint8_t *head, size_t size,
                      ByteSource source)
{
    Decoder *decoder = allocate(1, sizeof *decoder);
    memset(decoder, 0, offsetof(Decoder, compressed));
    decoder->codec = codec;
    decoder->state = codec->create();
    decoder->source = source;
    decoder->flow = (Flow){name, decoder->compressed, .from_end = decoder->compressed + size};
    memcpy(decoder->compressed, head, size);
    return decoder;
}

void decoder_close(Decoder *decoder)
{
    if (decoder->bgzf)
        bgzf_close(decoder->bgzf);
    decoder->codec->destroy(decoder->state);
    free(decoder);
}

const Codec *codec_of(Compression compression)
{
    static const Codec *const codecs[] = {[COMPRESSION_GZIP] = &gzip_codec,
                                          [COMPRESSION_ZSTD] = &zstd_codec,
                                          [COMPRESSION_XZ] = &xz_codec,
                                          [COMPRESSION_BZIP2] = &bzip2_codec};
    return codecs[compression];
}

/* The parser's plans leave the window out, since a parse must not depend on the compression. So the
 * checks go on when the window is full. */
static void budget_window(Decoder *decoder)
{
    const uint64_t window = decoder->flow.window;
    if (window <= SMALL_WINDOW || decoder->budgeted > decoder->produced)
        return;
    if (!budget_has_room(2 * (uint64_t)WINDOW_STEP))
        budget_refuse(budget_resident() + minus_or_zero(window, decoder->budgeted));
    decoder->budgeted += WINDOW_STEP;
}

static _Noreturn void refuse_damage(const Decoder *decoder, const char *fault)
{
    fail(decoder->flow.subject, "damaged %s data (%s)", decoder->codec->name, fault);
}

/* Buffers more input or, between streams, inflated BGZF blocks. False at the end of the file. */
static bool fetch(Decoder *decoder)
{
    Flow *flow = &decoder->flow;
    const size_t kept = flow_input(flow);
    if (kept > sizeof decoder->compressed - INPUT_BLOCK)
        refuse_damage(decoder, "endless header");
    uint8_t *room = (uint8_t *)memmove(decoder->compressed, flow->from, kept) + kept;
    flow->from = decoder->compressed;
    flow->from_end = room;
    if (!decoder->bgzf) {
        flow->from_end += decoder->source.read(decoder->source.state, room, INPUT_BLOCK);
        return flow->from_end > room;
    }
    const BgzfBatch *batch = bgzf_next(decoder->bgzf);
    if (batch->is_inflated && !kept && !decoder->inside_stream) {
        decoder->ready = batch->plain;
        decoder->ready_end = batch->plain + batch->plain_size;
        flow->is_open_bgzf = batch->is_open;
    } else {
        flow->from_end = mempcpy(room, batch->compressed, batch->compressed_size);
    }
    return batch->compressed_size > 0;
}

static void fetch_needed(Decoder *decoder)
{
    if (!fetch(decoder))
        fail(decoder->flow.subject, "cut short: the %s data is truncated", decoder->codec->name);
}

static _Noreturn void refuse_rest(Decoder *decoder)
{
    Flow *flow = &decoder->flow;
    uint64_t count = 0;
    decoder->inside_stream = true;
    do {
        count += flow_input(flow);
        flow->from = flow->from_end;
    } while (fetch(decoder));
    fail(flow->subject, "damaged: %" PRIu64 " other %s after the %s data", count,
         count == 1 ? "byte comes" : "bytes come", decoder->codec->name);
}

static void begin_stream(Decoder *decoder)
{
    const Codec *codec = decoder->codec;
    Flow *flow = &decoder->flow;
    while (flow_input(flow) < STREAM_HEAD_SIZE && fetch(decoder))
        continue;
    if (!codec->resembles(flow->from, min_u64(flow_input(flow), codec->magic_size)))
        refuse_rest(decoder);
    CodecStep step = STEP_STALLED;
    while ((step = codec->begin(decoder->state, flow)) == STEP_STALLED)
        fetch_needed(decoder);
    if (step == STEP_DAMAGED)
        refuse_damage(decoder, flow->fault);
    decoder->inside_stream = true;
}

/* Only the earliest of the files that are being read gets threads for its blocks. */
static void consider_threads(Decoder *decoder)
{
    Flow *flow = &decoder->flow;
    if (decoder->bgzf || !flow->is_open_bgzf || decoder->produced < WORTH_THREADS ||
        flow_input(flow) > INPUT_BLOCK || thread_count() == 1 || !is_due())
        return;
    decoder->bgzf = bgzf_open(flow->from, flow_input(flow), decoder->source);
    flow->from = flow->from_end;
}

/* False at the end of the file. */
static bool pass_between_streams(Decoder *decoder)
{
    Flow *flow = &decoder->flow;
    while (decoder->codec->is_padded && flow_input(flow) && (!*flow->from || isspace(*flow->from)))
        flow->from++;
    consider_threads(decoder);
    if (flow_input(flow))
        begin_stream(decoder);
    if (decoder->inside_stream || fetch(decoder))
        return true;
    /* A BGZF writer that dies leaves whole blocks. Only the empty one at the end is missing. */
    if (flow->is_open_bgzf)
        fail(flow->subject, "cut short: the BGZF data lacks its end mark; "
                            "if it is whole, pipe it through gzip -dc");
    return false;
}

static void decode(Decoder *decoder)
{
    Flow *flow = &decoder->flow;
    const uint8_t *const first = flow->to;
    const CodecStep step = decoder->codec->decode(decoder->state, flow);
    if (step == STEP_DAMAGED)
        refuse_damage(decoder, flow->fault);
    decoder->inside_stream = step == STEP_STALLED;
    if (decoder->inside_stream && flow->to == first && !flow_input(flow))
        fetch_needed(decoder);
}

size_t decoder_read(Decoder *decoder, uint8_t *bytes, size_t size)
{
    Flow *flow = &decoder->flow;
    flow->to = bytes;
    flow->to_end = bytes + min_u64(size, LARGEST_READ);
    while (flow->to == bytes) {
        if (decoder->ready != decoder->ready_end) {
            size = min_u64(flow_room(flow), (size_t)(decoder->ready_end - decoder->ready));
            flow->to = mempcpy(bytes, decoder->ready, size);
            decoder->ready += size;
        } else if (decoder->inside_stream) {
            decode(decoder);
        } else if (!pass_between_streams(decoder)) {
            break;
        }
    }
    decoder->produced += (size_t)(flow->to - bytes);
    budget_window(decoder);
    return (size_t)(flow->to - bytes);
}
