/* zstd (RFC 8878), which also compresses our own formats. */
#include <string.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "common/base/memory.h"
#include "common/base/message.h"
#include "common/base/numbers.h"
#include "common/io/codec.h"

enum { LARGEST_WINDOW_LOG = 31 };

static bool resembles(const uint8_t *bytes, size_t size)
{
    const bool skippable =
        (bytes[0] & 0xf0) == 0x50 && memcmp(bytes + 1, "\x2a\x4d\x18", size - 1) == 0;
    return skippable || memcmp(bytes, "\x28\xb5\x2f\xfd", size) == 0;
}

static void *create(void)
{
    ZSTD_DCtx *context = ZSTD_createDCtx();
    if (!context)
        fail_out_of_memory(1, ZSTD_DStreamInSize());
    ZSTD_DCtx_setParameter(context, ZSTD_d_windowLogMax, LARGEST_WINDOW_LOG);
    return context;
}

static void destroy(void *context)
{
    ZSTD_freeDCtx(context);
}

static CodecStep begin(void *context, Flow *flow)
{
    enum { FLAGS = 4, WINDOW = 5, SINGLE_SEGMENT = 0x20 };
    (void)context;
    const uint8_t *bytes = flow->from;
    if (flow_input(flow) <= WINDOW)
        return STEP_STALLED;
    uint64_t window = ZSTD_getFrameContentSize(bytes, flow_input(flow));
    if (!(bytes[FLAGS] & SINGLE_SEGMENT))
        window = min_u64(window, (UINT64_C(128) << bytes[WINDOW] / 8) * (8U + bytes[WINDOW] % 8));
    claim_window(flow, max_u64(window, 1));
    return STEP_DONE;
}

static CodecStep decode(void *context, Flow *flow)
{
    ZSTD_inBuffer from = {flow->from, flow_input(flow), 0};
    ZSTD_outBuffer to = {flow->to, flow_room(flow), 0};
    const size_t result = ZSTD_decompressStream(context, &to, &from);
    flow->from += from.pos;
    flow->to += to.pos;
    switch (ZSTD_getErrorCode(result)) {
    case ZSTD_error_no_error:
        return result ? STEP_STALLED : STEP_DONE;
    case ZSTD_error_memory_allocation:
        fail_out_of_memory_for(flow->subject, "its zstd window", (double)flow->window);
    case ZSTD_error_frameParameter_windowTooLarge:
        fail(flow->subject, "its zstd window is above the 2 GiB that can be read, or it is "
                            "damaged; compress it with --long=31 at most");
    case ZSTD_error_dictionary_wrong:
        fail(flow->subject, "its zstd data needs a dictionary, or is damaged; "
                            "undo it with zstd -dc -D DICTIONARY");
    default:
        return damaged(flow, ZSTD_getErrorName(result));
    }
}

const Codec zstd_codec = {"zstd", 4, false, resembles, create, destroy, begin, decode};
