#include "common/radix/flat_text.h"

#include "common/base/fingerprinter.h"
#include "common/base/threads.h"

enum { PART_SIZE = 32 * TASK_SIZE };

typedef struct {
    const Mosaic *mosaic;
    const FlatText *text;
} Writing;

static void write_strings(void *state, size_t task, size_t worker)
{
    (void)worker;
    const Writing *job = state;
    const Range part = task_range(task, PART_SIZE, job->text->size);
    const Tile *tile = mosaic_tile_at(job->mosaic, part.from + 1);
    for (size_t from = part.from, to = 0; from < part.to; from = to, tile++) {
        const uint64_t content = content_of(tile);
        to = min_u64(tile[1].start - 1, part.to);
        if (content_kind(content) == TILE_STRING)
            memcpy(job->text->bytes + from,
                   job->mosaic->letters.at + string_index(content) + (from + 1 - tile->start),
                   to - from);
        else if (content_kind(content) == TILE_SOLID)
            job->text->bytes[from] = 0;
    }
}

FlatText flat_text_of(Mosaic *mosaic)
{
    const FlatText text = {allocate(mosaic->n + PACKED_SLACK, 1), mosaic->n - 1,
                           mosaic_separators(mosaic)};
    parallel_for(task_count(text.size, PART_SIZE), write_strings, &(Writing){mosaic, &text});
    memset(text.bytes + text.size, 0, PACKED_SLACK);
    for (const Tile *tile = mosaic->tiles.at; tile < mosaic->tiles.at + mosaic->tiles.count; tile++)
        if (content_kind(content_of(tile)) == TILE_COPY)
            memcpy(text.bytes + tile->start - 1,
                   text.bytes + tile->start - 1 - content_value(content_of(tile)),
                   tile[1].start - tile->start);
    mosaic_free(mosaic);
    return text;
}

Mosaic mosaic_of_flat_text(FlatText *text)
{
    Mosaic mosaic = mosaic_create();
    const PhraseSink sink = mosaic_sink(&mosaic);
    size_t start = 0;
    for (size_t i = 0; i < text->separators.count; start = text->separators.at[i++] + 1) {
        sink_string(sink, text->bytes + start, text->separators.at[i] - start);
        sink.put(sink.state, (Phrase){i + 1, 0});
    }
    sink_string(sink, text->bytes + start, text->size - start);
    flat_text_free(text);
    return mosaic;
}

void flat_text_free(FlatText *text)
{
    free(text->bytes);
    ARRAY_FREE(text->separators);
}

typedef struct {
    const FlatText *text;
    Fingerprinter *printer;
    uint64_t print; /* of the parts that have had their turn */
} Printing;

static void print_part(void *state, size_t task, size_t worker)
{
    (void)worker;
    Printing *job = state;
    const FlatText *text = job->text;
    const Range part = task_range(task, PART_SIZE, text->size);
    uint64_t print = 0;
    size_t start = part.from;
    for (Symbol next = next_separator(text, start);
         next <= text->separators.count && text->separators.at[next - 1] < part.to; next++) {
        const size_t end = text->separators.at[next - 1];
        print = print_with_letters(job->printer, print, text->bytes + start, end - start);
        print = print_with_symbol(print, next);
        start = end + 1;
    }
    print = print_with_letters(job->printer, print, text->bytes + start, part.to - start);
    const uint64_t shift = fingerprint_repeat(fingerprint_of_symbol(0), part.to - part.from).shift;
    await_turn(task);
    job->print = fingerprint_multiply_add(job->print, shift, print);
    end_turn();
}

uint64_t flat_text_fingerprint(const FlatText *text)
{
    Printing job = {text, fingerprinter_create(ORDER_BYTES), 0};
    parallel_for(task_count(text->size, PART_SIZE), print_part, &job);
    free(job.printer);
    return print_with_symbol(job.print, TERMINATOR);
}
