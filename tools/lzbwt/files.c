#include "tools/lzbwt/files.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <sys/sendfile.h>
#include <unistd.h>

#include "common/io/output.h"
#include "formats/rlx.h"
#include "tools/lzbwt/stage.h"

enum { PIECE = 1 << 16, CKSUM_POLYNOMIAL = 0x04c11db7 };

static void open_output(const void *arguments)
{
    output_open(arguments, OUTPUT_BINARY);
}

/* A named pipe is not tried: opening and closing it would give its reader an end of file. */
void try_output(const Arguments *arguments)
{
    struct stat status;
    const char *path = arguments->output;
    if (!path || stat(path, &status) != 0 || !S_ISFIFO(status.st_mode))
        run_in_child("the output", path, open_output, arguments);
}

uint64_t header_field(const char *path, Field field)
{
    Reader *reader = reader_open(input_open(path), ANY_KIND);
    const uint64_t value = reader->fields.at[field];
    reader_close(reader);
    return value;
}

bool begins_as_index(const char *path)
{
    struct stat status;
    if (!stat_input(path, &status))
        return false;
    const int file = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    uint8_t magic[RLX_MAGIC_SIZE];
    const ssize_t size = file < 0 ? 0 : pread(file, magic, sizeof magic, 0);
    if (file >= 0)
        close(file);
    return size > 0 && has_rlx_magic(magic, (size_t)size);
}

typedef struct {
    int file;
    const Arguments *arguments;
} OutputCopy;

static void copy_out(const void *argument)
{
    const OutputCopy *copy = argument;
    Output *output = output_open(copy->arguments, OUTPUT_BINARY);
    uint8_t piece[PIECE];
    ssize_t got = 0;
    for (off_t done = 0; (got = pread(copy->file, piece, PIECE, done)) > 0; done += got)
        output_write(output, piece, (size_t)got);
    if (got < 0)
        fail(copy->arguments->output, "cannot read what it is to hold: %s", strerror(errno));
    output_close(output);
}

void publish(int file, const Arguments *arguments)
{
    run_in_child("a copy", arguments->output, copy_out, &(OutputCopy){file, arguments});
}

static void copy_to_pipe(const void *argument)
{
    const FilePair *pair = argument;
    signal(SIGPIPE, SIG_IGN);
    const int source = open(pair->path, O_RDONLY);
    ssize_t sent = source;
    while (sent >= 0 && (sent = sendfile(pair->file, source, NULL, INT32_MAX)) > 0)
        continue;
    if (sent < 0 && errno != EPIPE)
        fail(pair->path, "%s", strerror(errno));
}

void feed_pipe(FilePair pair)
{
    run_in_child("a copy", NULL, copy_to_pipe, &pair);
    close(pair.file);
}

Input *child_input(int file)
{
    dup2(file, STDIN_FILENO);
    lseek(STDIN_FILENO, 0, SEEK_SET);
    return input_open("-");
}

static void require_same_rest(Input *one, Input *other)
{
    uint8_t pieces[2][PIECE];
    for (size_t size = PIECE; size == PIECE;) {
        size = input_read(one, pieces[0], PIECE);
        if (input_read(other, pieces[1], PIECE) != size || memcmp(pieces[0], pieces[1], size) != 0)
            fail(input_name(other), "differs");
    }
}

static void require_same_content(const void *argument)
{
    const FilePair *pair = argument;
    Input *inputs[] = {child_input(pair->file), input_open(pair->path)};
    if (input_decompress(inputs[0]) != input_decompress(inputs[1]))
        fail(pair->path, "differs");
    require_same_rest(inputs[0], inputs[1]);
}

bool has_same_content(FilePair pair)
{
    return access(pair.path, F_OK) == 0 &&
           child_succeeds("a comparison", require_same_content, &pair);
}

static void require_only_strands_added(const void *argument)
{
    const FilePair *pair = argument;
    Reader *fresh = reader_open(child_input(pair->file), KIND_BIT(KIND_SLP));
    const Reader *old = reader_open(input_open(pair->path), KIND_BIT(KIND_SLP));
    fresh->fields.at[FIELD_STRANDS] = STRANDS_UNSTATED;
    if (memcmp(&fresh->fields, &old->fields, sizeof old->fields) != 0)
        fail(pair->path, "differs");
    require_same_rest(fresh->input, old->input);
}

bool only_adds_strands(FilePair grammars)
{
    return access(grammars.path, F_OK) == 0 &&
           child_succeeds("a comparison", require_only_strands_added, &grammars);
}

static uint32_t add_to_checksum(uint32_t sum, uint8_t byte)
{
    static uint32_t table[256];
    for (uint32_t i = table[255] ? 256 : 0; i < 256; i++) {
        table[i] = i << 24;
        for (int bit = 0; bit < 8; bit++)
            table[i] = table[i] << 1 ^ (table[i] >> 31) * CKSUM_POLYNOMIAL;
    }
    return sum << 8 ^ table[sum >> 24 ^ byte];
}

const char *checksum_line(const char *path)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return "";
    uint8_t piece[PIECE];
    uint32_t sum = 0;
    uint64_t size = 0;
    for (ssize_t got; (got = read(file, piece, PIECE)) > 0; size += (uint64_t)got)
        for (ssize_t i = 0; i < got; i++)
            sum = add_to_checksum(sum, piece[i]);
    close(file);
    for (uint64_t rest = size; rest; rest >>= 8)
        sum = add_to_checksum(sum, (uint8_t)rest);
    return formatted("%" PRIu32 " %" PRIu64 "\n", ~sum, size);
}
