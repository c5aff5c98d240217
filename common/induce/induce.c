#include "common/induce/induce.h"

#include "common/base/message.h"
#include "common/base/numbers.h"
#include "common/base/progress.h"
#include "common/induce/ascent.h"
#include "common/induce/descent.h"

typedef ARRAY(Dictionary) Dictionaries;

/* Goes up until one symbol is left, and frees the level. */
static Dictionaries name_words(Level *level)
{
    Dictionaries dictionaries = {0};
    const size_t productions = level->productions.count;
    while (level->alphabet_size > 1) {
        ARRAY_PUSH(dictionaries, ascend(level, (uint32_t)dictionaries.count));
        progress_update(minus_or_zero(productions, level->productions.count), productions);
    }
    level_free(level);
    report("%zu levels", dictionaries.count);
    return dictionaries;
}

/* Comes down again, and frees the dictionaries. The top symbol begins with the terminator. */
static LevelBwt induce_rows(Dictionaries *dictionaries, uint64_t n, bool wants_samples)
{
    LevelBwt bwt = {{0}, {0}};
    ARRAY_PUSH(bwt.runs, (Run){0, 1});
    if (wants_samples)
        ARRAY_PUSH(bwt.samples, (Samples){n - 1, n - 1});
    for (size_t height = 0; wants_samples && height < dictionaries->count; height++)
        dictionary_measure(&dictionaries->at[height],
                           height ? &dictionaries->at[height - 1] : NULL);
    Descent descent = {.n = n};
    for (size_t height = dictionaries->count; height-- > 0;) {
        descend(&descent, &dictionaries->at[height], &bwt);
        dictionary_free(&dictionaries->at[height]);
        progress_update(dictionaries->count - height, dictionaries->count);
    }
    descent_free(&descent);
    ARRAY_FREE(*dictionaries);
    return bwt;
}

void induce_bwt(Grammar *grammar, RunSink sink)
{
    report("%zu rules", grammar->rules.count);
    progress_phase("naming words");
    U32Array meanings = {0};
    Level level = level_of_grammar(grammar, &meanings);
    grammar_free(grammar);
    Dictionaries dictionaries = name_words(&level);

    progress_phase("inducing rows");
    LevelBwt bwt = induce_rows(&dictionaries, grammar->text.n, sink.wants_samples);

    progress_phase("writing the runs");
    for (size_t i = 0; i < bwt.runs.count; i++)
        sink.put(sink.state, (Run){meanings.at[bwt.runs.at[i].value], bwt.runs.at[i].length},
                 sink.wants_samples ? bwt.samples.at[i] : (Samples){0, 0});
    ARRAY_FREE(meanings);
    ARRAY_FREE(bwt.runs);
    ARRAY_FREE(bwt.samples);
}
