#include "formats/slp.h"

#include "common/base/budget.h"
#include "common/base/progress.h"
#include "common/grammar/conformity.h"
#include "common/grammar/levels.h"

void slp_write(Output *output, const Grammar *grammar, const Catalog *catalog)
{
    progress_phase("writing the grammar");
    Fields header = fields_of_text(&grammar->text);
    header.at[FIELD_GRAMMAR] = grammar->kind;
    header.at[FIELD_SEED] = grammar->seed;
    set_record_fields(&header, &grammar->text, catalog != NULL);
    Writer *writer = writer_open(output, KIND_SLP, &header);
    for (RuleId id = 0; id <= grammar->root; id++) {
        const Rule *rule = &grammar->rules.at[id];
        writer_begin_record(writer);
        writer_put(writer, grammar->levels.at[id]);
        if (is_leaf(rule)) {
            writer_put(writer, code_of_symbol(rule->left));
            continue;
        }
        writer_put(writer, id - rule->left);
        writer_put(writer, is_pair(rule) ? id - rule->right
                                         : rule->length / rule_length(grammar, rule->left));
    }
    writer_close(writer, NULL, catalog);
}

/* What the reader notes of each rule. */
enum {
    USED = 1,
    HAS_SEPARATOR = 2,
    HAS_TERMINATOR = 4,
    OCCURS_ONCE = HAS_SEPARATOR | HAS_TERMINATOR
};

enum { BATCH_SIZE = 64 };

/* A record as it stands in the file, but a leaf's `first` is its symbol. */
typedef struct {
    uint64_t level, first, second;
} RuleRecord;

typedef struct {
    Reader *reader;
    Grammar grammar;
    ByteArray flags;
    uint64_t separators;
    uint64_t limits[MAX_LEVEL + 1];
} Loader;

/* The reader may be a batch ahead, so its count is reset to make the message name this rule. */
static _Noreturn void refuse_rule(Loader *loader, const char *cause)
{
    loader->reader->records = loader->grammar.rules.count + 1;
    loader->reader->ended = false;
    reader_refuse(loader->reader, "%s", cause);
}

static void add_leaf(Loader *loader, Symbol symbol)
{
    if (is_separator(symbol) && symbol != ++loader->separators)
        refuse_rule(loader, "the separators are out of order");
    ARRAY_PUSH(loader->flags, is_letter(symbol) ? 0 : symbol ? HAS_SEPARATOR : HAS_TERMINATOR);
    grammar_add(&loader->grammar, (Rule){1, symbol, RULE_LEAF}, 0);
}

/* The child `distance` rules back. Adds its flags to `flags`. */
static inline RuleId take_child(Loader *loader, uint64_t distance, uint64_t level, uint8_t *flags)
{
    const Grammar *grammar = &loader->grammar;
    if (!distance || distance > grammar->rules.count)
        refuse_rule(loader, "a rule's child does not come before it");
    const RuleId child = (RuleId)(grammar->rules.count - distance);
    const uint8_t child_flags = loader->flags.at[child];
    if (grammar->levels.at[child] >= level || rule_length(grammar, child) > loader->limits[level])
        refuse_rule(loader, "a rule's child does not fit its level");
    if (grammar->kind == GRAMMAR_AVL && grammar->levels.at[child] + 2U < level)
        refuse_rule(loader, "a rule is not balanced");
    if ((child_flags > USED && child_flags & USED) || *flags & HAS_TERMINATOR)
        refuse_rule(loader, "a separator or the terminator is repeated or misplaced");
    loader->flags.at[child] |= USED;
    *flags |= child_flags & OCCURS_ONCE;
    return child;
}

static inline void add_inner(Loader *loader, const RuleRecord *record)
{
    Grammar *grammar = &loader->grammar;
    if (record->level > MAX_LEVEL)
        refuse_rule(loader, "a rule's level is too high");
    uint8_t flags = 0;
    Rule rule = {0, take_child(loader, record->first, record->level, &flags), RULE_POWER};
    if (grammar->kind == GRAMMAR_RECOMPRESSION && is_power_level((uint32_t)record->level)) {
        if (record->second < 2 || flags ||
            __builtin_mul_overflow(rule_length(grammar, rule.left), record->second, &rule.length))
            refuse_rule(loader, "a power has a wrong base or exponent");
    } else {
        rule.right = take_child(loader, record->second, record->level, &flags);
        rule.length = rule_length(grammar, rule.left) + rule_length(grammar, rule.right);
    }
    if (rule.length > grammar->text.n)
        refuse_rule(loader, "a rule is longer than the text");
    ARRAY_PUSH(loader->flags, flags);
    grammar_add(grammar, rule, (uint32_t)record->level);
}

/* `child` is not validated yet, so it may be out of range. */
static inline void prefetch_child(const Loader *loader, uint64_t child)
{
    child = child < loader->grammar.rules.count ? child : 0;
    prefetch(&loader->grammar.rules.at[child]);
    prefetch(&loader->grammar.levels.at[child]);
    prefetch(&loader->flags.at[child]);
}

/* Decodes a batch of rules and prefetches their children, which lie anywhere in memory. */
static size_t decode_batch(Loader *loader, RuleRecord *records)
{
    const size_t known = loader->grammar.rules.count;
    size_t count = 0;
    for (; count < BATCH_SIZE && reader_next_record(loader->reader); count++) {
        RuleRecord *record = &records[count];
        record->level = reader_get(loader->reader);
        record->first = reader_get(loader->reader);
        if (!record->level) {
            record->first =
                reader_symbol(loader->reader, record->first, loader->grammar.text.separators);
            continue;
        }
        record->second = reader_get(loader->reader);
        prefetch_child(loader, known + count - record->first);
        prefetch_child(loader, known + count - record->second);
    }
    return count;
}

static void check_root(Loader *loader)
{
    Grammar *grammar = &loader->grammar;
    if (!grammar->rules.count || ARRAY_LAST(grammar->rules).length != grammar->text.n ||
        !(ARRAY_LAST(loader->flags) & HAS_TERMINATOR) ||
        loader->separators != grammar->text.separators)
        reader_refuse(loader->reader, "the last rule is not the text that the header describes");
    grammar->root = (RuleId)grammar->rules.count - 1;
    for (RuleId id = 0; id < grammar->root; id++)
        if (!(loader->flags.at[id] & USED))
            reader_refuse(loader->reader, "rule %u is never used", id);
}

Grammar slp_read(Reader *reader)
{
    progress_phase("reading the grammar");
    const uint64_t kind = reader->fields.at[FIELD_GRAMMAR];
    if (kind != GRAMMAR_RECOMPRESSION && kind != GRAMMAR_AVL)
        fail(reader->name, "holds an unknown kind of grammar; use a newer lzbwt");
    Loader loader = {.reader = reader};
    loader.grammar = (Grammar){.text = text_of_fields(&reader->fields),
                               .kind = (GrammarKind)kind,
                               .seed = reader->fields.at[FIELD_SEED]};
    level_limits(loader.limits);
    for (size_t level = 0; kind == GRAMMAR_AVL && level <= MAX_LEVEL; level++)
        loader.limits[level] = MAX_TEXT_LENGTH;

    ARRAY_RESERVE(loader.grammar.rules, 0);
    ARRAY_RESERVE(loader.grammar.levels, 0);
    ARRAY_RESERVE(loader.flags, 0);
    RuleRecord records[BATCH_SIZE];
    for (size_t count; (count = decode_batch(&loader, records)) != 0;) {
        budget_spend(count * (sizeof(Rule) + sizeof *loader.grammar.levels.at + 1));
        for (size_t i = 0; i < count; i++) {
            if (records[i].level)
                add_inner(&loader, &records[i]);
            else
                add_leaf(&loader, (Symbol)records[i].first);
        }
    }
    check_root(&loader);
    ARRAY_FREE(loader.flags);
    return loader.grammar;
}

Grammar slp_read_recompression(Reader *reader, bool is_trusted)
{
    if (reader->fields.at[FIELD_GRAMMAR] == GRAMMAR_AVL)
        fail(reader->name, "is an AVL grammar, but the recompression grammar is needed; "
                           "convert it with mkslp, without --avl");
    const Grammar grammar = slp_read(reader);
    if (is_trusted)
        return grammar;
    progress_phase("checking the grammar");
    if (!grammar_conforms(&grammar))
        fail(reader->name, "is not the recompression grammar of its text and seed; "
                           "convert it with mkslp");
    return grammar;
}
