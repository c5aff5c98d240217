#include "common/indexing/text_builder.h"

#include "common/base/threads.h"
#include "common/indexing/tables.h"
#include "common/induce/balance.h"
#include "common/parse/checker.h"

/* Fewer bases than this between other letters are not worth a phrase of their own. */
enum { FEWEST_BASES = 64, NO_BASE = 4, BUFFER_SIZE = 1 << 14, MOST_PARTS = 256 };

/* The state of one task. It runs twice: first to count, with no tables, and then to fill them. */
typedef struct {
    StoredText text;
    Order order;
    const uint8_t *bases; /* of each rank */
    PhraseKind last_kind;
} TextBuilder;

/* Adjacent strings of the same kind merge into one phrase. */
static void begin_phrase(TextBuilder *builder, PhraseKind kind, uint64_t value)
{
    StoredText *text = &builder->text;
    if (kind == builder->last_kind && (kind == PHRASE_BASES || kind == PHRASE_BYTES))
        return;
    if (text->contents.bytes) {
        packed_set(text->phrases.keys, text->phrases.count, text->length);
        packed_set(text->contents, text->phrases.count, value << PHRASE_KIND_BITS | kind);
    }
    builder->last_kind = kind;
    text->phrases.count++;
}

static void pack_bases(const uint8_t *bases, const uint8_t *ranks, size_t count, uint8_t *packed,
                       uint64_t index)
{
    const uint8_t *const end = ranks + count;
    for (; ranks < end && index % BASES_A_BYTE; index++)
        packed[index / BASES_A_BYTE] |= (uint8_t)(bases[*ranks++] << 2 * (index % BASES_A_BYTE));
    for (packed += index / BASES_A_BYTE; end - ranks >= BASES_A_BYTE; ranks += BASES_A_BYTE)
        *packed++ = (uint8_t)(bases[ranks[0]] | bases[ranks[1]] << 2 | bases[ranks[2]] << 4 |
                              bases[ranks[3]] << 6);
    for (size_t i = 0; ranks + i < end; i++)
        *packed |= (uint8_t)(bases[ranks[i]] << 2 * i);
}

static void add_string(TextBuilder *builder, PhraseKind kind, const uint8_t *ranks, size_t count)
{
    StoredText *text = &builder->text;
    uint64_t *used = kind == PHRASE_BASES ? &text->base_count : &text->byte_count;
    if (!count)
        return;
    begin_phrase(builder, kind, *used);
    if (text->contents.bytes && kind == PHRASE_BASES)
        pack_bases(builder->bases, ranks, count, text->bases.bytes, *used);
    for (size_t i = 0; text->contents.bytes && kind == PHRASE_BYTES && i < count; i++)
        text->bytes.bytes[*used + i] = byte_of_letter(builder->order, FIRST_LETTER + ranks[i]);
    *used += count;
    text->length += count;
}

static size_t count_bases(const uint8_t *bases, const uint8_t *ranks, size_t most)
{
    size_t count = 0;
    while (count + 4 <= most && (bases[ranks[count]] | bases[ranks[count + 1]] |
                                 bases[ranks[count + 2]] | bases[ranks[count + 3]]) < NO_BASE)
        count += 4;
    while (count < most && bases[ranks[count]] != NO_BASE)
        count++;
    return count;
}

static void put_string(void *state, const uint8_t *ranks, size_t count)
{
    TextBuilder *builder = state;
    size_t done = 0;
    for (size_t start = 0, size = 0; start < count; start += size + 1) {
        size = count_bases(builder->bases, ranks + start, count - start);
        if (size < FEWEST_BASES && size < count)
            continue;
        add_string(builder, PHRASE_BYTES, ranks + done, start - done);
        add_string(builder, PHRASE_BASES, ranks + start, size);
        done = start + size;
    }
    add_string(builder, PHRASE_BYTES, ranks + done, count - done);
    if (builder->text.phrases.count % TASK_SIZE == 0 || count > TASK_SIZE / 8)
        spill_arrays_trim();
}

static void put_phrase(void *state, Phrase phrase)
{
    TextBuilder *builder = state;
    begin_phrase(builder, phrase.length ? PHRASE_COPY : PHRASE_SEPARATOR, phrase.source);
    builder->text.length += phrase_span(phrase);
    if (builder->text.phrases.count % TASK_SIZE == 0)
        spill_arrays_trim();
}

typedef struct {
    const HeldParse *parse;
    size_t part_size; /* in phrases */
    TextBuilder parts[MOST_PARTS];
} TextParts;

static void build_part(void *state, size_t part, size_t worker)
{
    (void)worker;
    TextParts *job = state;
    TextBuilder builder = job->parts[part];
    builder.last_kind = PHRASE_COPY;
    held_parse_replay_phrases(job->parse,
                              task_range(part, job->part_size, job->parse->phrases.count),
                              (PhraseSink){put_phrase, &builder, put_string});
    job->parts[part] = builder;
}

/* Each part's bases start on a byte boundary, so that no two threads write the same byte. */
static void add_counts(StoredText *sum, const StoredText *part)
{
    sum->length += part->length;
    sum->phrases.count += part->phrases.count;
    sum->base_count += task_count(part->base_count, BASES_A_BYTE) * BASES_A_BYTE;
    sum->byte_count += part->byte_count;
}

static StoredText allocate_text(uint64_t n, StoredText counts)
{
    StoredText text = {.phrases.keys = packed_shape(n),
                       .contents = packed_shape(n << PHRASE_KIND_BITS),
                       .bases = packed_of_width(1),
                       .bytes = packed_of_width(1)};
    table_allocate_early((Packed *[]){&text.phrases.keys, &text.contents, NULL},
                         counts.phrases.count + 1);
    table_allocate_early((Packed *[]){&text.bases, NULL}, counts.base_count / BASES_A_BYTE + 1);
    table_allocate_early((Packed *[]){&text.bytes, NULL}, counts.byte_count);
    return text;
}

StoredText stored_text_create(HeldParse *parse, Order order)
{
    shorten_chains(parse);
    uint8_t bases[256];
    memset(bases, NO_BASE, sizeof bases);
    for (size_t base = 0; base < NO_BASE; base++)
        bases[(uint8_t)letter_of_byte(order, (uint8_t) "ACGT"[base])] = (uint8_t)base;
    TextParts job = {parse, .part_size = parse->phrases.count / MOST_PARTS + 16};
    const size_t count = task_count(parse->phrases.count, job.part_size);
    for (size_t part = 0; part < count; part++)
        job.parts[part] = (TextBuilder){.order = order, .bases = bases};
    parallel_for(count, build_part, &job);

    StoredText text = {0};
    for (size_t part = 0; part < count; part++)
        add_counts(&text, &job.parts[part].text);
    text = allocate_text(parse->n, text);
    for (size_t part = 0; part < count; part++) {
        const StoredText counts = job.parts[part].text;
        job.parts[part].text = text;
        add_counts(&text, &counts);
    }
    parallel_for(count, build_part, &job);
    packed_set(text.phrases.keys, text.phrases.count, text.length);
    predecessors_finish(&text.phrases, parse->n);
    spill_arrays_evict();
    return text;
}

typedef struct {
    const StoredText *text;
    Order order;
    PhraseSink sink;
    ParseChecker checker;
    uint8_t letters[BUFFER_SIZE];
} TextReplay;

static void replay_string(Workspace *work, TextReplay *replay, uint64_t from, uint64_t to,
                          ExcerptArray *stack)
{
    uint8_t *letters = replay->letters;
    require_sound(work, !checker_accept_string(&replay->checker, to - from));
    for (size_t size = 0; from < to; from += size) {
        size = min_u64(to - from, BUFFER_SIZE);
        text_extract(work, replay->text, (Excerpt){from, from + size, letters}, stack);
        if (replay->order == ORDER_DNA)
            rank_as_dna(letters, size);
        sink_string(replay->sink, letters, size);
    }
}

static void replay_phrases(Workspace *work, void *state)
{
    TextReplay *replay = state;
    const StoredText *text = replay->text;
    ExcerptArray stack = {0};
    for (uint64_t i = 0; i < text->phrases.count; i++) {
        const uint64_t start = replay->checker.position;
        const uint64_t end = packed_at(text->phrases.keys, i + 1);
        const uint64_t content = packed_at(text->contents, i);
        const PhraseKind kind = (PhraseKind)(content % (1 << PHRASE_KIND_BITS));
        const Phrase phrase = {content >> PHRASE_KIND_BITS, kind == PHRASE_COPY ? end - start : 0};
        require_sound(work, start < end && end <= text->length);
        if (kind == PHRASE_BASES || kind == PHRASE_BYTES) {
            require_sound(work, end - start <= text->base_count + text->byte_count);
            replay_string(work, replay, start, end, &stack);
            continue;
        }
        require_sound(work, phrase.length || (phrase.source && phrase.source <= MAX_SEPARATORS));
        require_sound(work, !checker_accept(&replay->checker, phrase));
        replay->sink.put(replay->sink.state, phrase);
    }
    require_sound(work, replay->checker.position == text->length);
}

bool stored_text_replay(const StoredText *text, const TextIdentity *identity, PhraseSink sink)
{
    TextReplay replay = {.text = text, .order = identity->order, .sink = sink};
    const Outcome outcome = with_workspace(UINT32_MAX, replay_phrases, &replay);
    const bool has_all_separators = replay.checker.separators.count == identity->separators;
    checker_free(&replay.checker);
    return outcome == OUTCOME_DONE && has_all_separators;
}
