#include "formats/text_reader.h"

#include <ctype.h>
#include <string.h>

#include "common/base/progress.h"
#include "formats/container.h"

enum { READ_SIZE = 1 << 17, SAMPLE_SIZE = 1 << 12 };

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
        fail(input_name(input), "an lzbwt file, not a text; --raw would parse its bytes");
    if (looks_like_fasta(input))
        hint(input_name(input), "looks like FASTA or FASTQ; --fasta reads the sequences alone");
}

void read_text(const Arguments *arguments, TextForm form, TextSink sink)
{
    uint8_t *block = allocate(READ_SIZE, 1);
    uint64_t done = 0;
    for (size_t i = 0; i < arguments->count; i++) {
        Input *input = input_open(arguments->operands[i]);
        if (form != TEXT_RAW)
            inspect(input);
        for (size_t size; (size = input_read(input, block, READ_SIZE));) {
            sink.append(sink.state, block, size);
            progress_update(done += size, 0);
        }
        input_close(input);
    }
    free(block);
    sink.finish(sink.state);
}
