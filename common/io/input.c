#include "common/io/input.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdbool.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/memory.h"
#include "common/base/message.h"
#include "common/base/numbers.h"
#include "common/base/precedence.h"
#include "common/base/progress.h"
#include "common/io/decoder.h"

enum { PIPE_SIZE = 1 << 20 };

_Static_assert((int)INPUT_PEEK_LIMIT <= (int)INPUT_BLOCK, "a decoder takes over what was peeked");

typedef struct {
    uint8_t bytes[INPUT_PEEK_LIMIT];
    size_t next, end;
} Buffer;

struct Input {
    const char *name;
    int descriptor;
    bool exhausted;
    InputPause pause;
    Compression compression;
    Decoder *decoder;
    Buffer peeked;
};

static void require_file(const char *path, const char *advice_for_folder)
{
    struct stat status;
    if (strcmp(path, "-") == 0)
        return;
    if (stat(path, &status) != 0 || access(path, R_OK) != 0)
        fail(path, "%s", strerror(errno));
    if (S_ISDIR(status.st_mode))
        fail(path, "%s; %s", strerror(EISDIR), advice_for_folder);
}

void input_require(const char *path)
{
    require_file(path, "name the files in it, or list them for --files-from");
}

void input_require_single(const char *path)
{
    require_file(path, "name a file in it");
}

Input *input_open(const char *path)
{
    const bool standard = strcmp(path, "-") == 0;
    struct stat status;
    if (!is_due() && (standard || stat(path, &status) != 0 || !S_ISREG(status.st_mode)))
        await_due();
    Input *input = allocate_zeroed(1, sizeof *input);
    input->name = standard ? "standard input" : path;
    input->descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (input->descriptor < 0)
        fail(path, "%s", strerror(errno));
    if (standard && isatty(STDIN_FILENO))
        hint(NULL, "reading standard input from the terminal; end it with Ctrl-D, or name a file");
    fcntl(input->descriptor, F_SETPIPE_SZ, PIPE_SIZE); /* fewer switches; fails unless a pipe */
    posix_fadvise(input->descriptor, 0, 0, POSIX_FADV_SEQUENTIAL); /* reads further ahead */
    return input;
}

void input_allow_many(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        (void)setrlimit(RLIMIT_NOFILE, &limit);
    }
}

void input_close(Input *input)
{
    if (input->descriptor != STDIN_FILENO)
        close(input->descriptor);
    if (input->decoder)
        decoder_close(input->decoder);
    free(input);
}

const char *input_name(const Input *input)
{
    return input->name;
}

Compression input_compression(const Input *input)
{
    return input->compression;
}

int input_plain_file(const Input *input)
{
    struct stat status;
    const bool is_plain = !input->decoder && fstat(input->descriptor, &status) == 0 &&
                          S_ISREG(status.st_mode) &&
                          lseek(input->descriptor, 0, SEEK_CUR) == (off_t)input->peeked.end;
    return is_plain && !input->peeked.next ? input->descriptor : -1;
}

void input_seek(Input *input, uint64_t offset)
{
    if (lseek(input->descriptor, (off_t)offset, SEEK_SET) < 0)
        fail(input->name, "%s", strerror(errno));
    input->peeked.next = input->peeked.end = 0;
    input->exhausted = false;
}

void input_on_pause(Input *input, InputPause pause)
{
    input->pause = pause;
}

static bool would_wait(const Input *input)
{
    return input->pause.call && !input->exhausted &&
           poll(&(struct pollfd){input->descriptor, POLLIN, 0}, 1, 0) == 0;
}

static size_t read_some(void *state, uint8_t *bytes, size_t size)
{
    Input *input = state;
    while (!input->exhausted) {
        const ssize_t got = read(input->descriptor, bytes, size);
        if (got > 0) {
            progress_count_input((uint64_t)got);
            return (size_t)got;
        }
        if (got < 0 && errno != EINTR)
            fail(input->name, "%s", strerror(errno));
        input->exhausted = got == 0;
    }
    return 0;
}

/* At least one byte, or none at the end. */
static size_t produce(Input *input, uint8_t *bytes, size_t size)
{
    if (would_wait(input))
        input->pause.call(input->pause.state);
    return input->decoder ? decoder_read(input->decoder, bytes, size)
                          : read_some(input, bytes, size);
}

/* No magic number has a line end before its last bytes, so a whole line is enough to peek at. */
static bool has_paused_after_line(const Input *input)
{
    const Buffer *peeked = &input->peeked;
    return would_wait(input) &&
           (memchr(peeked->bytes, '\n', peeked->end) || memchr(peeked->bytes, '\r', peeked->end));
}

size_t input_peek(Input *input, size_t size, const uint8_t **bytes)
{
    Buffer *peeked = &input->peeked;
    if (peeked->end - peeked->next < size) {
        memmove(peeked->bytes, peeked->bytes + peeked->next, peeked->end - peeked->next);
        peeked->end -= peeked->next;
        peeked->next = 0;
        for (size_t got = 1; got && peeked->end < size && !has_paused_after_line(input);
             peeked->end += got)
            got = produce(input, peeked->bytes + peeked->end, sizeof peeked->bytes - peeked->end);
    }
    *bytes = peeked->bytes + peeked->next;
    return min_u64(size, peeked->end - peeked->next);
}

size_t input_read(Input *input, void *bytes, size_t size)
{
    Buffer *peeked = &input->peeked;
    size_t done = min_u64(size, peeked->end - peeked->next);
    memcpy(bytes, peeked->bytes + peeked->next, done);
    peeked->next += done;
    for (size_t got = 1; got && done < size && !(done && would_wait(input)); done += got)
        got = produce(input, (uint8_t *)bytes + done, size - done);
    return done;
}

static Compression decompress_up_to(Input *input, Compression last)
{
    Buffer *peeked = &input->peeked;
    for (Compression kind = COMPRESSION_GZIP; kind <= last && !input->decoder; kind++) {
        const Codec *codec = codec_of(kind);
        const uint8_t *bytes = NULL;
        const size_t size = input_peek(input, codec->magic_size, &bytes);
        if (!begins_stream(codec, bytes, size))
            continue;
        input->compression = kind;
        input->decoder = decoder_open(codec, input->name, bytes, peeked->end - peeked->next,
                                      (ByteSource){read_some, input});
        peeked->next = peeked->end = 0;
    }
    return input->compression;
}

Compression input_decompress(Input *input)
{
    return decompress_up_to(input, COMPRESSION_ZSTD);
}

Compression input_decompress_any(Input *input)
{
    return decompress_up_to(input, LAST_COMPRESSION);
}
