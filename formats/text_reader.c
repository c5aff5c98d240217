#include "formats/text_reader.h"

#include <ctype.h>
#include <string.h>

#include "common/parse/relay.h"
#include "formats/container.h"

enum { SAMPLE_SIZE = 1 << 12 };

/* A header line, and then a line of letters only. */
static bool looks_like_fasta(Input *input)
{
    const uint8_t *bytes = NULL;
    const size_t size = input_peek(input, SAMPLE_SIZE, &bytes);
    const uint8_t *const end = bytes + size;
    const uint8_t *header_end = memchr(bytes, '\n', size);
    if (!header_end || (bytes[0] != '>' && bytes[0] != '@'))
        return false;
    const uint8_t *next = header_end + 1;
    while (next < end && (isalpha(*next) || *next == '-' || *next == '*'))
        next++;
    return next > header_end + 1 && (next == end || *next == '\n' || *next == '\r');
}

static void inspect(Input *input)
{
    input_decompress(input);
    if (is_lzbwt_file(input))
        fail(input_name(input),
             "an lzbwt file after a text; parse the texts first, or use --raw for its bytes");
    if (looks_like_fasta(input))
        hint(input_name(input), "looks like FASTA or FASTQ; --fasta reads the sequences alone");
}

static void send_bytes(Input *input, Relay *relay)
{
    for (size_t size; (size = input_read(input, relay_block(relay), RELAY_BLOCK_SIZE));)
        relay_send(relay, size);
}

void read_text(Input *first, const Arguments *arguments, const Reading *reading, TextSink sink)
{
    Relay *relay = relay_open(sink);
    for (size_t i = 0; i < arguments->count; i++) {
        Input *input = i ? input_open(arguments->operands[i]) : first;
        if (reading->form != TEXT_RAW)
            inspect(input);
        /* A plain file is read faster than its bytes could move to another core. */
        if (reading->threads > 1 && !input_is_plain_file(input))
            relay_overlap(relay);
        send_bytes(input, relay);
        input_close(input);
    }
    relay_close(relay);
}
