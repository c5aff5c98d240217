#include "common/grammar_query/axis.h"

#include "common/base/sort.h"

uint64_t axis_key(const Axis *axis, RuleId rule, uint64_t count, uint64_t rest)
{
    const uint64_t length = rule_length(axis->grammar, rule);
    if (length >= axis->key_length)
        return axis->rule_keys[rule];
    for (uint64_t copy = 0; copy < min_u64(count, axis->key_length); copy++)
        rest = axis->rule_keys[rule] | rest >> length * axis->code_bits;
    const uint32_t spare_bits = 64 % axis->code_bits;
    return rest >> spare_bits << spare_bits;
}

/* Other symbols than letters have the code 0, like the end of a string: no part holds one. */
static void compute_keys(Axis *axis)
{
    const Grammar *grammar = axis->grammar;
    uint16_t codes[256];
    axis->code_bits = bit_width(grammar_number_letters(grammar, codes) | 1);
    axis->key_length = 64 / axis->code_bits;
    uint64_t *keys = axis->rule_keys = allocate(grammar->rules.count, sizeof *keys);
    for (size_t id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.at[id];
        if (is_power(rule))
            keys[id] =
                axis_key(axis, rule->left, rule->length / rule_length(grammar, rule->left), 0);
        else if (is_pair(rule) && axis->direction == FORWARD)
            keys[id] = axis_key(axis, rule->left, 1, keys[rule->right]);
        else if (is_pair(rule))
            keys[id] = axis_key(axis, rule->right, 1, keys[rule->left]);
        else if (is_letter(rule->left))
            keys[id] = (uint64_t)codes[rule->left - FIRST_LETTER] << (64 - axis->code_bits);
        else
            keys[id] = 0;
    }
}

static inline Place start_of(const Axis *axis, RuleId rule)
{
    return (Place){rule, axis->direction == FORWARD ? 0 : rule_length(axis->grammar, rule)};
}

/* 0 if the rule begins with the part. */
static inline int32_t compare(const Axis *axis, RuleId rule, Part part)
{
    const uint64_t length = rule_length(axis->grammar, rule);
    const int32_t order = grammar_extend(axis->grammar, axis->direction, start_of(axis, rule),
                                         part.place, min_u64(length, part.length))
                              .order;
    return order ? order : -(length < part.length);
}

static inline bool rule_is_less(const void *state, uint32_t first, uint32_t second)
{
    const Axis *axis = state;
    return compare(axis, first,
                   (Part){start_of(axis, second), rule_length(axis->grammar, second), 0, second}) <
           0;
}

static void sort_rules(Axis *axis, const Buckets *points)
{
    KeyedArray keyed = {0};
    KeyedArray scratch = {0};
    for (RuleId id = 0; id < axis->grammar->rules.count; id++)
        if (points->starts[id] < points->starts[id + 1])
            ARRAY_PUSH(keyed, (Keyed){axis->rule_keys[id], id});
    sort_keyed(keyed.at, keyed.count, &scratch);
    ARRAY_FREE(scratch);

    U32Array spare = {0};
    ARRAY_RESIZE(axis->rules, keyed.count);
    for (uint32_t from = 0, to = 0; from < keyed.count; from = to) {
        uint64_t longest = 0;
        for (; to < keyed.count && keyed.at[to].key == keyed.at[from].key; to++) {
            axis->rules.at[to] = keyed.at[to].id;
            longest = max_u64(longest, rule_length(axis->grammar, keyed.at[to].id));
        }
        sort_ids(axis->rules.at + from, to - from, &spare, rule_is_less, axis);
        ARRAY_PUSH(axis->keys, keyed.at[from].key);
        ARRAY_PUSH(axis->key_starts, from);
        ARRAY_PUSH(axis->key_widths, (uint8_t)bit_width(longest));
    }
    ARRAY_PUSH(axis->key_starts, (uint32_t)keyed.count);
    ARRAY_FREE(spare);
    ARRAY_FREE(keyed);
}

static void compute_widths(Axis *axis)
{
    const Grammar *grammar = axis->grammar;
    uint8_t *widths = axis->rule_widths = allocate_zeroed(grammar->rules.count, sizeof *widths);
    for (size_t i = 0; i < axis->rules.count; i++)
        widths[axis->rules.at[i]] = (uint8_t)bit_width(rule_length(grammar, axis->rules.at[i]));
    for (size_t id = grammar->rules.count; id-- > 0;) {
        if (is_leaf(&grammar->rules.at[id]))
            continue;
        const RuleId child = nearest_child(&grammar->rules.at[id], axis->direction);
        widths[child] = (uint8_t)max_u64(widths[child], widths[id]);
    }
}

static inline uint32_t rule_of_point(const void *rules, uint32_t point)
{
    return ((const uint32_t *)rules)[point];
}

Axis axis_create(const Grammar *grammar, Direction direction, const U32Array *rules)
{
    Axis axis = {.grammar = grammar, .direction = direction};
    compute_keys(&axis);
    Buckets points = bucket_ids(rules->count, grammar->rules.count, rule_of_point, rules->at);
    sort_rules(&axis, &points);
    compute_widths(&axis);
    axis.points = allocate(rules->count, sizeof *axis.points);
    uint32_t placed = 0;
    for (size_t i = 0; i < axis.rules.count; i++) {
        ARRAY_PUSH(axis.point_starts, placed);
        const RuleId rule = axis.rules.at[i];
        for (uint32_t j = points.starts[rule]; j < points.starts[rule + 1]; j++)
            axis.points[placed++] = points.ids[j];
    }
    ARRAY_PUSH(axis.point_starts, placed);
    buckets_free(&points);
    return axis;
}

void axis_free(Axis *axis)
{
    free(axis->rule_keys);
    free(axis->rule_widths);
    ARRAY_FREE(axis->keys);
    ARRAY_FREE(axis->key_starts);
    ARRAY_FREE(axis->key_widths);
    ARRAY_FREE(axis->rules);
    ARRAY_FREE(axis->point_starts);
    free(axis->points);
}

/* The first of the rules that compares to the part as `least` or above. */
static size_t first_from(const Axis *axis, Range rules, Part part, int32_t least)
{
    while (rules.from < rules.to) {
        const size_t middle = rules.from + (rules.to - rules.from) / 2;
        if (compare(axis, axis->rules.at[middle], part) < least)
            rules.from = middle + 1;
        else
            rules.to = middle;
    }
    return rules.from;
}

/* The rules that begin with the part. Mostly none does, so one search starts for both bounds. */
static Range narrow(const Axis *axis, Range rules, Part part)
{
    while (rules.from < rules.to) {
        const size_t middle = rules.from + (rules.to - rules.from) / 2;
        const int32_t order = compare(axis, axis->rules.at[middle], part);
        if (!order)
            return (Range){first_from(axis, (Range){rules.from, middle}, part, 0),
                           first_from(axis, (Range){middle + 1, rules.to}, part, 1)};
        rules = order < 0 ? (Range){middle + 1, rules.to} : (Range){rules.from, middle};
    }
    return rules;
}

Range axis_find(const Axis *axis, Part part)
{
    const U64Array *keys = &axis->keys;
    const size_t first = lower_bound(keys->at, keys->count, part.key);
    Range rules = {axis->key_starts.at[first], axis->key_starts.at[first]};
    if (part.length <= axis->key_length) {
        const uint64_t beyond = part.key + (UINT64_C(1) << (64 - part.length * axis->code_bits));
        rules.to =
            axis->key_starts.at[beyond ? lower_bound(keys->at, keys->count, beyond) : keys->count];
    } else if (first < keys->count && keys->at[first] == part.key &&
               axis->key_widths.at[first] >= bit_width(part.length)) {
        rules = narrow(axis, (Range){rules.from, axis->key_starts.at[first + 1]}, part);
    }
    return (Range){axis->point_starts.at[rules.from], axis->point_starts.at[rules.to]};
}
