#include "common/grammar/seams.h"

#include "common/base/work.h"

enum { LOOKAHEAD = 16, PREFETCH_DEPTH = 4 };

Padding grammar_pad(Grammar *grammar)
{
    RuleId terminator = grammar->root;
    while (!is_leaf(&grammar->rules.at[terminator]))
        terminator = grammar->rules.at[terminator].right;
    const RuleId left_padded = grammar_add_pair(grammar, terminator, grammar->root);
    return (Padding){left_padded, grammar_add_pair(grammar, left_padded, terminator)};
}

/* The lowest rules on a rule's left and right spines that have at least `reach` symbols, the most
 * that a window has on one side of a seam. NO_ID if the rule itself is shorter. */
typedef struct {
    RuleId head, tail;
} Ends;

static inline RuleId first_known(RuleId preferred, RuleId otherwise)
{
    return preferred != NO_ID ? preferred : otherwise;
}

static Ends *find_ends(const Grammar *grammar, size_t count, uint64_t reach)
{
    Ends *ends = allocate(count, sizeof *ends);
    for (RuleId id = 0; id < count; id++) {
        const Rule *rule = &grammar->rules.at[id];
        if (rule->length < reach)
            ends[id] = (Ends){NO_ID, NO_ID};
        else if (is_leaf(rule))
            ends[id] = (Ends){id, id};
        else
            ends[id] = (Ends){first_known(ends[rule->left].head, id),
                              first_known(ends[nearest_child(rule, BACKWARD)].tail, id)};
    }
    return ends;
}

typedef struct {
    RuleId left, right;
} Sides;

typedef struct {
    SeamArray seams;
    ARRAY(Sides) sides;
    Table table;
} SeamIndex;

static uint32_t add_seam(SeamIndex *index, RuleId id, Sides sides)
{
    ARRAY_PUSH(index->seams, (Seam){id, id, 0, UINT64_MAX});
    ARRAY_PUSH(index->sides, sides);
    return (uint32_t)index->seams.count - 1;
}

static uint32_t find_seam(SeamIndex *index, RuleId id, Sides sides)
{
    Probe probe = table_probe(&index->table, hash_pair(sides.left, sides.right));
    while (table_next(&index->table, &probe))
        /* NOLINTNEXTLINE(*NullDereference): the table holds only ids of sides */
        if (index->sides.at[probe.id].left == sides.left &&
            index->sides.at[probe.id].right == sides.right)
            return probe.id;
    table_insert(&index->table, &probe, (uint32_t)index->seams.count);
    return add_seam(index, id, sides);
}

static inline Sides sides_of(const Rule *pair, const Ends *ends)
{
    return (Sides){first_known(ends[pair->left].tail, pair->left),
                   first_known(ends[pair->right].head, pair->right)};
}

/* Looks up the seams of the rules [first, end), in two passes to overlap their cache misses. */
static void index_batch(SeamIndex *index, const Grammar *grammar, const Ends *ends,
                        WindowShape shape, RuleId first, RuleId end, uint32_t *seam_of)
{
    Sides sides[LOOKAHEAD];
    for (RuleId id = first; id < end; id++) {
        const Rule *rule = &grammar->rules.at[id];
        sides[id - first] = (Sides){rule->left, rule->right};
        if (is_pair(rule) && rule->length >= shape.shortest) {
            const Sides found = sides[id - first] = sides_of(rule, ends);
            table_prefetch(&index->table, hash_pair(found.left, found.right));
        }
    }
    for (RuleId id = first; id < end; id++) {
        const Rule *rule = &grammar->rules.at[id];
        if (rule->length < shape.shortest && id < shape.padding.left_padded)
            seam_of[id] = NO_ID;
        else if (is_power(rule) || id == shape.padding.padded) /* an empty T has $$ twice */
            seam_of[id] = add_seam(index, id, sides[id - first]);
        else
            seam_of[id] = find_seam(index, id, sides[id - first]);
    }
}

SeamArray seams_by_rule(Grammar *grammar, WindowShape shape, uint32_t *seam_of)
{
    const RuleId count = shape.padding.padded + 1;
    count_work(count);
    Ends *ends = find_ends(grammar, count, shape.longest - 1);
    SeamIndex index = {.table = table_create(0)};
    for (RuleId id = 0; id < count; id += LOOKAHEAD)
        index_batch(&index, grammar, ends, shape, id, (RuleId)min_u64(id + LOOKAHEAD, count),
                    seam_of);
    free(ends);
    table_free(&index.table);

    for (size_t i = 0; i < index.seams.count; i++) { /* small rules make for short descents */
        Seam *seam = &index.seams.at[i];
        const Sides sides = index.sides.at[i];
        const Rule *example = &grammar->rules.at[seam->example];
        if (example->left != sides.left || example->right != sides.right)
            seam->rule = grammar_add_pair(grammar, sides.left, sides.right);
    }
    ARRAY_FREE(index.sides);
    return index.seams;
}

/* The position is stored complemented, so that zeroed memory means "not yet seen". */
typedef struct {
    uint64_t count, inverted_first;
} RuleTally;

static inline void add_occurrences(RuleTally *occurrences, uint64_t count, uint64_t first)
{
    occurrences->count += count;
    occurrences->inverted_first = max_u64(occurrences->inverted_first, ~first);
}

void count_seams(const Grammar *grammar, Padding padding, const uint32_t *seam_of, SeamArray seams)
{
    const RuleId root = padding.padded;
    RuleTally *occurrences = allocate_zeroed(root + 1, sizeof *occurrences);
    add_occurrences(&occurrences[root], 1, 0);
    for (RuleId id = root + 1; id-- > 0;) {
        if (seam_of[id] == NO_ID)
            continue;
        const Rule *rule = &grammar->rules.at[id];
        const uint64_t count = occurrences[id].count;
        const uint64_t first = ~occurrences[id].inverted_first;
        const uint64_t middle = rule_length(grammar, rule->left);
        add_occurrences(&occurrences[rule->left],
                        is_power(rule) ? count * (rule->length / middle) : count, first);
        if (is_pair(rule))
            add_occurrences(&occurrences[rule->right], count, first + middle);
        Seam *seam = &seams.at[seam_of[id]];
        seam->count += count;
        seam->first = min_u64(seam->first, first + middle);
    }
    for (size_t i = 0; i < seams.count; i++)
        seams.at[i].first -= rule_length(grammar, grammar->rules.at[seams.at[i].rule].left);
    free(occurrences);
}

SeamArray seams_counted(Grammar *grammar, WindowShape shape)
{
    uint32_t *seam_of = allocate(shape.padding.padded + 1, sizeof *seam_of);
    const SeamArray seams = seams_by_rule(grammar, shape, seam_of);
    count_seams(grammar, shape.padding, seam_of, seams);
    free(seam_of);
    return seams;
}

Stretch seam_stretch(const Grammar *grammar, WindowShape shape, const SeamArray *seams,
                     size_t index)
{
    for (uint32_t depth = 0; depth < PREFETCH_DEPTH && index + PREFETCH_DEPTH < seams->count;
         depth++)
        grammar_prefetch(grammar, seams->at[index + PREFETCH_DEPTH - depth].rule, depth);
    const Seam *seam = &seams->at[index];
    const Rule *rule = &grammar->rules.at[seam->rule];
    const uint64_t middle = rule_length(grammar, rule->left);
    return (Stretch){
        .rule = seam->rule,
        .from = minus_or_zero(middle, shape.longest - 1),
        .middle = middle,
        .to = min_u64(middle + shape.longest - 1, rule->length),
        .length = rule->length,
        .is_power = is_power(rule),
        .open_left = seam->example >= shape.padding.left_padded,
        .open_right = seam->example == shape.padding.padded,
    };
}
