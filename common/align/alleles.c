#include "common/align/alleles.h"

#include "common/base/hash.h"
#include "common/search/hit_list.h"

enum { BAND_BITS = 4, FIRST_BUCKETS = TUNED(1024, 4), CELLS_A_STEP = 8, AHEAD = 6 };

/* A hit must score this much more than a seed, which extending a chance seed hardly ever does. */
enum { HIT_MARGIN = 6 };

/* A realignment may score this much less; a larger loss means that it dropped part of the hit. */
enum { MOST_LOSS = 16 };

/* The large X-drop is tried once an alignment has 1 / RETRY_PART of the required cover. */
enum { RETRY_PART = 4, RETRY_CAP = 400 };

/* A query letter is masked once this many distinct short extensions over it have failed. Masking
 * leaves NEEDED_LETTERS of the query, and FEWEST_LETTERS of the required cover. */
enum { MOST_FAILURES = 5, MASKED = UINT8_MAX, OUTCOME_SLOTS = 512 };
enum { NEEDED_LETTERS = 350, FEWEST_LETTERS = 100 };

/* A seed with more occurrences is first *probed*, at one for each run of its interval. A single
 * failure there masks the letters. */
enum { MANY_OCCURRENCES = TUNED(64, 3), MOST_PROBES = 6 };

/* Sites */

static inline uint64_t band_of(int64_t diagonal)
{
    return (uint64_t)(diagonal + 2 * (int64_t)LONGEST_QUERY) >> BAND_BITS;
}

static inline uint32_t *bucket_of(const AlleleFinder *finder, uint64_t band)
{
    return &finder->buckets
                .at[(band * UINT64_C(0x9e3779b97f4a7c15) >> 32) & (finder->buckets.count - 1)];
}

static void rehash_sites(AlleleFinder *finder, size_t count)
{
    WORK_RESIZE(finder->job->work, finder->buckets, count);
    memset(finder->buckets.at, 0, count * sizeof *finder->buckets.at);
    for (size_t i = 0; i < finder->sites.count; i++) {
        uint32_t *bucket = bucket_of(finder, finder->bands.at[i]);
        finder->sites.at[i].next = *bucket;
        *bucket = (uint32_t)i + 1;
    }
}

static bool passes_through(const AlleleFinder *finder, const Allele *allele, const Match *seed,
                           int64_t diagonal)
{
    if (diagonal < allele->least_diagonal || diagonal > allele->most_diagonal)
        return false;
    const GaplessBlock *block = finder->blocks.at + allele->blocks.from;
    for (size_t count = allele->blocks.to - allele->blocks.from; count > 1; count -= count / 2)
        block += block[count / 2].start <= seed->start ? count / 2 : 0;
    for (; block < finder->blocks.at + allele->blocks.to && block->start < seed->end; block++)
        if (block->diagonal == diagonal && block->end > seed->start)
            return true;
    return false;
}

/* A site whose alignment has a letter of the seed on this diagonal, or NULL. */
static const AlleleSite *find_site(AlleleFinder *finder, const Match *seed, int64_t diagonal)
{
    for (uint32_t next = *bucket_of(finder, band_of(diagonal)); next; finder->steps++) {
        const AlleleSite *site = &finder->sites.at[next - 1];
        if (passes_through(finder, &finder->alleles.at[site->allele], seed,
                           diagonal - site->origin))
            return site;
        next = site->next;
    }
    return NULL;
}

static void add_site(AlleleFinder *finder, AlleleSite site)
{
    Workspace *work = finder->job->work;
    Allele *allele = &finder->alleles.at[site.allele];
    if (!allele->new_sites++)
        WORK_PUSH(work, finder->grown, site.allele);
    if (allele->is_hit)
        WORK_PUSH(work, finder->hits, site);
    for (uint64_t band = band_of(site.origin + allele->least_diagonal);
         band <= band_of(site.origin + allele->most_diagonal); band++) {
        uint32_t *bucket = bucket_of(finder, band);
        site.next = *bucket;
        WORK_PUSH(work, finder->sites, site);
        WORK_PUSH(work, finder->bands, band);
        *bucket = (uint32_t)finder->sites.count;
    }
    if (finder->sites.count > finder->buckets.count / 2)
        rehash_sites(finder, 4 * finder->buckets.count);
}

/* Alleles */

/* Lists the seeds that the text has on a block. `letters` are the text's from the allele's start
 * on. */
static void explain_seeds(AlleleFinder *finder, const Allele *allele, GaplessBlock block,
                          const uint8_t *letters)
{
    const KeyedArray *by_end = &finder->by_end;
    for (size_t i = keyed_lower_bound(by_end->at, by_end->count, block.start + 1);
         i < by_end->count && by_end->at[i].key < block.end + LONGEST_SEED; i++) {
        const AlignmentSeed *seed = &finder->seeds.at[by_end->at[i].id];
        const size_t size = seed->match.end - seed->match.start;
        const int64_t start = block.diagonal + (int64_t)seed->match.start;
        if (seed->match.start < block.end && start >= allele->start &&
            start + (int64_t)size <= allele->end &&
            memcmp(letters + (start - allele->start), seed->letters + LONGEST_SEED - size, size) ==
                0)
            WORK_PUSH(finder->job->work, finder->explained, by_end->at[i].id);
    }
}

/* Splits the extender's alignment into gapless blocks, and lists the seeds that it explains. */
static void measure_allele(AlleleFinder *finder, Allele *allele)
{
    const Extender *extender = &finder->extender;
    const U32Array *operations = &extender->operations;
    GaplessBlock block = {allele->query_start, allele->query_start,
                          allele->start - allele->query_start};
    allele->seeds.from = finder->explained.count;
    allele->blocks.from = finder->blocks.count;
    for (size_t i = 0; i <= operations->count; i++) {
        const uint32_t operation = i < operations->count ? operations->at[i] : CIGAR_DELETION;
        const uint32_t length = operation >> CIGAR_KIND_BITS;
        const CigarKind kind = (CigarKind)(operation % (1 << CIGAR_KIND_BITS));
        if (kind == CIGAR_EQUAL || kind == CIGAR_DIFFERENT) {
            block.end += length;
            continue;
        }
        WORK_PUSH(finder->job->work, finder->blocks, block);
        explain_seeds(finder, allele, block, extender->letters - extender->sides[LEFT_SIDE].text);
        allele->least_diagonal = min_i64(block.diagonal, allele->least_diagonal);
        allele->most_diagonal = max_i64(block.diagonal, allele->most_diagonal);
        block.start = block.end += kind == CIGAR_INSERTION ? length : 0;
        block.diagonal += kind == CIGAR_INSERTION ? -(int64_t)length : length;
    }
    allele->seeds.to = finder->explained.count;
    allele->blocks.to = finder->blocks.count;
    finder->steps += (allele->seeds.to - allele->seeds.from) / CELLS_A_STEP;
}

static bool is_hit(const AlleleFinder *finder, const Allele *allele)
{
    const SearchOptions *options = finder->job->options;
    const uint64_t size = finder->query.size;
    return (uint64_t)(allele->columns - allele->distance) * HUNDRED_PERCENT >=
               options->least_identity * allele->columns &&
           (uint64_t)(allele->query_end - allele->query_start) * HUNDRED_PERCENT >=
               options->least_cover * size &&
           (uint64_t)allele->score >=
               min_u64((uint64_t)finder->rule.least_score + HIT_MARGIN, size * 3 / 4);
}

/* Counts distinct query ranges and scores, since the number of alleles depends on the parse. */
static void count_failure(AlleleFinder *finder, const Allele *allele)
{
    const uint64_t outcome =
        hash_pair((uint64_t)allele->query_start << 32 | allele->query_end, (uint64_t)allele->score);
    uint64_t *slot = &finder->outcomes.at[outcome % OUTCOME_SLOTS];
    if ((*slot && !finder->is_probing) ||
        allele->query_end - allele->query_start > finder->longest_repeat)
        return;
    *slot = outcome;
    for (uint8_t *count = finder->failures.at + allele->query_start;
         count < finder->failures.at + allele->query_end; count++) {
        if (*count < MOST_FAILURES)
            *count = finder->is_probing ? MOST_FAILURES : *count + 1;
        if (*count == MOST_FAILURES && finder->maskable) {
            finder->maskable--;
            *count = MASKED;
        }
    }
}

/* Sets all that a hit reports but its CIGAR, from the extender's result. */
static void take_alignment(const AlleleFinder *finder, const Extender *extender, int64_t origin,
                           Allele *allele)
{
    const SideReach left = extender->sides[LEFT_SIDE];
    const SideReach right = extender->sides[RIGHT_SIDE];
    allele->start = (int64_t)extender->position - origin - left.text;
    allele->end = (int64_t)extender->position - origin + right.text;
    allele->query_start = (uint32_t)(extender->query_room[LEFT_SIDE] - left.query);
    allele->query_end = (uint32_t)(extender->query_room[LEFT_SIDE] + right.query);
    allele->score = (int32_t)(left.score + right.score);
    allele->columns = allele->distance = 0;
    for (size_t i = 0; i < extender->operations.count; i++) {
        const uint32_t operation = extender->operations.at[i];
        allele->columns += operation >> CIGAR_KIND_BITS;
        if (operation % (1 << CIGAR_KIND_BITS) != CIGAR_EQUAL)
            allele->distance += operation >> CIGAR_KIND_BITS;
    }
    allele->is_hit = is_hit(finder, allele);
}

/* Which seed comes first depends on the other genomes, and where the gaps fall depends on the seed.
 * So a hit with gaps is realigned from the middle of its longest exact match. */
static void keep_hit(AlleleFinder *finder, int64_t origin, Allele *allele)
{
    const U32Array *operations = &finder->extender.operations;
    if (allele->blocks.to - allele->blocks.from > 1) {
        Allele again = *allele;
        place_anchor(&finder->realigner, finder->query, central_anchor(&finder->extender));
        extend_from_anchor(&finder->realigner, 0);
        take_alignment(finder, &finder->realigner, origin, &again);
        if (again.is_hit && again.score + MOST_LOSS >= allele->score) {
            *allele = again;
            operations = &finder->realigner.operations;
        }
    }
    allele->operations =
        (Range){finder->operations.count, finder->operations.count + operations->count};
    WORK_RESIZE(finder->job->work, finder->operations, allele->operations.to);
    memcpy(finder->operations.at + allele->operations.from, operations->at,
           operations->count * sizeof(uint32_t));
}

static uint32_t allele_at(AlleleFinder *finder, size_t anchor, uint64_t position)
{
    Workspace *work = finder->job->work;
    const RecordTable *records = &finder->job->index->records;
    const Locus locus = checked_locus(work, records, position, 0);
    const uint64_t length = record_length(records, locus.record);
    const uint64_t start = position - (locus.is_reverse ? length - locus.start : locus.start);
    Extender *extender = &finder->extender;
    extender->cells_filled = 0;
    place_anchor(extender, finder->query, (Anchor){anchor, position, {start, start + length}});
    const uint32_t known = cached_allele(&finder->cache, extender);
    finder->steps +=
        finder->cache.stretches.count + extender->cells_filled / CELLS_A_STEP + STEPS_A_HIT;
    if (known != NO_ALLELE)
        return known;
    const int64_t origin = (int64_t)position - (int64_t)anchor;
    Allele allele = {0};
    extend_from_anchor(extender, (int64_t)min_u64(finder->covered / RETRY_PART, RETRY_CAP) +
                                     LONGEST_SEED / 2);
    take_alignment(finder, extender, origin, &allele);
    finder->steps += extender->cells_filled / CELLS_A_STEP + 2 * (uint64_t)STEPS_A_HIT;
    allele.read_start = (int64_t)anchor - extender->sides[LEFT_SIDE].read;
    allele.read_end = (int64_t)anchor + extender->sides[RIGHT_SIDE].read;
    measure_allele(finder, &allele);
    if (allele.is_hit)
        keep_hit(finder, origin, &allele);
    else
        count_failure(finder, &allele);
    cache_extension(&finder->cache, extender, (uint32_t)finder->alleles.count);
    WORK_PUSH(work, finder->alleles, allele);
    return (uint32_t)finder->alleles.count - 1;
}

/* The allele of the occurrence's source, if that is just what extending it would give; else
 * NO_ALLELE. So the result does not depend on the parse. */
static uint32_t allele_of_source(AlleleFinder *finder, const Match *seed, uint64_t position)
{
    const EnclosingCopy copy = enclosing_copy(&finder->job->index->text, position - 1);
    const int64_t origin = (int64_t)position - (int64_t)seed->end;
    if (copy.distance - 1 >= position)
        return NO_ALLELE;
    const AlleleSite *source = find_site(finder, seed, origin - (int64_t)copy.distance);
    if (!source || source->allele < finder->older_alleles ||
        source->origin != origin - (int64_t)copy.distance)
        return NO_ALLELE;
    const Allele *allele = &finder->alleles.at[source->allele];
    const bool is_within =
        (uint64_t)(origin + allele->read_start) - copy.start <= copy.end - copy.start &&
        (uint64_t)(origin + allele->read_end) <= copy.end;
    return is_within ? source->allele : NO_ALLELE;
}

/* `position` is where the seed ends. */
static void visit_occurrence(AlleleFinder *finder, const Match *seed, uint64_t position)
{
    const int64_t origin = (int64_t)position - (int64_t)seed->end;
    if (find_site(finder, seed, origin))
        return;
    const uint32_t shared = allele_of_source(finder, seed, position);
    add_site(finder,
             (AlleleSite){
                 origin, shared == NO_ALLELE ? allele_at(finder, seed->end, position) : shared, 0});
}

static void count_new_sites(AlleleFinder *finder)
{
    for (; finder->grown.count; finder->grown.count--) {
        Allele *allele = &finder->alleles.at[ARRAY_LAST(finder->grown)];
        for (size_t i = allele->seeds.from; i < allele->seeds.to; i++) {
            AlignmentSeed *seed = &finder->seeds.at[finder->explained.at[i]];
            seed->unexplained = minus_or_zero(seed->unexplained, allele->new_sites);
        }
        finder->steps += (allele->seeds.to - allele->seeds.from) / (4 * (uint64_t)CELLS_A_STEP);
        allele->new_sites = 0;
    }
}

static bool is_masked(const AlleleFinder *finder, const Match *seed)
{
    return finder->failures.at[(seed->start + seed->end) / 2] == MASKED;
}

/* The runs' last rows have different letters before them, so they are in different places. */
static void probe_seed(AlleleFinder *finder, const Match *seed)
{
    const MoveTable *lf = &finder->job->index->lf;
    const SaInterval ends = fast_forward_ends(lf, &seed->interval);
    const uint64_t last = min_u64(ends.last.entry, lf->count - 1);
    Match probes[MOST_PROBES] = {{.count = 1, .interval = seed->interval}};
    size_t count = 1;
    for (uint64_t entry = ends.first.entry; entry < last && count < MOST_PROBES; entry++)
        if (code_at(lf, entry) != code_at(lf, entry + 1))
            probes[count++] = (Match){
                .count = 1, .interval = {.last = last_row_of(lf, entry), .toehold = {entry, 0}}};
    restart_positions(&finder->reader, probes, count);
    finder->is_probing = true;
    for (size_t i = 0; i < count && !is_masked(finder, seed); i++) {
        const uint64_t *position = NULL;
        next_positions(&finder->reader, 1, &position);
        const uint64_t end = *position + (seed->end - seed->start);
        require_sound(finder->job->work, end < finder->job->index->lf.text.n);
        visit_occurrence(finder, seed, end);
    }
    finder->is_probing = false;
}

static inline void prefetch_occurrences(const AlleleFinder *finder, const Match *seed, size_t next)
{
    const Predecessors *phrases = &finder->job->index->text.phrases;
    const KeyedArray *positions = &finder->positions;
    const uint64_t near = positions->at[min_u64(next + AHEAD, positions->count - 1)].key;
    prefetch_bucket(phrases,
                    positions->at[min_u64(next + 2 * (size_t)AHEAD, positions->count - 1)].key);
    prefetch_keys(phrases, near);
    prefetch(bucket_of(finder, band_of((int64_t)near - (int64_t)seed->end)));
}

/* Visits occurrences in text order, so that sources precede copies. False at the work limit. */
static bool visit_seed(AlleleFinder *finder, const Match *seed)
{
    const SearchJob *job = finder->job;
    const uint64_t most = most_steps(job->options, finder->query.size);
    finder->older_alleles = finder->alleles.count;
    finder->cache.stretches.count = finder->cache.letters.count = 0;
    if (seed->count > MANY_OCCURRENCES && finder->maskable && !is_masked(finder, seed))
        probe_seed(finder, seed);
    restart_positions(&finder->reader, seed, 1);
    for (uint64_t left = seed->count; left && !is_masked(finder, seed);) {
        const uint64_t *positions = NULL;
        const size_t count = next_positions(&finder->reader, left, &positions);
        WORK_RESIZE(job->work, finder->positions, count);
        for (size_t i = 0; i < count; i++)
            finder->positions.at[i] = (Keyed){positions[i] + (seed->end - seed->start), 0};
        sort_places(job->work, &finder->positions);
        require_sound(job->work, ARRAY_LAST(finder->positions).key < job->index->lf.text.n);
        for (size_t i = 0; i < count && !is_masked(finder, seed); i++) {
            if ((finder->steps += 2) > most ||
                finder->sites.count > most_candidates(job->options) / 2 * 3)
                return false;
            prefetch_occurrences(finder, seed, i);
            visit_occurrence(finder, seed, finder->positions.at[i].key);
        }
        left -= count;
    }
    count_new_sites(finder);
    return true;
}

/* The most frequent seeds come first, since they explain most. */
static void order_seeds(AlleleFinder *finder)
{
    Workspace *work = finder->job->work;
    const size_t count = finder->seeds.count;
    WORK_RESIZE(work, finder->by_end, count);
    WORK_RESIZE(work, finder->by_count, count);
    for (size_t i = 0; i < count; i++)
        finder->by_end.at[i] = (Keyed){finder->seeds.at[i].match.end, (uint32_t)i};
    sort_places(work, &finder->by_end);
    for (size_t i = 0; i < count; i++) {
        const uint32_t seed = finder->by_end.at[i].id;
        finder->by_count.at[i] =
            (Keyed){MAX_TEXT_LENGTH - finder->seeds.at[seed].match.count, seed};
    }
    sort_places(work, &finder->by_count);
}

static void begin_query(AlleleFinder *finder, Pattern query)
{
    const SearchJob *job = finder->job;
    const size_t covered = finder->covered =
        query.size * job->options->least_cover / HUNDRED_PERCENT;
    finder->query = query;
    finder->rule = choose_seed_rule(job->index, query.size, covered);
    const size_t spread = (finder->rule.stride + 2) / 3; /* close k-mers mostly fail together */
    finder->longest_repeat = finder->maskable =
        min_u64(minus_or_zero(query.size, NEEDED_LETTERS * spread),
                minus_or_zero(covered, FEWEST_LETTERS * spread));
    finder->hits.count = finder->sites.count = finder->bands.count = 0;
    finder->explained.count = finder->grown.count = finder->blocks.count = 0;
    rehash_sites(finder, FIRST_BUCKETS);
    WORK_RESERVE(job->work, finder->failures, query.size);
    WORK_RESERVE(job->work, finder->outcomes, OUTCOME_SLOTS);
    memset(finder->failures.at, 0, query.size);
    memset(finder->outcomes.at, 0, OUTCOME_SLOTS * sizeof(uint64_t));
    finder->reader.work = finder->extender.work = finder->realigner.work = job->work;
    finder->reader.index = job->index;
    finder->reader.most = UINT64_MAX;
    finder->extender.text = finder->realigner.text = &job->index->text;
}

bool find_alleles(AlleleFinder *finder, Pattern query)
{
    const SearchJob *job = finder->job;
    const uint64_t most = most_steps(job->options, query.size);
    begin_query(finder, query);
    finder->steps = find_seeds(job->work, job->index, query, finder->rule, most, &finder->seeds);
    if (finder->steps > most)
        return false;
    order_seeds(finder);
    for (size_t i = 0; i < finder->seeds.count; i++) {
        const AlignmentSeed *seed = &finder->seeds.at[finder->by_count.at[i].id];
        if (seed->unexplained && !visit_seed(finder, &seed->match))
            return false;
    }
    return true;
}
