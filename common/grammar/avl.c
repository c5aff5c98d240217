/* The text so far is a stack of trees of decreasing height. A copy is covered with whole subtrees,
 * which are pushed; a push joins the lowest neighbours first, so that few joins need rotations. */
#include "common/grammar/avl.h"

#include <string.h>

#include "common/base/budget.h"

enum { MAX_HEIGHT = 96 }; /* of an AVL tree with 2^60 leaves */

/* A node stores its children's lengths and heights, so a descent reads only one node per level. */
typedef struct {
    /* The left child's length, then a bit for each child: is it the lower one? In a slice, the
     * position at which its symbols first stand. */
    uint64_t shape;
    RuleId left, right;
} AvlNode;

enum { RIGHT_IS_LOWER = 1, LEFT_IS_LOWER = 2, SHAPE_BITS = 2 };

typedef struct {
    uint64_t length;
    RuleId id;
    uint32_t height;
} Tree;

struct AvlBuilder {
    uint64_t position;
    ARRAY(AvlNode) nodes;
    /* A pair is filed under its newer child. Few nodes get a second one; those go in the table. */
    U32Array first_parents;
    Table other_parents;
    RuleId letters[256];
    Tree roots[MAX_HEIGHT], subtrees[4 * MAX_HEIGHT];
    size_t root_count, subtree_count;
};

static inline Tree left_of(const AvlBuilder *builder, Tree tree)
{
    const AvlNode *node = &builder->nodes.at[tree.id];
    return (Tree){node->shape >> SHAPE_BITS, node->left,
                  tree.height - 1 - ((node->shape & LEFT_IS_LOWER) != 0)};
}

static inline Tree right_of(const AvlBuilder *builder, Tree tree)
{
    const AvlNode *node = &builder->nodes.at[tree.id];
    return (Tree){tree.length - (node->shape >> SHAPE_BITS), node->right,
                  tree.height - 1 - ((node->shape & RIGHT_IS_LOWER) != 0)};
}

static inline RuleId add_node(AvlBuilder *builder, AvlNode node)
{
    const RuleId id = next_id(builder->nodes.count);
    ARRAY_PUSH(builder->nodes, node);
    ARRAY_PUSH(builder->first_parents, NO_ID);
    budget_spend(sizeof node + sizeof id);
    return id;
}

static inline bool has_children(const AvlBuilder *builder, RuleId id, AvlNode pair)
{
    return builder->nodes.at[id].left == pair.left && builder->nodes.at[id].right == pair.right;
}

static inline RuleId intern(AvlBuilder *builder, AvlNode pair)
{
    const size_t newer = max_u64(pair.left, pair.right);
    const RuleId first = builder->first_parents.at[newer];
    if (first == NO_ID) {
        const RuleId id = add_node(builder, pair);
        return builder->first_parents.at[newer] = id;
    }
    Probe probe = table_probe(&builder->other_parents, hash_pair(pair.left, pair.right));
    prefetch(&builder->other_parents.slots[probe.slot]);
    if (has_children(builder, first, pair))
        return first;
    while (table_next(&builder->other_parents, &probe))
        if (has_children(builder, probe.id, pair))
            return probe.id;
    const RuleId id = add_node(builder, pair);
    table_insert(&builder->other_parents, &probe, id);
    return id;
}

static Tree join(AvlBuilder *builder, Tree left, Tree right)
{
    if (left.height > right.height + 1) {
        const Tree outer = left_of(builder, left);
        const Tree inner = right_of(builder, left);
        if (inner.height <= outer.height || inner.height > right.height + 1)
            return join(builder, outer, join(builder, inner, right));
        const Tree first = join(builder, outer, left_of(builder, inner));
        return join(builder, first, join(builder, right_of(builder, inner), right));
    }
    if (right.height > left.height + 1) {
        const Tree outer = right_of(builder, right);
        const Tree inner = left_of(builder, right);
        if (inner.height <= outer.height || inner.height > left.height + 1)
            return join(builder, join(builder, left, inner), outer);
        const Tree first = join(builder, left, left_of(builder, inner));
        return join(builder, first, join(builder, right_of(builder, inner), outer));
    }
    const uint64_t shape = left.length << SHAPE_BITS |
                           (left.height < right.height ? LEFT_IS_LOWER : 0U) |
                           (right.height < left.height ? RIGHT_IS_LOWER : 0U);
    return (Tree){left.length + right.length, intern(builder, (AvlNode){shape, left.id, right.id}),
                  (uint32_t)max_u64(left.height, right.height) + 1};
}

static void push(AvlBuilder *builder, Tree tree)
{
    Tree *roots = builder->roots;
    while (builder->root_count && roots[builder->root_count - 1].height <= tree.height) {
        const Tree last = roots[--builder->root_count];
        if (builder->root_count && roots[builder->root_count - 1].height <= tree.height)
            push(builder, join(builder, roots[--builder->root_count], last));
        else
            tree = join(builder, last, tree);
    }
    roots[builder->root_count++] = tree;
}

static Tree new_slice(AvlBuilder *builder, uint64_t origin, uint64_t length)
{
    return (Tree){length, add_node(builder, (AvlNode){origin, 0, RULE_LEAF}), 0};
}

/* Lists the largest subtrees that cover [from, to) of `tree`. */
static void cover(AvlBuilder *builder, Tree tree, uint64_t from, uint64_t to)
{
    while (to - from < tree.length) {
        if (!tree.height) {
            tree = new_slice(builder, builder->nodes.at[tree.id].shape + from, to - from);
            break;
        }
        const Tree left = left_of(builder, tree);
        const Tree right = right_of(builder, tree);
        if (from < left.length && left.length < to) {
            prefetch(&builder->nodes.at[right.id]);
            cover(builder, left, from, left.length);
            from = left.length;
        }
        const bool in_left = to <= left.length;
        from -= in_left ? 0 : left.length;
        to -= in_left ? 0 : left.length;
        tree = in_left ? left : right;
    }
    prefetch(&builder->first_parents.at[tree.id]);
    builder->subtrees[builder->subtree_count++] = tree;
}

/* Appends T[from..to), which lies within the text so far. */
static void append_copy(AvlBuilder *builder, uint64_t from, uint64_t to)
{
    builder->subtree_count = 0;
    uint64_t start = 0;
    for (const Tree *root = builder->roots; start < to; start += root++->length)
        if (from < start + root->length)
            cover(builder, *root, minus_or_zero(from, start), min_u64(to - start, root->length));
    for (size_t i = 0; i < builder->subtree_count; i++)
        push(builder, builder->subtrees[i]);
    builder->position += to - from;
}

static void append_symbol(AvlBuilder *builder, Symbol symbol)
{
    RuleId leaf = is_letter(symbol) ? builder->letters[symbol - FIRST_LETTER] : NO_ID;
    if (leaf == NO_ID)
        leaf = add_node(builder, (AvlNode){0, symbol, RULE_LEAF});
    if (is_letter(symbol))
        builder->letters[symbol - FIRST_LETTER] = leaf;
    push(builder, (Tree){1, leaf, 0});
    builder->position++;
}

static void put_phrase(void *state, Phrase phrase)
{
    AvlBuilder *builder = state;
    if (!phrase.length)
        append_symbol(builder, (Symbol)phrase.source);
    while (phrase.length) { /* a copy that overlaps itself doubles */
        const uint64_t length = min_u64(phrase.length, builder->position - phrase.source);
        append_copy(builder, phrase.source, phrase.source + length);
        phrase.length -= length;
    }
}

void avl_add_slice(AvlBuilder *builder, uint64_t length)
{
    push(builder, new_slice(builder, builder->position, length));
    builder->position += length;
}

AvlBuilder *avl_create(void)
{
    AvlBuilder *builder = allocate_zeroed(1, sizeof *builder);
    builder->other_parents = table_create(0);
    memset(builder->letters, 0xff, sizeof builder->letters);
    return builder;
}

static void avl_free(AvlBuilder *builder)
{
    table_free(&builder->other_parents);
    ARRAY_FREE(builder->first_parents);
    ARRAY_FREE(builder->nodes);
    free(builder);
}

PhraseSink avl_sink(AvlBuilder *builder)
{
    return (PhraseSink){put_phrase, builder, NULL};
}

/* Copies the nodes in use, in the order of grammar_finish(). */
static RuleId add_rules(const AvlBuilder *builder, Tree tree, RuleId *rule_ids, Grammar *grammar)
{
    if (rule_ids[tree.id] != NO_ID)
        return rule_ids[tree.id];
    const AvlNode *node = &builder->nodes.at[tree.id];
    Rule rule = {tree.length, node->left, node->right};
    if (tree.height) {
        prefetch(&rule_ids[rule.right]);
        rule.left = add_rules(builder, left_of(builder, tree), rule_ids, grammar);
        rule.right = add_rules(builder, right_of(builder, tree), rule_ids, grammar);
    }
    return rule_ids[tree.id] = grammar_add(grammar, rule, tree.height);
}

/* An emitted node becomes a slice, so that its later occurrences are copies of the first. */
static void emit_phrases(AvlBuilder *builder, Tree tree, PhraseSink sink)
{
    const uint64_t position = builder->position;
    if (builder->nodes.at[tree.id].right == RULE_LEAF) {
        sink.put(sink.state, (Phrase){builder->nodes.at[tree.id].shape, tree.length});
        builder->position += tree.length;
        return;
    }
    const Tree right = right_of(builder, tree);
    emit_phrases(builder, left_of(builder, tree), sink);
    emit_phrases(builder, right, sink);
    builder->nodes.at[tree.id] = (AvlNode){position, 0, RULE_LEAF};
}

void avl_finish_slices(AvlBuilder *builder, PhraseSink sink)
{
    table_free(&builder->other_parents);
    ARRAY_FREE(builder->first_parents);
    builder->position = 0;
    for (size_t i = 0; i < builder->root_count; i++)
        emit_phrases(builder, builder->roots[i], sink);
    avl_free(builder);
}

Grammar avl_finish(AvlBuilder *builder, Order order)
{
    append_symbol(builder, TERMINATOR);
    Tree text = builder->roots[--builder->root_count];
    while (builder->root_count)
        text = join(builder, builder->roots[--builder->root_count], text);
    table_free(&builder->other_parents);

    Grammar grammar = {.kind = GRAMMAR_AVL};
    RuleId *rule_ids = builder->first_parents.at;
    memset(rule_ids, 0xff, builder->nodes.count * sizeof *rule_ids);
    grammar.root = add_rules(builder, text, rule_ids, &grammar);
    avl_free(builder);
    grammar_identify(&grammar, order);
    return grammar;
}
