#include "common/grammar_query/suffixes.h"

#include "common/base/progress.h"
#include "common/base/sort.h"
#include "common/base/work.h"
#include "common/grammar/lce.h"
#include "common/induce/induce.h"
#include "common/lcp/contraction.h"

enum { LETTERS = 256 };

struct SuffixIndex {
    const Grammar *grammar;
    ExchangeArray layers;
    Exchange *inverses; /* of each layer, or NULL */
    uint64_t final_row, final_position;
};

typedef struct {
    ByteArray runs; /* each one's symbol and length */
    size_t count;
    uint64_t letter_rows[LETTERS];
} Bwt;

static void keep_run(void *state, Run run, Samples samples)
{
    (void)samples;
    Bwt *bwt = state;
    append_sized(&bwt->runs, run.value ^ FIRST_LETTER); /* letters are the most frequent */
    append_sized(&bwt->runs, run.length);
    bwt->count++;
    if (is_letter((Symbol)run.value))
        bwt->letter_rows[run.value - FIRST_LETTER] += run.length;
}

/* The terminator and each separator occur once, so such a symbol is the number of its own row. */
static Exchange lf_exchange(const Grammar *grammar)
{
    Bwt bwt = {0};
    induce_grammar(grammar, false, (RunSink){keep_run, &bwt, false, NULL});
    uint64_t next_rows[LETTERS] = {grammar->text.separators + 1};
    for (size_t letter = 1; letter < LETTERS; letter++)
        next_rows[letter] = next_rows[letter - 1] + bwt.letter_rows[letter - 1];

    Exchange lf = exchange_shape(grammar->text.n, false, false);
    exchange_resize(&lf, bwt.count);
    const uint8_t *next = bwt.runs.at;
    for (size_t run = 0; run < bwt.count; run++) {
        const Symbol symbol = (Symbol)take_sized(&next) ^ FIRST_LETTER;
        const uint64_t length = take_sized(&next);
        packed_set(lf.starts, run, lf.size);
        packed_set(lf.images, run, is_letter(symbol) ? next_rows[symbol - FIRST_LETTER] : symbol);
        if (is_letter(symbol))
            next_rows[symbol - FIRST_LETTER] += length;
        lf.size += length;
    }
    ARRAY_FREE(bwt.runs);
    exchange_index(&lf);
    return lf;
}

/* False if the row is in none of the layer's pieces. */
static bool find_piece(const Exchange *layer, uint64_t row, Piece *piece)
{
    uint64_t found = row;
    exchange_find(layer, &found, 1);
    *piece = exchange_piece(layer, found);
    return piece->start <= row && row < piece->end;
}

static uint64_t steps_to_final_row(const SuffixIndex *index, uint64_t row)
{
    uint64_t steps = 0;
    for (size_t layer = 0; layer < index->layers.count; layer++) {
        Piece piece;
        if (find_piece(&index->layers.at[layer], row, &piece)) {
            const Piece part = piece_exit(piece, row, row + 1);
            row = part.image;
            steps += part.rows;
        }
    }
    count_work(index->layers.count);
    return steps;
}

SuffixIndex *suffix_index_create(const Grammar *grammar)
{
    SuffixIndex *index = allocate(1, sizeof *index);
    Exchange lf = lf_exchange(grammar);
    *index = (SuffixIndex){.grammar = grammar, .layers = exchange_layers(&lf)};
    index->final_row = exchange_piece(&lf, 0).start;
    index->final_position = grammar->text.n - 1 - steps_to_final_row(index, 0);
    exchange_free(&lf);
    return index;
}

void suffix_index_free(SuffixIndex *index)
{
    for (size_t layer = 0; layer < index->layers.count; layer++) {
        exchange_free(&index->layers.at[layer]);
        if (index->inverses)
            exchange_free(&index->inverses[layer]);
    }
    ARRAY_FREE(index->layers);
    free(index->inverses);
    free(index);
}

uint64_t suffix_position(const SuffixIndex *index, uint64_t row)
{
    return (index->final_position + steps_to_final_row(index, row)) % index->grammar->text.n;
}

static Exchange inverse_of(const Exchange *layer)
{
    Keyed *images = allocate(layer->count, sizeof *images);
    for (size_t piece = 0; piece < layer->count; piece++)
        images[piece] = (Keyed){packed_at(layer->images, piece), next_id(piece)};
    KeyedArray scratch = {0};
    sort_keyed(images, layer->count, &scratch);
    ARRAY_FREE(scratch);

    Exchange inverse = exchange_shape(layer->n, true, false);
    exchange_resize(&inverse, layer->count);
    inverse.size = layer->size;
    for (size_t piece = 0; piece < layer->count; piece++) {
        const Piece part = exchange_piece(layer, images[piece].id);
        const uint64_t end = part.image + (part.end - part.start);
        exchange_set(&inverse, piece, (Piece){part.image, end, part.start, .rows = part.rows});
    }
    free(images);
    exchange_index(&inverse);
    count_work(layer->count);
    return inverse;
}

void suffix_index_invert(SuffixIndex *index)
{
    progress_phase("inverting the layers");
    index->inverses = allocate(index->layers.count, sizeof *index->inverses);
    for (size_t layer = 0; layer < index->layers.count; layer++)
        index->inverses[layer] = inverse_of(&index->layers.at[layer]);
}

/* Invariant: the answer is `steps` LF steps before `row`, with no row of a later layer between. */
uint64_t suffix_row(const SuffixIndex *index, uint64_t position)
{
    const uint64_t n = index->grammar->text.n;
    uint64_t steps = (position + n - index->final_position) % n;
    uint64_t row = index->final_row;
    for (size_t layer = index->layers.count; layer-- > 0;) {
        Piece piece;
        if (!find_piece(&index->inverses[layer], row, &piece))
            continue;
        /* A piece that overlaps its image takes several jumps to leave; take those that fit. */
        const uint64_t jumps = min_u64(steps, piece_exit(piece, row, row + 1).rows) / piece.rows;
        row += jumps * (piece.image - piece.start);
        steps -= jumps * piece.rows;
    }
    count_work(index->layers.count);
    return row;
}

uint64_t suffix_lcp(const SuffixIndex *index, uint64_t row)
{
    if (!row)
        return 0;
    return grammar_lce(index->grammar, suffix_position(index, row - 1),
                       suffix_position(index, row));
}
