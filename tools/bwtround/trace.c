#include "tools/bwtround/trace.h"

#include <inttypes.h>

#include "common/base/message.h"
#include "common/grammar/access.h"
#include "common/round/anchored.h"
#include "common/round/stored_wavelet.h"
#include "formats/text/symbol_text.h"

enum { SHOWN_SYMBOLS = 64, SHOWN_RUNS = 16 };

typedef struct {
    const Grammar *grammar;
    const SyncSet *set;
    uint64_t ell;
    const OpenRun *open;
    Output *output;
} Trace;

static void print_symbol_at(const Trace *trace, uint64_t position)
{
    const Grammar *grammar = trace->grammar;
    print_symbol(trace->output, grammar->text.order,
                 grammar_symbol(grammar, (Place){grammar->root, position % grammar->text.n}));
}

static void print_fragment(const Trace *trace, uint64_t position, uint64_t length)
{
    output_format(trace->output, "T[%" PRIu64 "..%" PRIu64 ") = ", position, position + length);
    for (uint64_t i = 0; i < min_u64(length, SHOWN_SYMBOLS); i++)
        print_symbol_at(trace, position + i);
    output_text(trace->output, length > SHOWN_SYMBOLS ? " ...\n" : "\n");
}

static void print_rows(const Trace *trace, uint64_t row, uint64_t count)
{
    if (count == 1)
        output_format(trace->output, "row %" PRIu64, row);
    else
        output_format(trace->output, "rows %" PRIu64 " to %" PRIu64, row, row + count - 1);
}

/* The contexts of the group that agree with the anchor's for `reach` symbols to the right. */
static Range agreeing_contexts(const Context *entries, size_t count, size_t anchor, uint64_t reach)
{
    Range range = {anchor, anchor + 1};
    while (range.from && entries[range.from].right_shared >= reach)
        range.from--;
    while (range.to < count && entries[range.to].right_shared >= reach)
        range.to++;
    return range;
}

static void print_wavelet_range(const Trace *trace, const Context *entries, uint32_t count,
                                uint32_t anchor)
{
    const uint64_t offset = entries[anchor].position - trace->open->position;
    const Range rows = agreeing_contexts(entries, count, anchor, trace->ell - offset);
    StoredWavelet stored = stored_wavelet_create(entries, count);
    const WaveletNode node = wavelet_node(&stored.tree, anchor, offset);
    uint64_t from = stored_wavelet_rank(&stored, node, (uint32_t)rows.from);
    const uint64_t to = stored_wavelet_rank(&stored, node, (uint32_t)rows.to);
    WaveletRunArray runs = {0};
    stored_wavelet_runs(&stored, node, from, to, &runs);

    output_format(trace->output,
                  "The anchor's %" PRIu64 " symbols occur %s%" PRIu64 " times, in %" PRIu32
                  " distinct contexts: the sequence W, sorted by what follows.\n"
                  "In the wavelet tree of their left parts, X is the %" PRIu64
                  " symbols of Y before the anchor, reversed.\n"
                  "Y's rows are B_X[%" PRIu64 "..%" PRIu64 "), beginning with W[%" PRIu64 "].\n"
                  "In the order of W, which is not final within a group, they follow:",
                  2 * trace->set->reach.tau, trace->set->extent == SET_THINNED ? "at least " : "",
                  ARRAY_LAST(stored.starts), count, offset, from, to,
                  stored_wavelet_primary_index(&stored, node, from));
    for (size_t i = 0; i < min_u64(runs.count, SHOWN_RUNS); from = runs.at[i++].end) {
        output_text(trace->output, i ? ", " : " ");
        print_symbol_at(trace,
                        entries[runs.at[i].entry].position + trace->grammar->text.n - offset - 1);
        output_format(trace->output, " %" PRIu64, runs.at[i].end - from);
    }
    output_text(trace->output, runs.count > SHOWN_RUNS ? ", ...\n" : "\n");
    ARRAY_FREE(runs);
    stored_wavelet_free(&stored);
}

static void explain_anchor(const Trace *trace, size_t context)
{
    const Context *contexts = trace->set->contexts.at;
    const Range group = group_of(trace->set, context);
    output_format(trace->output,
                  "Its anchor, the first position of the synchronizing set in Y, is %" PRIu64
                  ", at offset %" PRIu64 ": ",
                  contexts[context].position, contexts[context].position - trace->open->position);
    print_fragment(trace, contexts[context].position, 2 * trace->set->reach.tau);
    print_wavelet_range(trace, contexts + group.from, (uint32_t)(group.to - group.from),
                        (uint32_t)(context - group.from));
}

static void explain_period(const Trace *trace, size_t index)
{
    const Repetition *repetition = &trace->set->repetitions.at[index];
    const uint64_t period = repetition->period;
    const uint64_t lasts = repetition->start + repetition->length - trace->open->position;
    if (lasts < trace->ell)
        output_format(trace->output, "It has no anchor, since its first %" PRIu64 " symbols have",
                      lasts);
    else
        output_text(trace->output, "It has no anchor, since all of Y has");
    output_format(trace->output, " the period %" PRIu64 ": ", period);
    print_fragment(trace, trace->open->position, period);
    output_text(trace->output,
                "Its rows are ordered by how far the period goes on, and by how it breaks.\n"
                "Each follows the period's last symbol, ");
    print_symbol_at(trace, trace->open->position + period - 1);
    output_text(trace->output, ", unless a repetition starts there.\n");
}

static void explain_replacement(const Trace *trace, const RunArray *runs)
{
    const uint64_t ell = 2 * trace->ell;
    output_format(trace->output,
                  "In BWT_%" PRIu64 ", rows that agree for %" PRIu64
                  " symbols form a group, and the run becomes:\n",
                  ell, ell);
    uint64_t row = trace->open->row;
    for (size_t i = 0; i < runs->count; row += runs->at[i++].length) {
        const Run run = runs->at[i];
        output_text(trace->output, "  ");
        print_rows(trace, row, run.length);
        if (is_open(run)) {
            output_format(trace->output,
                          ": @%" PRIu64 ", still open, as different symbols precede ",
                          open_position(run));
            print_fragment(trace, open_position(run), ell);
        } else {
            output_text(trace->output, ": ");
            print_symbol(trace->output, trace->grammar->text.order, (Symbol)run.value);
            output_text(trace->output, ", settled\n");
        }
    }
}

static void keep_only(RoundInput *round, uint64_t position)
{
    Patch *patch = &round->patch;
    size_t index = 0;
    while (index < patch->open.count && patch->open.at[index].position != position)
        index++;
    if (index == patch->open.count)
        fail(round->rlbwt_name, "has no open run @%" PRIu64 "; lzbwt-dump lists its runs",
             position);
    patch->open.at[0] = patch->open.at[index];
    patch->open.count = 1;
}

void trace_open_run(RoundInput *round, uint64_t position, Output *output)
{
    keep_only(round, position);
    round_input_refine(round, (Shard){1, 1});
    const Trace trace = {&round->grammar, &round->set, round->patch.ell, round->patch.open.at,
                         output};
    output_format(output, "The open run @%" PRIu64 " of BWT_%" PRIu64 " is ", position,
                  round->patch.ell);
    print_rows(&trace, trace.open->row, trace.open->length);
    output_text(output, ".\nThey follow different symbols, and begin with Y = ");
    print_fragment(&trace, position, round->patch.ell);

    const RoundCase found = round_case(&round->set, &round->patch);
    if (found.is_anchored)
        explain_anchor(&trace, found.index);
    else
        explain_period(&trace, found.index);
    RunArray runs = {0};
    for (size_t i = 0; i < round->patch.runs.count; i++)
        runs_append(&runs, round->patch.runs.at[i]);
    explain_replacement(&trace, &runs);
    ARRAY_FREE(runs);
}
