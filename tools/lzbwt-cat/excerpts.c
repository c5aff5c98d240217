#include "tools/lzbwt-cat/excerpts.h"

#include "common/base/threads.h"

/* PIECE_COST is the time to find a piece's start, measured in letters printed. */
enum { LETTERS_A_TASK = 8 * TASK_SIZE, TASKS_A_THREAD = 16, PIECE_COST = 64 };

ExcerptPrinter excerpt_printer_create(const LoadedIndex *index, Output *output)
{
    ExcerptPrinter printer = {index, output, .texts = task_texts_create(output)};
    ARRAY_RESERVE(printer.headers, 0);
    return printer;
}

void excerpt_printer_free(ExcerptPrinter *printer)
{
    task_texts_free(printer->texts);
    ARRAY_FREE(printer->headers);
    ARRAY_FREE(printer->pieces);
    ARRAY_FREE(printer->task_ends);
}

static void print_pieces(void *state, size_t task, size_t worker)
{
    const ExcerptPrinter *printer = state;
    TaskText *text = &printer->texts[worker];
    text->task = task;
    for (size_t i = task ? printer->task_ends.at[task - 1] : 0; i < printer->task_ends.at[task];
         i++) {
        const RangePiece *piece = &printer->pieces.at[i];
        const RecordRange range = piece->range;
        const size_t header_start = i ? piece[-1].header_end : 0;
        const size_t header_size = piece->header_end - header_start;
        ARRAY_RESERVE(text->bytes, text->bytes.count + header_size + (range.end - range.start) + 1);
        uint8_t *next = mempcpy(text->bytes.at + text->bytes.count,
                                printer->headers.at + header_start, header_size);
        require_success(printer->index,
                        lzbwt_extract(printer->index->open, range.record, range.start, range.end,
                                      range.is_reverse, (char *)next));
        next += range.end - range.start;
        *next = '\n';
        end_text(text, next + piece->ends_line);
    }
    task_text_end(text);
}

void flush_ranges(void *state)
{
    ExcerptPrinter *printer = state;
    ARRAY_PUSH(printer->task_ends, printer->pieces.count);
    parallel_for(printer->task_ends.count, print_pieces, printer);
    output_flush(printer->output);
    printer->headers.count = printer->pieces.count = printer->task_ends.count = 0;
    printer->letters = 0;
}

void print_range(ExcerptPrinter *printer, RecordRange range)
{
    do {
        const uint64_t size = min_u64(range.end - range.start, LETTERS_A_TASK);
        RecordRange piece = range;
        if (range.is_reverse)
            piece.start = range.end -= size;
        else
            piece.end = range.start += size;
        ARRAY_PUSH(printer->pieces,
                   (RangePiece){piece, printer->headers.count, range.start == range.end});
        if ((printer->letters += size + PIECE_COST) < LETTERS_A_TASK)
            continue;
        ARRAY_PUSH(printer->task_ends, printer->pieces.count);
        printer->letters = 0;
        if (printer->task_ends.count == TASKS_A_THREAD * thread_count())
            flush_ranges(printer);
    } while (range.start < range.end);
}
