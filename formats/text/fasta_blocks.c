#include "formats/text/fasta_blocks.h"

#include <ctype.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/budget.h"
#include "common/base/packed.h"
#include "common/base/progress.h"
#include "common/base/threads.h"

/* A block is read with a margin on each side, which must hold a header. */
enum { FASTA_BLOCK = 16 * TASK_SIZE, MARGIN = TUNED(4160, 67), LEAST_BLOCKS = 4, BUDGET_PART = 32 };
enum { RAW_SIZE = MARGIN + FASTA_BLOCK + MARGIN, SAMPLE_SIZE = 1 << 10 };

typedef struct {
    uint64_t letters; /* of the block, since the header before */
    size_t name_end;
} Header;

typedef struct {
    bool is_simple;
    ByteArray text;
    U32Array record_ends; /* in the text */
    ARRAY(Header) headers;
    ByteArray names;
    uint64_t last_letters; /* after the last header */
    Composition sample;
    LinePosition end; /* `lines` counts only the line ends in this block */
} FastaBlock;

typedef struct {
    int file;
    const Records *records;
    uint64_t first; /* the number of blocks[0] in the file */
    FastaBlock *blocks;
    ByteArray *raw; /* one a thread */
} BlockReader;

/* Moves the boundary of two blocks out of a header, and out of a CRLF. */
static uint8_t *adjusted(uint8_t *boundary, bool is_first)
{
    const uint8_t *line_end = is_first ? NULL : memrchr(boundary - MARGIN, '\n', MARGIN);
    uint8_t *header_end = line_end && line_end[1] == '>' ? memchr(boundary, '\n', MARGIN) : NULL;
    if (header_end)
        return header_end + 1;
    return boundary + (!is_first && boundary[-1] == '\r' && *boundary == '\n');
}

/* Returns the start of the next line, or NULL unless the header ends with LF or CRLF. */
static const uint8_t *take_header(FastaBlock *block, const uint8_t *header)
{
    const uint8_t *end = header + strcspn((const char *)header, "\r\n");
    end += *end == '\r';
    if (*end != '\n')
        return NULL;
    const uint8_t *name = header + 1;
    while (name < end && isspace(*name))
        name++;
    for (; !isspace(*name); name++)
        ARRAY_PUSH(block->names, *name);
    ARRAY_PUSH(block->headers, (Header){block->last_letters, block->names.count});
    block->last_letters = 0;
    block->end.lines++;
    return end + 1;
}

/* Extracts the letters and names; *end must be 0. False if read_fasta() must take the block. */
static bool spell_block(const Records *records, FastaBlock *block, const uint8_t *start,
                        const uint8_t *end, bool is_first)
{
    size_t unsampled = is_first ? SAMPLE_SIZE : SAMPLE_SIZE / 2;
    for (PlainSpan span = {start, block->text.at, 0}; span.from;) {
        const PlainSpan before = span;
        span = spell_plain_lines(records, span);
        const size_t sampled = min_u64((size_t)(span.from - before.from), unsampled);
        composition_add(&block->sample, before.from, sampled);
        unsampled -= sampled;
        block->last_letters += (size_t)(span.to - before.to);
        block->text.count = (size_t)(span.to - block->text.at);
        if (span.from == end) {
            block->end.lines += span.lines;
            return !is_first || block->text.count > block->record_ends.count;
        }
        const bool begins_file = is_first && span.from == start;
        if (*span.from != '>' || (!begins_file && span.from[-1] != '\n'))
            return false;
        if (!begins_file && !records->joins) {
            ARRAY_PUSH(block->record_ends, (uint32_t)block->text.count);
            *span.to++ = RECORD_END;
        }
        span.from = take_header(block, span.from);
    }
    return false;
}

static void read_block(void *state, size_t task, size_t worker)
{
    const BlockReader *reader = state;
    FastaBlock block = reader->blocks[task]; /* a local copy, against false sharing */
    block = (FastaBlock){false, block.text, block.record_ends, block.headers, .names = block.names};
    block.text.count = block.record_ends.count = block.headers.count = block.names.count = 0;
    ARRAY_RESERVE(block.text, RAW_SIZE + LINE_SLACK);
    ARRAY_RESERVE(block.names, 0);
    ARRAY_RESERVE(reader->raw[worker], RAW_SIZE + LINE_SLACK);
    uint8_t *const start = reader->raw[worker].at + MARGIN;
    const uint64_t offset = (reader->first + task) * FASTA_BLOCK;
    const size_t before = min_u64(offset, MARGIN);
    const size_t size = before + FASTA_BLOCK + MARGIN;
    if (pread(reader->file, start - before, size, (off_t)(offset - before)) == (ssize_t)size &&
        (offset || *start == '>')) {
        const uint8_t *from = adjusted(start, !offset);
        uint8_t *to = adjusted(start + FASTA_BLOCK, false);
        block.end = (LinePosition){offset + (size_t)(to - start), 0, to[-1] != '\n'};
        memset(to, 0, LINE_SLACK);
        block.is_simple = spell_block(reader->records, &block, from, to, !offset);
    }
    reader->blocks[task] = block;
}

static void pass_on(const FastaBlock *block, bool is_first, Records *records, TextSink sink)
{
    for (size_t i = 0, name_start = 0; i < block->headers.count; i++) {
        const Header header = block->headers.at[i];
        records->length += header.letters;
        if (i || !is_first)
            records_note_end(records);
        records_add_name(records,
                         (Name){block->names.at + name_start, header.name_end - name_start});
        name_start = header.name_end;
    }
    records->length += block->last_letters;
    for (size_t byte = 0; records->sample && byte < COUNT_OF(block->sample.counts); byte++)
        records->sample->counts[byte] += block->sample.counts[byte];
    if (sink.append_records)
        sink.append_records(sink.state, block->text.at, block->text.count, &block->record_ends);
    else if (block->text.count)
        sink.append(sink.state, block->text.at, block->text.count);
}

static void block_reader_free(BlockReader *reader, size_t count)
{
    for (FastaBlock *block = reader->blocks; block < reader->blocks + count; block++) {
        ARRAY_FREE(block->text);
        ARRAY_FREE(block->record_ends);
        ARRAY_FREE(block->headers);
        ARRAY_FREE(block->names);
    }
    for (size_t i = 0; i < thread_count(); i++)
        ARRAY_FREE(reader->raw[i]);
    free(reader->blocks);
    free(reader->raw);
}

LinePosition read_fasta_blocks(Input *input, Records *records, TextSink sink)
{
    const size_t count = max_u64(thread_count(), LEAST_BLOCKS);
    const int file = input_plain_file(input);
    LinePosition position = {0};
    struct stat status;
    if (file < 0 || fstat(file, &status) != 0 || status.st_size < LEAST_BLOCKS * FASTA_BLOCK ||
        (count + thread_count()) * RAW_SIZE > budget_limit() / BUDGET_PART)
        return position;
    BlockReader reader = {file, records, 0, allocate_zeroed(count, sizeof(FastaBlock)),
                          allocate_zeroed(thread_count(), sizeof(ByteArray))};
    for (size_t taken = count; taken == count; reader.first += count) {
        parallel_for(count, read_block, &reader);
        for (taken = 0; taken < count && reader.blocks[taken].is_simple; taken++) {
            const LinePosition end = reader.blocks[taken].end;
            pass_on(&reader.blocks[taken], !position.offset, records, sink);
            progress_count_input(end.offset - position.offset);
            position = (LinePosition){end.offset, position.lines + end.lines, end.is_inside_line};
        }
    }
    block_reader_free(&reader, count);
    if (position.offset)
        input_seek(input, position.offset);
    return position;
}
