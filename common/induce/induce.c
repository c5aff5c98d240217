#include "common/induce/induce.h"

#include "common/base/message.h"
#include "common/base/progress.h"
#include "common/induce/ascent.h"
#include "common/induce/descent.h"

void induce_bwt(Grammar *grammar, RunSink sink)
{
    report("%zu rules", grammar->rules.count);
    progress_phase("naming words");
    U32Array meanings = {0};
    Level level = level_of_grammar(grammar, &meanings);
    grammar_free(grammar);
    ARRAY(Dictionary) dictionaries = {0};
    const size_t productions = level.productions.count;
    while (level.alphabet_size > 1) {
        ARRAY_PUSH(dictionaries, ascend(&level, (uint32_t)dictionaries.count));
        progress_update(minus_or_zero(productions, level.productions.count), productions);
    }
    level_free(&level);
    report("%zu levels", dictionaries.count);

    progress_phase("inducing rows");
    RunArray runs = {0};
    ARRAY_PUSH(runs, (Run){0, 1});
    Descent descent = {0};
    for (size_t height = dictionaries.count; height-- > 0;) {
        descend(&descent, &dictionaries.at[height], &runs);
        dictionary_free(&dictionaries.at[height]);
        progress_update(dictionaries.count - height, dictionaries.count);
    }
    descent_free(&descent);
    ARRAY_FREE(dictionaries);

    progress_phase("writing the runs");
    for (size_t i = 0; i < runs.count; i++)
        sink.put(sink.state, (Run){meanings.at[runs.at[i].value], runs.at[i].length});
    ARRAY_FREE(meanings);
    ARRAY_FREE(runs);
}
