#include "common/measure/factorize.h"

#include "common/base/progress.h"
#include "common/base/table.h"
#include "common/induce/induce.h"
#include "common/lcp/parse_lce.h"
#include "common/measure/neighbours.h"

/* The symbols in the order of their first occurrences, which are the parse's literals. */
typedef struct {
    ARRAY(Symbol) symbols;
    bool has_letter[256];
} Literals;

static void note_literal(void *state, Phrase phrase)
{
    Literals *literals = state;
    if (phrase.length)
        return;
    const Symbol symbol = (Symbol)phrase.source;
    if (!is_letter(symbol) || !literals->has_letter[(uint8_t)symbol])
        ARRAY_PUSH(literals->symbols, symbol);
    if (is_letter(symbol))
        literals->has_letter[(uint8_t)symbol] = true;
}

typedef struct {
    KeyedArray firsts, lasts;
} RunEnds;

static void keep_samples(void *state, Run run, Samples samples)
{
    (void)run;
    RunEnds *ends = state;
    const uint32_t id = next_id(ends->firsts.count);
    ARRAY_PUSH(ends->firsts, (Keyed){samples.first, id});
    ARRAY_PUSH(ends->lasts, (Keyed){samples.last, id});
}

/* Any order of the letters will do, since the phrases do not depend on it. */
static NeighbourFinder *finder_of_parse(HeldParse *parse)
{
    RunEnds ends = {{0}, {0}};
    Induction induction = induction_begin(parse, ORDER_BYTES, true);
    induction_finish(&induction, (RunSink){keep_samples, &ends, true, NULL});
    return neighbour_finder_create(&ends.firsts, &ends.lasts, induction.text.n,
                                   POSITIONS_PER_PIECE);
}

/* Of length 0 if the symbol there is new. The earlier source wins a tie, since that keeps chains of
 * copies short. */
static Phrase longest_copy(NeighbourFinder *finder, ParseLce *lce, uint64_t position)
{
    if (!position)
        return (Phrase){0, 0};
    uint64_t sources[2];
    find_neighbours(finder, position, sources);
    LceQuery matches[2] = {{min_u64(sources[0], sources[1]), position, UINT64_MAX},
                           {max_u64(sources[0], sources[1]), position, UINT64_MAX}};
    parse_lce_run(lce, matches, 2);
    const LceQuery *best = &matches[matches[1].length > matches[0].length];
    return (Phrase){best->i, best->length};
}

void factorize(HeldParse *parse, PhraseSink sink)
{
    const uint64_t n = parse->n;
    Literals literals = {0};
    held_parse_replay(parse, (PhraseSink){note_literal, &literals, NULL});
    ParseLce *lce = parse_lce_create(parse);
    NeighbourFinder *finder = finder_of_parse(parse);

    progress_phase("finding the longest copies");
    parse_lce_prepare(lce, 0);
    for (uint64_t position = 0, literal = 0; position + 1 < n;) {
        Phrase phrase = longest_copy(finder, lce, position);
        if (!phrase.length)
            phrase.source = literals.symbols.at[literal++];
        sink.put(sink.state, phrase);
        position += phrase_span(phrase);
        progress_update(position, n);
    }
    neighbour_finder_free(finder);
    parse_lce_free(lce);
    ARRAY_FREE(literals.symbols);
}
