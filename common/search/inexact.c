#include "common/search/inexact.h"

/* A walk with edits keeps a band of 2K + 1 bits for each number of errors. */
enum {
    MOST_WALKED_EDITS = 7,
    MOST_HELD_MATCHES = TUNED(1 << 16, 48),
    MOST_HELD_LETTERS = TUNED(1 << 20, 768)
};

/* One walk: for a piece of a pattern, or for all of it or of its reverse complement. */
typedef struct {
    size_t pattern, end; /* the letters before `end` are taken, from right to left */
    size_t letters;      /* where their classes are, in that order */
    uint32_t size, errors;
    uint32_t first_part, first_errors; /* the first part's length, and its error limit */
    uint32_t later_errors;             /* the least in the rest; the other walk finds fewer */
    bool is_reverse, has_edits;
} TrieSearch;

typedef struct {
    const SearchJob *job;
    const LetterSets *sets;
    PatternStatus *statuses;
    size_t planned, begun; /* patterns, and searches */
    ARRAY(TrieSearch) searches;
    ByteArray classes;
    MatchArray matches;
} InexactBatch;

/* Planning */

static void add_search(InexactBatch *batch, TrieSearch search)
{
    const Pattern pattern = batch->job->patterns[search.pattern];
    const uint8_t *classes = batch->sets->of_pattern;
    search.letters = batch->classes.count;
    WORK_RESIZE(batch->job->work, batch->classes, search.letters + search.size);
    uint8_t *letters = batch->classes.at + search.letters;
    for (size_t i = 0; i < search.size; i++)
        letters[i] = search.is_reverse ? complement_bases(classes[pattern.bytes[i]])
                                       : classes[pattern.bytes[search.end - 1 - i]];
    WORK_PUSH(batch->job->work, batch->searches, search);
}

/* Compares the estimated branches of a walk with the chance occurrences of the pieces. Without
 * edits, a walk that starts with at most one error is cheap, and locates nothing. */
static bool prefers_pieces(const Index *index, const TrieSearch *walk)
{
    if (!index->text.contents.bytes || (!walk->has_edits && walk->first_errors < 2))
        return false;
    const double letters = (double)max_u64(index->kmers.base, 2);
    double occurrences = (double)index->lf.text.n * (walk->errors + 1);
    for (size_t i = walk->size / (walk->errors + 1); i && occurrences > 1; i--)
        occurrences /= letters;
    const uint64_t depth = bit_width(index->runs) / bit_width(index->kmers.base / 2 | 1) + 2;
    const double most = (double)index->runs * (double)(walk->first_errors + depth);
    double branches = (double)depth;
    for (size_t i = 1; i <= walk->first_errors && branches < most; i++)
        branches *= (walk->has_edits ? 2 * letters : letters - 1) * (double)(depth + i) / (double)i;
    return occurrences < branches || (walk->has_edits && walk->errors > MOST_WALKED_EDITS);
}

static void plan_searches(InexactBatch *batch, size_t pattern, uint32_t size, uint32_t errors)
{
    const Index *index = batch->job->index;
    const bool has_halves = errors && index->lf.text.strands == STRANDS_BOTH;
    TrieSearch walk = {pattern,
                       size,
                       .size = size,
                       .errors = errors,
                       .first_errors = has_halves ? errors / 2 : errors,
                       .has_edits = batch->job->options->edits};
    walk.first_part = (uint32_t)((uint64_t)size * (walk.first_errors + 1) / (errors + 1));
    const bool has_pieces = errors && prefers_pieces(index, &walk);
    batch->statuses[pattern].are_seeds = has_pieces || walk.has_edits;
    for (uint64_t piece = 0, start = 0, end = 0; has_pieces && piece <= errors;
         piece++, start = end) {
        end = size * (piece + 1) / (errors + 1);
        add_search(batch, (TrieSearch){pattern, end, .size = (uint32_t)(end - start)});
    }
    if (has_pieces)
        return;
    add_search(batch, walk);
    walk.is_reverse = true;
    walk.first_part = size - walk.first_part;
    walk.later_errors = walk.first_errors + 1;
    walk.first_errors = errors - walk.later_errors;
    if (has_halves)
        add_search(batch, walk);
}

/* With errors in half of its letters, a pattern would match nearly anywhere. */
static void plan_pattern(InexactBatch *batch, size_t number)
{
    const SearchOptions *options = batch->job->options;
    const Pattern pattern = batch->job->patterns[number];
    const uint64_t errors = options->mismatches + options->edits;
    const size_t bad =
        batch->sets->plain ? pattern.size : find_bad_letter(pattern.bytes, pattern.size);
    PatternStatus *status = &batch->statuses[number];
    *status = (PatternStatus){.steps_left = most_steps(options, pattern.size)};
    if (bad < pattern.size)
        *status = (PatternStatus){REASON_BAD_LETTER, .number = bad};
    else if (errors && 2 * errors >= pattern.size)
        *status =
            (PatternStatus){REASON_TOO_MANY_ERRORS, .number = minus_or_zero(pattern.size, 1) / 2};
    else if (pattern.size > INT32_MAX)
        *status = (PatternStatus){REASON_TOO_LONG, .number = INT32_MAX};
    else if (pattern.size)
        plan_searches(batch, number, (uint32_t)pattern.size, (uint32_t)errors);
}

/* Walking */

/* Starts from the k-mer table if the first k letters allow no choice. False if they do not
 * occur. */
static bool skip_to_kmer(const InexactBatch *batch, const TrieSearch *search, Branch *root)
{
    const Index *index = batch->job->index;
    const KmerTable *kmers = &index->kmers;
    const uint64_t exact = search->errors ? search->first_part : search->size;
    if (search->first_errors || search->has_edits || exact <= kmers->k)
        return true;
    uint64_t number = 0;
    for (size_t i = kmers->k; i-- > 0;) {
        const uint64_t code = batch->sets->only_code[batch->classes.at[search->letters + i]];
        if (code == ANY_CODE || kmers->digits[code] == NO_DIGIT)
            return true;
        number = number * kmers->base + kmers->digits[code];
    }
    root->depth = (uint32_t)kmers->k;
    return kmer_interval(&index->lf, kmers, number, &root->interval);
}

/* Bit t of rows[e] tells that the branch's string is within e edits of the first depth - K + t
 * letters, as in Wu and Manber's automaton. Returns the bits for prefixes of `letters` or more. */
static inline uint32_t bits_from(const TrieSearch *search, uint64_t depth, uint64_t letters)
{
    return UINT32_MAX << min_u64(minus_or_zero(letters + search->errors, depth), 31);
}

static bool begin_search(void *state, Branch *root)
{
    InexactBatch *batch = state;
    for (;;) {
        if (batch->begun == batch->searches.count) {
            if (batch->planned == batch->job->count || batch->matches.count > MOST_HELD_MATCHES ||
                batch->classes.count > MOST_HELD_LETTERS)
                return false;
            plan_pattern(batch, batch->planned++);
            continue;
        }
        const TrieSearch *search = &batch->searches.at[batch->begun];
        *root =
            (Branch){whole_interval(&batch->job->index->lf), (uint32_t)batch->begun++, 0, {{0}}};
        for (uint32_t e = 0; search->has_edits && e <= search->errors; e++)
            root->rows[e] =
                (uint16_t)(((2U << min_u64(e, search->first_errors)) - 1) << search->errors);
        if (skip_to_kmer(batch, search, root))
            return true;
    }
}

/* Without edits, words[0] counts the errors, and words[1] those in the first part. */
static inline uint64_t errors_allowed(const TrieSearch *search, uint64_t depth)
{
    return depth < search->first_part ? search->first_errors : search->errors;
}

static inline uint64_t next_code(void *state, const Branch *branch)
{
    InexactBatch *batch = state;
    const TrieSearch *search = &batch->searches.at[branch->search];
    PatternStatus *status = &batch->statuses[search->pattern];
    if (__builtin_expect(!status->steps_left, false)) {
        status->reason = REASON_TOO_MUCH_WORK;
        return ABSENT_CODE;
    }
    status->steps_left--;
    if (search->has_edits || branch->words[0] < errors_allowed(search, branch->depth))
        return ANY_CODE;
    return batch->sets->only_code[batch->classes.at[search->letters + branch->depth]];
}

/* A match is charged as several hits, since it takes as much memory. */
static void add_match(InexactBatch *batch, const TrieSearch *search, const Branch *branch)
{
    const SearchJob *job = batch->job;
    const MoveTable *lf = &job->index->lf;
    PatternStatus *status = &batch->statuses[search->pattern];
    const uint64_t count = interval_size(lf, &branch->interval);
    require_sound(job->work, count - 1 < lf->text.n);
    status->occurrences = min_u64(status->occurrences + count, INT64_MAX);
    status->steps_left = minus_or_zero(status->steps_left, 8 * (uint64_t)STEPS_A_HIT);
    WORK_PUSH(job->work, batch->matches,
              (Match){search->pattern, search->end - branch->depth, search->end, count,
                      branch->interval, search->is_reverse,
                      search->has_edits ? 0 : (uint32_t)branch->words[0]});
}

/* Stops at the first match: verification finds all hits that end at the same place. */
static bool grow_with_edits(InexactBatch *batch, const TrieSearch *search, Branch *branch,
                            uint8_t class)
{
    const uint64_t depth = branch->depth;
    const uint8_t *letters = batch->classes.at + search->letters;
    uint32_t matching = 0;
    for (uint64_t i = minus_or_zero(depth - 1, search->errors);
         i < min_u64(depth + search->errors, search->size); i++)
        matching |= (uint32_t)!disallowed(batch->sets, class, letters[i])
                    << (i + search->errors + 1 - depth);
    const uint32_t band = (2U << 2 * search->errors) - 1;
    const uint32_t past_first_part = bits_from(search, depth, search->first_part);
    uint32_t fewer_before = 0;
    uint32_t fewer = 0;
    for (uint32_t e = 0; e <= search->errors; e++) {
        const uint32_t before = branch->rows[e];
        const uint32_t reached =
            (before & matching) | fewer_before | fewer_before >> 1 | fewer << 1;
        fewer |= reached & band & (e > search->first_errors ? past_first_part : band);
        fewer_before = before;
        branch->rows[e] = (uint16_t)fewer;
    }
    if (!(fewer & bits_from(search, depth, search->size)))
        return fewer;
    add_match(batch, search, branch);
    return false;
}

static inline bool grow(void *state, Branch *branch, uint64_t code)
{
    InexactBatch *batch = state;
    const TrieSearch *search = &batch->searches.at[branch->search];
    const uint8_t class = batch->sets->of_code[code];
    if (search->has_edits)
        return grow_with_edits(batch, search, branch, class);
    const uint64_t last = branch->depth - 1;
    const bool differs = disallowed(batch->sets, class, batch->classes.at[search->letters + last]);
    branch->words[0] += differs;
    branch->words[1] += differs & (last < search->first_part);
    if (branch->words[0] > errors_allowed(search, last))
        return false;
    if (branch->depth < search->size)
        return true;
    if (branch->words[0] - branch->words[1] >= search->later_errors)
        add_match(batch, search, branch);
    return false;
}

size_t match_inexact(const SearchJob *job, const LetterSets *sets, size_t first,
                     PatternStatus *statuses, MatchArray *matches)
{
    InexactBatch batch = {job, sets, statuses, first, .matches = *matches};
    batch.matches.count = 0;
    walk_trie(job->work, job->index, (BranchRules){begin_search, next_code, grow}, &batch);
    group_by_pattern(job->work, &batch.matches, (Range){first, batch.planned});
    work_free(job->work, batch.searches.at);
    work_free(job->work, batch.classes.at);
    *matches = batch.matches;
    return batch.planned;
}
