#include "common/sync/boundaries.h"

#include "common/base/work.h"
#include "common/grammar/access.h"
#include "common/grammar/levels.h"

#define POWER_NODE (NO_ID - 1)
#define LONG_ATOM (NO_ID - 2)

enum { LOOKAHEAD = 12, LOW_HASHES_IN_TAU = 4 };

/* What a rule's parents need to know of it. An atom that is too long to hash counts as NO_ID. */
typedef struct {
    uint32_t first_atom, last_atom;
    uint16_t least;
} Summary;

/* A scratch rule joins two rules whose boundary may be of any level. */
static bool is_atom(const BoundaryTree *tree, RuleId id)
{
    return tree->grammar->levels.at[id] <= tree->level && id <= tree->grammar->root;
}

static uint16_t upper_half(uint32_t hash)
{
    return (uint16_t)(hash >> 16);
}

static uint32_t hash_between(uint32_t left_atom, uint32_t right_atom)
{
    return (uint32_t)hash_pair(left_atom, right_atom);
}

static void add_node(BoundaryTree *tree, RuleId id, BoundaryNode node)
{
    tree->node_of[id] = (uint32_t)tree->nodes.count;
    ARRAY_PUSH(tree->nodes, node);
}

/* A long atom gets the least hash of all, so that no listing skips it. */
static Summary add_atom(BoundaryTree *tree, RuleId id, uint64_t longest_hashed)
{
    const Rule *rule = &tree->grammar->rules.at[id];
    const uint32_t code = rule->length <= longest_hashed ? id : NO_ID;
    tree->node_of[id] = NO_ID;
    if (rule->length <= tree->tau)
        return (Summary){code, code, UINT16_MAX};
    add_node(tree, id,
             (BoundaryNode){rule_length(tree->grammar, rule->left), NO_ID, .right = LONG_ATOM});
    return (Summary){code, code, 0};
}

static Summary add_inner(BoundaryTree *tree, RuleId id, const Summary *summaries)
{
    const Rule *rule = &tree->grammar->rules.at[id];
    const Summary left = summaries[rule->left];
    const Summary right = summaries[nearest_child(rule, BACKWARD)];
    const uint32_t hash = hash_between(left.last_atom, right.first_atom);
    add_node(tree, id,
             (BoundaryNode){rule_length(tree->grammar, rule->left), tree->node_of[rule->left],
                            is_power(rule) ? POWER_NODE : tree->node_of[rule->right], hash,
                            left.least, right.least});
    return (Summary){left.first_atom, right.last_atom,
                     (uint16_t)min_u64(min_u64(left.least, right.least), upper_half(hash))};
}

static void prefetch_children(const BoundaryTree *tree, RuleId id, const Summary *summaries)
{
    const Rule *rule = &tree->grammar->rules.at[id];
    if (is_atom(tree, id))
        return;
    prefetch(&tree->grammar->rules.at[rule->left]);
    prefetch(&summaries[rule->left]);
    prefetch(&tree->node_of[rule->left]);
    prefetch(&summaries[nearest_child(rule, BACKWARD)]);
    prefetch(&tree->node_of[nearest_child(rule, BACKWARD)]);
}

BoundaryTree boundary_tree_create(const Grammar *grammar, uint64_t tau)
{
    const size_t count = grammar->rules.count;
    BoundaryTree tree = {grammar, tau, .node_of = allocate(count, sizeof(uint32_t))};
    uint64_t limits[MAX_LEVEL + 1];
    level_limits(limits);
    /* Each level depends on `limit` more symbols on each side than the one below. */
    uint64_t longest_hashed = tau / 2;
    while (limits[tree.level + 1] + limits[tree.level + 2] <= longest_hashed)
        longest_hashed -= limits[++tree.level];
    const uint64_t atoms_in_tau = tau / limits[tree.level + 1]; /* about */
    const uint64_t low = (uint64_t)UINT16_MAX * LOW_HASHES_IN_TAU / atoms_in_tau;
    tree.low = (uint16_t)(low < UINT16_MAX / 2 ? low : UINT16_MAX); /* else it saves too little */

    Summary *summaries = allocate(count, sizeof *summaries);
    for (RuleId id = 0; id < count; id++) {
        prefetch_children(&tree, (RuleId)min_u64(id + LOOKAHEAD, count - 1), summaries);
        summaries[id] = is_atom(&tree, id) ? add_atom(&tree, id, longest_hashed)
                                           : add_inner(&tree, id, summaries);
    }
    free(summaries);
    count_work(count);
    return tree;
}

void boundary_tree_free(BoundaryTree *tree)
{
    free(tree->node_of);
    ARRAY_FREE(tree->nodes);
}

typedef struct {
    const BoundaryNode *nodes;
    uint64_t from, to;
    uint16_t most;
    BoundaryList *list;
    uint64_t steps;
} Listing;

static inline void note_boundary(Listing *listing, uint64_t position, uint32_t hash)
{
    BoundaryList *list = listing->list;
    ARRAY_RESERVE(list->boundaries, list->boundaries.count + 1);
    list->boundaries.at[list->boundaries.count] =
        (Boundary){position, hash, NO_ID, UINT64_MAX, UINT64_MAX};
    list->boundaries.count += (position >= listing->from) & (upper_half(hash) <= listing->most);
}

static void list_node(Listing *listing, uint32_t index, uint64_t start, uint64_t end);

static void list_power(Listing *listing, const BoundaryNode *power, uint64_t start, uint64_t end)
{
    const uint64_t period = power->middle;
    start += minus_or_zero(listing->from, start + 1) / period * period;
    for (; start < end && start <= listing->to; start += period, listing->steps++) {
        if (power->left_least <= listing->most)
            list_node(listing, power->left, start, start + period);
        if (start + period < end && start + period <= listing->to)
            note_boundary(listing, start + period, power->hash);
    }
}

/* Requires that the node, which spans [start, end), touches the listing's range. */
static void list_node(Listing *listing, uint32_t index, uint64_t start, uint64_t end)
{
    for (; index != NO_ID; listing->steps++) {
        const BoundaryNode *node = &listing->nodes[index];
        if (node->right == LONG_ATOM) {
            ARRAY_PUSH(listing->list->long_atoms, (LongAtom){start, node->middle});
            return;
        }
        if (node->right == POWER_NODE) {
            list_power(listing, node, start, end);
            return;
        }
        const uint64_t seam = start + node->middle;
        index = node->right_least <= listing->most ? node->right : NO_ID;
        prefetch(&listing->nodes[index == NO_ID ? 0 : index]);
        if ((seam >= listing->from) & (node->left_least <= listing->most) & (node->left != NO_ID))
            list_node(listing, node->left, start, seam);
        if (seam > listing->to)
            return;
        note_boundary(listing, seam, node->hash);
        start = seam;
    }
}

void list_boundaries(const BoundaryTree *tree, Place from, uint64_t to, uint16_t most,
                     BoundaryList *list)
{
    Listing listing = {tree->nodes.at, from.offset, to, most, list, 0};
    list->boundaries.count = list->long_atoms.count = 0;
    if (!from.offset) /* tau is 1, and no atom is hashed */
        note_boundary(&listing, 0, hash_between(NO_ID, NO_ID));
    list_node(&listing, tree->node_of[from.rule], 0, rule_length(tree->grammar, from.rule));
    list->steps += listing.steps;
    count_work(listing.steps);
}

uint64_t atom_start(const BoundaryTree *tree, Place place)
{
    Place inner = place;
    for (; !is_atom(tree, inner.rule); count_work(1))
        inner = grammar_descend(tree->grammar, inner);
    return place.offset - inner.offset;
}
