#include "formats/text/composition.h"

#include <ctype.h>

#include "common/base/message.h"

/* A twelfth of the letters decides: U is a quarter of RNA, and EFIJLOPQZ a third of a protein. */
enum { DECISIVE_PART = 12 };

void composition_add(Composition *sample, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        sample->counts[bytes[i]]++;
}

static uint64_t count_of(const Composition *sample, const char *characters)
{
    uint64_t count = 0;
    for (const uint8_t *next = (const uint8_t *)characters; *next; next++)
        count += sample->counts[*next] + (isupper(*next) ? sample->counts[tolower(*next)] : 0);
    return count;
}

Likeness composition_likeness(const Composition *sample, bool must_match_whole)
{
    const uint64_t amino_acids = count_of(sample, "EFIJLOPQZ");
    const uint64_t codes = count_of(sample, "BDHKMRSVWY");
    const uint64_t letters = count_of(sample, "ACGTU") + codes + amino_acids;
    const uint64_t few = must_match_whole ? 0 : letters / DECISIVE_PART;
    if (count_of(sample, "0123456789,;\""))
        return LIKE_TABLE;
    if (amino_acids > few)
        return LIKE_PROTEIN;
    if (count_of(sample, "!#$%&'()*+/:<=>@[\\]^_`{|}"))
        return LIKE_TABLE;
    if (count_of(sample, "U") > few)
        return count_of(sample, "-.~") ? LIKE_RNA_ALIGNMENT : LIKE_RNA;
    if (count_of(sample, "-~"))
        return LIKE_ALIGNMENT;
    if (!must_match_whole)
        return LIKE_DNA;
    return count_of(sample, ".? ")         ? LIKE_TABLE
           : codes + count_of(sample, "X") ? LIKE_DEGENERATE
                                           : LIKE_DNA;
}

void hint_at_likeness(const char *subject, Likeness likeness, LetterOrigin origin, bool has_iupac)
{
    static const struct {
        const char *finding, *cure_of_file, *cure_of_pattern;
    } advice[] = {
        [LIKE_DEGENERATE] = {"has IUPAC codes, and each", "search with rlbwt-search --iupac",
                             "search with rlbwt-search --iupac"},
        [LIKE_PROTEIN] = {"looks like protein, and each letter but ACGT", "the index holds DNA",
                          "the index holds DNA"},
        [LIKE_RNA] = {"looks like RNA, and each U", "convert it with sed '/^[>@]/!y/Uu/Tt/'",
                      "write T"},
        [LIKE_ALIGNMENT] = {"looks like an alignment, and each gap",
                            "remove the gaps with sed '/^>/!s/[-.~]//g'", "remove the gaps"},
        [LIKE_RNA_ALIGNMENT] = {"looks like an alignment of RNA, and each U or gap",
                                "convert it with sed '/^>/!{y/Uu/Tt/;s/[-.~]//g}'",
                                "write T, and remove the gaps"},
        [LIKE_TABLE] = {"has digits or punctuation among its letters, and each",
                        "remove all but the sequences", "give the sequence alone"},
    };
    const char *cure =
        origin == OF_PATTERN ? advice[likeness].cure_of_pattern : advice[likeness].cure_of_file;
    if (origin == OF_TEXT && likeness == LIKE_PROTEIN)
        cure = "leave out --dna and --both-strands, and give --fasta or --lines";
    hint(subject, "%s %s%s; %s", advice[likeness].finding,
         origin == OF_TEXT ? "is read as N" : "matches no base",
         has_iupac && likeness == LIKE_RNA ? " without --iupac" : "", cure);
}
