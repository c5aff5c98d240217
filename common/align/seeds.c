#include "common/align/seeds.h"

#include "common/search/branches.h"

enum { SHORTEST_KMER = 9, USUAL_KMER = 11, SEED_XDROP = 7, KMERS_AHEAD = 8 };

/* An alignment at the least identity has a few seeds among so many k-mers. */
enum { KMERS_WANTED = 250, STEPS_A_SEED = 100 };

/* Raises the score until chance seeds are rare enough; each point about halves them. A true seed
 * mostly gains as it grows, so few are lost, and a long query can spare those. */
SeedRule choose_seed_rule(const Index *index, size_t size, size_t covered)
{
    const size_t k = max_u64(min_u64(max_u64(index->kmers.k + 1, SHORTEST_KMER), USUAL_KMER),
                             min_u64(index->kmers.k, USUAL_KMER + 1));
    SeedRule rule = {k, max_u64(covered / KMERS_WANTED, 1), (int64_t)k * MATCH_SCORE};
    const double affordable = size < 1000 ? 1e5 / (double)(size * size * size) : 1e-4;
    double chance = (double)index->runs / (double)(UINT64_C(1) << 2 * k);
    for (; chance > affordable && rule.least_score < (int64_t)LONGEST_SEED * MATCH_SCORE;
         rule.least_score++)
        chance *= 0.53;
    return rule;
}

/* A branch's `search` is where its k-mer ends in the query. words[0] has its letters, two bits each
 * with the latest lowest, and these items of `rows` have its current and best score. */
enum { SCORE_ROW = 4, BEST_ROW };

typedef struct {
    Workspace *work;
    const Index *index;
    Pattern query;
    SeedRule rule;
    SeedArray *seeds;
    size_t end; /* of the next k-mer */
    uint64_t steps, most_steps;
    uint16_t codes[256];
    uint8_t bases[MOST_CODES]; /* from 1; 0 for any other letter */
} SeedFinder;

/* The k-mer table's number for the letters before `end`. False if one of them has no digit. */
static inline bool kmer_number(const SeedFinder *finder, size_t end, uint64_t *number)
{
    const KmerTable *kmers = &finder->index->kmers;
    uint64_t digits = 0;
    *number = 0;
    for (size_t i = end - kmers->k; i < end; i++) {
        const uint8_t digit = kmers->digits[finder->codes[finder->query.bytes[i]]];
        digits |= digit;
        *number = *number * kmers->base + digit;
    }
    return digits != NO_DIGIT;
}

static bool begin_kmer(void *state, Branch *root)
{
    SeedFinder *finder = state;
    const Index *index = finder->index;
    const size_t k = index->kmers.k;
    for (size_t end = 0;
         (end = finder->end) <= finder->query.size && finder->steps <= finder->most_steps;) {
        finder->end += finder->rule.stride;
        *root = (Branch){whole_interval(&index->lf), (uint32_t)end, 0, {{0}}};
        uint64_t number = 0;
        const size_t later = end + KMERS_AHEAD * finder->rule.stride;
        if (k >= finder->rule.k + (2 * (int64_t)k < finder->rule.least_score))
            return true;
        if (later <= finder->query.size && kmer_number(finder, later, &number))
            kmer_prefetch(&index->kmers, number);
        if (!kmer_number(finder, end, &number))
            return true;
        root->depth = (uint32_t)k;
        root->rows[SCORE_ROW] = root->rows[BEST_ROW] = (uint16_t)(k * MATCH_SCORE);
        if (end > k && kmer_interval(&index->lf, &index->kmers, number, &root->interval))
            return true;
    }
    return false;
}

static inline uint64_t next_seed_code(void *state, const Branch *branch)
{
    SeedFinder *finder = state;
    finder->steps++;
    if (branch->depth >= finder->rule.k &&
        branch->rows[BEST_ROW] - branch->rows[SCORE_ROW] + MISMATCH_COST <= SEED_XDROP)
        return ANY_CODE;
    return finder->codes[finder->query.bytes[branch->search - branch->depth - 1]];
}

/* The k-mer matched exactly, so its letters come from the query, and the rest from words[0]. */
static void add_seed(SeedFinder *finder, const Branch *branch)
{
    const uint64_t count = interval_size(&finder->index->lf, &branch->interval);
    require_sound(finder->work, count - 1 < finder->index->lf.text.n);
    const size_t start = branch->search - branch->depth;
    AlignmentSeed seed = {
        {0, start, branch->search, count, branch->interval, false, 0}, {0}, count};
    uint8_t *letters = seed.letters + LONGEST_SEED - branch->depth;
    memcpy(letters, finder->query.bytes + start, branch->depth);
    for (size_t i = 0; i + finder->rule.k < branch->depth; i++)
        letters[i] = (uint8_t) "ACGT"[branch->words[0] >> 2 * i & 3];
    WORK_PUSH(finder->work, *finder->seeds, seed);
    finder->steps += STEPS_A_SEED;
}

/* A seed at the query's start cannot grow, so it needs only the score of an exact k-mer. */
static inline bool grow_seed(void *state, Branch *branch, uint64_t code)
{
    SeedFinder *finder = state;
    const size_t start = branch->search - branch->depth;
    if (!finder->bases[code])
        return false;
    const bool matches = finder->codes[finder->query.bytes[start]] == code;
    const int64_t score = branch->rows[SCORE_ROW] + (matches ? MATCH_SCORE : -MISMATCH_COST);
    branch->words[0] = branch->words[0] << 2 | (finder->bases[code] - 1U);
    branch->rows[SCORE_ROW] = (uint16_t)score;
    branch->rows[BEST_ROW] = (uint16_t)max_u64((uint64_t)score, branch->rows[BEST_ROW]);
    if (score < (start ? finder->rule.least_score : (int64_t)finder->rule.k * MATCH_SCORE))
        return start && branch->depth < LONGEST_SEED;
    add_seed(finder, branch);
    return false;
}

uint64_t find_seeds(Workspace *work, const Index *index, Pattern query, SeedRule rule,
                    uint64_t most_steps, SeedArray *seeds)
{
    SeedFinder finder = {work, index, query, rule, seeds, rule.k, .most_steps = most_steps};
    for (size_t byte = 0; byte < COUNT_OF(finder.codes); byte++)
        finder.codes[byte] = ABSENT_CODE;
    for (uint8_t base = 0; base < 4; base++) {
        const uint8_t byte = (uint8_t) "ACGT"[base];
        if ((finder.codes[byte] = index->codes.forward[byte]) != ABSENT_CODE)
            finder.bases[finder.codes[byte]] = base + 1;
    }
    seeds->count = 0;
    walk_trie(work, index, (BranchRules){begin_kmer, next_seed_code, grow_seed}, &finder);
    return finder.steps;
}
