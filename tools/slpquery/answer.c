#include "tools/slpquery/answer.h"

#include "common/base/progress.h"
#include "common/grammar/access.h"
#include "common/grammar_query/internal.h"
#include "common/grammar_query/literal.h"
#include "common/grammar_query/locate.h"
#include "common/grammar_query/suffixes.h"
#include "formats/text/symbol_text.h"

enum { EXTRACT_SIZE = 1 << 12 };

struct Responder {
    Grammar *grammar;
    Output *output;
    Pattern *pattern;
    Index *index;
    SuffixIndex *suffixes;
    bool is_inverted;
    RuleFinder finder;
    Locator locator;
    uint64_t located; /* the last position found, not yet printed */
};

Responder *responder_create(Grammar *grammar, Output *output)
{
    Responder *responder = allocate(1, sizeof *responder);
    *responder = (Responder){.grammar = grammar, .output = output, .pattern = pattern_create()};
    return responder;
}

void responder_free(Responder *responder)
{
    locator_free(&responder->locator);
    rule_finder_free(&responder->finder);
    if (responder->index)
        index_free(responder->index);
    if (responder->suffixes)
        suffix_index_free(responder->suffixes);
    pattern_free(responder->pattern);
    free(responder);
}

static void print_if(const Responder *responder, bool exists, uint64_t number)
{
    if (exists)
        output_number(responder->output, number, '\n');
    else
        output_text(responder->output, "-\n");
}

static void print_symbols(const Responder *responder, uint64_t position, uint64_t length)
{
    const Grammar *grammar = responder->grammar;
    Symbol symbols[EXTRACT_SIZE];
    Symbol previous = FIRST_LETTER;
    for (uint64_t done = 0, size = 0; done < length; done += size) {
        size = min_u64(length - done, EXTRACT_SIZE);
        grammar_extract(grammar, (Place){grammar->root, position + done}, size, symbols);
        for (size_t i = 0; i < size; previous = symbols[i++])
            print_symbol_after(responder->output, grammar->text.order, previous, symbols[i]);
    }
    output_byte(responder->output, '\n');
}

static void print_progression(const Responder *responder, const uint64_t numbers[4])
{
    pattern_set_fragment(responder->pattern, responder->grammar, numbers[0], numbers[1]);
    const Occurrences found = match_internally(responder->grammar, responder->pattern, numbers[2],
                                               numbers[2] + numbers[3]);
    if (found.count) {
        output_number(responder->output, found.first, ' ');
        output_number(responder->output, (found.last - found.first) / max_u64(found.count - 1, 1),
                      ' ');
    }
    print_if(responder, found.count, found.count);
}

static void print_position(void *state, uint64_t position)
{
    Responder *responder = state;
    if (responder->located != UINT64_MAX)
        output_number(responder->output, responder->located, ' ');
    responder->located = position;
}

static void print_positions(Responder *responder, bool may_occur)
{
    responder->located = UINT64_MAX;
    if (!responder->locator.index)
        responder->locator = locator_create(responder->index);
    if (may_occur)
        locate(&responder->locator, responder->pattern, print_position, responder);
    if (responder->located == UINT64_MAX)
        output_byte(responder->output, '\n');
    else
        output_number(responder->output, responder->located, '\n');
}

/* False if the pattern is known not to occur. */
static bool set_pattern(Responder *responder, const Query *query)
{
    if (!query->letters.count) {
        pattern_set_fragment(responder->pattern, responder->grammar, query->numbers[0],
                             query->numbers[1]);
        return true;
    }
    if (!responder->finder.table.slots)
        responder->finder = rule_finder_create(responder->grammar);
    return pattern_set_letters(responder->pattern, responder->grammar, &responder->finder,
                               query->letters.at, query->letters.count);
}

static void search(Responder *responder, const Query *query)
{
    Grammar *grammar = responder->grammar;
    if (!responder->index) {
        responder->index = index_create(grammar, INDEX_LEAF_BITS);
        progress_phase("answering");
    }
    const size_t rule_count = grammar->rules.count;
    const bool may_occur = set_pattern(responder, query);
    if (query->kind == QUERY_LOCATE) {
        print_positions(responder, may_occur);
    } else {
        const Occurrences found =
            may_occur ? index_find(responder->index, responder->pattern) : NO_OCCURRENCES;
        if (query->kind == QUERY_COUNT)
            print_if(responder, true, found.count);
        else
            print_if(responder, found.count, query->kind == QUERY_FIRST ? found.first : found.last);
    }
    grammar_keep_rules(grammar, rule_count);
}

static uint64_t look_up_suffix(Responder *responder, QueryKind kind, uint64_t number)
{
    if (!responder->suffixes) {
        responder->suffixes = suffix_index_create(responder->grammar);
        progress_phase("answering");
    }
    if (kind == QUERY_ISA && !responder->is_inverted) {
        suffix_index_invert(responder->suffixes);
        responder->is_inverted = true;
        progress_phase("answering");
    }
    if (kind == QUERY_SA)
        return suffix_position(responder->suffixes, number);
    if (kind == QUERY_ISA)
        return suffix_row(responder->suffixes, number);
    return suffix_lcp(responder->suffixes, number);
}

void respond(Responder *responder, const Query *query)
{
    const Grammar *grammar = responder->grammar;
    const uint64_t *numbers = query->numbers;
    if (query->kind == QUERY_EXTRACT) {
        print_symbols(responder, numbers[0], numbers[1]);
    } else if (query->kind == QUERY_LCE) {
        print_if(responder, true, grammar_lce(grammar, numbers[0], numbers[1]));
    } else if (query->kind == QUERY_LCS) {
        print_if(responder, true, grammar_lcs(grammar, numbers[0], numbers[1]));
    } else if (is_suffix_query(query->kind)) {
        print_if(responder, true, look_up_suffix(responder, query->kind, numbers[0]));
    } else if (query->kind == QUERY_PERIOD) {
        const uint64_t period = short_period(grammar, responder->pattern, numbers[0], numbers[1]);
        print_if(responder, period, period);
    } else if (query->kind == QUERY_IPM) {
        print_progression(responder, numbers);
    } else if (query->kind != QUERY_NONE) {
        search(responder, query);
    }
}
