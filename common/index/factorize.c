#include "common/index/factorize.h"

#include "common/base/progress.h"
#include "common/grammar/access.h"
#include "common/index/index.h"

enum { SOURCES_A_GUESS = 3, MAX_GUESSES = 8, PLAIN_QUERIES = 4, TAIL_LENGTH = 20 };

typedef struct {
    const Grammar *grammar;
    Index *index;
    Pattern *pattern;
    uint64_t *first_starts; /* of each rule */
} Factorizer;

static uint64_t *find_first_starts(const Grammar *grammar)
{
    Occurrences *occurrences = rule_occurrences(grammar);
    uint64_t *starts = allocate(grammar->rules.count, sizeof *starts);
    for (RuleId id = 0; id <= grammar->root; id++)
        starts[id] = occurrences[id].first;
    free(occurrences);
    return starts;
}

/* The better of `best` and the copy that puts `source` against the symbol at `target`. */
static Phrase try_source(const Factorizer *factorizer, uint64_t position, Phrase best,
                         uint64_t source, uint64_t target)
{
    if (source >= target || target - source > position)
        return best;
    source -= target - position;
    const uint64_t length = grammar_lce(factorizer->grammar, source, position);
    return length > best.length ? (Phrase){source, length} : best;
}

/* A query costs as much as a hundred guesses. These align the symbol at which the best copy fails
 * with the first occurrences of the highest rules around it that are not new there. */
static Phrase guess(const Factorizer *factorizer, uint64_t position, Phrase best)
{
    const Grammar *grammar = factorizer->grammar;
    const uint64_t target = position + best.length;
    uint64_t tried = target;
    Place place = {grammar->root, target};
    for (uint32_t tries = 0; tries < SOURCES_A_GUESS; place = grammar_descend(grammar, place)) {
        const uint64_t source = factorizer->first_starts[place.rule] + place.offset;
        if (source != tried) {
            best = try_source(factorizer, position, best, source, target);
            tried = source;
            tries++;
        }
        if (is_leaf(&grammar->rules.at[place.rule]))
            break;
    }
    return best;
}

static Phrase keep_guessing(const Factorizer *factorizer, uint64_t position, Phrase best)
{
    for (uint32_t round = 0; round < MAX_GUESSES; round++) {
        const uint64_t before = best.length;
        best = guess(factorizer, position, best);
        if (best.length == before)
            break;
    }
    return best;
}

static uint64_t search(const Factorizer *factorizer, uint64_t position, uint64_t length)
{
    pattern_set_fragment(factorizer->pattern, factorizer->grammar, position, length);
    return index_find_earlier(factorizer->index, factorizer->pattern);
}

/* The start of an earlier occurrence of the fragment, or else `position`. Often its last few
 * symbols are new already, which is far quicker to find out. */
static uint64_t earlier_occurrence(const Factorizer *factorizer, uint64_t position, uint64_t length)
{
    const uint64_t tail = position + length - TAIL_LENGTH;
    if (length / 4 > TAIL_LENGTH && search(factorizer, tail, TAIL_LENGTH) == tail)
        return position;
    return search(factorizer, position, length);
}

/* Mostly the guesses are right, and a query for one symbol more confirms it. If not, every other
 * query doubles or halves the range of lengths. */
static Phrase longest_phrase(const Factorizer *factorizer, uint64_t position)
{
    const Grammar *grammar = factorizer->grammar;
    Phrase best = keep_guessing(factorizer, position, (Phrase){0, 0});
    if (!best.length)
        return (Phrase){grammar_symbol(grammar, (Place){grammar->root, position}), 0};
    uint64_t too_long = grammar->text.n - position;
    for (uint32_t query = 0; best.length + 1 < too_long; query++) {
        const bool leap = query >= PLAIN_QUERIES && query % 2;
        const uint64_t length =
            best.length + (leap ? min_u64(best.length, (too_long - best.length) / 2) : 1);
        const uint64_t source = earlier_occurrence(factorizer, position, length);
        const Phrase found = try_source(factorizer, position, best, source, position);
        if (found.length >= length)
            best = keep_guessing(factorizer, position, found);
        else
            too_long = length;
    }
    return best;
}

void factorize(Grammar *grammar, PhraseSink sink)
{
    const size_t rule_count = grammar->rules.count;
    const Factorizer factorizer = {grammar, index_create(grammar, INDEX_LEAF_BITS),
                                   pattern_create(), find_first_starts(grammar)};
    progress_phase("finding the longest copies");
    for (uint64_t position = 0; position + 1 < grammar->text.n;) {
        const Phrase phrase = longest_phrase(&factorizer, position);
        sink.put(sink.state, phrase);
        position += phrase_span(phrase);
        progress_update(position, grammar->text.n);
    }
    index_free(factorizer.index);
    pattern_free(factorizer.pattern);
    free(factorizer.first_starts);
    grammar_keep_rules(grammar, rule_count);
}
