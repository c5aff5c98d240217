/* Which method wins is known only at the end of the parse. So the phrases are logged, and the
 * grammar grows along with the log for as long as it is the better way for the text so far. */
#include "common/induce/route.h"

#include "common/base/message.h"
#include "common/base/progress.h"
#include "common/grammar/avl.h"
#include "common/induce/induce.h"
#include "common/induce/plain_text.h"

/* Induced sorting spends as long on a phrase as suffix sorting does on this many symbols. */
enum { COPY_COST = 32, LITERAL_COST = 6 };

struct Route {
    Method method;
    uint64_t length, cost;
    bool has_letter[256], has_separators;
    ByteArray log;
    size_t built; /* how much of the log is in the grammar */
    AvlBuilder *builder;
    Grammar grammar;
    PlainText text;
};

Route *route_create(Method method)
{
    Route *route = allocate_zeroed(1, sizeof *route);
    route->method = method;
    route->builder = avl_create();
    ARRAY_RESERVE(route->log, 0);
    return route;
}

/* A literal takes one number, which is odd, and a copy two. */
static void log_phrase(ByteArray *log, Phrase phrase)
{
    ARRAY_RESERVE(*log, log->count + 2 * (size_t)MAX_NUMBER_SIZE);
    if (phrase.length)
        log->count += encode_number(log->at + log->count, 2 * phrase.length);
    log->count +=
        encode_number(log->at + log->count,
                      phrase.length ? phrase.source : 2 * (phrase.source ^ FIRST_LETTER) + 1);
}

static void replay(const ByteArray *log, size_t from, PhraseSink sink)
{
    for (const uint8_t *next = log->at + from; next < log->at + log->count;) {
        const uint64_t first = take_number(&next);
        sink.put(sink.state, first % 2 ? (Phrase){first / 2 ^ FIRST_LETTER, 0}
                                       : (Phrase){take_number(&next), first / 2});
    }
}

static void update_grammar(Route *route)
{
    replay(&route->log, route->built, avl_sink(route->builder));
    route->built = route->log.count;
}

static void put_phrase(void *state, Phrase phrase)
{
    Route *route = state;
    log_phrase(&route->log, phrase);
    route->length += phrase_span(phrase);
    route->cost += phrase.length ? COPY_COST : LITERAL_COST;
    if (!phrase.length && is_letter((Symbol)phrase.source))
        route->has_letter[(uint8_t)phrase.source] = true;
    else if (!phrase.length)
        route->has_separators = true;
    if (route->method == METHOD_AUTO && route->cost <= route->length)
        update_grammar(route);
}

PhraseSink route_sink(Route *route)
{
    return route->method == METHOD_INDUCE ? avl_sink(route->builder)
                                          : (PhraseSink){put_phrase, route};
}

static bool can_sort(const Route *route)
{
    bool has_spare_byte = !route->has_separators;
    for (size_t rank = 0; rank < COUNT_OF(route->has_letter); rank++)
        has_spare_byte |= !route->has_letter[rank];
    return has_spare_byte;
}

TextIdentity route_choose(Route *route, Order order)
{
    if (route->method == METHOD_SORT && !can_sort(route))
        fail(NULL,
             "a collection with all 256 letters cannot be suffix sorted; use --method induce");
    if (route->method == METHOD_AUTO && route->cost > route->length && can_sort(route)) {
        report("the text is hardly repetitive, so libdivsufsort sorts its suffixes");
        route->method = METHOD_SORT;
    }
    if (route->method == METHOD_SORT) {
        progress_phase("writing out the text");
        avl_free(route->builder);
        route->text = plain_text_create(route->length);
        replay(&route->log, 0, plain_text_sink(&route->text));
        ARRAY_FREE(route->log);
        return plain_text_identity(&route->text, order);
    }
    update_grammar(route);
    ARRAY_FREE(route->log);
    progress_phase("ordering the rules");
    route->grammar = avl_finish(route->builder, order);
    return route->grammar.text;
}

void route_finish(Route *route, RunSink sink)
{
    if (route->method == METHOD_SORT)
        sort_bwt(&route->text, INDEX_32_BITS, sink);
    else
        induce_bwt(&route->grammar, sink);
    free(route);
}
