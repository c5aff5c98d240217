#include "tools/lzbwt-dump/dump.h"

#include <inttypes.h>

#include "formats/lz.h"
#include "formats/patch.h"
#include "formats/rlbwt.h"
#include "formats/sss.h"
#include "formats/text/symbol_text.h"
#include "tools/cli/integrity.h"

typedef struct {
    Output *output;
    Order order;
} Printer;

static void print_phrase(void *state, Phrase phrase)
{
    const Printer *printer = state;
    if (phrase.length) {
        output_number(printer->output, phrase.source, '\t');
    } else {
        print_symbol(printer->output, printer->order, (Symbol)phrase.source);
        output_byte(printer->output, '\t');
    }
    output_number(printer->output, phrase.length, '\n');
}

static void dump_parse(Reader *reader, Printer printer)
{
    lz_read(reader, (PhraseSink){print_phrase, &printer, NULL});
    print_phrase(&printer, (Phrase){TERMINATOR, 0});
}

static void print_rule(const Grammar *grammar, RuleId id, Output *output)
{
    const Rule *rule = &grammar->rules.at[id];
    output_number(output, id, '\t');
    output_number(output, grammar->levels.at[id], '\t');
    output_number(output, rule->length, '\t');
    if (is_leaf(rule)) {
        output_text(output, "symbol\t");
        print_symbol(output, grammar->text.order, rule->left);
        output_byte(output, '\n');
        return;
    }
    output_text(output, is_pair(rule) ? "pair\t" : "power\t");
    output_number(output, rule->left, '\t');
    output_number(output,
                  is_pair(rule) ? rule->right : rule->length / rule_length(grammar, rule->left),
                  '\n');
}

static void dump_grammar(Reader *reader, Printer printer)
{
    Grammar grammar = read_checked_grammar(reader);
    for (RuleId id = 0; id <= grammar.root; id++)
        print_rule(&grammar, id, printer.output);
    grammar_free(&grammar);
}

static void print_numbers(Output *output, const char *label, const uint64_t *numbers, size_t count)
{
    output_text(output, label);
    output_byte(output, '\t');
    for (size_t i = 0; i < count; i++)
        output_number(output, numbers[i], i + 1 < count ? '\t' : '\n');
}

static void print_repetition(const Repetition *repetition, uint64_t root, Printer printer)
{
    static const char *const parts[] = {"whole\t", "tail\t", "head\t"};
    const uint64_t numbers[] = {
        repetition->start,  repetition->length, repetition->count,        root,
        repetition->period, repetition->phase,  repetition->follow_shared};
    output_text(printer.output, parts[repetition->part]);
    if (repetition->part != REPETITION_TAIL)
        print_symbol(printer.output, printer.order, repetition->before);
    else
        output_text(printer.output, "none");
    const char *breaks = repetition->part == REPETITION_HEAD ? "\tnone"
                         : repetition->breaks_up             ? "\tup"
                                                             : "\tdown";
    print_numbers(printer.output, breaks, numbers, COUNT_OF(numbers));
}

static void dump_sync_set(Reader *reader, Printer printer)
{
    SyncSet set = sss_read(reader);
    for (size_t i = 0; i < set.contexts.count; i++) {
        const Context *context = &set.contexts.at[i];
        const uint64_t numbers[] = {context->position,     context->count,
                                    context->right_shared, context->left_rank,
                                    context->left_shared,  set.gaps.count ? set.gaps.at[i] : 0};
        print_numbers(printer.output, "context", numbers, COUNT_OF(numbers) - !set.gaps.count);
    }
    for (size_t i = 0, roots = 0; i < set.repetitions.count; i++) {
        roots += set.repetitions.at[i].new_root;
        print_repetition(&set.repetitions.at[i], roots - 1, printer);
    }
    sync_set_free(&set);
}

static void dump_patch(Reader *reader, Printer printer)
{
    for (PatchReader patch = patch_reader_start(reader); patch_has_run(&patch);
         patch_advance(&patch)) {
        output_number(printer.output, patch.row, '\t');
        print_run(printer.output, printer.order, patch.run);
    }
}

void dump_details(Reader *reader, bool samples, bool thresholds, Output *output)
{
    const Order order = (Order)reader->fields.at[FIELD_ORDER];
    if (thresholds)
        rlbwt_require_thresholds(reader);
    rlbwt_require_samples(reader);
    for (RlbwtReader rlbwt = rlbwt_reader_start(reader, true); rlbwt_next(&rlbwt);) {
        uint64_t numbers[5] = {rlbwt.run.length, rlbwt.samples.first, rlbwt.samples.last};
        size_t count = samples ? 3 : 1;
        if (thresholds) {
            numbers[count++] = rlbwt.threshold.row;
            numbers[count++] = rlbwt.threshold.lcp;
        }
        print_symbol(output, order, (Symbol)rlbwt.run.value);
        print_numbers(output, "", numbers, count);
    }
}

static void dump_runs(Reader *reader, Printer printer)
{
    for (RlbwtReader rlbwt = rlbwt_reader_start(reader, false); rlbwt_next(&rlbwt);)
        print_run(printer.output, printer.order, rlbwt.run);
}

void dump_records(Reader *reader, Output *output)
{
    static void (*const dumpers[KIND_LIMIT])(Reader *, Printer) = {
        [KIND_LZ] = dump_parse,    [KIND_SLP] = dump_grammar, [KIND_SSS] = dump_sync_set,
        [KIND_PATCH] = dump_patch, [KIND_RLBWT] = dump_runs,
    };
    dumpers[reader->kind](reader, (Printer){output, (Order)reader->fields.at[FIELD_ORDER]});
}

static void print_count(Output *output, const char *key, uint64_t value)
{
    print_numbers(output, key, &value, 1);
}

static void print_word(Output *output, const char *key, const char *value)
{
    output_format(output, "%s\t%s\n", key, value);
}

static void dump_ell(const Reader *reader, Output *output)
{
    if (reader->fields.at[FIELD_ELL])
        print_count(output, "ell", reader->fields.at[FIELD_ELL]);
}

static void dump_counts(const Reader *reader, Output *output)
{
    const uint64_t *fields = reader->fields.at;
    if (reader->kind == KIND_LZ) {
        print_count(output, "phrases", reader->records);
    } else if (reader->kind == KIND_SLP) {
        print_count(output, "rules", reader->records);
        print_word(output, "grammar",
                   fields[FIELD_GRAMMAR] == GRAMMAR_AVL ? "avl" : "recompression");
        print_count(output, "seed", fields[FIELD_SEED]);
    } else if (reader->kind == KIND_SSS) {
        print_count(output, "tau", fields[FIELD_TAU]);
        print_count(output, "contexts", fields[FIELD_CONTEXTS]);
        print_count(output, "repetitions", reader->records - fields[FIELD_CONTEXTS]);
    }
    dump_ell(reader, output);
    if (reader->kind == KIND_PATCH || reader->kind == KIND_RLBWT) {
        print_count(output, "runs", reader->records);
        print_count(output, "open", fields[FIELD_OPEN]);
    }
    if (fields[FIELD_ROUNDS])
        print_count(output, "rounds", fields[FIELD_ROUNDS]);
    if (fields[FIELD_PARTIAL])
        print_count(output, "partial", fields[FIELD_PARTIAL]);
    if (fields[FIELD_SHARDS]) {
        print_count(output, "shard", fields[FIELD_SHARD]);
        print_count(output, "shards", fields[FIELD_SHARDS]);
    }
}

void dump_header(const Reader *reader, Output *output)
{
    const TextIdentity text = text_of_fields(&reader->fields);
    print_word(output, "kind", reader->mapped ? "rlx" : kind_name(reader->kind));
    print_count(output, "version", reader->mapped ? RLX_VERSION : FORMAT_VERSION);
    if (!text.n) /* a parse has it at the end */
        return;
    print_count(output, "n", text.n);
    if (reader->ended)
        dump_counts(reader, output);
    else
        dump_ell(reader, output);
    if (reader->fields.at[FIELD_SAMPLES])
        print_count(output, "samples", reader->fields.at[FIELD_SAMPLES]);
    if (reader->fields.at[FIELD_THRESHOLDS])
        print_count(output, "thresholds", reader->fields.at[FIELD_THRESHOLDS]);
    if (reader->fields.at[FIELD_NAMES])
        print_count(output, "names", reader->fields.at[FIELD_NAMES]);
    print_count(output, "separators", text.separators);
    print_word(output, "order", text.order == ORDER_DNA ? "dna" : "bytes");
    if (text.order == ORDER_DNA && text.strands)
        print_count(output, "strands", text.strands);
    if (reader->kind != KIND_LZ)
        output_format(output, "fingerprint\t%016" PRIx64 "\n", text.fingerprint);
}
