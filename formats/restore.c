#include "formats/restore.h"

#include "common/base/progress.h"
#include "common/grammar/avl.h"
#include "common/grammar/expand.h"
#include "common/index/inverse.h"
#include "common/parse/phrase_log.h"
#include "formats/lz.h"
#include "formats/rlbwt.h"
#include "formats/slp.h"

enum { CHUNK_SIZE = 1 << 16, GRAMMAR_BYTES_A_PHRASE = 64 };

static void write_bytes(void *output, const uint8_t *bytes, size_t size)
{
    output_write(output, bytes, size);
}

static void restore_from_grammar(Grammar grammar, Output *output)
{
    progress_phase("writing the text");
    grammar_expand(&grammar, write_bytes, output);
    grammar_free(&grammar);
}

static void write_plain_text(PlainText text, Order order, Output *output)
{
    uint8_t *letters = text.letters.at;
    for (size_t i = 0; order != ORDER_BYTES && i < text.letters.count; i++)
        letters[i] = byte_of_letter(order, FIRST_LETTER + letters[i]);
    for (size_t i = 0; i < text.separators.count; i++)
        letters[text.separators.at[i]] = printed_byte(order, (Symbol)i + 1);
    output_write(output, letters, text.letters.count);
    ARRAY_FREE(text.letters);
    ARRAY_FREE(text.separators);
}

/* A text that hardly repeats is smaller than its grammar, and far quicker to make. */
static void restore_from_parse(Reader *reader, Output *output)
{
    progress_phase("reading the parse");
    PhraseLog log = {0};
    lz_read(reader, log_sink(&log));
    const Order order = (Order)reader->fields.at[FIELD_ORDER];
    if (log.length < GRAMMAR_BYTES_A_PHRASE * (log.copies + log.literals)) {
        write_plain_text(log_write_out(&log), order, output);
        return;
    }
    progress_phase("building a grammar");
    AvlBuilder *builder = avl_create();
    log_replay(&log, 0, avl_sink(builder));
    ARRAY_FREE(log.bytes);
    restore_from_grammar(avl_finish(builder, order), output);
}

static void restore_from_runs(Reader *reader, Output *output)
{
    rlbwt_require_finished(reader);
    progress_phase("reading the runs");
    RunArray runs = {0};
    for (RlbwtReader rlbwt = rlbwt_reader_start(reader); rlbwt_next(&rlbwt);)
        ARRAY_PUSH(runs, rlbwt.run);
    Inverter inverter = inverter_create(&runs);
    ARRAY_FREE(runs);

    progress_phase("writing the text");
    const TextIdentity text = text_of_fields(&reader->fields);
    uint8_t chunk[CHUNK_SIZE];
    for (uint64_t done = 0, size = 0; done < text.n - 1; done += size) {
        size = min_u64(text.n - 1 - done, CHUNK_SIZE);
        for (size_t i = 0; i < size; i++) {
            const Symbol symbol = inverter_next(&inverter);
            if (symbol == TERMINATOR)
                reader_refuse(reader, "its runs are not the BWT of any text");
            chunk[i] = printed_byte(text.order, symbol);
        }
        output_write(output, chunk, size);
        progress_update(done, text.n);
    }
    inverter_free(&inverter);
}

void restore_text(Reader *reader, Output *output)
{
    if (reader->kind == KIND_RLBWT)
        restore_from_runs(reader, output);
    else if (reader->kind == KIND_LZ)
        restore_from_parse(reader, output);
    else
        restore_from_grammar(slp_read(reader), output);
}
