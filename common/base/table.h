/* A hash table of 32-bit ids, with linear probing. The caller keeps the keys and compares them:
 *
 *     Probe probe = table_probe(table, hash);
 *     while (table_next(table, &probe))
 *         if (key_of(probe.id) == key)
 *             return probe.id;
 *     table_insert(table, &probe, new_id);
 */
#ifndef LZBWT_TABLE_H
#define LZBWT_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/base/hash.h"
#include "common/base/memory.h"

/* The most things of one kind (rules, contexts, ...) that a program can number. */
#define MAX_IDS (UINT32_C(3) << 30)
#define NO_ID UINT32_MAX

typedef struct {
    uint32_t tag; /* the hash's upper half, never 0 in a used slot */
    uint32_t id;
} Slot;

typedef struct {
    Slot *slots;
    size_t size, count;
} Table;

typedef struct {
    size_t slot;
    uint32_t tag, id;
} Probe;

Table table_create(size_t expected_count);
void table_free(Table *table);
void table_grow(Table *table);

_Noreturn void fail_too_many_ids(uint32_t limit);

/* `count` as the id of the next thing, or a failure past MAX_IDS. */
static inline uint32_t next_id(size_t count)
{
    if (count >= MAX_IDS)
        fail_too_many_ids(MAX_IDS);
    return (uint32_t)count;
}

static inline Probe table_probe(const Table *table, uint64_t hash)
{
    const uint32_t tag = (uint32_t)(hash >> 32) | 1;
    return (Probe){(size_t)(((uint64_t)tag * table->size) >> 32), tag, NO_ID};
}

static inline void table_prefetch(const Table *table, uint64_t hash)
{
    prefetch(&table->slots[table_probe(table, hash).slot]);
}

/* Moves to the next id that may have the key; false if there is none. */
static inline bool table_next(const Table *table, Probe *probe)
{
    for (;;) {
        const Slot slot = table->slots[probe->slot];
        if (!slot.tag)
            return false;
        if (++probe->slot == table->size)
            probe->slot = 0;
        if (tags_agree(slot.tag, probe->tag)) {
            probe->id = slot.id;
            return true;
        }
    }
}

/* Requires that table_next() has just returned false for `probe`. */
static inline void table_insert(Table *table, const Probe *probe, uint32_t id)
{
    table->slots[probe->slot] = (Slot){probe->tag, id};
    if (++table->count * 4 > table->size * 3)
        table_grow(table);
}

#endif
