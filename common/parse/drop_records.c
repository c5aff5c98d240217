/* Positions here count the leading terminator, as in held_parse.h; those of the output do not. */
#include "common/parse/drop_records.h"

#include "common/base/budget.h"
#include "common/base/hash.h"
#include "common/base/table.h"

/* The dropped [from, to) occurs in the output at `output`. The replacements form an interval tree,
 * a treap ordered by `from`; node 0 is none. Of those that hold a position, the one that reaches
 * farthest is taken, so that copies stay long. */
typedef struct {
    uint64_t from, to, output;
    uint32_t children[2];
    uint32_t farthest; /* the node of its subtree with the largest `to` */
} Replacement;

/* A dropped stretch that is being written, as far as `next`. */
typedef struct {
    uint64_t from, next, to, output;
} Pending;

typedef struct {
    const HeldParse *parse;
    PhraseSink sink;
    U64Array bounds;  /* the starts and ends of the dropped ranges */
    U64Array removed; /* how many positions the first i ranges have */
    ARRAY(Replacement) nodes;
    uint32_t root;
    ARRAY(Pending) stack;
    uint64_t written, separators;
    Phrase held; /* a copy that the next may continue */
} Dropper;

/* The replacements */

static uint32_t farther(const Replacement *nodes, uint32_t one, uint32_t other)
{
    return nodes[other].to > nodes[one].to ? other : one;
}

static void renew_farthest(Replacement *nodes, uint32_t node)
{
    nodes[node].farthest =
        farther(nodes, farther(nodes, nodes[nodes[node].children[0]].farthest, node),
                nodes[nodes[node].children[1]].farthest);
}

/* Returns the subtree's new root. A node's priority is the hash of its number. */
static uint32_t insert(Replacement *nodes, uint32_t root, uint32_t node)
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

static void add_replacement(Dropper *dropper, Pending pending)
{
    const uint32_t node = next_id(dropper->nodes.count);
    ARRAY_PUSH(dropper->nodes,
               (Replacement){pending.from, pending.to, pending.output, {0, 0}, node});
    budget_spend(sizeof(Replacement));
    dropper->root = insert(dropper->nodes.at, dropper->root, node);
}

/* Of those that start at or before `position`, the farthest. Lowers `limit` to the next start. */
static Replacement find_replacement(const Dropper *dropper, uint64_t position, uint64_t *limit)
{
    const Replacement *nodes = dropper->nodes.at;
    uint32_t best = 0;
    for (uint32_t node = dropper->root; node;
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

static void write_copy(Dropper *dropper, uint64_t source, uint64_t length)
{
    hold_copy(&dropper->sink, &dropper->held, (Phrase){source, length});
    dropper->written += length;
}

/* Odd if the position is dropped. */
static size_t bounds_up_to(const Dropper *dropper, uint64_t position)
{
    return lower_bound(dropper->bounds.at, dropper->bounds.count, position + 1);
}

/* Writes a part of a string or a copy. A dropped source is left on the stack. */
static void write_part(Dropper *dropper, const HeldPhrase *phrase, uint64_t from, uint64_t to)
{
    const uint64_t content = content_of(phrase);
    if (content_kind(content) == HELD_STRING) {
        release_copy(&dropper->sink, &dropper->held);
        sink_string(dropper->sink,
                    dropper->parse->letters.at + string_index(content) + (from - phrase->start),
                    to - from);
        dropper->written += to - from;
        return;
    }
    const uint64_t source = from - content_value(content);
    const size_t bounds = bounds_up_to(dropper, source);
    if (bounds % 2)
        ARRAY_PUSH(dropper->stack,
                   (Pending){source, source, source + (to - from), dropper->written});
    else
        write_copy(dropper, source - 1 - dropper->removed.at[bounds / 2], to - from);
}

static void write_pending(Dropper *dropper)
{
    while (dropper->stack.count) {
        Pending *pending = &ARRAY_LAST(dropper->stack);
        const uint64_t from = pending->next;
        if (from == pending->to) {
            add_replacement(dropper, dropper->stack.at[--dropper->stack.count]);
            continue;
        }
        uint64_t limit = pending->to;
        const Replacement found = find_replacement(dropper, from, &limit);
        if (found.to > from) {
            pending->next = min_u64(pending->to, found.to);
            write_copy(dropper, found.output + (from - found.from), pending->next - from);
            dropper->stack.count -= from == pending->from && pending->next == pending->to;
        } else {
            const HeldPhrase *phrase = held_parse_phrase_at(dropper->parse, from);
            pending->next = min_u64(limit, phrase[1].start);
            write_part(dropper, phrase, from, pending->next);
        }
    }
}

void held_parse_replay_without(const HeldParse *parse, const RangeArray *dropped, PhraseSink sink)
{
    Dropper dropper = {.parse = parse, .sink = sink};
    ARRAY_PUSH(dropper.nodes, (Replacement){0});
    ARRAY_PUSH(dropper.removed, 0);
    for (size_t i = 0; i < dropped->count; i++) {
        const Range range = dropped->at[i];
        ARRAY_PUSH(dropper.bounds, range.from + 1);
        ARRAY_PUSH(dropper.bounds, range.to + 1);
        ARRAY_PUSH(dropper.removed, dropper.removed.at[i] + range.to - range.from);
    }
    for (const HeldPhrase *phrase = parse->phrases.at + 1; phrase->start < parse->n; phrase++) {
        if (bounds_up_to(&dropper, phrase->start) % 2)
            continue;
        if (content_kind(content_of(phrase)) == HELD_RUN) {
            release_copy(&sink, &dropper.held);
            sink.put(sink.state, (Phrase){++dropper.separators, 0});
            dropper.written++;
            continue;
        }
        write_part(&dropper, phrase, phrase->start, phrase[1].start);
        write_pending(&dropper);
    }
    release_copy(&sink, &dropper.held);
    ARRAY_FREE(dropper.bounds);
    ARRAY_FREE(dropper.removed);
    ARRAY_FREE(dropper.nodes);
    ARRAY_FREE(dropper.stack);
}
