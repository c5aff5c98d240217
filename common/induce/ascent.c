#include "common/induce/ascent.h"

#include <inttypes.h>

#include "common/base/message.h"
#include "common/base/threads.h"
#include "common/induce/lms_scan.h"
#include "common/induce/ranking.h"

/* The cost of scanning a phrase, relative to one symbol of a string. */
enum { COPY_COST = 32, RUN_COST = 2, LOOKAHEAD = 16 };

/* One task's part of the text. `spill` has the names of its LMS substrings, and then for each
 * stretch their number, and the length and distance of the copy that follows. */
typedef struct {
    size_t first_phrase; /* of the lower level */
    bool is_named;
    SpillBuffer spill;
    uint64_t start;
    size_t stretches, substrings, phrases;
    size_t symbols_before, phrases_before;
} Chunk;

typedef struct {
    LmsScanner scanner;
    ByteArray bytes;
    U64Array ranks;
} Workspace;

typedef struct {
    Level *level;
    ARRAY(Chunk) chunks;
    Workspace *workspaces; /* one a thread */
    size_t named;          /* all chunks before this one are named */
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
            ARRAY_PUSH(ascent->chunks, (Chunk){.first_phrase = phrase});
            limit = cost + TASK_SIZE;
        }
        const uint64_t content = content_of(&level->phrases[phrase]);
        cost += content_kind(content) == HELD_STRING ? string_count(content)
                : content_kind(content) == HELD_COPY ? COPY_COST
                                                     : RUN_COST;
    }
    return cost;
}

static void name_batch(Namer *namer, const Substring *substrings, size_t count, ByteArray *bytes)
{
    uint64_t names[NAMER_BATCH];
    namer_name(namer, substrings, count, names);
    uint8_t *next = room_for_sized(bytes, count);
    for (size_t i = 0; i < count; i++)
        next = put_sized(next, names[i]);
    bytes->count = (size_t)(next - bytes->at);
}

static void name_substrings(Namer *namer, const LmsScanner *scanner, size_t width, ByteArray *bytes)
{
    Substring substrings[NAMER_BATCH];
    size_t count = 0;
    const uint64_t *lms = scanner->lms.at;
    for (size_t i = 0, k = 0; i < scanner->stretches.count; i++) {
        while (++k < scanner->stretches.at[i].lms_end) {
            substrings[count++] = (Substring){scanner->codes.at + lms[k - 1] * width,
                                              (lms[k] - lms[k - 1] + 1) * width};
            if (count == NAMER_BATCH) {
                name_batch(namer, substrings, count, bytes);
                count = 0;
            }
        }
    }
    if (count)
        name_batch(namer, substrings, count, bytes);
}

/* Appends the stretches to the names, and counts what the next level will need. */
static void finish_chunk(Chunk *chunk, const LmsScanner *scanner, ByteArray *bytes)
{
    size_t total = 0;
    size_t phrases = 0;
    for (size_t i = 0; i < scanner->stretches.count; i++) {
        const Stretch *stretch = &scanner->stretches.at[i];
        const size_t substrings = stretch->lms_end - (i ? stretch[-1].lms_end : 0) - 1;
        append_sized(bytes, substrings);
        append_sized(bytes, stretch->copy_length);
        append_sized(bytes, stretch->distance);
        total += substrings;
        phrases +=
            (substrings + LONGEST_UPPER_STRING - 1) / LONGEST_UPPER_STRING + !!stretch->copy_length;
    }
    chunk->spill = spill_buffer_of_copy(bytes->at, bytes->count);
    chunk->start = scanner->start;
    chunk->stretches = scanner->stretches.count;
    chunk->substrings = total;
    chunk->phrases = phrases;
    chunk->is_named = true;
}

static void name_chunk(void *state, size_t offset, size_t worker)
{
    const Ascent *ascent = state;
    const Level *level = ascent->level;
    const size_t index = ascent->named + offset;
    Chunk *chunk = &ascent->chunks.at[index];
    LmsScanner *scanner = &ascent->workspaces[worker].scanner;
    ByteArray *bytes = &ascent->workspaces[worker].bytes;
    if (chunk->is_named)
        return;
    lms_scan(scanner, level, chunk->first_phrase,
             index + 1 < ascent->chunks.count ? chunk[1].first_phrase : level->phrase_count);
    const size_t count = scanner->stretches.count ? ARRAY_LAST(scanner->stretches).lms_end : 0;
    const Reservation wanted = {count, count ? scanner->lms.at[count - 1] + count : 0};
    if (!namer_reserve(ascent->namer, wanted)) {
        stop_loop();
        return;
    }
    bytes->count = 0;
    name_substrings(ascent->namer, scanner, code_shape(&level->alphabet).width, bytes);
    namer_release(ascent->namer, wanted);
    finish_chunk(chunk, scanner, bytes);
}

static Dictionary name_chunks(Ascent *ascent)
{
    const uint64_t cost = divide_phrases(ascent);
    const Alphabet *alphabet = &ascent->level->alphabet;
    ascent->namer = namer_create(alphabet, min_u64(cost, 2 * alphabet->size) / 3,
                                 min_u64(cost, thread_count() * TASK_SIZE));
    for (const size_t count = ascent->chunks.count;; namer_grow(ascent->namer)) {
        parallel_for(count - ascent->named, name_chunk, ascent);
        while (ascent->named < count && ascent->chunks.at[ascent->named].is_named)
            ascent->named++;
        if (ascent->named == count)
            return namer_finish(ascent->namer);
    }
}

static inline HeldPhrase *put_phrase(HeldPhrase *phrase, uint64_t start, uint64_t content)
{
    phrase->start = start;
    set_content(phrase, content);
    return phrase + 1;
}

static const uint8_t *read_ranks(const Ascent *ascent, const Chunk *chunk, Workspace *work)
{
    const uint8_t *next = spill_buffer_view(&chunk->spill, 0, chunk->spill.size, &work->bytes);
    ARRAY_RESERVE(work->ranks, chunk->substrings + LOOKAHEAD);
    uint64_t *ranks = work->ranks.at;
    const Packed links = ascent->links;
    const Packed symbols = ascent->level->symbols;
    const size_t count = chunk->substrings;
    for (size_t i = 0; i < count; i++)
        ranks[i] = take_sized(&next);
    memset(ranks + count, 0, LOOKAHEAD * sizeof *ranks);
    for (size_t i = 0, before = chunk->symbols_before; i < count; i++) {
        packed_prefetch(links, ranks[i + LOOKAHEAD]);
        ranks[i] = packed_at(links, ranks[i]);
        packed_set(symbols, before + i, ranks[i]);
    }
    return next;
}

static void write_chunk(void *state, size_t index, size_t worker)
{
    const Ascent *ascent = state;
    Chunk *chunk = &ascent->chunks.at[index];
    const uint8_t *next = read_ranks(ascent, chunk, &ascent->workspaces[worker]);
    const uint64_t *ranks = ascent->workspaces[worker].ranks.at;
    const Packed widths = ascent->level->alphabet.widths;
    HeldPhrase *phrase = ascent->level->phrases + chunk->phrases_before;
    uint64_t position = chunk->start;
    for (size_t i = 0, substring = 0; i < chunk->stretches; i++) {
        for (const size_t end = substring + take_sized(&next); substring < end;) {
            size_t count = min_u64(end - substring, LONGEST_UPPER_STRING);
            phrase = put_phrase(phrase, position,
                                string_content(chunk->symbols_before + substring, count));
            for (; count; count--, substring++) {
                packed_prefetch(widths, ranks[substring + LOOKAHEAD]);
                position += packed_at(widths, ranks[substring]);
            }
        }
        const uint64_t length = take_sized(&next);
        const uint64_t distance = take_sized(&next);
        if (length)
            phrase = put_phrase(phrase, position, phrase_content(HELD_COPY, distance));
        position += length;
    }
    spill_buffer_free(&chunk->spill);
}

/* Fills the level, which has its new alphabet. */
static void write_level(Ascent *ascent)
{
    Level *level = ascent->level;
    size_t substrings = 0;
    level->phrase_count = 0;
    for (size_t i = 0; i < ascent->chunks.count; i++) {
        Chunk *chunk = &ascent->chunks.at[i];
        chunk->symbols_before = substrings;
        chunk->phrases_before = level->phrase_count;
        substrings += chunk->substrings;
        level->phrase_count += chunk->phrases;
    }
    level->symbols = packed_shape(level->alphabet.size);
    spill_make_room(substrings * level->symbols.width + level->phrase_count * sizeof(HeldPhrase));
    packed_allocate(&level->symbols, substrings);
    level->phrases = allocate(level->phrase_count, sizeof(HeldPhrase));
    parallel_for(ascent->chunks.count, write_chunk, ascent);
    report("level %" PRIu32 ": %" PRIu64 " distinct symbols, %zu in strings, %zu phrases",
           level->alphabet.height, level->alphabet.size, substrings, level->phrase_count);
}

static SpillBuffer spill_packed(Packed *array, size_t count)
{
    const SpillBuffer spill = spill_buffer_of_block(array->bytes, count * array->stride);
    array->bytes = NULL;
    return spill;
}

static void clear_workspaces(Ascent *ascent)
{
    for (size_t i = 0; i < thread_count(); i++) {
        lms_scanner_free(&ascent->workspaces[i].scanner);
        ARRAY_FREE(ascent->workspaces[i].bytes);
        ARRAY_FREE(ascent->workspaces[i].ranks);
    }
}

SpilledDictionary ascend(Level *level, SpillBuffer *measures, bool for_samples)
{
    Ascent ascent = {.level = level,
                     .workspaces = allocate_zeroed(thread_count(), sizeof(Workspace))};
    SpilledDictionary spilled = {.dictionary = name_chunks(&ascent)};
    level_free_text(level);
    clear_workspaces(&ascent);

    Dictionary *dictionary = &spilled.dictionary;
    rank_suffixes(dictionary);
    spilled.starts = spill_packed(&dictionary->starts, dictionary->count);
    if (for_samples && dictionary->alphabet.height)
        spilled.widths = spill_packed(&dictionary->alphabet.widths, dictionary->alphabet.size);
    packed_free(&dictionary->alphabet.widths);
    level->alphabet = measure_substrings(dictionary, level->n, measures);

    ascent.links = links_of(dictionary);
    write_level(&ascent);
    spilled.codes = spill_packed(&dictionary->codes, dictionary->size + END_PADDING);
    level_index(level);
    clear_workspaces(&ascent);
    free(ascent.workspaces);
    ARRAY_FREE(ascent.chunks);
    return spilled;
}

Dictionary load_dictionary(SpilledDictionary *spilled)
{
    spill_make_room(spill_buffer_disk_size(&spilled->codes) +
                    spill_buffer_disk_size(&spilled->starts) +
                    spill_buffer_disk_size(&spilled->widths));
    Dictionary dictionary = spilled->dictionary;
    dictionary.codes.bytes = spill_buffer_take(&spilled->codes);
    dictionary.starts.bytes = spill_buffer_take(&spilled->starts);
    dictionary.alphabet.widths.bytes = spill_buffer_take(&spilled->widths);
    return dictionary;
}
