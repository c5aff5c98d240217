#include "common/io/frames.h"

#include <pthread.h>
#include <string.h>
#define ZSTD_STATIC_LINKING_ONLY /* for the name of one parameter */
#include <zstd.h>

#include "common/base/memory.h"

enum { FRAME_SIZE = 1 << 19, ZSTD_LEVEL = 1, ENDLESS_MATCH = 1 << 16 };
enum { ALWAYS_HUFFMAN = 1 }; /* ZSTD_lcm_huffman up to zstd 1.5.0, then ZSTD_ps_enable */

typedef struct Frame {
    ByteArray bytes;
    bool is_compressed;
    struct Frame *next;
} Frame;

/* The ended frames form a queue, of which those before `untaken` are with some thread or done. */
struct Frames {
    Output *output;
    bool skips_matches;
    ByteArray content;
    pthread_mutex_t lock;
    Frame *first, *last, *untaken;
};

Frames *frames_open(Output *output, bool skips_matches)
{
    Frames *frames = allocate(1, sizeof *frames);
    *frames = (Frames){.output = output, .skips_matches = skips_matches};
    pthread_mutex_init(&frames->lock, NULL);
    return frames;
}

void frames_append(Frames *frames, const void *bytes, size_t size)
{
    ByteArray *content = &frames->content;
    ARRAY_RESERVE(*content, content->count + size);
    memcpy(content->at + content->count, bytes, size);
    content->count += size;
    if (content->count >= FRAME_SIZE)
        frames_cut(frames);
}

void frames_cut(Frames *frames)
{
    if (!frames->content.count)
        return;
    Frame *frame = allocate(1, sizeof *frame);
    *frame = (Frame){frames->content, false, NULL};
    frames->content = (ByteArray){0};
    pthread_mutex_lock(&frames->lock);
    *(frames->first ? &frames->last->next : &frames->first) = frame;
    frames->last = frame;
    if (!frames->untaken)
        frames->untaken = frame;
    pthread_mutex_unlock(&frames->lock);
}

static void compress(ByteArray *bytes, bool skips_matches)
{
    ByteArray compressed = {0};
    ARRAY_RESERVE(compressed, ZSTD_compressBound(bytes->count));
    ZSTD_CCtx *zstd = ZSTD_createCCtx();
    if (!zstd)
        fail_out_of_memory(1, FRAME_SIZE);
    ZSTD_CCtx_setParameter(zstd, ZSTD_c_compressionLevel, ZSTD_LEVEL);
    ZSTD_CCtx_setParameter(zstd, ZSTD_c_checksumFlag, 1);
    if (skips_matches &&
        !ZSTD_isError(ZSTD_CCtx_setParameter(zstd, ZSTD_c_literalCompressionMode, ALWAYS_HUFFMAN)))
        ZSTD_CCtx_setParameter(zstd, ZSTD_c_targetLength, ENDLESS_MATCH);
    compressed.count =
        ZSTD_compress2(zstd, compressed.at, compressed.capacity, bytes->at, bytes->count);
    if (ZSTD_isError(compressed.count)) /* with these settings, only allocation can fail */
        fail_out_of_memory(1, FRAME_SIZE);
    ZSTD_freeCCtx(zstd);
    free(bytes->at);
    *bytes = compressed;
}

static void write_finished(Frames *frames)
{
    for (Frame *frame; (frame = frames->first) && frame->is_compressed;) {
        output_write(frames->output, frame->bytes.at, frame->bytes.count);
        frames->first = frame->next;
        free(frame->bytes.at);
        free(frame);
    }
}

void frames_compress(Frames *frames)
{
    pthread_mutex_lock(&frames->lock);
    for (Frame *frame; (frame = frames->untaken);) {
        frames->untaken = frame->next;
        pthread_mutex_unlock(&frames->lock);
        compress(&frame->bytes, frames->skips_matches);
        pthread_mutex_lock(&frames->lock);
        frame->is_compressed = true;
        write_finished(frames);
    }
    pthread_mutex_unlock(&frames->lock);
}

void frames_close(Frames *frames)
{
    frames_cut(frames);
    frames_compress(frames);
    pthread_mutex_destroy(&frames->lock);
    free(frames);
}
