#include "common/search/amplicons.h"

#include "common/search/hits.h"

/* A primer's hit or a product, as text positions on the record's forward strand. */
typedef struct {
    uint64_t start, end;
    uint32_t record;
    uint16_t distance;
    bool is_reverse;
} PrimerSite;

typedef ARRAY(PrimerSite) SiteArray;

typedef struct {
    const SearchJob *job;
    SiteArray sites[2][2]; /* of each primer, on each strand */
    SiteArray products;
    KeyedArray order;
} PrimerPair;

/* For an index of one strand: returns each primer followed by its reverse complement. */
static Pattern *with_reverse_complements(const SearchJob *job)
{
    Pattern *patterns = work_allocate_zeroed(job->work, 2 * job->count, sizeof *patterns);
    for (size_t i = 0; i < job->count; i++) {
        const Pattern given = patterns[2 * i] = job->patterns[i];
        uint8_t *bytes = work_allocate_zeroed(job->work, given.size, 1);
        for (size_t k = 0; k < given.size; k++)
            bytes[k] = bases_of_code(given.bytes[k]) == BASE_T ? 'T' : given.bytes[k];
        reverse_complement(bytes, given.size);
        patterns[2 * i + 1] = (Pattern){bytes, given.size};
    }
    return patterns;
}

/* `strand` is that of all the pattern's hits, or -1 if each has its own. */
static void take_sites(HitReader *reader, SiteArray sites[2], int strand)
{
    const uint64_t size = reader->job->patterns[reader->pattern].size;
    next_hits(reader);
    for (size_t i = 0; i < reader->hits.places.count; i++) {
        const Keyed place = reader->hits.places.at[i];
        const HitDetail detail = reader->hits.details.at[place.id];
        const uint64_t start = place.key / 2;
        SiteArray *own = &sites[strand < 0 ? place.key % 2 : (size_t)strand];
        if (strand < 0 || place.key % 2 == 0)
            WORK_PUSH(reader->job->work, *own,
                      (PrimerSite){start, start + size + (uint64_t)detail.excess, detail.record,
                                   detail.distance, false});
    }
}

/* Pairs left with right primer sites into products. False if there are too many. */
static bool join_sites(PrimerPair *pair, const SiteArray *lefts, const SiteArray *rights,
                       bool is_reverse)
{
    const SearchOptions *options = pair->job->options;
    for (size_t i = 0, first = 0; i < lefts->count; i++) {
        const PrimerSite left = lefts->at[i];
        while (first < rights->count && rights->at[first].start < left.start)
            first++;
        for (size_t k = first; k < rights->count && rights->at[k].record == left.record &&
                               rights->at[k].start - left.start < options->longest_amplicon;
             k++) {
            const PrimerSite right = rights->at[k];
            if (right.end < left.end || right.end - left.start > options->longest_amplicon)
                continue;
            if (pair->products.count == most_candidates(options))
                return false;
            WORK_PUSH(pair->job->work, pair->products,
                      (PrimerSite){left.start, right.end, left.record,
                                   (uint16_t)(left.distance + right.distance), is_reverse});
        }
    }
    return true;
}

static void emit_products(PrimerPair *pair, size_t pattern)
{
    const SearchJob *job = pair->job;
    const RecordTable *records = &job->index->records;
    WORK_RESIZE(job->work, pair->products, 0);
    WORK_RESIZE(job->work, pair->order, 0);
    if (!join_sites(pair, &pair->sites[0][0], &pair->sites[1][1], false) ||
        !join_sites(pair, &pair->sites[1][0], &pair->sites[0][1], true)) {
        emit_left_out(job, pattern, REASON_TOO_MUCH_WORK, 0);
        return;
    }
    if (pair->products.count > job->options->most_hits) {
        emit_left_out(job, pattern, REASON_TOO_MANY_HITS, pair->products.count);
        return;
    }
    const PrimerSite *products = pair->products.at;
    WORK_RESIZE(job->work, pair->order, pair->products.count);
    for (size_t i = 0; i < pair->order.count; i++)
        pair->order.at[i] = (Keyed){products[i].end, (uint32_t)i};
    sort_places(job->work, &pair->order);
    for (size_t i = 0; i < pair->order.count; i++)
        pair->order.at[i].key = products[pair->order.at[i].id].start;
    sort_places(job->work, &pair->order);
    for (size_t i = 0; i < pair->order.count; i++) {
        const PrimerSite product = products[pair->order.at[i].id];
        const uint64_t origin = record_start(records, product.record);
        emit_result(job, &(SearchResult){RESULT_HIT, pattern, 0, job->patterns[pattern].size,
                                         pair->order.count, product.record,
                                         record_file(records, product.record),
                                         product.start - origin, product.end - origin,
                                         product.is_reverse, .distance = product.distance});
    }
}

void answer_amplicons(const SearchJob *job)
{
    const size_t searches = job->index->lf.text.strands == STRANDS_BOTH ? 1 : 2;
    SearchOptions options = *job->options;
    options.reads_iupac = true;
    options.most_hits = most_candidates(&options);
    const SearchJob primers = {job->work, job->index, &options,
                               searches == 1 ? job->patterns : with_reverse_complements(job),
                               .count = searches * job->count};
    HitReader *reader = hit_reader_create(&primers, WANTS_ALL_HITS);
    PrimerPair pair = {.job = job};
    for (size_t first = 0; first < job->count; first += 2) {
        bool is_left_out = false;
        for (size_t primer = 0; primer < 2; primer++)
            pair.sites[primer][0].count = pair.sites[primer][1].count = 0;
        for (size_t i = 0; i < 2 * searches && next_pattern(reader); i++) {
            const PatternStatus *status = &reader->status;
            if (!status->reason)
                take_sites(reader, pair.sites[i / searches], searches == 1 ? -1 : (int)(i % 2));
            else if (!is_left_out)
                emit_left_out(job, first + i / searches, status->reason, status->number);
            is_left_out |= status->reason != REASON_NONE;
        }
        if (!is_left_out)
            emit_products(&pair, first);
    }
}
