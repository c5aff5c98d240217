#include "common/induce/ascent.h"

#include <inttypes.h>

#include "common/base/message.h"
#include "common/base/threads.h"
#include "common/induce/cutter.h"
#include "common/induce/ranking.h"

/* What a tile costs the cutter, in symbols of a string. */
enum { COPY_COST = 32, RUN_COST = 2, LOOKAHEAD = 16 };

/* One task's part of the text. Its parcel has the names of its words, and then for each island the
 * number of words, the copy's length and its distance. */
typedef struct {
    size_t first_phrase; /* of the lower level */
    bool is_named;
    SpillBuffer spill;
    uint64_t start;
    size_t islands, words, phrases;
    size_t words_before, phrases_before;
} Passage;

typedef struct {
    Cutter cutter;
    ByteArray bytes;
    U64Array ranks;
} AscentDesk;

typedef struct {
    Level *level;
    ARRAY(Passage) passages;
    AscentDesk *desks; /* one a thread */
    size_t named;      /* the passages before this one are */
    Namer *namer;
    Packed links;
} Ascent;

/* Returns the cost of the whole level. */
static uint64_t divide_phrases(Ascent *ascent)
{
    const Level *level = ascent->level;
    uint64_t cost = 0;
    for (size_t phrase = 0, limit = 0; phrase < level->phrase_count; phrase++) {
        if (cost >= limit) {
            ARRAY_PUSH(ascent->passages, (Passage){.first_phrase = phrase});
            limit = cost + TASK_SIZE;
        }
        const uint64_t content = content_of(&level->phrases[phrase]);
        cost += content_kind(content) == HELD_STRING ? string_count(content)
                : content_kind(content) == HELD_COPY ? COPY_COST
                                                     : RUN_COST;
    }
    return cost;
}

static void name_batch(Namer *namer, const Word *words, size_t count, ByteArray *bytes)
{
    uint64_t names[NAMER_BATCH];
    namer_name(namer, words, count, names);
    uint8_t *next = room_for_sized(bytes, count);
    for (size_t i = 0; i < count; i++)
        next = put_sized(next, names[i]);
    bytes->count = (size_t)(next - bytes->at);
}

static void name_words(Namer *namer, const Cutter *cutter, size_t width, ByteArray *bytes)
{
    Word words[NAMER_BATCH];
    size_t count = 0;
    const uint64_t *cuts = cutter->cuts.at;
    for (size_t i = 0, cut = 0; i < cutter->islands.count; i++) {
        while (++cut < cutter->islands.at[i].cuts_end) {
            words[count++] = (Word){cutter->codes.at + cuts[cut - 1] * width,
                                    (cuts[cut] - cuts[cut - 1] + 1) * width};
            if (count == NAMER_BATCH) {
                name_batch(namer, words, count, bytes);
                count = 0;
            }
        }
    }
    if (count)
        name_batch(namer, words, count, bytes);
}

/* Writes the islands after the names, and notes what the next level will need. */
static void finish_passage(Passage *passage, const Cutter *cutter, ByteArray *bytes)
{
    size_t all_words = 0;
    size_t phrases = 0;
    for (size_t i = 0; i < cutter->islands.count; i++) {
        const Island *island = &cutter->islands.at[i];
        const size_t words = island->cuts_end - (i ? island[-1].cuts_end : 0) - 1;
        append_sized(bytes, words);
        append_sized(bytes, island->copy_length);
        append_sized(bytes, island->distance);
        all_words += words;
        phrases +=
            (words + LONGEST_UPPER_STRING - 1) / LONGEST_UPPER_STRING + !!island->copy_length;
    }
    passage->spill = spill_buffer_of_copy(bytes->at, bytes->count);
    passage->start = cutter->start;
    passage->islands = cutter->islands.count;
    passage->words = all_words;
    passage->phrases = phrases;
    passage->is_named = true;
}

static void name_passage(void *state, size_t offset, size_t worker)
{
    const Ascent *ascent = state;
    const Level *level = ascent->level;
    const size_t index = ascent->named + offset;
    Passage *passage = &ascent->passages.at[index];
    Cutter *cutter = &ascent->desks[worker].cutter;
    ByteArray *bytes = &ascent->desks[worker].bytes;
    if (passage->is_named)
        return;
    cut_phrases(cutter, level, passage->first_phrase,
                index + 1 < ascent->passages.count ? passage[1].first_phrase : level->phrase_count);
    const size_t cuts = cutter->islands.count ? ARRAY_LAST(cutter->islands).cuts_end : 0;
    const Demand demand = {cuts, cuts ? cutter->cuts.at[cuts - 1] + cuts : 0};
    if (!namer_reserve(ascent->namer, demand)) {
        stop_loop();
        return;
    }
    bytes->count = 0;
    name_words(ascent->namer, cutter, code_shape(&level->alphabet).width, bytes);
    namer_release(ascent->namer, demand);
    finish_passage(passage, cutter, bytes);
}

static Dictionary name_passages(Ascent *ascent)
{
    const uint64_t cost = divide_phrases(ascent);
    const Alphabet *alphabet = &ascent->level->alphabet;
    ascent->namer = namer_create(alphabet, min_u64(cost, 2 * alphabet->size) / 3,
                                 min_u64(cost, thread_count() * TASK_SIZE));
    for (const size_t count = ascent->passages.count;; namer_grow(ascent->namer)) {
        parallel_for(count - ascent->named, name_passage, ascent);
        while (ascent->named < count && ascent->passages.at[ascent->named].is_named)
            ascent->named++;
        if (ascent->named == count)
            return namer_finish(ascent->namer);
    }
}

static inline HeldPhrase *lay_phrase(HeldPhrase *phrase, uint64_t start, uint64_t content)
{
    phrase->start = start;
    set_content(phrase, content);
    return phrase + 1;
}

static const uint8_t *read_ranks(const Ascent *ascent, const Passage *passage, AscentDesk *desk)
{
    const uint8_t *next = spill_buffer_view(&passage->spill, 0, passage->spill.size, &desk->bytes);
    ARRAY_RESERVE(desk->ranks, passage->words + LOOKAHEAD);
    uint64_t *ranks = desk->ranks.at;
    const Packed links = ascent->links;
    const Packed symbols = ascent->level->symbols;
    const size_t count = passage->words;
    for (size_t i = 0; i < count; i++)
        ranks[i] = take_sized(&next);
    memset(ranks + count, 0, LOOKAHEAD * sizeof *ranks);
    for (size_t i = 0, before = passage->words_before; i < count; i++) {
        packed_prefetch(links, ranks[i + LOOKAHEAD]);
        ranks[i] = packed_at(links, ranks[i]);
        packed_set(symbols, before + i, ranks[i]);
    }
    return next;
}

static void lay_passage(void *state, size_t index, size_t worker)
{
    const Ascent *ascent = state;
    Passage *passage = &ascent->passages.at[index];
    const uint8_t *next = read_ranks(ascent, passage, &ascent->desks[worker]);
    const uint64_t *ranks = ascent->desks[worker].ranks.at;
    const Packed widths = ascent->level->alphabet.widths;
    HeldPhrase *phrase = ascent->level->phrases + passage->phrases_before;
    uint64_t position = passage->start;
    for (size_t i = 0, word = 0; i < passage->islands; i++) {
        for (const size_t end = word + take_sized(&next); word < end;) {
            size_t count = min_u64(end - word, LONGEST_UPPER_STRING);
            phrase =
                lay_phrase(phrase, position, string_content(passage->words_before + word, count));
            for (; count; count--, word++) {
                packed_prefetch(widths, ranks[word + LOOKAHEAD]);
                position += packed_at(widths, ranks[word]);
            }
        }
        const uint64_t length = take_sized(&next);
        const uint64_t distance = take_sized(&next);
        if (length)
            phrase = lay_phrase(phrase, position, phrase_content(HELD_COPY, distance));
        position += length;
    }
    spill_buffer_free(&passage->spill);
}

/* Fills the level, which has its new alphabet. */
static void lay_phrases(Ascent *ascent)
{
    Level *level = ascent->level;
    size_t words = 0;
    level->phrase_count = 0;
    for (size_t i = 0; i < ascent->passages.count; i++) {
        Passage *passage = &ascent->passages.at[i];
        passage->words_before = words;
        passage->phrases_before = level->phrase_count;
        words += passage->words;
        level->phrase_count += passage->phrases;
    }
    level->symbols = packed_shape(level->alphabet.size);
    spill_make_room(words * level->symbols.width + level->phrase_count * sizeof(HeldPhrase));
    packed_allocate(&level->symbols, words);
    level->phrases = allocate(level->phrase_count, sizeof(HeldPhrase));
    parallel_for(ascent->passages.count, lay_passage, ascent);
    report("level %" PRIu32 ": %" PRIu64 " distinct symbols, %zu in strings, %zu tiles",
           level->alphabet.height, level->alphabet.size, words, level->phrase_count);
}

static SpillBuffer shelve(Packed *array, size_t count)
{
    const SpillBuffer spill = spill_buffer_of_block(array->bytes, count * array->stride);
    array->bytes = NULL;
    return spill;
}

static void clear_desks(Ascent *ascent)
{
    for (size_t i = 0; i < thread_count(); i++) {
        cutter_free(&ascent->desks[i].cutter);
        ARRAY_FREE(ascent->desks[i].bytes);
        ARRAY_FREE(ascent->desks[i].ranks);
    }
}

ShelvedDictionary ascend(Level *level, SpillBuffer *measures, bool for_samples)
{
    Ascent ascent = {.level = level, .desks = allocate_zeroed(thread_count(), sizeof(AscentDesk))};
    ShelvedDictionary shelved = {.dictionary = name_passages(&ascent)};
    level_free_text(level);
    clear_desks(&ascent);

    Dictionary *dictionary = &shelved.dictionary;
    rank_suffixes(dictionary);
    shelved.starts = shelve(&dictionary->starts, dictionary->word_count);
    if (for_samples && dictionary->alphabet.height)
        shelved.widths = shelve(&dictionary->alphabet.widths, dictionary->alphabet.size);
    packed_free(&dictionary->alphabet.widths);
    level->alphabet = measure_words(dictionary, level->n, measures);

    ascent.links = links_of(dictionary);
    lay_phrases(&ascent);
    shelved.codes = shelve(&dictionary->codes, dictionary->size + LAST_FILLER);
    level_index(level);
    clear_desks(&ascent);
    free(ascent.desks);
    ARRAY_FREE(ascent.passages);
    return shelved;
}

Dictionary unshelve(ShelvedDictionary *shelved)
{
    spill_make_room(spill_buffer_absent_size(&shelved->codes) +
                    spill_buffer_absent_size(&shelved->starts) +
                    spill_buffer_absent_size(&shelved->widths));
    Dictionary dictionary = shelved->dictionary;
    dictionary.codes.bytes = spill_buffer_unpack(&shelved->codes);
    dictionary.starts.bytes = spill_buffer_unpack(&shelved->starts);
    dictionary.alphabet.widths.bytes = spill_buffer_unpack(&shelved->widths);
    return dictionary;
}
