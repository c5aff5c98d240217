#include "common/io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/memory.h"
#include "common/base/message.h"
#include "common/base/numbers.h"
#include "common/base/protocol.h"
#include "common/io/codec.h"
#include "common/io/sequence_file.h"
#include "common/io/temp_file.h"

enum { BUFFER_SIZE = 1 << 17 };

struct Output {
    const char *name;
    int descriptor;
    bool is_temp_file, is_binary;
    const char *unchecked_name; /* until it has been compared with the first bytes */
    size_t used;
    uint8_t buffer[BUFFER_SIZE];
};

static bool names_a_descriptor(const char *path)
{
    return strcmp(path, "/dev/stdout") == 0 || strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0;
}

static _Noreturn void fail_to_write(const Output *output, int error)
{
    tell_driver(MARK_UNWRITTEN, error);
    fail(output->name, "cannot write: %s", strerror(error));
}

Output *output_open(const Arguments *arguments, OutputKind kind)
{
    const char *path = arguments->output;
    Output *output = allocate_zeroed(1, sizeof *output);
    output->name = path ? path : "standard output";
    output->unchecked_name = path;
    output->is_binary = kind == OUTPUT_BINARY;
    signal(SIGXFSZ, SIG_IGN); /* a file size limit then fails the write, with a message */

    struct stat status;
    const bool exists = (path ? stat(path, &status) : fstat(STDOUT_FILENO, &status)) == 0;
    if (!exists && errno != ENOENT)
        fail(output->name, "%s", strerror(errno));
    if (exists && S_ISREG(status.st_mode) && is_operand(arguments, &status))
        refuse_input_as_output(output->name);

    output->is_temp_file =
        path && !names_a_descriptor(path) && (!exists || S_ISREG(status.st_mode));
    if (output->is_temp_file && kind != OUTPUT_INDEXED && !arguments->forces &&
        holds_sequences(path))
        fail(path, "holds FASTA or FASTQ sequences; name another output file, or add --force");
    if (output->is_temp_file)
        output->descriptor = temp_file_open(path);
    else
        output->descriptor = path ? open(path, O_WRONLY | O_APPEND | O_CLOEXEC) : STDOUT_FILENO;
    if (output->descriptor < 0)
        fail_to_write(output, errno);
    if (kind == OUTPUT_BINARY && isatty(output->descriptor))
        fail(output->name, "binary output to a terminal is refused; use -o FILE or a pipe");
    return output;
}

static void advise_on_name(const char *name, const uint8_t *bytes, size_t size)
{
    static const struct {
        const char *suffix, *program;
        const Codec *codec;
    } forms[] = {{".gz", "gzip", &gzip_codec},
                 {".bgz", "bgzip", &gzip_codec},
                 {".xz", "xz", &xz_codec},
                 {".bz2", "bzip2", &bzip2_codec},
                 {".zst", "zstd", &zstd_codec}};
    const char *suffix = strrchr(name, '.');
    for (size_t i = 0; suffix && i < COUNT_OF(forms); i++)
        if (strcmp(suffix, forms[i].suffix) == 0 && !begins_stream(forms[i].codec, bytes, size))
            hint(name,
                 "is not written by %s, whatever its name; for that, put | %s > FILE in the place "
                 "of -o",
                 forms[i].program, forms[i].program);
}

static void write_first(Output *output, size_t size)
{
    if (output->unchecked_name)
        advise_on_name(output->unchecked_name, output->buffer, size);
    output->unchecked_name = NULL;
    for (size_t done = 0; done < size;) {
        const ssize_t put = write(output->descriptor, output->buffer + done, size - done);
        if (put >= 0) {
            done += (size_t)put;
        } else if (errno == EPIPE) { /* quiet, even if the parent ignores the signal */
            signal(SIGPIPE, SIG_DFL);
            raise(SIGPIPE);
            quick_exit(EXIT_FAILURE);
        } else if (errno != EINTR) {
            fail_to_write(output, errno);
        }
    }
    if (output->is_temp_file)
        temp_file_write_back(output->descriptor, size);
    output->used -= size;
    memmove(output->buffer, output->buffer + size, output->used);
}

void output_flush(Output *output)
{
    if (output->used)
        write_first(output, output->used);
}

/* Text goes out in whole lines, so a failure leaves no partial line that looks like an answer. */
static void make_room(Output *output)
{
    const uint8_t *line_end = output->is_binary ? NULL : memrchr(output->buffer, '\n', BUFFER_SIZE);
    write_first(output, line_end ? (size_t)(line_end + 1 - output->buffer) : BUFFER_SIZE);
}

/* Claims up to `wanted` bytes of the buffer, at least one. */
static uint8_t *claim(Output *output, uint64_t wanted, size_t *granted)
{
    if (output->used == BUFFER_SIZE)
        make_room(output);
    *granted = min_u64(wanted, BUFFER_SIZE - output->used);
    output->used += *granted;
    return output->buffer + output->used - *granted;
}

void output_write(Output *output, const void *bytes, size_t size)
{
    for (size_t done = 0, granted = 0; done < size; done += granted) {
        uint8_t *room = claim(output, size - done, &granted);
        memcpy(room, (const uint8_t *)bytes + done, granted);
    }
}

void output_byte(Output *output, uint8_t byte)
{
    size_t granted = 0;
    *claim(output, 1, &granted) = byte;
}

void output_repeat(Output *output, uint8_t byte, uint64_t times)
{
    for (size_t granted = 0; times; times -= granted) {
        uint8_t *room = claim(output, times, &granted);
        memset(room, byte, granted);
    }
}

void output_text(Output *output, const char *text)
{
    output_write(output, text, strlen(text));
}

void output_format(Output *output, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    output_text(output, text);
}

void output_number(Output *output, uint64_t number, char after)
{
    uint8_t digits[MAX_DECIMAL_SIZE + 1];
    uint8_t *end = put_decimal(digits, number);
    *end++ = (uint8_t)after;
    output_write(output, digits, (size_t)(end - digits));
}

void output_close(Output *output)
{
    write_first(output, output->used);
    if (!(output->is_temp_file ? temp_file_publish(output->descriptor)
                               : close(output->descriptor) == 0))
        fail_to_write(output, errno);
    free(output);
}
