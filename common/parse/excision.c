/* Positions here count the terminator, as a tile's do; only those of the output do not. */
#include "common/parse/excision.h"

#include "common/base/budget.h"
#include "common/base/hash.h"
#include "common/base/table.h"

/* The dropped [from, to) stands in the output from `output` on. The stand-ins are the nodes of a
 * treap, ordered by `from`; node 0 is none. Of those that hold a position, the one that reaches
 * farthest is taken, so that copies stay long. */
typedef struct {
    uint64_t from, to, output;
    uint32_t children[2];
    uint32_t farthest; /* the node of its subtree with the largest `to` */
} StandIn;

/* A dropped stretch that is being written, as far as `next`. */
typedef struct {
    uint64_t from, next, to, output;
} Wanted;

typedef struct {
    const HeldParse *parse;
    PhraseSink sink;
    U64Array bounds;  /* the starts and ends of the dropped ranges */
    U64Array removed; /* how many positions the first i ranges have */
    ARRAY(StandIn) nodes;
    uint32_t root;
    ARRAY(Wanted) stack;
    uint64_t written, separators;
    Phrase held; /* a copy that the next may continue */
} Excision;

/* The stand-ins */

static uint32_t farther(const StandIn *nodes, uint32_t one, uint32_t other)
{
    return nodes[other].to > nodes[one].to ? other : one;
}

static void renew_farthest(StandIn *nodes, uint32_t node)
{
    nodes[node].farthest =
        farther(nodes, farther(nodes, nodes[nodes[node].children[0]].farthest, node),
                nodes[nodes[node].children[1]].farthest);
}

/* Returns the subtree's new root. A node's priority is the hash of its number. */
static uint32_t insert(StandIn *nodes, uint32_t root, uint32_t node)
{
    if (!root)
        return node;
    const size_t side = nodes[node].from >= nodes[root].from;
    const uint32_t child = nodes[root].children[side] =
        insert(nodes, nodes[root].children[side], node);
    if (hash_mix(child) < hash_mix(root)) {
        renew_farthest(nodes, root);
        return root;
    }
    nodes[root].children[side] = nodes[child].children[!side];
    nodes[child].children[!side] = root;
    renew_farthest(nodes, root);
    renew_farthest(nodes, child);
    return child;
}

static void add_stand_in(Excision *excision, Wanted wanted)
{
    const uint32_t node = next_id(excision->nodes.count);
    ARRAY_PUSH(excision->nodes, (StandIn){wanted.from, wanted.to, wanted.output, {0, 0}, node});
    budget_spend(sizeof(StandIn));
    excision->root = insert(excision->nodes.at, excision->root, node);
}

/* Of those that start at or before `position`, the farthest. Lowers `limit` to the next start. */
static StandIn find_stand_in(const Excision *excision, uint64_t position, uint64_t *limit)
{
    const StandIn *nodes = excision->nodes.at;
    uint32_t best = 0;
    for (uint32_t node = excision->root; node;
         node = nodes[node].children[nodes[node].from <= position]) {
        if (nodes[node].from <= position)
            best =
                farther(nodes, farther(nodes, best, nodes[nodes[node].children[0]].farthest), node);
        else
            *limit = min_u64(*limit, nodes[node].from);
    }
    return nodes[best];
}

/* The output */

static void release_copy(Excision *excision)
{
    if (excision->held.length)
        excision->sink.put(excision->sink.state, excision->held);
    excision->held.length = 0;
}

static void write_copy(Excision *excision, uint64_t source, uint64_t length)
{
    if (excision->held.source + excision->held.length != source) {
        release_copy(excision);
        excision->held.source = source;
    }
    excision->held.length += length;
    excision->written += length;
}

/* Odd if the position is dropped. */
static size_t bounds_up_to(const Excision *excision, uint64_t position)
{
    return lower_bound(excision->bounds.at, excision->bounds.count, position + 1);
}

/* Writes a part of a string or a copy. A dropped source is left on the stack. */
static void write_part(Excision *excision, const HeldPhrase *phrase, uint64_t from, uint64_t to)
{
    const uint64_t content = content_of(phrase);
    if (content_kind(content) == HELD_STRING) {
        release_copy(excision);
        sink_string(excision->sink,
                    excision->parse->letters.at + string_index(content) + (from - phrase->start),
                    to - from);
        excision->written += to - from;
        return;
    }
    const uint64_t source = from - content_value(content);
    const size_t bounds = bounds_up_to(excision, source);
    if (bounds % 2)
        ARRAY_PUSH(excision->stack,
                   (Wanted){source, source, source + (to - from), excision->written});
    else
        write_copy(excision, source - 1 - excision->removed.at[bounds / 2], to - from);
}

static void write_wanted(Excision *excision)
{
    while (excision->stack.count) {
        Wanted *wanted = &ARRAY_LAST(excision->stack);
        const uint64_t from = wanted->next;
        if (from == wanted->to) {
            add_stand_in(excision, excision->stack.at[--excision->stack.count]);
            continue;
        }
        uint64_t limit = wanted->to;
        const StandIn stand_in = find_stand_in(excision, from, &limit);
        if (stand_in.to > from) {
            wanted->next = min_u64(wanted->to, stand_in.to);
            write_copy(excision, stand_in.output + (from - stand_in.from), wanted->next - from);
            excision->stack.count -= from == wanted->from && wanted->next == wanted->to;
        } else {
            const HeldPhrase *phrase = held_parse_phrase_at(excision->parse, from);
            wanted->next = min_u64(limit, phrase[1].start);
            write_part(excision, phrase, from, wanted->next);
        }
    }
}

void held_parse_replay_without(const HeldParse *parse, const RangeArray *dropped, PhraseSink sink)
{
    Excision excision = {.parse = parse, .sink = sink};
    ARRAY_PUSH(excision.nodes, (StandIn){0});
    ARRAY_PUSH(excision.removed, 0);
    for (size_t i = 0; i < dropped->count; i++) {
        const Range range = dropped->at[i];
        ARRAY_PUSH(excision.bounds, range.from + 1);
        ARRAY_PUSH(excision.bounds, range.to + 1);
        ARRAY_PUSH(excision.removed, excision.removed.at[i] + range.to - range.from);
    }
    for (const HeldPhrase *phrase = parse->phrases.at + 1; phrase->start < parse->n; phrase++) {
        if (bounds_up_to(&excision, phrase->start) % 2)
            continue;
        if (content_kind(content_of(phrase)) == HELD_RUN) {
            release_copy(&excision);
            sink.put(sink.state, (Phrase){++excision.separators, 0});
            excision.written++;
            continue;
        }
        write_part(&excision, phrase, phrase->start, phrase[1].start);
        write_wanted(&excision);
    }
    release_copy(&excision);
    ARRAY_FREE(excision.bounds);
    ARRAY_FREE(excision.removed);
    ARRAY_FREE(excision.nodes);
    ARRAY_FREE(excision.stack);
}
