#include "tools/rlbwt-gather/part.h"

#include "common/io/input.h"

/* Small, since thousands of parts may be open. */
enum { READ_SIZE = 1 << 14 };

void part_require(const Part *part, bool condition)
{
    if (!condition)
        fail(input_name(part->input), "damaged: a line is not as --partial prints it");
}

/* Drops the lines that were read, and appends more bytes. */
static void refill(Part *part)
{
    ByteArray *buffer = &part->buffer;
    buffer->count -= part->next;
    memmove(buffer->at, buffer->at + part->next, buffer->count);
    part->next = 0;
    const size_t wanted = max_u64(READ_SIZE, buffer->count);
    ARRAY_RESERVE(*buffer, buffer->count + wanted);
    const size_t got = input_read(part->input, buffer->at + buffer->count, wanted);
    if (!got)
        fail(input_name(part->input), "cut short: the search that printed it did not finish");
    buffer->count += got;
}

void part_read_plain(Part *part)
{
    const uint8_t *end = NULL;
    while (!(end = memchr(part->buffer.at + part->next, '\n', part->buffer.count - part->next)))
        refill(part);
    const uint8_t *start = part->buffer.at + part->next;
    part->rest = part->line = (Name){start, (size_t)(end - start)};
    part->next += part->line.size + 1;
    part->tag = 0;
}

static void skip(Name *text, size_t size)
{
    text->bytes += size;
    text->size -= size;
}

void part_read(Part *part)
{
    part_read_plain(part);
    part_require(part, part->line.size >= TAG_SIZE && part->line.bytes[1] == '\t');
    part->tag = part->line.bytes[0];
    skip(&part->rest, TAG_SIZE);
    if (part->tag == TAG_QUERY || part->tag == TAG_LEFT_OUT) {
        const uint64_t query = part_take_number(part);
        part_require(part, query != NO_QUERY && (part->query == NO_QUERY || query > part->query));
        part->query = query;
    } else if (!is_at_answer(part)) {
        part->query = NO_QUERY;
    }
}

Part part_open(const char *path)
{
    Part part = {input_open(path), .query = NO_QUERY};
    input_decompress(part.input);
    const size_t size = strlen(PARTIAL_MAGIC);
    const uint8_t *bytes = NULL;
    if (input_peek(part.input, size, &bytes) < size || memcmp(bytes, PARTIAL_MAGIC, size) != 0)
        fail(input_name(part.input),
             "not a partial answer; give --partial to rlbwt-search or rlbwt-align");
    ARRAY_RESERVE(part.buffer, READ_SIZE);
    part_read_plain(&part);
    skip(&part.rest, size);
    return part;
}

void part_close(Part *part)
{
    part_require(part, part->tag == TAG_END);
    if (part->next < part->buffer.count || input_read(part->input, &(uint8_t){0}, 1))
        fail(input_name(part->input), "goes on after its end; give each partial answer as a file");
    input_close(part->input);
    ARRAY_FREE(part->buffer);
}

Name part_take_field(Part *part)
{
    const uint8_t *tab = memchr(part->rest.bytes, '\t', part->rest.size);
    const Name field = {part->rest.bytes, tab ? (size_t)(tab - part->rest.bytes) : part->rest.size};
    skip(&part->rest, field.size + (tab != NULL));
    return field;
}

uint64_t part_take_number(Part *part)
{
    const Name field = part_take_field(part);
    uint64_t number = 0;
    part_require(part, parse_decimal((const char *)field.bytes, field.size, &number));
    return number;
}
