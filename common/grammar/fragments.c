#include "common/grammar/fragments.h"

#include "common/base/work.h"
#include "common/grammar/lce.h"

FragmentNames fragment_names_create(const Grammar *grammar, const Fingerprint *fingerprints)
{
    return (FragmentNames){grammar, fingerprints, table_create(0), {0}};
}

void fragment_names_free(FragmentNames *names)
{
    table_free(&names->table);
    ARRAY_FREE(names->known);
}

static inline uint64_t append_hash(uint64_t value, Fingerprint next)
{
    return fingerprint_multiply_add(value, next.shift, next.value);
}

/* A prefix being hashed: `value` covers what is done, and `rest` symbols of `rule` remain. */
typedef struct {
    uint64_t value, rest;
    RuleId rule;
    uint32_t slot;
} PrefixDescent;

static void skip_copies(const FragmentNames *names, PrefixDescent *descent, RuleId base)
{
    const uint64_t period = rule_length(names->grammar, base);
    const uint64_t copies = descent->rest / period;
    count_work(bit_width(copies));
    descent->value =
        append_hash(descent->value, fingerprint_repeat(names->fingerprints[base], copies));
    descent->rest %= period;
    descent->rule = base;
}

/* Runs the descents interleaved, with no branch on the side, to overlap their cache misses. */
static void hash_prefixes(const FragmentNames *names, PrefixDescent *descents, size_t count,
                          uint64_t *values)
{
    const Rule *rules = names->grammar->rules.at;
    while (count) {
        size_t kept = 0;
        count_work(count);
        for (size_t i = 0; i < count; i++) {
            PrefixDescent descent = descents[i];
            const Rule *rule = &rules[descent.rule];
            if (is_pair(rule)) {
                const uint64_t middle = rules[rule->left].length;
                const uint64_t passes = -(uint64_t)(descent.rest >= middle);
                const uint64_t value = append_hash(descent.value, names->fingerprints[rule->left]);
                descent.value ^= (descent.value ^ value) & passes;
                descent.rest -= middle & passes;
                descent.rule = rule->left ^ ((rule->left ^ rule->right) & (RuleId)passes);
            } else if (descent.rest) {
                skip_copies(names, &descent, rule->left);
            }
            prefetch(&rules[descent.rule]);
            values[descent.slot] = descent.value;
            descents[kept] = descent;
            kept += descent.rest != 0;
        }
        count = kept;
    }
}

static PrefixDescent descent_to(const FragmentNames *names, RuleId rule, uint64_t offset,
                                size_t slot)
{
    const bool is_whole = offset == rule_length(names->grammar, rule);
    return (PrefixDescent){is_whole ? names->fingerprints[rule].value : 0, is_whole ? 0 : offset,
                           rule, (uint32_t)slot};
}

/* A fragment's Karp-Rabin fingerprint follows from those of the prefixes up to its two ends. */
void fragments_hash(const FragmentNames *names, const Place *places, size_t count, uint64_t length,
                    uint64_t *hashes)
{
    PrefixDescent descents[2 * FRAGMENT_BATCH];
    uint64_t values[2 * FRAGMENT_BATCH];
    for (size_t end = 0; end < 2 * count; end++)
        descents[end] =
            descent_to(names, places[end / 2].rule, places[end / 2].offset + end % 2 * length, end);
    hash_prefixes(names, descents, 2 * count, values);
    const uint64_t shift = fingerprint_repeat(fingerprint_of_symbol(0), length).shift;
    for (size_t i = 0; i < count; i++)
        hashes[i] = hash_mix(fingerprint_multiply_add(values[2 * i], FINGERPRINT_MODULUS - shift,
                                                      values[2 * i + 1]));
}

void fragment_prefetch(const FragmentNames *names, uint64_t hash, uint32_t stage)
{
    if (!stage) {
        table_prefetch(&names->table, hash);
        return;
    }
    Probe probe = table_probe(&names->table, hash);
    if (!table_next(&names->table, &probe))
        return;
    if (stage > 1)
        grammar_prefetch(names->grammar, names->known.at[probe.id].place.rule, stage - 2);
    else
        prefetch(&names->known.at[probe.id]);
}

uint32_t fragment_name(FragmentNames *names, Fragment fragment)
{
    uint64_t hash = 0;
    fragments_hash(names, &fragment.place, 1, fragment.length, &hash);
    return fragment_name_hashed(names, fragment, hash);
}

uint32_t fragment_name_hashed(FragmentNames *names, Fragment fragment, uint64_t hash)
{
    const Place place = fragment.place;
    Probe probe = table_probe(&names->table, hash);
    while (table_next(&names->table, &probe)) {
        const Fragment *known = &names->known.at[probe.id];
        if (known->length == fragment.length &&
            !grammar_extend(names->grammar, FORWARD, known->place, place, fragment.length).order)
            return probe.id;
    }
    const uint32_t name = next_id(names->known.count);
    ARRAY_PUSH(names->known, fragment);
    table_insert(&names->table, &probe, name);
    return name;
}
