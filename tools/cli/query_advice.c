#include "tools/cli/query_advice.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>

/* Repeated names are sought within these limits, enough for genes; then only among neighbours. */
enum { MOST_NAMES = 1 << 15, MOST_NAME_BYTES = 1 << 20, SHOWN_SIZE = 200 };

static const Index *tables_of(const QueryAdvice *advice)
{
    return &advice->index->open->index;
}

/* It has no branch, so that the compiler can use vectors. */
static bool has_only_bases(Name letters)
{
    uint8_t is_other = 0;
    for (size_t i = 0; i < letters.size; i++) {
        const uint8_t byte = letters.bytes[i];
        is_other |= (uint8_t)((byte != 'A') & (byte != 'C') & (byte != 'G') & (byte != 'T'));
    }
    return !is_other;
}

static bool has_run_of_n(const Index *index, Name letters, uint64_t length)
{
    for (size_t i = 0, run = 0; i < letters.size; i++)
        if ((run = normalized(index->normalization, letters.bytes[i]) == 'N' ? run + 1 : 0) ==
            length)
            return true;
    return false;
}

static bool has_lower_case_letter(Name letters)
{
    for (size_t i = 0; i < letters.size; i++)
        if (islower(letters.bytes[i]))
            return true;
    return false;
}

/* An index that was made without --dna may have other letters than bases, which then do match. */
static Likeness likeness_of(const QueryAdvice *advice, Name letters)
{
    const Index *index = tables_of(advice);
    Composition sample = {0};
    for (size_t i = 0; i < letters.size; i++)
        sample.counts[letters.bytes[i]] += index->normalization == NORMALIZE_DNA ||
                                           index->codes.forward[letters.bytes[i]] == ABSENT_CODE ||
                                           strchr("ACGT", letters.bytes[i]);
    return composition_likeness(&sample, !advice->least_match);
}

void advise_on_letters(QueryAdvice *advice, Name name, Name letters, LetterOrigin origin)
{
    advice->queries++;
    advice->longest = max_u64(advice->longest, letters.size);
    if (advice->has_hinted || advice->reads_codes || has_only_bases(letters))
        return;
    const Index *index = tables_of(advice);
    const bool is_of_dna = advice->index->holds_dna;
    const Likeness likeness = is_of_dna ? likeness_of(advice, letters) : LIKE_DNA;
    const bool lacks_case = index->normalization == NORMALIZE_NONE &&
                            !index->alphabet.has_lower_case && has_lower_case_letter(letters);
    const bool matches_gap = advice->matches_n && index->normalization == NORMALIZE_DNA &&
                             index->codes.forward['N'] != ABSENT_CODE &&
                             has_run_of_n(index, letters, max_u64(advice->least_match, 10));
    advice->has_n |= is_of_dna && has_run_of_n(index, letters, 1);
    if (!(advice->has_hinted = lacks_case || likeness != LIKE_DNA || matches_gap))
        return;
    char subject[SHOWN_SIZE];
    snprintf(subject, sizeof subject, "%.*s", (int)min_u64(name.size, SHOWN_SIZE), name.bytes);
    if (lacks_case)
        hint(advice->index->reader->name,
             "has no lower case, so queries in lower case find nothing");
    else if (likeness != LIKE_DNA)
        hint_at_likeness(subject, likeness, origin, !advice->least_match);
    else
        hint(
            subject,
            "has a run of N, which matches the N of the genomes; with --skip-n, N matches nothing");
}

static Name kept_name(const QueryAdvice *advice, size_t number)
{
    const size_t start = number ? advice->name_ends.at[number - 1] : 0;
    return (Name){advice->names.at + start, advice->name_ends.at[number] - start};
}

static bool is_repeated(QueryAdvice *advice, Name name)
{
    const size_t count = advice->name_ends.count;
    if (!count)
        advice->name_table = table_create(0);
    bool is_known = count && names_are_equal(name, kept_name(advice, count - 1));
    if (count < MOST_NAMES && advice->names.count < MOST_NAME_BYTES) {
        Probe probe = table_probe(&advice->name_table, hash_bytes(name.bytes, name.size));
        while (table_next(&advice->name_table, &probe))
            is_known |= names_are_equal(name, kept_name(advice, probe.id));
        table_insert(&advice->name_table, &probe, (uint32_t)count);
    } else {
        advice->names.count -= kept_name(advice, --advice->name_ends.count).size;
    }
    ARRAY_RESERVE(advice->names, advice->names.count + name.size);
    memcpy(advice->names.at + advice->names.count, name.bytes, name.size);
    ARRAY_PUSH(advice->name_ends, advice->names.count += name.size);
    return is_known;
}

void advise_on_name(QueryAdvice *advice, Name name)
{
    if (!advice->has_repeated_name && (advice->has_repeated_name = is_repeated(advice, name)))
        hint(NULL,
             "two queries have the name '%.*s', since a name ends at the first blank; rename them "
             "if you need to tell their answers apart",
             (int)min_u64(name.size, SHOWN_SIZE), name.bytes);
}

void advise_on_empty_answer(const QueryAdvice *advice, bool searches_both_strands)
{
    const TextIdentity *text = &tables_of(advice)->lf.text;
    const bool has_one_strand =
        text->order != ORDER_DNA || text->strands == STRANDS_ONE || text->separators % 2;
    if (advice->has_hinted || !advice->queries)
        return;
    if (advice->longest < advice->least_match)
        hint(NULL,
             "nothing was found, since every query is shorter than -l, which is %" PRIu64
             "; give a lower -l",
             advice->least_match);
    else if (advice->has_n && !advice->least_match)
        hint(NULL, "nothing was found, and an N in a query matches only N; with --iupac it stands "
                   "for any base");
    else if (advice->index->holds_dna && has_one_strand && !searches_both_strands)
        hint(advice->index->reader->name, "nothing was found, but it has only one strand; build it "
                                          "with --both-strands to search the other too");
}

void query_advice_free(QueryAdvice *advice)
{
    ARRAY_FREE(advice->names);
    ARRAY_FREE(advice->name_ends);
    table_free(&advice->name_table);
}
