/* gzip (RFC 1952). The header is read here, whole; the rest of a member goes to inflater.h. */
#include <string.h>

#include "common/io/codec.h"
#include "common/io/inflater.h"

enum { FLAGS = 3, FIXED_SIZE = 10 };
enum { HAS_CRC = 2, HAS_EXTRA = 4, HAS_NAME = 8, HAS_COMMENT = 16, RESERVED = 0xe0 };

static bool resembles(const uint8_t *bytes, size_t size)
{
    return memcmp(bytes, "\x1f\x8b\x08", size) == 0;
}

static size_t two_bytes(const uint8_t *bytes)
{
    return bytes[0] | (size_t)bytes[1] << 8;
}

/* More than `size` if the header is not all there. */
static size_t header_size(const uint8_t *bytes, size_t size)
{
    size_t end = FIXED_SIZE + 2;
    if (size < end)
        return end;
    end = bytes[FLAGS] & HAS_EXTRA ? end + two_bytes(bytes + FIXED_SIZE) : FIXED_SIZE;
    for (int field = HAS_NAME; field <= HAS_COMMENT; field *= 2)
        if (bytes[FLAGS] & field && end <= size)
            end += strnlen((const char *)bytes + end, size - end) + 1;
    return end + (bytes[FLAGS] & HAS_CRC ? 2 : 0);
}

/* Requires the whole header. */
static bool has_bgzf_subfield(const uint8_t *header)
{
    const uint8_t *extra = header + FIXED_SIZE + 2;
    const size_t size = header[FLAGS] & HAS_EXTRA ? two_bytes(header + FIXED_SIZE) : 0;
    for (size_t field = 0; field + 4 <= size; field += 4 + two_bytes(extra + field + 2))
        if (memcmp(extra + field, "BC", 2) == 0)
            return true;
    return false;
}

static CodecStep begin(void *state, Flow *flow)
{
    const uint8_t *header = flow->from;
    const size_t size = header_size(header, flow_input(flow));
    if (size > flow_input(flow))
        return STEP_STALLED;
    if (header[FLAGS] & RESERVED)
        return damaged(flow, "unknown flags in the header");
    if (header[FLAGS] & HAS_CRC &&
        two_bytes(header + size - 2) != (uint16_t)gzip_checksum(header, size - 2))
        return damaged(flow, "wrong checksum of the header");
    flow->is_open_bgzf = has_bgzf_subfield(header);
    flow->from += size;
    inflater_begin(state);
    return STEP_DONE;
}

static CodecStep decode(void *state, Flow *flow)
{
    const CodecStep step = inflater_run(state, flow);
    if (step == STEP_DONE)
        flow->is_open_bgzf &= inflater_has_output(state);
    return step;
}

const Codec gzip_codec = {"gzip",        3,     true,  resembles, inflater_create,
                          inflater_free, begin, decode};
