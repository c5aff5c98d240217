/* The interface of a decompressor. A file is a series of streams, such as gzip's members or zstd's
 * frames, and a codec decodes one at a time. decoder.h reads the series. */
#ifndef LZBWT_CODEC_H
#define LZBWT_CODEC_H

#include "common/base/budget.h"
#include "common/base/precedence.h"
#include "common/base/threads.h"

/* So many bytes of a stream are buffered when it begins, unless the file ends sooner. */
enum { STREAM_HEAD_SIZE = 18 };

/* The default levels fit a small window. All threads' windows may take a part of the budget. */
enum { SMALL_WINDOW = 9 << 20, WINDOWS_PART = 32 };

/* A codec's input and output, as in zlib's z_stream. It advances `from` and `to`. */
typedef struct {
    const char *subject; /* of messages */
    const uint8_t *from, *from_end;
    uint8_t *to, *to_end;
    uint64_t window;   /* how much of its output the stream may keep in memory */
    const char *fault; /* what is wrong with a damaged stream */
    bool is_open_bgzf; /* the last stream was a BGZF block, and not the empty one at the end */
} Flow;

/* A step that is stalled needs more input, or more room. */
typedef enum { STEP_DONE, STEP_STALLED, STEP_DAMAGED } CodecStep;

typedef struct {
    const char *name;
    size_t magic_size;
    bool is_padded; /* zeros and white space may follow a stream */

    /* Whether a stream may begin with these bytes, of which there are 1 to `magic_size`. */
    bool (*resembles)(const uint8_t *bytes, size_t size);
    void *(*create)(void);
    void (*destroy)(void *state);
    CodecStep (*begin)(void *state, Flow *flow); /* consumes nothing if it stalls */
    CodecStep (*decode)(void *state, Flow *flow);
} Codec;

extern const Codec gzip_codec, zstd_codec, xz_codec, bzip2_codec;

typedef enum {
    COMPRESSION_NONE,
    COMPRESSION_GZIP,
    COMPRESSION_ZSTD,
    COMPRESSION_XZ,
    COMPRESSION_BZIP2,
    LAST_COMPRESSION = COMPRESSION_BZIP2
} Compression;

/* Requires that it is not COMPRESSION_NONE. */
const Codec *codec_of(Compression compression);

static inline bool begins_stream(const Codec *codec, const uint8_t *bytes, size_t size)
{
    return size >= codec->magic_size && codec->resembles(bytes, codec->magic_size);
}

/* A codec calls this before it allocates a window. Of several files that are read at once, only the
 * first may have a large one. */
static inline void claim_window(Flow *flow, uint64_t size)
{
    flow->window = size;
    if (size > min_u64(SMALL_WINDOW, budget_limit() / thread_count() / WINDOWS_PART))
        await_due();
}

static inline size_t flow_input(const Flow *flow)
{
    return (size_t)(flow->from_end - flow->from);
}

static inline size_t flow_room(const Flow *flow)
{
    return (size_t)(flow->to_end - flow->to);
}

static inline CodecStep damaged(Flow *flow, const char *fault)
{
    flow->fault = fault;
    return STEP_DAMAGED;
}

#endif
