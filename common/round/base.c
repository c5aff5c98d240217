#include "common/round/base.h"

#include "common/base/progress.h"
#include "common/base/sort.h"
#include "common/base/tally_tree.h"
#include "common/grammar/access.h"
#include "common/grammar/seams.h"

enum { PREFETCH_DISTANCE = 16 };

/* A string Y of ell symbols, with the symbol before it. */
typedef struct {
    uint64_t count, first;
    uint32_t start; /* of Y, in the written stretches */
    Symbol before;
} Window;

typedef struct {
    uint64_t ell;
    U32Array symbols; /* the stretches of all seams, written out */
    ARRAY(Window) windows;
    uint16_t codes[256]; /* 1, 2, ... for the letters in use */
    uint32_t code_bits, key_length;
    KeyedArray order, scratch;
    RunArray runs;
} Sorter;

static void choose_codes(Sorter *sorter, const Grammar *grammar)
{
    sorter->code_bits = bit_width(grammar_number_letters(grammar, sorter->codes) | 1);
    sorter->key_length = 64 / sorter->code_bits;
}

/* The codes of `length` symbols. A separator or terminator occurs once, so it ends the comparison:
 * it and all that follows are 0. */
static uint64_t key_of(const Sorter *sorter, const Symbol *symbols, uint64_t length)
{
    uint64_t key = 0;
    for (uint64_t i = 0; i < length && is_letter(symbols[i]); i++)
        key |= (uint64_t)sorter->codes[symbols[i] - FIRST_LETTER]
               << (length - 1 - i) * sorter->code_bits;
    return key;
}

static void add_windows(Sorter *sorter, const Grammar *grammar, const Seam *seam, Stretch stretch)
{
    const size_t origin = sorter->symbols.count;
    const size_t end = next_id(origin + (stretch.to - stretch.from));
    ARRAY_RESIZE(sorter->symbols, end);
    grammar_extract(grammar, (Place){stretch.rule, stretch.from}, end - origin,
                    sorter->symbols.at + origin);
    for (uint64_t start = stretch.from; start < stretch.middle; start++) {
        const uint64_t count = stretch_windows(&stretch, (int64_t)start, start + sorter->ell + 1);
        if (!count || seam->first + start == grammar->text.n)
            continue;
        const uint32_t before = (uint32_t)(origin + (start - stretch.from));
        const uint64_t key = key_of(sorter, sorter->symbols.at + before + 1,
                                    min_u64(sorter->ell, sorter->key_length));
        ARRAY_PUSH(sorter->order, (Keyed){key, (uint32_t)sorter->windows.count});
        ARRAY_PUSH(sorter->windows, (Window){count * seam->count, seam->first + start, before + 1,
                                             sorter->symbols.at[before]});
    }
}

/* Appends the run of the windows that have one Y. */
static void add_run(Sorter *sorter, const Keyed *items, size_t count)
{
    const Symbol before = sorter->windows.at[items[0].id].before;
    Tally rows = EMPTY_TALLY;
    bool uniform = true;
    for (size_t i = 0; i < count; i++) {
        const Window *window = &sorter->windows.at[items[i].id];
        rows = tally_sum(rows, (Tally){window->count, window->first});
        uniform &= window->before == before;
    }
    runs_append(&sorter->runs, (Run){uniform ? before : OPEN_RUN + rows.first, rows.count});
}

static const Symbol *symbols_of(const Sorter *sorter, const Keyed *item, uint64_t depth)
{
    return sorter->symbols.at + sorter->windows.at[item->id].start + depth;
}

/* For windows that agree up to a separator or terminator, which lies at `depth` or after it. */
static void add_separated_runs(Sorter *sorter, Keyed *items, size_t count, uint64_t depth)
{
    while (is_letter(*symbols_of(sorter, items, depth)))
        depth++;
    for (size_t i = 0; i < count; i++)
        items[i].key = *symbols_of(sorter, &items[i], depth);
    sort_keyed(items, count, &sorter->scratch);
    for (size_t i = 0; i < count; i++)
        add_run(sorter, &items[i], 1);
}

static bool share_their_symbol(const Sorter *sorter, const Keyed *items, size_t count)
{
    for (size_t i = 1; i < count; i++)
        if (sorter->windows.at[items[i].id].before != sorter->windows.at[items[0].id].before)
            return false;
    return true;
}

/* Appends the runs of windows that agree for `depth` symbols, and whose keys hold the next ones. */
static void add_runs(Sorter *sorter, Keyed *items, size_t count, uint64_t depth)
{
    sort_keyed(items, count, &sorter->scratch);
    const uint64_t next_depth = min_u64(depth + sorter->key_length, sorter->ell);
    const uint64_t next_length = min_u64(sorter->ell - next_depth, sorter->key_length);
    for (size_t from = 0, to = 0; from < count; from = to) {
        for (; to < count && items[to].key == items[from].key; to++)
            if (to + PREFETCH_DISTANCE < count)
                prefetch(&sorter->windows.at[items[to + PREFETCH_DISTANCE].id]);
        const bool separated = items[from].key % (UINT64_C(1) << sorter->code_bits) == 0;
        if (share_their_symbol(sorter, items + from, to - from) || (!separated && !next_length)) {
            add_run(sorter, items + from, to - from);
        } else if (separated) {
            add_separated_runs(sorter, items + from, to - from, depth);
        } else {
            for (size_t i = from; i < to; i++)
                items[i].key =
                    key_of(sorter, symbols_of(sorter, &items[i], next_depth), next_length);
            add_runs(sorter, items + from, to - from, next_depth);
        }
    }
}

RunArray base_round(Grammar *grammar, uint64_t ell)
{
    progress_phase("collecting windows");
    Sorter sorter = {.ell = ell};
    choose_codes(&sorter, grammar);
    const WindowShape shape = {grammar_pad(grammar), ell + 1, ell + 1};
    SeamArray seams = seams_counted(grammar, shape);
    for (size_t i = 0; i < seams.count; i++)
        add_windows(&sorter, grammar, &seams.at[i], seam_stretch(grammar, shape, &seams, i));
    ARRAY_FREE(seams);

    progress_phase("sorting windows");
    add_runs(&sorter, sorter.order.at, sorter.order.count, 0);
    ARRAY_FREE(sorter.symbols);
    ARRAY_FREE(sorter.windows);
    ARRAY_FREE(sorter.order);
    ARRAY_FREE(sorter.scratch);
    return sorter.runs;
}
