#include "common/io/sequence_file.h"

#include <ctype.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "common/base/memory.h"
#include "common/io/codec.h"

/* bzip2 gives nothing before a block's end, and a header may list thousands of names. */
enum { COMPRESSED_HEAD = 1 << 20, HEAD = 1 << 18 };

static const Codec *codec_that_fits(const uint8_t *bytes, size_t size)
{
    for (Compression kind = COMPRESSION_GZIP; kind <= LAST_COMPRESSION; kind++)
        if (begins_stream(codec_of(kind), bytes, size))
            return codec_of(kind);
    return NULL;
}

/* Stops at the first fault. */
static void decompress(const Codec *codec, Flow *flow)
{
    void *state = codec->create();
    for (CodecStep step = STEP_DONE; step == STEP_DONE && flow_input(flow) && flow_room(flow);) {
        step = codec->begin(state, flow);
        if (step == STEP_DONE)
            step = codec->decode(state, flow);
    }
    codec->destroy(state);
}

static bool is_sequence(const char *line)
{
    while (isalpha((unsigned char)*line) || (*line && strchr("-*.? \t", *line)))
        line++;
    return !*line;
}

/* A plain BWT may begin with > too, so the first line after the headers must be letters. An empty
 * read has only its + line. */
static bool begins_as_sequences(char *text)
{
    bool has_header = false;
    for (char *line; (line = strsep(&text, "\r\n"));) {
        line += strspn(line, " \t\xef\xbb\xbf");
        if (*line == '>' || *line == '@')
            has_header = true;
        else if (*line && !strchr(has_header ? ";#+" : ";#", *line))
            return has_header && is_sequence(line);
    }
    return false;
}

bool holds_sequences(const char *path)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    uint8_t *head = allocate_zeroed(HEAD + 1, 1);
    ssize_t size = pread(file, head, HEAD, 0);
    const Codec *codec = size > 0 ? codec_that_fits(head, (size_t)size) : NULL;
    if (codec) {
        uint8_t *compressed = allocate(COMPRESSED_HEAD, 1);
        size = pread(file, compressed, COMPRESSED_HEAD, 0);
        Flow flow = {path, compressed, compressed + (size > 0 ? size : 0), head,
                     .to_end = head + HEAD};
        decompress(codec, &flow);
        *flow.to = '\0';
        free(compressed);
    }
    close(file);
    const bool holds = begins_as_sequences((char *)head);
    free(head);
    return holds;
}
