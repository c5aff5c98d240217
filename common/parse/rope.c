#include "common/parse/rope.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { PAGE_NAMES = 1024, LEAVES_AT_ONCE = 32 };

/* A group has from `least` to `most` members, and about `least` + `rarity`. */
typedef struct {
    uint32_t least, most, rarity;
} Shape;

static const Shape leaf_shape = {12, 64, 12}, branch_shape = {32, 256, 24};

/* Some names that are about to become a leaf. */
typedef struct {
    size_t first, count;
    uint64_t hash;
} NewLeaf;

static void open_branch(Rope *rope, Extent before)
{
    ARRAY_PUSH(rope->branches, (Branch){before, next_id(rope->leaves.count), 0, 0});
}

Rope rope_create(uint64_t position)
{
    Rope rope = {.known_leaves = table_create(0), .known_branches = table_create(0)};
    open_branch(&rope, (Extent){0, position});
    return rope;
}

void rope_free(Rope *rope)
{
    ARRAY_FREE(rope->names);
    ARRAY_FREE(rope->leaves);
    ARRAY_FREE(rope->branches);
    ARRAY_FREE(rope->page_branches);
    table_free(&rope->known_leaves);
    table_free(&rope->known_branches);
}

uint64_t rope_footprint(const Rope *rope)
{
    return (rope->names.count + rope->page_branches.count) * sizeof(uint32_t) +
           rope->leaves.count * sizeof(Leaf) + rope->branches.count * sizeof(Branch) +
           3 * (rope->known_leaves.size + rope->known_branches.size) * sizeof(Slot);
}

static bool ends_group(Shape shape, size_t count, uint32_t member)
{
    return count >= shape.least &&
           (count == shape.most || ~member * UINT32_C(0x9e3779b1) < UINT32_MAX / shape.rarity);
}

/* The members from `first` to `*count` are a group. Drops them if an equal group is known, and
 * returns where the group stands. */
static uint32_t deduplicate(Table *known, const void *members, size_t member_size, uint32_t first,
                            size_t *count, uint64_t hash)
{
    const uint8_t *bytes = members;
    const uint8_t *group = bytes + first * member_size;
    const size_t size = (*count - first) * member_size;
    Probe probe = table_probe(known, hash);
    while (table_next(known, &probe)) {
        const uint8_t *earlier = bytes + probe.id * member_size;
        if (earlier + size <= group && memcmp(earlier, group, size) == 0) {
            *count = first;
            return probe.id;
        }
    }
    table_insert(known, &probe, first);
    return first;
}

static void add_leaf(Rope *rope, const ChunkName *names, const uint64_t *positions, NewLeaf leaf)
{
    const uint32_t end = next_id(rope->names.count + leaf.count);
    ARRAY_RESIZE(rope->names, end);
    memcpy(rope->names.at + end - leaf.count, names + leaf.first, leaf.count * sizeof *names);
    const uint32_t first = deduplicate(&rope->known_leaves, rope->names.at, sizeof(ChunkName),
                                       end - (uint32_t)leaf.count, &rope->names.count, leaf.hash);
    Branch *branch = &ARRAY_LAST(rope->branches);
    ARRAY_PUSH(rope->leaves, (Leaf){first, (uint32_t)(positions[leaf.first] - branch->before.bytes),
                                    branch->names, (uint16_t)leaf.count});
    branch->count++;
    branch->names += (uint16_t)leaf.count;
    const Extent after = {branch->before.names + branch->names, positions[leaf.first + leaf.count]};
    while (rope->page_branches.count * PAGE_NAMES < after.names)
        ARRAY_PUSH(rope->page_branches, next_id(rope->branches.count - 1));
    if (!ends_group(branch_shape, branch->count, first))
        return;
    const uint64_t hash =
        XXH3_64bits(rope->leaves.at + branch->first, branch->count * sizeof(Leaf));
    branch->first = deduplicate(&rope->known_branches, rope->leaves.at, sizeof(Leaf), branch->first,
                                &rope->leaves.count, hash);
    open_branch(rope, after);
}

static NewLeaf next_leaf(const ChunkName *names, size_t first, size_t end)
{
    size_t count = min_u64(leaf_shape.least, end - first);
    while (first + count < end && !ends_group(leaf_shape, count, names[first + count - 1]))
        count++;
    return (NewLeaf){first, count, XXH3_64bits(names + first, count * sizeof *names)};
}

static void prefetch_equal_leaf(const Rope *rope, NewLeaf leaf)
{
    Probe probe = table_probe(&rope->known_leaves, leaf.hash);
    if (table_next(&rope->known_leaves, &probe)) {
        prefetch(rope->names.at + probe.id);
        prefetch(rope->names.at + probe.id + leaf.count - 1);
    }
}

/* Leaves are looked up in groups, to overlap their cache misses. */
void rope_append(Rope *rope, const ChunkName *names, const uint64_t *positions, size_t count)
{
    for (size_t done = 0; done < count;) {
        NewLeaf leaves[LEAVES_AT_ONCE];
        size_t ready = 0;
        for (; ready < LEAVES_AT_ONCE && done < count; done += leaves[ready++].count) {
            leaves[ready] = next_leaf(names, done, count);
            table_prefetch(&rope->known_leaves, leaves[ready].hash);
        }
        for (size_t i = 0; i < ready; i++)
            prefetch_equal_leaf(rope, leaves[i]);
        for (size_t i = 0; i < ready; i++)
            add_leaf(rope, names, positions, leaves[i]);
    }
}

RopeSlice rope_slice(const Rope *rope, uint64_t index)
{
    const Branch *branch = rope->branches.at + rope->page_branches.at[index / PAGE_NAMES];
    while (index - branch->before.names >= branch->names)
        branch++;
    const uint32_t offset = (uint32_t)(index - branch->before.names);
    /* Leaves are much alike in size, so this guess is near. */
    const Leaf *leaf = rope->leaves.at + branch->first + offset * branch->count / branch->names;
    while (offset < leaf->names_before)
        leaf--;
    while (offset - leaf->names_before >= leaf->count)
        leaf++;
    return (RopeSlice){
        rope->names.at + leaf->first,
        leaf->count,
        {branch->before.names + leaf->names_before, branch->before.bytes + leaf->bytes_before}};
}
