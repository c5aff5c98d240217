#include "tests/support/sample_index.h"

#include "common/base/hash.h"
#include "common/base/threads.h"
#include "common/indexing/index_builder.h"
#include "tests/support/check.h"
#include "tools/cli/parsed_text.h"

Text as_dna(Text text, bool has_both_strands)
{
    Text dna = {0};
    Symbol separator = 0;
    for (size_t i = 0, start = 0; i < text.count; i++) {
        if (is_letter(text.at[i])) {
            ARRAY_PUSH(dna, letter_of_byte(ORDER_DNA, (uint8_t) "ACGTACGTN"[text.at[i] % 9]));
            continue;
        }
        const size_t end = dna.count;
        ARRAY_PUSH(dna, ++separator);
        for (size_t k = end; has_both_strands && k-- > start;)
            ARRAY_PUSH(dna, FIRST_LETTER + complement((uint8_t)dna.at[k]));
        if (has_both_strands)
            ARRAY_PUSH(dna, ++separator);
        start = dna.count;
    }
    ARRAY_PUSH(dna, TERMINATOR);
    ARRAY_FREE(text);
    return dna;
}

RunStore *sample_store(const SampleIndex *sample)
{
    RunStore *store = run_store_create(&sample->identity, true);
    const RunSink sink = run_store_sink(store);
    RunArray runs = oracle_bwt(&sample->text, &sample->array, sample->identity.n);
    const uint32_t *suffixes = sample->array.suffixes;
    for (size_t i = 0; i < runs.count; suffixes += runs.at[i++].length)
        sink.put(sink.state, runs.at[i], (Samples){suffixes[0], suffixes[runs.at[i].length - 1]});
    CHECK(run_store_finish(store));
    ARRAY_FREE(runs);
    return store;
}

static void add_text(SampleIndex *sample, uint64_t seed)
{
    ParsedText parsed = {held_parse_create(), sample->identity, .catalog.letter_case = CASE_KEPT};
    PhraseArray parse = sample_parse(&sample->text, seed);
    for (size_t i = 0; i < parse.count; i++)
        held_parse_sink(&parsed.parse).put(&parsed.parse, parse.at[i]);
    const bool has_both = sample->identity.strands == STRANDS_BOTH;
    U64Array ends = held_parse_separators(&parsed.parse);
    for (size_t i = 0; i < ends.count; i += 1U + has_both) {
        const size_t file = parsed.catalog.records.count / 3;
        catalog_add(&parsed.catalog, (Name){0}, ends.at[i] - catalog_end(&parsed.catalog),
                    (Name){(const uint8_t *)&file, sizeof file}, has_both);
    }
    index_add_text(&sample->open.index, &parsed);
    parsed_text_free(&parsed);
    ARRAY_FREE(ends);
    ARRAY_FREE(parse);
}

SampleIndex index_of_text(Text text, SampleForm form, uint64_t seed)
{
    SampleIndex sample = {
        .text = text,
        .identity = {.n = text.count,
                     .order = form == SAMPLE_BYTES ? ORDER_BYTES : ORDER_DNA,
                     .strands = form == SAMPLE_BOTH_STRANDS ? STRANDS_BOTH : STRANDS_ONE},
        .array = oracle_suffix_array(&text)};
    TextIdentity *identity = &sample.identity;
    for (size_t i = 0; i < text.count; i++) {
        ARRAY_PUSH(sample.printed, printed_byte(identity->order, text.at[i]));
        identity->separators += is_separator(text.at[i]);
        identity->fingerprint = fingerprint_multiply_add(identity->fingerprint, FINGERPRINT_BASE,
                                                         fingerprint_of_symbol(text.at[i]).value);
    }
    threads_allow(1 + seed % 3);
    add_text(&sample, seed);
    index_add_runs(&sample.open.index, sample_store(&sample));
    return sample;
}

SampleIndex sample_index_create(uint64_t seed, size_t max_size, SampleForm form)
{
    const Text text = sample_text(seed, max_size);
    return index_of_text(form == SAMPLE_BYTES ? text : as_dna(text, form == SAMPLE_BOTH_STRANDS),
                         form, seed);
}

void sample_index_free(SampleIndex *sample)
{
    built_index_free(&sample->open.index);
    suffix_array_free(&sample->array);
    ARRAY_FREE(sample->text);
    ARRAY_FREE(sample->printed);
}
