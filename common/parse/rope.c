#include "common/parse/rope.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { MIN_GROUP = 12, MAX_GROUP = 64, CUT_RARITY = 12 };

void rope_free(Rope *rope)
{
    for (RopeLevel *level = rope->levels; level < rope->levels + rope->height; level++) {
        ARRAY_FREE(level->members);
        ARRAY_FREE(level->ends);
        ARRAY_FREE(level->firsts);
        table_free(&level->groups);
    }
}

static RopeLevel *level_at(Rope *rope, size_t height)
{
    RopeLevel *level = &rope->levels[height];
    if (height == rope->height) {
        rope->height++;
        level->groups = table_create(64);
        ARRAY_PUSH(level->firsts, 0);
    }
    return level;
}

static bool ends_group(size_t size, uint32_t member)
{
    return size >= MIN_GROUP &&
           (size == MAX_GROUP || ~member * UINT32_C(0x9e3779b1) < UINT32_MAX / CUT_RARITY);
}

/* The number of the open group, whose members are dropped if an equal group is known. */
static uint32_t close_group(RopeLevel *level)
{
    const size_t first = ARRAY_LAST(level->firsts);
    const size_t size = level->members.count - first;
    const uint32_t *members = level->members.at + first;
    Probe probe = table_probe(&level->groups, XXH3_64bits(members, size * sizeof *members));
    while (table_next(&level->groups, &probe)) {
        const uint64_t *known = level->firsts.at + probe.id;
        if (known[1] - known[0] == size &&
            memcmp(level->members.at + known[0], members, size * sizeof *members) == 0) {
            level->members.count = first;
            level->ends.count = level->ends.count ? first : 0;
            return probe.id;
        }
    }
    const uint32_t group = next_id(level->firsts.count - 1);
    table_insert(&level->groups, &probe, group);
    ARRAY_PUSH(level->firsts, level->members.count);
    return group;
}

/* Closes the lowest open group, and each one above that ends with it. */
static void carry(Rope *rope)
{
    for (size_t height = 1;; height++) {
        RopeLevel *lower = &rope->levels[height - 1];
        RopeLevel *upper = level_at(rope, height);
        const uint32_t group = close_group(lower);
        upper->open.names += lower->open.names;
        upper->open.bytes += lower->open.bytes;
        lower->open = (Extent){0, 0};
        ARRAY_PUSH(upper->members, group);
        ARRAY_PUSH(upper->ends, upper->open);
        if (!ends_group(upper->members.count - ARRAY_LAST(upper->firsts), group))
            return;
    }
}

void rope_append(Rope *rope, const Name *names, const uint64_t *positions, size_t count)
{
    RopeLevel *level = level_at(rope, 0);
    for (size_t first = 0, end = 0; first < count; first = end) {
        bool closes = false;
        for (size_t size = level->open.names; end < count && !closes; end++)
            closes = ends_group(++size, names[end]);
        ARRAY_RESERVE(level->members, level->members.count + MAX_GROUP);
        memcpy(level->members.at + level->members.count, names + first,
               (end - first) * sizeof *names);
        level->members.count += end - first;
        level->open.names += end - first;
        level->open.bytes += positions[end] - positions[first];
        if (closes)
            carry(rope);
    }
}

static Extent plus(Extent a, Extent b)
{
    return (Extent){a.names + b.names, a.bytes + b.bytes};
}

/* The open groups, from the highest down, spell the whole sequence. */
Strand rope_strand(const Rope *rope, uint64_t index)
{
    Extent before = {0, 0};
    const RopeLevel *level = &rope->levels[rope->height - 1];
    for (; index - before.names >= level->open.names; level--)
        before = plus(before, level->open);
    size_t first = ARRAY_LAST(level->firsts);
    size_t end = level->members.count;
    for (; level > rope->levels; level--) {
        size_t member = first;
        while (level->ends.at[member].names <= index - before.names)
            member++;
        if (member > first)
            before = plus(before, level->ends.at[member - 1]);
        const uint64_t *group = level[-1].firsts.at + level->members.at[member];
        first = group[0];
        end = group[1];
    }
    return (Strand){level->members.at + first, end - first, before};
}
