#include "common/align/alignments.h"

#include "common/align/alleles.h"
#include "common/align/best.h"
#include "common/search/hit_list.h"
#include "common/search/letter_sets.h"

typedef struct {
    const SearchJob *job;
    AlleleFinder finder;
    ByteArray query;
    PlacementArray found, own, kept; /* this query's, raw and sorted; all not yet emitted */
    KeyedArray order;
    uint64_t *hit_counts; /* of each query, before the best are chosen */
    ARRAY(SearchResult) left_out;
    size_t left_out_emitted;
    ByteArray cigars;
    U64Array cigar_starts; /* 1 + offset in `cigars`, by payload: 2 * allele + is_reverse */
} Aligner;

static Pattern prepare_query(Aligner *aligner, Pattern given, bool is_reverse)
{
    static const uint8_t letters[OTHER_LETTER] = {
        [BASE_A] = 'A', [BASE_C] = 'C', [BASE_G] = 'G', [BASE_T] = 'T'};
    WORK_RESIZE(aligner->job->work, aligner->query, given.size + 2 * (size_t)QUERY_PADDING);
    uint8_t *bytes = (uint8_t *)memset(aligner->query.at, NO_BASE_IN_QUERY, aligner->query.count) +
                     QUERY_PADDING;
    for (size_t i = 0; i < given.size; i++)
        if (letters[bases_of_code(given.bytes[i])])
            bytes[i] = letters[bases_of_code(given.bytes[i])];
    if (is_reverse)
        reverse_complement(bytes, given.size);
    return (Pattern){bytes, given.size};
}

/* Where both the query and its reverse complement are searched, a record's own reverse strand would
 * give each hit again. */
static void place_hits(Aligner *aligner, size_t number, bool of_reverse)
{
    const SearchJob *job = aligner->job;
    const uint32_t size = (uint32_t)job->patterns[number].size;
    for (size_t i = 0; i < aligner->finder.hits.count; i++) {
        const AlleleSite site = aligner->finder.hits.at[i];
        const Allele *allele = &aligner->finder.alleles.at[site.allele];
        const uint64_t position = (uint64_t)(site.origin + allele->start);
        const uint64_t length = (uint64_t)(allele->end - allele->start);
        require_sound(job->work, position < job->index->lf.text.n);
        const Locus locus = checked_locus(job->work, &job->index->records, position, length);
        if (locus.is_reverse && job->index->lf.text.strands != STRANDS_BOTH)
            continue;
        WORK_PUSH(job->work, aligner->found,
                  (Placement){
                      locus.start, locus.start + length,
                      2 * (uint64_t)site.allele + locus.is_reverse, (uint32_t)locus.record,
                      (uint32_t)number, of_reverse ? size - allele->query_end : allele->query_start,
                      of_reverse ? size - allele->query_start : allele->query_end, allele->score,
                      allele->distance, locus.is_reverse || of_reverse, false});
    }
}

/* Seeds on different diagonals may have led to much the same alignment. */
static void sort_and_dedup(Aligner *aligner)
{
    Workspace *work = aligner->job->work;
    const RecordTable *records = &aligner->job->index->records;
    const Placement *found = aligner->found.at;
    WORK_RESIZE(work, aligner->order, aligner->found.count);
    WORK_RESIZE(work, aligner->own, aligner->found.count);
    for (size_t i = 0; i < aligner->order.count; i++)
        aligner->order.at[i] = (Keyed){
            2 * (record_start(records, found[i].record) + found[i].start) + found[i].is_reverse,
            (uint32_t)i};
    sort_places(work, &aligner->order);
    for (size_t i = 0; i < aligner->order.count; i++)
        aligner->own.at[i] = found[aligner->order.at[i].id];
    keep_best_per_place(work, records, &aligner->own, true);
}

/* Returns a result whose reason is REASON_NONE unless the query is left out. */
static SearchResult align_query(Aligner *aligner, size_t number)
{
    const SearchJob *job = aligner->job;
    const Pattern given = job->patterns[number];
    const size_t bad = find_bad_letter(given.bytes, given.size);
    if (bad < given.size)
        return left_out(number, REASON_BAD_LETTER, bad);
    if (given.size < SHORTEST_QUERY || given.size > LONGEST_QUERY)
        return given.size < SHORTEST_QUERY ? left_out(number, REASON_TOO_SHORT, SHORTEST_QUERY)
                                           : left_out(number, REASON_TOO_LONG, LONGEST_QUERY);
    aligner->found.count = 0;
    for (size_t turn = 0; turn < (job->index->lf.text.strands == STRANDS_BOTH ? 1U : 2U); turn++) {
        if (!find_alleles(&aligner->finder, prepare_query(aligner, given, turn)))
            return left_out(number, REASON_TOO_MUCH_WORK, 0);
        place_hits(aligner, number, turn);
    }
    sort_and_dedup(aligner);
    if (aligner->own.count > job->options->most_hits)
        return left_out(number, REASON_TOO_MANY_HITS, aligner->own.count);
    aligner->hit_counts[number] = aligner->own.count;
    WORK_RESERVE(job->work, aligner->kept, aligner->kept.count + aligner->own.count);
    memcpy(aligner->kept.at + aligner->kept.count, aligner->own.at,
           aligner->own.count * sizeof(Placement));
    aligner->kept.count += aligner->own.count;
    return left_out(number, REASON_NONE, 0);
}

/* A CIGAR follows the record's forward strand. Adjacent operations of one kind are merged. */
static void write_cigar(Aligner *aligner, Range range, bool is_reversed)
{
    const size_t count = range.to - range.from;
    const uint32_t *operations = aligner->finder.operations.at + range.from;
    WORK_RESERVE(aligner->job->work, aligner->cigars,
                 aligner->cigars.count + count * MAX_DECIMAL_SIZE + 1);
    uint8_t *next = aligner->cigars.at + aligner->cigars.count;
    for (size_t i = 0, length = 0; i < count; i++) {
        const size_t own = is_reversed ? count - 1 - i : i;
        const uint32_t kind = operations[own] % (1 << CIGAR_KIND_BITS);
        length += operations[own] >> CIGAR_KIND_BITS;
        if (i + 1 < count &&
            operations[is_reversed ? own - 1 : own + 1] % (1 << CIGAR_KIND_BITS) == kind)
            continue;
        next = put_decimal(next, length);
        *next++ = (uint8_t) "=XID"[kind];
        length = 0;
    }
    *next++ = '\0';
    aligner->cigars.count = (size_t)(next - aligner->cigars.at);
}

static void emit_alignment(Aligner *aligner, const Placement *hit)
{
    const SearchJob *job = aligner->job;
    const RecordTable *records = &job->index->records;
    const Allele *allele = &aligner->finder.alleles.at[hit->payload / 2];
    uint64_t *cigar = &aligner->cigar_starts.at[hit->payload];
    if (!*cigar) {
        *cigar = aligner->cigars.count + 1;
        write_cigar(aligner, allele->operations, hit->payload % 2);
    }
    const bool lacks_letters[] = {hit->query_start > 0,
                                  hit->query_end < job->patterns[hit->query].size};
    const bool is_cut =
        (hit->start == 0 && lacks_letters[hit->is_reverse]) ||
        (hit->end == record_length(records, hit->record) && lacks_letters[!hit->is_reverse]);
    emit_result(job, &(SearchResult){RESULT_ALIGNMENT, hit->query, hit->query_start, hit->query_end,
                                     0, hit->record, record_file(records, hit->record), hit->start,
                                     hit->end, hit->is_reverse, hit->distance, REASON_NONE,
                                     (uint64_t)hit->score, allele->columns, is_cut,
                                     aligner->hit_counts[hit->query],
                                     (const char *)aligner->cigars.at + *cigar - 1});
}

static void emit_left_out_before(Aligner *aligner, size_t query)
{
    while (aligner->left_out_emitted < aligner->left_out.count &&
           aligner->left_out.at[aligner->left_out_emitted].pattern < query)
        emit_result(aligner->job, &aligner->left_out.at[aligner->left_out_emitted++]);
}

static void emit_kept(Aligner *aligner)
{
    const SearchJob *job = aligner->job;
    if (job->options->best_per_place)
        keep_best_per_place(job->work, &job->index->records, &aligner->kept, false);
    if (job->options->best_per_file)
        keep_best_per_file(job->work, &job->index->records, &aligner->kept);
    WORK_RESIZE(job->work, aligner->cigar_starts, 2 * aligner->finder.alleles.count);
    memset(aligner->cigar_starts.at, 0, aligner->cigar_starts.count * sizeof(uint64_t));
    for (size_t i = 0; i < aligner->kept.count; i++) {
        emit_left_out_before(aligner, aligner->kept.at[i].query);
        emit_alignment(aligner, &aligner->kept.at[i]);
    }
    emit_left_out_before(aligner, SIZE_MAX);
    aligner->kept.count = aligner->cigars.count = 0;
    aligner->finder.alleles.count = aligner->finder.operations.count = 0;
}

void answer_alignments(const SearchJob *job)
{
    Aligner aligner = {job, .finder.job = job};
    if (job->count > UINT32_MAX)
        work_fail(job->work, OUTCOME_NO_MEMORY);
    aligner.hit_counts = work_allocate_zeroed(job->work, job->count + 1, sizeof(uint64_t));
    for (size_t i = 0; i < job->count; i++) {
        const SearchResult refusal = align_query(&aligner, i);
        if (refusal.reason)
            WORK_PUSH(job->work, aligner.left_out, refusal);
        if (!job->options->best_per_place || i + 1 == job->count)
            emit_kept(&aligner);
    }
}
