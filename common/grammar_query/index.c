#include "common/grammar_query/index.h"

#include "common/base/progress.h"

typedef struct {
    Index *index;
    U32Array before, after;
    ARRAY(Weight) weights;
} PointList;

/* A weight holds the positions of the seams. */
static void add_point(PointList *list, Point point, RuleId before, RuleId after, Occurrences seams)
{
    next_id(list->weights.count);
    ARRAY_PUSH(list->index->points, point);
    ARRAY_PUSH(list->before, before);
    ARRAY_PUSH(list->after, after);
    ARRAY_PUSH(list->weights, (Weight){seams, point.kind == POINT_MORE_COPIES ? point.id : NO_ID});
}

/* A right part of at most one copy matches both of the first two points, so their counts add up. A
 * right part of over two copies has the base as its period. Only one base can be that, the shortest
 * in the rectangle, so the third point has no occurrences but carries its base as the tag. */
static void add_base(PointList *list, Grammar *grammar, uint32_t base)
{
    const Powers *powers = &list->index->powers;
    const RuleId rule = base_rule(powers, base);
    const uint64_t period = rule_length(grammar, rule);
    const Occurrences two = power_seams(powers, base, 2 * period);
    Occurrences one = power_seams(powers, base, period);
    one.count -= two.count;
    add_point(list, (Point){POINT_ONE_COPY, base}, rule, rule, one);
    if (two.count)
        add_point(list, (Point){POINT_TWO_COPIES, base}, rule,
                  grammar_add_pair(grammar, rule, rule), two);
    if (power_seams(powers, base, 3 * period).count)
        add_point(list, (Point){POINT_MORE_COPIES, base}, rule,
                  powers->rules.at[powers->base_starts.at[base + 1] - 1], NO_OCCURRENCES);
}

static PointList list_points(Index *index, Grammar *grammar)
{
    PointList list = {.index = index};
    Occurrences *of_rules = rule_occurrences(grammar);
    for (RuleId id = 0; id <= grammar->root; id++) {
        const Rule *rule = &grammar->rules.at[id];
        bool *once = index->occurs_once;
        once[id] = is_leaf(rule) ? !is_letter(rule->left)
                                 : is_pair(rule) && (once[rule->left] || once[rule->right]);
        if (is_pair(rule))
            add_point(&list, (Point){POINT_PAIR, id}, rule->left, rule->right,
                      occurrences_moved(of_rules[id], rule_length(grammar, rule->left)));
        else if (is_leaf(rule) && !once[id])
            index->letters[rule->left - FIRST_LETTER] = of_rules[id];
    }
    index->powers = powers_create(grammar, of_rules);
    free(of_rules);
    for (uint32_t base = 0; base + 1 < index->powers.base_starts.count; base++)
        add_base(&list, grammar, base);
    return list;
}

Index *index_create(Grammar *grammar, uint32_t leaf_bits)
{
    progress_phase("building the index");
    Index *index = allocate_zeroed(1, sizeof *index);
    index->grammar = grammar;
    index->occurs_once = allocate(grammar->rules.count, sizeof *index->occurs_once);
    PointList list = list_points(index, grammar);
    index->before = axis_create(grammar, BACKWARD, &list.before);
    index->after = axis_create(grammar, FORWARD, &list.after);
    index->grid = grid_create(list.weights.at, index->before.points, index->after.points,
                              list.weights.count, leaf_bits);
    ARRAY_FREE(list.before);
    ARRAY_FREE(list.after);
    ARRAY_FREE(list.weights);
    return index;
}

void index_free(Index *index)
{
    ARRAY_FREE(index->points);
    axis_free(&index->before);
    axis_free(&index->after);
    grid_free(&index->grid);
    powers_free(&index->powers);
    free(index->occurs_once);
    ARRAY_FREE(index->keys);
    ARRAY_FREE(index->splits);
    free(index);
}

bool index_occurs_once(const Index *index, const Pattern *pattern)
{
    for (size_t i = 0; i < pattern->pieces.count; i++)
        if (index->occurs_once[pattern->pieces.at[i].rule])
            return true;
    return false;
}

static void list_splits(Index *index, const Pattern *pattern)
{
    const Copies *pieces = pattern->pieces.at;
    const size_t count = pattern->pieces.count;
    ARRAY_RESERVE(index->keys, count + 1);
    uint64_t *keys = index->keys.at;
    keys[count] = 0;
    for (size_t i = count; i-- > 0;)
        keys[i] = axis_key(&index->after, pieces[i].rule, pieces[i].count, keys[i + 1]);

    index->splits.count = 0;
    Part before = {.place = pattern->place};
    for (uint32_t i = 1; i < count; i++) {
        before.piece = pieces[i - 1].rule;
        before.length += copies_length(index->grammar, pieces[i - 1]);
        before.place.offset = pattern->place.offset + before.length;
        before.key = axis_key(&index->before, before.piece, pieces[i - 1].count, before.key);
        const Part after = {before.place, pattern->length - before.length, keys[i], pieces[i].rule};
        if (axis_may_have(&index->before, before) && axis_may_have(&index->after, after))
            ARRAY_PUSH(index->splits, (Split){i, before, after});
    }
}

/* Searches the longer part first, since that is the likelier to have no match. */
static bool find_rectangle(const Index *index, const Split *split, Rectangle *rectangle)
{
    const bool after_first = split->after.length >= split->before.length;
    for (uint32_t step = 0; step < 2; step++) {
        const bool after = after_first == (step == 0);
        Range *range = after ? &rectangle->rows : &rectangle->columns;
        *range = after ? axis_find(&index->after, split->after)
                       : axis_find(&index->before, split->before);
        if (range->from == range->to)
            return false;
    }
    return true;
}

/* Which of a base's points stands for the seams with `reach` symbols after them. */
static PointKind kind_reaching(const Index *index, uint32_t base, uint64_t reach)
{
    const uint64_t period = rule_length(index->grammar, base_rule(&index->powers, base));
    return reach <= period       ? POINT_ONE_COPY
           : reach <= 2 * period ? POINT_TWO_COPIES
                                 : POINT_MORE_COPIES;
}

static Occurrences find_split(const Index *index, const Split *split)
{
    Rectangle rectangle;
    if (!find_rectangle(index, split, &rectangle))
        return NO_OCCURRENCES;
    const Weight weight = grid_sum(&index->grid, rectangle);
    const uint64_t reach = split->after.length;
    Occurrences seams = weight.occurrences;
    if (weight.tag != NO_ID && kind_reaching(index, weight.tag, reach) == POINT_MORE_COPIES)
        seams = occurrences_sum(seams, power_seams(&index->powers, weight.tag, reach));
    return occurrences_moved(seams, -split->before.length);
}

Occurrences index_find(Index *index, const Pattern *pattern)
{
    if (index_occurs_once(index, pattern))
        return (Occurrences){1, pattern->position, pattern->position};
    if (pattern->length == 1)
        return index->letters[index->grammar->rules.at[pattern->place.rule].left - FIRST_LETTER];
    Occurrences found = NO_OCCURRENCES;
    list_splits(index, pattern);
    for (size_t i = 0; i < index->splits.count; i++)
        found = occurrences_sum(found, find_split(index, &index->splits.at[i]));
    return found;
}

static void list_seams(const Index *index, const Split *split, const U32Array *rows,
                       KeyedArray *seams)
{
    for (size_t i = 0; i < rows->count; i++) {
        const Point point = index->points.at[index->after.points[rows->at[i]]];
        if (point.kind == POINT_PAIR) {
            ARRAY_PUSH(*seams, (Keyed){point.id, split->pieces});
        } else if (point.kind == kind_reaching(index, point.id, split->after.length)) {
            const Range range = powers_reaching(&index->powers, point.id, split->after.length);
            for (size_t power = range.from; power < range.to; power++)
                ARRAY_PUSH(*seams, (Keyed){index->powers.rules.at[power], split->pieces});
        }
    }
}

void index_list_seams(Index *index, const Pattern *pattern, KeyedArray *seams)
{
    U32Array rows = {0};
    list_splits(index, pattern);
    for (size_t i = 0; i < index->splits.count; i++) {
        Rectangle rectangle;
        rows.count = 0;
        if (find_rectangle(index, &index->splits.at[i], &rectangle))
            grid_list(&index->grid, rectangle, &rows);
        list_seams(index, &index->splits.at[i], &rows, seams);
    }
    ARRAY_FREE(rows);
}
