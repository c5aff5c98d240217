#include "formats/restore.h"

#include "common/base/progress.h"
#include "common/grammar/avl.h"
#include "common/grammar/expand.h"
#include "common/index/inverse.h"
#include "formats/lz.h"
#include "formats/rlbwt.h"
#include "formats/slp.h"

enum { CHUNK_SIZE = 1 << 16 };

static void write_bytes(void *output, const uint8_t *bytes, size_t size)
{
    output_write(output, bytes, size);
}

static Grammar grammar_of_parse(Reader *reader)
{
    progress_phase("building a grammar");
    AvlBuilder *builder = avl_create();
    lz_read(reader, avl_sink(builder));
    return avl_finish(builder, (Order)reader->fields.at[FIELD_ORDER]);
}

static void restore_from_grammar(Reader *reader, Output *output)
{
    Grammar grammar = reader->kind == KIND_LZ ? grammar_of_parse(reader) : slp_read(reader);
    progress_phase("writing the text");
    grammar_expand(&grammar, write_bytes, output);
    grammar_free(&grammar);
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
    else
        restore_from_grammar(reader, output);
}
