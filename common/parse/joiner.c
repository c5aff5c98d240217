#include "common/parse/joiner.h"

#include "common/base/budget.h"
#include "common/base/hash.h"
#include "common/base/table.h"
#include "common/parse/bytes.h"

enum {
    SHORTEST_MATCH = 128,   /* a copy costs the induction as much as 100 letters */
    SHORTEST_STRING = 256,  /* so a shorter string, such as a read, has little to gain */
    STRING_LIMIT = 1 << 14, /* a longer one is taken in pieces, each a source for the next */
    KMER_SIZE = 24,
    KMER_RARITY = 64, /* one k-mer in so many is sampled, by a hash of its first 8 letters */
    CELL_SIZE = 8,    /* the table says in which cell of the store a k-mer starts */
    KMERS_AHEAD = 8,
    BYTES_A_KMER = 3 * sizeof(Slot) + sizeof(Slot) / 3 /* while the table grows */
};

/* From `offset` to the next segment, the store equals the text from `position` on. */
typedef struct {
    uint64_t offset, position;
} Segment;

typedef struct {
    size_t start;
    uint64_t hash;
} Kmer;

/* The string's letters [start, end) are those of the store from `offset` on. */
typedef struct {
    size_t start, end;
    uint64_t offset;
} Match;

struct Joiner {
    PhraseSink out;
    uint64_t allowance;
    ByteArray store;
    ARRAY(Segment) segments;
    uint64_t stored_end; /* the text position at which the last segment ends */
    Table cells;

    uint64_t position; /* of the string */
    size_t size;
    uint8_t string[STRING_LIMIT];
    uint16_t rare_starts[STRING_LIMIT];
    Kmer kmers[STRING_LIMIT / CELL_SIZE];
    size_t kmer_count;
    size_t done, kmers_done; /* the letters written, and the k-mers among them */

    uint64_t diagonal; /* the last match's position minus its offset */
    Phrase held;       /* a copy that the next may continue */
};

static uint64_t mixed_word(const uint8_t *letters)
{
    return load_u64(letters) * UINT64_C(0x9e3779b97f4a7c15);
}

/* The first loop sees every letter, and so has no branch. */
static void sample_kmers(Joiner *joiner)
{
    size_t count = 0;
    for (size_t i = 0, last = joiner->size - KMER_SIZE; i <= last; i++) {
        joiner->rare_starts[count] = (uint16_t)i;
        count += mixed_word(joiner->string + i) < UINT64_MAX / KMER_RARITY;
    }
    joiner->kmer_count = 0;
    for (size_t i = 0, earliest = 0; i < count; i++) {
        const size_t start = joiner->rare_starts[i];
        const uint8_t *letters = joiner->string + start;
        if (start < earliest)
            continue;
        joiner->kmers[joiner->kmer_count++] = (Kmer){
            start, mixed_word(letters) ^ hash_pair(load_u64(letters + 8), load_u64(letters + 16))};
        earliest = start + CELL_SIZE;
    }
}

static bool has_room(const Joiner *joiner, size_t size)
{
    const uint64_t letters = joiner->store.count + size;
    return letters / CELL_SIZE < MAX_IDS && letters + joiner->segments.count * sizeof(Segment) +
                                                    joiner->cells.count * BYTES_A_KMER <=
                                                joiner->allowance;
}

static bool starts_in_cell(const Joiner *joiner, Kmer kmer, uint64_t cell)
{
    const uint64_t end = min_u64((cell + 1) * CELL_SIZE, joiner->store.count - KMER_SIZE + 1);
    for (uint64_t offset = cell * CELL_SIZE; offset < end; offset++)
        if (memcmp(joiner->store.at + offset, joiner->string + kmer.start, KMER_SIZE) == 0)
            return true;
    return false;
}

/* Moves to the cell that has the k-mer; false if there is none. */
static bool find_cell(const Joiner *joiner, Kmer kmer, Probe *probe)
{
    *probe = table_probe(&joiner->cells, kmer.hash);
    while (table_next(&joiner->cells, probe))
        if (starts_in_cell(joiner, kmer, probe->id))
            return true;
    return false;
}

/* Adds the letters up to `end` to the store. A known k-mer keeps its first occurrence. */
static void store_letters(Joiner *joiner, size_t end)
{
    ByteArray *store = &joiner->store;
    const Segment segment = {store->count, joiner->position + joiner->done};
    if (!segment.offset || segment.position != joiner->stored_end)
        ARRAY_PUSH(joiner->segments, segment);
    joiner->stored_end = joiner->position + end;
    budget_spend(end - joiner->done); /* an old part that is held whole may have taken the room */
    ARRAY_RESIZE(*store, segment.offset + end - joiner->done);
    memcpy(store->at + segment.offset, joiner->string + joiner->done, end - joiner->done);
    for (size_t i = joiner->kmers_done; i < joiner->kmer_count; i++) {
        const Kmer kmer = joiner->kmers[i];
        if (kmer.start + KMER_SIZE > end)
            break;
        Probe probe;
        if (!find_cell(joiner, kmer, &probe))
            table_insert(&joiner->cells, &probe,
                         (uint32_t)((segment.offset + kmer.start - joiner->done) / CELL_SIZE));
    }
}

static void write_letters(Joiner *joiner, size_t end)
{
    const size_t size = end - joiner->done;
    if (!size)
        return;
    release_copy(&joiner->out, &joiner->held);
    sink_string(joiner->out, joiner->string + joiner->done, size);
    if (size >= SHORTEST_STRING && has_room(joiner, size))
        store_letters(joiner, end);
    joiner->done = end;
}

/* The maximal match through the string's `start` and the store's `offset`, within [low, high). */
static Match extend(const Joiner *joiner, size_t start, uint64_t offset, uint64_t low,
                    uint64_t high)
{
    const uint8_t *here = joiner->string + start;
    const uint8_t *there = joiner->store.at + offset;
    const size_t before = common_suffix(here, there, min_u64(start - joiner->done, offset - low));
    const size_t after = common_prefix(here, there, min_u64(joiner->size - start, high - offset));
    return (Match){start - before, start + after, offset - before};
}

/* Most matches are short, and that shows without a search for their segment. */
static bool may_be_long(const Joiner *joiner, size_t start, uint64_t offset)
{
    if (start + KMER_SIZE > joiner->size ||
        offset >= minus_or_zero(joiner->store.count, KMER_SIZE) ||
        load_u64(joiner->string + start) != load_u64(joiner->store.at + offset))
        return false;
    const Match near = extend(joiner, start, offset, minus_or_zero(offset, SHORTEST_MATCH),
                              min_u64(offset + SHORTEST_MATCH, joiner->store.count));
    return near.end - near.start >= SHORTEST_MATCH;
}

/* Writes the letters up to the end of the match at these two places, if there is a long one. */
static bool take_match(Joiner *joiner, size_t start, uint64_t offset)
{
    if (!may_be_long(joiner, start, offset))
        return false;
    const Segment *segment = joiner->segments.at;
    for (size_t count = joiner->segments.count; count > 1; count -= count / 2)
        segment += segment[count / 2].offset <= offset ? count / 2 : 0;
    const bool is_last = segment == &ARRAY_LAST(joiner->segments);
    const Match match = extend(joiner, start, offset, segment->offset,
                               is_last ? joiner->store.count : segment[1].offset);
    if (match.end - match.start < SHORTEST_MATCH)
        return false;
    const uint64_t source = segment->position + (match.offset - segment->offset);
    write_letters(joiner, match.start);
    hold_copy(&joiner->out, &joiner->held, (Phrase){source, match.end - match.start});
    joiner->diagonal = joiner->position + match.start - match.offset;
    joiner->done = match.end;
    while (joiner->kmers_done < joiner->kmer_count &&
           joiner->kmers[joiner->kmers_done].start < match.end)
        joiner->kmers_done++;
    return true;
}

/* After a substitution, the match mostly goes on along the same diagonal. */
static void follow_last_source(Joiner *joiner)
{
    while (take_match(joiner, joiner->done + 1,
                      joiner->position + joiner->done + 1 - joiner->diagonal))
        continue;
}

static void look_up(Joiner *joiner, Kmer kmer)
{
    Probe probe;
    if (!find_cell(joiner, kmer, &probe))
        return;
    for (size_t i = 0; i < CELL_SIZE; i++)
        if (take_match(joiner, kmer.start, (uint64_t)probe.id * CELL_SIZE + i)) {
            follow_last_source(joiner);
            return;
        }
}

/* Prefetches the slot of one k-mer, and the letters to which that of an earlier one points. */
static void look_ahead(const Joiner *joiner, size_t slot_kmer, size_t letters_kmer)
{
    if (slot_kmer < joiner->kmer_count)
        table_prefetch(&joiner->cells, joiner->kmers[slot_kmer].hash);
    if (letters_kmer >= joiner->kmer_count)
        return;
    Probe probe = table_probe(&joiner->cells, joiner->kmers[letters_kmer].hash);
    if (table_next(&joiner->cells, &probe))
        prefetch(joiner->store.at + (uint64_t)probe.id * CELL_SIZE);
}

static void write_matches(Joiner *joiner)
{
    sample_kmers(joiner);
    for (size_t i = 0; i < 2 * (size_t)KMERS_AHEAD; i++)
        look_ahead(joiner, i, SIZE_MAX);
    follow_last_source(joiner);
    for (size_t i = 0; i < joiner->kmer_count; i++) {
        look_ahead(joiner, i + 2 * (size_t)KMERS_AHEAD,
                   i + KMERS_AHEAD < joiner->kmers_done ? SIZE_MAX : i + KMERS_AHEAD);
        if (i >= joiner->kmers_done)
            look_up(joiner, joiner->kmers[i]);
    }
}

static void parse_string(Joiner *joiner)
{
    joiner->done = joiner->kmers_done = 0;
    if (joiner->size >= SHORTEST_STRING)
        write_matches(joiner);
    write_letters(joiner, joiner->size);
    joiner->position += joiner->size;
    joiner->size = 0;
}

static void put_string(void *state, const uint8_t *ranks, size_t count)
{
    Joiner *joiner = state;
    for (size_t size = 0; count; ranks += size, count -= size) {
        size = min_u64(count, STRING_LIMIT - joiner->size);
        memcpy(joiner->string + joiner->size, ranks, size);
        joiner->size += size;
        if (joiner->size == STRING_LIMIT)
            parse_string(joiner);
    }
}

static void put_phrase(void *state, Phrase phrase)
{
    Joiner *joiner = state;
    if (!phrase.length && is_letter((Symbol)phrase.source)) {
        put_string(joiner, &(uint8_t){(uint8_t)phrase.source}, 1);
        return;
    }
    parse_string(joiner);
    joiner->position += phrase_span(phrase);
    if (phrase.length) {
        hold_copy(&joiner->out, &joiner->held, phrase);
        return;
    }
    release_copy(&joiner->out, &joiner->held);
    joiner->out.put(joiner->out.state, phrase);
}

Joiner *joiner_create(uint64_t allowance, PhraseSink out)
{
    Joiner *joiner = allocate_zeroed(1, sizeof *joiner);
    joiner->out = out;
    joiner->allowance = allowance;
    joiner->cells = table_create(0);
    return joiner;
}

PhraseSink joiner_sink(Joiner *joiner)
{
    return (PhraseSink){put_phrase, joiner, put_string};
}

void joiner_finish(Joiner *joiner)
{
    parse_string(joiner);
    release_copy(&joiner->out, &joiner->held);
    ARRAY_FREE(joiner->store);
    ARRAY_FREE(joiner->segments);
    table_free(&joiner->cells);
    free(joiner);
}
