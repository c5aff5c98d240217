/* Sound files of seeded texts, made by the programs themselves. */
#include <inttypes.h>
#include <stdio.h>

#include "tests/fuzz/fuzz.h"

enum { MAX_SIZE = 200 };

static PhraseArray random_parse(Random *random)
{
    const uint64_t seed = random_below(random, UINT32_MAX);
    Text text = sample_text(seed, MAX_SIZE);
    PhraseArray parse = sample_parse(&text, seed);
    uint64_t length = text.count - 1;
    const bool is_vast = length && is_letter(text.at[length - 1]) && one_in(random, 4);
    for (uint64_t copies = is_vast ? 1 + random_below(random, 7) : 0; copies; copies--) {
        const uint64_t reach = one_in(random, 2) ? length : min_u64(length, 8);
        const Phrase copy = {length - 1 - random_below(random, reach),
                             1 + random_below(random, UINT64_C(1) << random_below(random, 58))};
        ARRAY_PUSH(parse, copy);
        ARRAY_PUSH(parse, (Phrase){FIRST_LETTER + 'a' + random_below(random, 3), 0});
        length += copy.length + 1;
    }
    ARRAY_FREE(text);
    return parse;
}

void save_random_parse(Random *random)
{
    PhraseArray parse = random_parse(random);
    FILE *file = fopen("parse", "w");
    for (const Phrase *phrase = parse.at; phrase < parse.at + parse.count; phrase++) {
        if (phrase->length)
            fprintf(file, "%" PRIu64 "\t%" PRIu64 "\n", phrase->source, phrase->length);
        else if (phrase->source >= FIRST_LETTER)
            fprintf(file, "\\x%02" PRIx64 "\t0\n", phrase->source - FIRST_LETTER);
        else
            fprintf(file, "$%" PRIu64 "\t0\n", phrase->source);
    }
    fclose(file);
    ARRAY_FREE(parse);
}

static void parse_collection(Random *random, int sample)
{
    static const char *const lines[] = {">chr1 a\n", ">chr10\n", ">\n",
                                        "GATTACAGATTACAGATTACATTTCAGGCAGT\n", "acn\n"};
    static const char *const ways[SAMPLE_COUNT - FIRST_COLLECTION] = {
        "--names --dna",          "--names --both-strands",
        "--both-strands",         "--names --both-strands unnamed",
        "--names --both-strands", "--names --dna unnamed"};
    ByteArray fasta = {0};
    append_text(&fasta, ">first\n");
    for (uint64_t count = 4 + random_below(random, 12); count; count--)
        append_text(&fasta, ONE_OF(random, lines));
    save_file("fasta", fasta.at, fasta.count);
    ARRAY_FREE(fasta);
    must_accept("lzparse --both-strands fasta >unnamed");
    must_accept("lzparse %s fasta >%d.lz", ways[sample - FIRST_COLLECTION], sample);
}

void make_samples(Random *random)
{
    static const char *const details[] = {"", "--samples ", "--thresholds "};
    for (int k = 0; k < SAMPLE_COUNT; k++) {
        const uint64_t ell = 16 + random_below(random, 8);
        if (k >= FIRST_COLLECTION) {
            parse_collection(random, k);
        } else {
            save_random_parse(random);
            must_accept("lzparse --from text parse >%d.lz", k);
        }
        must_accept("mkslp %d.lz >%d.slp", k, k);
        must_accept("mkslp --avl %d.lz >%d.avl", k, k);
        must_accept("bwtinduce %s%d.lz >%d.rlbwt", details[k % 5 ? 1 + k % 2 : 0], k, k);
        must_accept("bwtinduce --mapped %d.lz >%d.rlx", k, k);
        must_accept("bwtround --base -l %" PRIu64 " %d.slp >%d.open", ell, k, k);
        must_accept("mksss -l %" PRIu64 " %d.slp >%d.sss", ell, k, k);
        must_accept("bwtround %d.slp %d.open %d.sss >%d.patch", k, k, k, k);
        must_accept("bwtround --shard 1/2 %d.slp %d.open %d.sss >%d.half", k, k, k, k);
        must_accept("bwtround --shard 2/2 %d.slp %d.open %d.sss >%d.rest", k, k, k, k);
    }
}
