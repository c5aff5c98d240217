#include "common/round/stored_wavelet.h"

static void list_nodes(StoredWavelet *stored, uint32_t count)
{
    const MinTree *lcp = &stored->tree.lcp;
    ARRAY(Range) stack = {0};
    ARRAY_PUSH(stack, (Range){0, count});
    while (stack.count) {
        const Range range = stack.at[--stack.count];
        const uint64_t depth = min_tree_least(lcp, range.from + 1, range.to);
        if (depth == UINT64_MAX)
            continue;
        ARRAY_PUSH(stored->nodes, (WaveletNode){(uint32_t)range.from, (uint32_t)range.to, depth});
        for (size_t to = range.to; to > range.from; to = ARRAY_LAST(stack).from)
            ARRAY_PUSH(stack, min_tree_lcp_interval(lcp, to - 1, depth + 1));
    }
    ARRAY_FREE(stack);
}

static void append_run(StoredWavelet *stored, Range *runs, uint32_t child, uint64_t length)
{
    const uint32_t entry = stored->tree.children.at[child];
    const bool is_first = runs->from == runs->to;
    if (!is_first && ARRAY_LAST(stored->runs).entry == entry)
        ARRAY_LAST(stored->runs).end += length;
    else if (length)
        ARRAY_PUSH(stored->runs,
                   (WaveletRun){entry, (is_first ? 0 : ARRAY_LAST(stored->runs).end) + length});
    runs->to = stored->runs.count;
}

static Range store_node(StoredWavelet *stored, WaveletNode node)
{
    WaveletTree *tree = &stored->tree;
    wavelet_visit(tree, node);
    Range runs = {stored->runs.count, stored->runs.count};
    size_t done = 0;
    for (size_t i = 0; i < tree->light.count; i++) {
        const Keyed light = tree->light.at[i];
        append_run(stored, &runs, tree->heavy_child, wavelet_heavy(tree, done, light.key).count);
        append_run(stored, &runs, light.id, tree->entries[light.key].count);
        done = light.key;
    }
    append_run(stored, &runs, tree->heavy_child,
               wavelet_heavy(tree, done, tree->by_string.count).count);
    return runs;
}

static void store_nodes(StoredWavelet *stored)
{
    const uint32_t count = (uint32_t)stored->nodes.count;
    uint32_t *order = allocate(count, sizeof *order);
    stored->runs_of_node = allocate(count, sizeof *stored->runs_of_node);
    wavelet_schedule(&stored->tree, stored->nodes.at, count, order);
    for (uint32_t i = 0; i < count; i++)
        stored->runs_of_node[order[i]] = store_node(stored, stored->nodes.at[order[i]]);
    free(order);
}

static void build_matrix(StoredWavelet *stored, const Context *entries, uint32_t count)
{
    uint32_t *order = allocate(count, sizeof *order);
    uint32_t *ones = allocate(count, sizeof *ones);
    memcpy(order, stored->tree.by_string.at, count * sizeof *order);
    for (uint32_t bit = bit_width(count); bit-- > 0;) {
        const MatrixLevel level = {allocate_zeroed(count + (size_t)1, sizeof *level.zeros),
                                   allocate_zeroed(count + (size_t)1, sizeof *level.weights)};
        for (uint32_t i = 0; i < count; i++) {
            const uint32_t entry = order[i];
            const bool is_zero = !(entry >> bit & 1);
            level.zeros[i + 1] = level.zeros[i] + is_zero;
            level.weights[i + 1] = level.weights[i] + (is_zero ? entries[entry].count : 0);
            *(is_zero ? &order[level.zeros[i]] : &ones[i - level.zeros[i]]) = entry;
        }
        memcpy(order + level.zeros[count], ones, (count - level.zeros[count]) * sizeof *order);
        ARRAY_PUSH(stored->levels, level);
    }
    free(order);
    free(ones);
}

StoredWavelet stored_wavelet_create(const Context *entries, uint32_t count)
{
    StoredWavelet stored = {0};
    wavelet_load(&stored.tree, entries, count);
    list_nodes(&stored, count);
    store_nodes(&stored);
    ARRAY_PUSH(stored.starts, 0);
    for (uint32_t i = 0; i < count; i++)
        ARRAY_PUSH(stored.starts, stored.starts.at[i] + entries[i].count);
    build_matrix(&stored, entries, count);
    return stored;
}

void stored_wavelet_free(StoredWavelet *stored)
{
    for (size_t i = 0; i < stored->levels.count; i++) {
        free(stored->levels.at[i].zeros);
        free(stored->levels.at[i].weights);
    }
    ARRAY_FREE(stored->levels);
    ARRAY_FREE(stored->starts);
    ARRAY_FREE(stored->runs);
    free(stored->runs_of_node);
    ARRAY_FREE(stored->nodes);
    wavelet_free(&stored->tree);
}

void stored_wavelet_walk(const StoredWavelet *stored, uint64_t length,
                         void (*put)(void *state, WaveletNode node), void *state)
{
    const uint32_t count = (uint32_t)stored->tree.by_string.count;
    const uint64_t top_depth = stored->nodes.count ? stored->nodes.at[0].depth : length;
    if (count && top_depth)
        put(state, (WaveletNode){0, count, 0});
    for (uint32_t slot = 0, next = 0; slot < count;) {
        for (; next < stored->nodes.count && stored->nodes.at[next].from == slot; next++)
            put(state, stored->nodes.at[next]);
        const WaveletNode leaf =
            wavelet_node(&stored->tree, stored->tree.by_string.at[slot], length);
        put(state, leaf);
        slot = leaf.to;
    }
}

/* Where those of the range with this bit stand on the next level. */
static Range narrow(const StoredWavelet *stored, const MatrixLevel *level, Range range, bool bit)
{
    const size_t all_zeros = level->zeros[stored->tree.by_string.count];
    const Range zeros = {level->zeros[range.from], level->zeros[range.to]};
    return bit ? (Range){all_zeros + range.from - zeros.from, all_zeros + range.to - zeros.to}
               : zeros;
}

uint64_t stored_wavelet_rank(const StoredWavelet *stored, WaveletNode node, uint32_t entry)
{
    uint64_t rank = 0;
    Range range = {node.from, node.to};
    for (size_t i = 0; i < stored->levels.count; i++) {
        const MatrixLevel *level = &stored->levels.at[i];
        const bool bit = entry >> (stored->levels.count - 1 - i) & 1;
        rank += bit ? level->weights[range.to] - level->weights[range.from] : 0;
        range = narrow(stored, level, range, bit);
    }
    return rank;
}

uint32_t stored_wavelet_entry(const StoredWavelet *stored, uint64_t index)
{
    return (uint32_t)lower_bound(stored->starts.at, stored->starts.count, index + 1) - 1;
}

uint64_t stored_wavelet_indices_below(const StoredWavelet *stored, WaveletNode node, uint64_t index)
{
    const uint32_t entry = stored_wavelet_entry(stored, index);
    const uint64_t before = stored_wavelet_rank(stored, node, entry);
    const uint64_t within = index - stored->starts.at[entry];
    return within ? min_u64(before + within, stored_wavelet_rank(stored, node, entry + 1)) : before;
}

uint64_t stored_wavelet_primary_index(const StoredWavelet *stored, WaveletNode node, uint64_t index)
{
    size_t entry = 0;
    Range range = {node.from, node.to};
    for (size_t i = 0; i < stored->levels.count; i++) {
        const MatrixLevel *level = &stored->levels.at[i];
        const uint64_t weight = level->weights[range.to] - level->weights[range.from];
        const bool bit = index >= weight;
        index -= bit ? weight : 0;
        entry = 2 * entry + bit;
        range = narrow(stored, level, range, bit);
    }
    return stored->starts.at[entry] + index;
}

/* The node's runs; none if it does not branch. */
static Range runs_of(const StoredWavelet *stored, WaveletNode node)
{
    size_t first = 0;
    for (size_t end = stored->nodes.count; first < end;) {
        const size_t middle = first + (end - first) / 2;
        if (wavelet_node_precedes(&stored->nodes.at[middle], &node))
            first = middle + 1;
        else
            end = middle;
    }
    return first < stored->nodes.count && !wavelet_node_precedes(&node, &stored->nodes.at[first])
               ? stored->runs_of_node[first]
               : (Range){0, 0};
}

void stored_wavelet_runs(const StoredWavelet *stored, WaveletNode node, uint64_t from, uint64_t to,
                         WaveletRunArray *runs)
{
    runs->count = 0;
    Range range = runs_of(stored, node);
    if (range.from == range.to && from < to)
        ARRAY_PUSH(*runs, (WaveletRun){stored->tree.by_string.at[node.from], to});
    for (size_t end = range.to; range.from < end;) {
        const size_t middle = range.from + (end - range.from) / 2;
        if (stored->runs.at[middle].end <= from)
            range.from = middle + 1;
        else
            end = middle;
    }
    for (size_t i = range.from; i < range.to && from < to; from = stored->runs.at[i++].end)
        ARRAY_PUSH(*runs,
                   (WaveletRun){stored->runs.at[i].entry, min_u64(stored->runs.at[i].end, to)});
}
