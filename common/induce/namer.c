/* A lock-free hash table: a substring is written before its slot is set, and a slot is set once. */
#include "common/induce/namer.h"

#include <pthread.h>
#include <stdatomic.h>

#include "common/base/hash.h"
#include "common/base/threads.h"
#include "common/io/spill_buffer.h"

/* A slot is 0, or some bits of the hash above the name. No substring has the name 0. */
#define NAME_MASK ((UINT64_C(1) << 48) - 1)

enum { CACHED_SLOTS = 1 << 18, LOOKAHEAD = 16 };

struct Namer {
    Dictionary dictionary;
    size_t capacity; /* in codes */
    _Atomic uint64_t *slots;
    size_t slot_count;
    pthread_mutex_t lock; /* for what follows, and the dictionary's size and substring count */
    U64Array duplicates;  /* the places of substrings that were written twice */
    Reservation reserved, refused; /* the sum; the largest refused since it last grew */
};

static inline uint64_t block_part(const uint8_t *bytes, size_t size, size_t part)
{
    static const uint64_t masks[2 * READ_BLOCK / 8] = {UINT64_MAX, UINT64_MAX, UINT64_MAX,
                                                       UINT64_MAX};
    return load_u64(bytes + 8 * part) &
           load_u64((const uint8_t *)masks + READ_BLOCK - min_u64(size, READ_BLOCK) + 8 * part);
}

static inline uint64_t fold(uint64_t a, uint64_t b)
{
    const uint128_t product =
        (uint128_t)(a ^ UINT64_C(0xa0761d6478bd642f)) * (b ^ UINT64_C(0xe7037ed1a0b428db));
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

static inline uint64_t hash_substring(Substring substring)
{
    for (uint64_t hash = 0;; substring.bytes += READ_BLOCK, substring.size -= READ_BLOCK) {
        hash = fold(block_part(substring.bytes, substring.size, 0) ^ hash,
                    block_part(substring.bytes, substring.size, 1)) ^
               fold(block_part(substring.bytes, substring.size, 2),
                    ~block_part(substring.bytes, substring.size, 3));
        hash *= UINT64_C(0x9e3779b97f4a7c15);
        if (substring.size <= READ_BLOCK)
            return hash;
    }
}

/* A substring ends at its second CODE_LMS, so none is a proper prefix of another. */
static inline bool begins_with(const uint8_t *known, Substring substring)
{
    for (;; known += READ_BLOCK, substring.bytes += READ_BLOCK, substring.size -= READ_BLOCK) {
        uint64_t difference = 0;
#pragma GCC unroll 4
        for (size_t part = 0; part < READ_BLOCK / 8; part++)
            difference |= block_part(known, substring.size, part) ^
                          block_part(substring.bytes, substring.size, part);
        if (difference || substring.size <= READ_BLOCK)
            return !difference;
    }
}

static inline size_t first_slot(const Namer *namer, uint64_t hash)
{
    return (size_t)((uint128_t)hash * namer->slot_count >> 64);
}

static inline size_t next_slot(const Namer *namer, size_t slot)
{
    return slot + 1 < namer->slot_count ? slot + 1 : 0;
}

static inline uint64_t tag_of(uint64_t hash)
{
    return hash << 32 & ~NAME_MASK;
}

static inline uint8_t *bytes_of(const Namer *namer, uint64_t name)
{
    return namer->dictionary.codes.bytes + name * namer->dictionary.codes.width;
}

/* The name of the substring. If it has none, it gets `new_name`. */
static inline uint64_t find(const Namer *namer, Substring substring, uint64_t hash,
                            uint64_t new_name)
{
    for (size_t i = first_slot(namer, hash);; i = next_slot(namer, i)) {
        uint64_t slot = atomic_load_explicit(&namer->slots[i], memory_order_acquire);
        if (!slot &&
            atomic_compare_exchange_strong(&namer->slots[i], &slot, tag_of(hash) | new_name))
            return new_name;
        if (tags_agree(slot & ~NAME_MASK, tag_of(hash)) &&
            begins_with(bytes_of(namer, slot & NAME_MASK), substring))
            return slot & NAME_MASK;
    }
}

/* The first name that may be the substring's, or 0. */
static inline uint64_t guess(const Namer *namer, uint64_t hash)
{
    for (size_t i = first_slot(namer, hash);; i = next_slot(namer, i)) {
        const uint64_t slot = atomic_load_explicit(&namer->slots[i], memory_order_acquire);
        if (!slot | tags_agree(slot & ~NAME_MASK, tag_of(hash)))
            return slot & NAME_MASK;
    }
}

static void pad(const Namer *namer, size_t place, size_t count)
{
    memset(bytes_of(namer, place), CODE_PADDING, count * namer->dictionary.codes.width);
}

/* Requires that no other thread is searching. */
static void erase_duplicates(Namer *namer)
{
    for (size_t i = 0; i < namer->duplicates.count; i++) {
        const size_t place = namer->duplicates.at[i];
        pad(namer, place, overlap_of(namer->dictionary.codes, place) + 1 - place);
    }
    ARRAY_FREE(namer->duplicates);
}

static void insert(const Namer *namer, uint64_t hash, uint64_t name)
{
    for (size_t i = first_slot(namer, hash);; i = next_slot(namer, i))
        if (!atomic_load_explicit(&namer->slots[i], memory_order_relaxed) &&
            atomic_compare_exchange_strong(&namer->slots[i], &(uint64_t){0}, tag_of(hash) | name))
            return;
}

static void rehash_part(void *state, size_t part, size_t worker)
{
    (void)worker;
    const Namer *namer = state;
    const Packed codes = namer->dictionary.codes;
    const size_t end = part_start(&namer->dictionary, TASK_SIZE, part + 1);
    uint64_t hashes[LOOKAHEAD];
    uint64_t names[LOOKAHEAD] = {0};
    for (size_t place = part_start(&namer->dictionary, TASK_SIZE, part), i = 0; place < end;
         place++) {
        if (role_at(codes, place) != CODE_LMS)
            continue;
        if (names[i])
            insert(namer, hashes[i], names[i]);
        names[i] = place;
        place = overlap_of(codes, place);
        hashes[i] = hash_substring(
            (Substring){bytes_of(namer, names[i]), (place + 1 - names[i]) * codes.width});
        prefetch((const void *)&namer->slots[first_slot(namer, hashes[i])]);
        i = (i + 1) % LOOKAHEAD;
    }
    for (size_t i = 0; i < LOOKAHEAD && names[i]; i++)
        insert(namer, hashes[i], names[i]);
}

/* Frees the old table first, to lower the peak, and rehashes from the codes. */
static void make_table(Namer *namer, size_t slot_count)
{
    free((void *)namer->slots);
    erase_duplicates(namer);
    spill_make_room(slot_count * sizeof *namer->slots);
    namer->slots = allocate_zeroed(slot_count, sizeof *namer->slots);
    namer->slot_count = slot_count;
    parallel_for(part_count(&namer->dictionary, TASK_SIZE), rehash_part, namer);
}

static void resize_codes(Namer *namer, size_t capacity)
{
    Packed *codes = &namer->dictionary.codes;
    codes->bytes = reallocate(codes->bytes, capacity + END_PADDING + PACKED_SLACK, codes->width);
    namer->capacity = capacity;
}

/* While the table fits in the cache, extra probes dominate, so it is kept emptier. */
static bool lacks_slots(const Namer *namer, size_t more)
{
    const size_t count = namer->dictionary.count;
    return (count + more) * 4 > namer->slot_count * 3 ||
           (namer->slot_count < CACHED_SLOTS && count * 4 > namer->slot_count);
}

static size_t padding_size(const Namer *namer)
{
    const size_t width = namer->dictionary.codes.width;
    return (READ_BLOCK + width - 1) / width;
}

static size_t with_padding(const Namer *namer, Reservation wanted)
{
    return wanted.codes + (wanted.substrings / NAMER_BATCH + 1) * padding_size(namer);
}

bool namer_reserve(Namer *namer, Reservation wanted)
{
    pthread_mutex_lock(&namer->lock);
    const Reservation all = {namer->reserved.substrings + wanted.substrings,
                             namer->reserved.codes + with_padding(namer, wanted)};
    const bool fits = !lacks_slots(namer, all.substrings) &&
                      namer->dictionary.size + all.codes <= namer->capacity;
    if (fits)
        namer->reserved = all;
    else
        namer->refused = (Reservation){max_u64(namer->refused.substrings, all.substrings),
                                       max_u64(namer->refused.codes, all.codes)};
    pthread_mutex_unlock(&namer->lock);
    return fits;
}

void namer_release(Namer *namer, Reservation wanted)
{
    pthread_mutex_lock(&namer->lock);
    namer->reserved.substrings -= wanted.substrings;
    namer->reserved.codes -= with_padding(namer, wanted);
    pthread_mutex_unlock(&namer->lock);
}

/* Large arrays grow in small steps, since together they set the job's peak memory. */
void namer_grow(Namer *namer)
{
    const size_t slots = namer->slot_count;
    if (lacks_slots(namer, namer->refused.substrings))
        make_table(namer, min_u64(4 * slots, slots / 4 * 5 + 4 * CACHED_SLOTS) +
                              2 * namer->refused.substrings);
    const size_t size = namer->dictionary.size;
    const size_t room = 2 * namer->refused.codes + max_u64(size / 8, min_u64(size, 1 << 20));
    spill_make_room(room * namer->dictionary.codes.width);
    resize_codes(namer, size + room);
    namer->refused = (Reservation){0, 0};
}

/* Returns the first of `size` codes that are this thread's to write. */
static size_t claim(Namer *namer, size_t substrings, size_t size)
{
    pthread_mutex_lock(&namer->lock);
    const size_t place = namer->dictionary.size;
    namer->dictionary.size += size;
    namer->dictionary.count += substrings;
    pthread_mutex_unlock(&namer->lock);
    return place;
}

/* The substring at `place` occurred twice in its batch, or another thread added it first. */
static void note_duplicate(Namer *namer, size_t place)
{
    pthread_mutex_lock(&namer->lock);
    namer->dictionary.count--;
    ARRAY_PUSH(namer->duplicates, place);
    pthread_mutex_unlock(&namer->lock);
}

/* All new substrings are written before any is inserted, since a search reads past their ends. The
 * padding after them keeps those reads away from what other threads write. */
static void add_substrings(Namer *namer, const Substring *substrings, const uint64_t *hashes,
                           const size_t *missing, size_t count, uint64_t *names)
{
    const size_t width = namer->dictionary.codes.width;
    const size_t padding = padding_size(namer);
    size_t bytes = 0;
    for (size_t i = 0; i < count; i++)
        bytes += substrings[missing[i]].size;
    const size_t first = claim(namer, count, bytes / width + padding);
    uint8_t *next = bytes_of(namer, first);
    for (size_t i = 0; i < count; i++) {
        const Substring substring = substrings[missing[i]];
        for (size_t done = 0; done < substring.size; done += READ_BLOCK)
            memcpy(next + done, substring.bytes + done, READ_BLOCK);
        next += substring.size;
    }
    pad(namer, first + bytes / width, padding);
    for (size_t i = 0, place = first; i < count; i++) {
        const Substring substring = substrings[missing[i]];
        names[missing[i]] = find(namer, substring, hashes[missing[i]], place);
        if (names[missing[i]] != place)
            note_duplicate(namer, place);
        place += substring.size / width;
    }
}

void namer_name(Namer *namer, const Substring *substrings, size_t count, uint64_t *names)
{
    uint64_t hashes[NAMER_BATCH];
    size_t missing[NAMER_BATCH];
    size_t missing_count = 0;
    size_t known[NAMER_BATCH];
    size_t known_count = 0;
    for (size_t i = 0; i < count; i++) {
        hashes[i] = hash_substring(substrings[i]);
        prefetch((const void *)&namer->slots[first_slot(namer, hashes[i])]);
    }
    for (size_t i = 0; i < count; i++) {
        names[i] = guess(namer, hashes[i]);
        prefetch(bytes_of(namer, names[i]));
        prefetch(bytes_of(namer, names[i]) + READ_BLOCK - 1);
        known[known_count] = missing[missing_count] = i;
        known_count += names[i] != 0;
        missing_count += names[i] == 0;
    }
    for (size_t i = 0; i < known_count; i++)
        if (!begins_with(bytes_of(namer, names[known[i]]), substrings[known[i]]))
            missing[missing_count++] = known[i];
    if (missing_count)
        add_substrings(namer, substrings, hashes, missing, missing_count, names);
}

Namer *namer_create(const Alphabet *alphabet, size_t expected, size_t busy_symbols)
{
    Namer *namer = allocate_zeroed(1, sizeof *namer);
    namer->dictionary =
        (Dictionary){.alphabet = *alphabet, .codes = code_shape(alphabet), .size = 1};
    pthread_mutex_init(&namer->lock, NULL);
    resize_codes(namer, 4 * busy_symbols + 1);
    pad(namer, 0, 1);
    make_table(namer, expected / 2 * 3 + 2 * busy_symbols);
    return namer;
}

Dictionary namer_finish(Namer *namer)
{
    free((void *)namer->slots);
    erase_duplicates(namer);
    resize_codes(namer, namer->dictionary.size);
    pad(namer, namer->dictionary.size, END_PADDING);
    const Dictionary dictionary = namer->dictionary;
    pthread_mutex_destroy(&namer->lock);
    free(namer);
    return dictionary;
}
