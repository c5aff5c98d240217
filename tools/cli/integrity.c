#include "tools/cli/integrity.h"

#include "formats/lz.h"
#include "formats/patch.h"
#include "formats/rlbwt.h"
#include "formats/slp.h"
#include "formats/sss.h"

static void skip_phrase(void *state, Phrase phrase)
{
    (void)state, (void)phrase;
}

static void skip_string(void *state, const uint8_t *ranks, size_t count)
{
    (void)state, (void)ranks, (void)count;
}

Grammar read_checked_grammar(Reader *reader)
{
    const Grammar grammar = slp_read(reader);
    if (grammar_text_fingerprint(&grammar) != grammar.text.fingerprint)
        reader_refuse(reader, "its text does not have the fingerprint in its header");
    return grammar;
}

void check_records(Reader *reader)
{
    if (reader->kind == KIND_LZ) {
        lz_read(reader, (PhraseSink){skip_phrase, NULL, skip_string});
    } else if (reader->kind == KIND_SLP) {
        Grammar grammar = read_checked_grammar(reader);
        grammar_free(&grammar);
    } else if (reader->kind == KIND_SSS) {
        SyncSet set = sss_read(reader);
        sync_set_free(&set);
    } else if (reader->kind == KIND_PATCH) {
        for (PatchReader patch = patch_reader_start(reader); patch_has_run(&patch);)
            patch_advance(&patch);
    } else {
        for (RlbwtReader rlbwt = rlbwt_reader_start(reader, false); rlbwt_next(&rlbwt);)
            continue;
    }
}
