/* A production's own symbols settle all its cuts but those near its ends. What lies between its
 * first and its last cut becomes a production of the next level. The rest goes to its users. */
#include "common/induce/ascent.h"

#include "common/base/progress.h"
#include "common/induce/namer.h"

enum { TRIGGER_BITS = 5, LOOKAHEAD = 16 };

/* What a production is made of. The strings are places in `ends`. */
typedef struct {
    uint32_t head; /* up to the first cut, with the overlap; all of it if it has no cut */
    uint32_t tail; /* from the last cut on; NO_ID if it has none */
    uint32_t core; /* the new production between them; NO_ID if that is empty */
} Parts;

typedef struct {
    Level *level;
    size_t produced; /* the new productions overwrite the old */
    Alphabet *alphabet;
    uint32_t trigger_factor;
    Namer namer;
    Parts *parts;
    U32Array ends;
    U32Array string, cuts; /* of the current production: from its left's tail to its right's head */
} Cutter;

static inline const Token *last_part(const Cutter *cutter, const Parts *parts)
{
    return cutter->ends.at + (parts->tail == NO_ID ? parts->head : parts->tail);
}

/* Appends a token to the string that ends at `end`, and returns the new end. */
static inline Token *append_token(Cutter *cutter, Token *end, Token token)
{
    Alphabet *alphabet = cutter->alphabet;
    const uint32_t symbol = token_symbol(alphabet, token);
    if (end == cutter->string.at || token_symbol(alphabet, end[-1]) != symbol) {
        *end = token;
        return end + 1;
    }
    end[-1] =
        token_of(alphabet, symbol, token_length(alphabet, end[-1]) + token_length(alphabet, token));
    return end;
}

static inline void spell(Cutter *cutter, const Token *tail, const uint32_t *symbols, size_t count,
                         const Token *head)
{
    const size_t longest = tail[0] + count + head[0];
    ARRAY_RESERVE(cutter->string, longest + TOKEN_BLOCK);
    ARRAY_RESERVE(cutter->cuts, longest + 1);
    copy_tokens(cutter->string.at, tail + 1, tail[0]);
    Token *end = cutter->string.at + tail[0];
    for (size_t i = 0; i < count; i++)
        end = append_token(cutter, end, token_of(cutter->alphabet, symbols[i], 1));
    if (head[0]) {
        end = append_token(cutter, end, head[1]);
        copy_tokens(end, head + 2, head[0] - 1);
        end += head[0] - 1;
    }
    cutter->string.count = (size_t)(end - cutter->string.at);
}

static inline bool is_trigger(const Cutter *cutter, uint32_t symbol)
{
    return symbol * cutter->trigger_factor >> (32 - TRIGGER_BITS) == 0;
}

/* Lists the cuts that the string settles. At its ends they may be known already. */
static inline void find_cuts(Cutter *cutter, bool cut_first, bool cut_last)
{
    const Token *string = cutter->string.at;
    const uint32_t last = (uint32_t)cutter->string.count - 1;
    uint32_t *cuts = cutter->cuts.at;
    uint32_t symbol = token_symbol(cutter->alphabet, string[0]);
    size_t count = 0;
    bool has_fallen = false;
    bool is_cut = cut_first || symbol == 0;
    for (uint32_t i = 0; i < last; i++) {
        const uint32_t next = token_symbol(cutter->alphabet, string[i + 1]);
        cuts[count] = i;
        count += is_cut | (has_fallen & (next > symbol));
        has_fallen = next < symbol;
        is_cut = is_trigger(cutter, next);
        symbol = next;
    }
    cuts[count] = last;
    cutter->cuts.count = count + (is_cut | cut_last);
}

/* Puts the overlap in the place of the token after a cut, and returns that token. */
static inline Token place_overlap(Cutter *cutter, uint32_t cut)
{
    const Token token = cutter->string.at[cut];
    cutter->string.at[cut] = token_of(cutter->alphabet, token_symbol(cutter->alphabet, token), 1);
    return token;
}

static inline void name_words(Cutter *cutter)
{
    const uint32_t *cuts = cutter->cuts.at;
    for (size_t i = 1; i < cutter->cuts.count; i++) {
        const Token token = place_overlap(cutter, cuts[i]);
        namer_add(&cutter->namer, cutter->string.at + cuts[i - 1], cuts[i] - cuts[i - 1] + 1);
        cutter->string.at[cuts[i]] = token;
    }
}

static inline uint32_t produce(Cutter *cutter, uint32_t left, uint32_t right)
{
    cutter->level->productions.at[cutter->produced] =
        (Production){left, right, (uint32_t)cutter->namer.count};
    return (uint32_t)cutter->produced++;
}

static inline Parts cut_production(Cutter *cutter, Parts left, const uint32_t *symbols,
                                   size_t count, Parts right)
{
    const bool cut_first = left.tail != NO_ID;
    const bool cut_last = right.tail != NO_ID;
    spell(cutter, last_part(cutter, &left), symbols, count, cutter->ends.at + right.head);
    find_cuts(cutter, cut_first, cut_last);
    const Token *string = cutter->string.at;
    if (!cutter->cuts.count)
        return (Parts){store_tokens(&cutter->ends, string, cutter->string.count), NO_ID, NO_ID};

    name_words(cutter);
    Parts parts = {left.head, right.tail, cut_first ? left.core : right.core};
    if (cutter->cuts.count > 1)
        parts.core = produce(cutter, left.core, right.core);
    if (!cut_last)
        parts.tail = store_tokens(&cutter->ends, string + ARRAY_LAST(cutter->cuts),
                                  cutter->string.count - ARRAY_LAST(cutter->cuts));
    if (!cut_first) {
        place_overlap(cutter, cutter->cuts.at[0]);
        parts.head = store_tokens(&cutter->ends, string, cutter->cuts.at[0] + 1);
    }
    return parts;
}

/* A missing child has the parts before the first: an empty string without a cut. */
static inline const Parts *parts_of(const Cutter *cutter, uint32_t production)
{
    return &cutter->parts[(uint32_t)(production + 1)];
}

static inline void look_ahead(const Cutter *cutter, size_t id)
{
    const Production *far = &cutter->level->productions.at[id + 2 * LOOKAHEAD];
    prefetch(parts_of(cutter, far->left));
    prefetch(parts_of(cutter, far->right));
    const Production *near = &cutter->level->productions.at[id + LOOKAHEAD];
    prefetch(last_part(cutter, parts_of(cutter, near->left < id ? near->left : NO_ID)));
    prefetch(cutter->ends.at + parts_of(cutter, near->right < id ? near->right : NO_ID)->head);
}

static void cut_productions(Cutter *cutter)
{
    const Level *level = cutter->level;
    const size_t count = level->productions.count;
    uint32_t symbols_start = 0;
    for (size_t id = 0; id <= count; id++) {
        /* The last step closes the circle, from the text's tail to its head. */
        const uint32_t root = (uint32_t)count - 1;
        const Production old =
            id < count ? level->productions.at[id] : (Production){root, root, symbols_start};
        if (id + 2 * LOOKAHEAD < count)
            look_ahead(cutter, id);
        cutter->parts[id + 1] =
            cut_production(cutter, *parts_of(cutter, old.left), level->symbols.at + symbols_start,
                           old.symbols_end - symbols_start, *parts_of(cutter, old.right));
        symbols_start = old.symbols_end;
    }
    level->productions.at[cutter->produced - 1].right = NO_ID;
}

Dictionary ascend(Level *level, uint32_t height)
{
    Dictionary dictionary = {.alphabet = alphabet_create(level->alphabet_size)};
    ARRAY_RESERVE(level->productions, next_id(level->productions.count + 1));
    Cutter cutter = {
        .level = level,
        .alphabet = &dictionary.alphabet,
        .trigger_factor = (uint32_t)hash_pair(height, 0) | 1,
        .namer = namer_create(&dictionary, level->alphabet_size),
        .parts = allocate(level->productions.count + 2, sizeof(Parts)),
    };
    const Token nothing[TOKEN_BLOCK] = {0};
    cutter.parts[0] = (Parts){store_tokens(&cutter.ends, nothing, 0), NO_ID, NO_ID};
    cut_productions(&cutter);
    free(cutter.parts);
    ARRAY_FREE(cutter.ends);
    ARRAY_FREE(cutter.string);
    ARRAY_FREE(cutter.cuts);
    ARRAY_FREE(level->symbols);

    level->productions.count = cutter.produced;
    level->symbols = namer_finish(&cutter.namer);
    level->alphabet_size = dictionary.overlaps.count;
    return dictionary;
}
