#include "common/search/hits.h"

enum { HITS_A_PORTION = TUNED(4096, 3) };

static bool is_exact(const SearchOptions *options)
{
    return !options->reads_iupac && !options->mismatches && !options->edits;
}

HitReader *hit_reader_create(const SearchJob *job, HitUse use)
{
    const SearchOptions *options = job->options;
    HitReader *reader = work_allocate_zeroed(job->work, 1, sizeof *reader);
    reader->job = job;
    reader->use = use;
    reader->statuses = work_allocate_zeroed(job->work, job->count, sizeof(PatternStatus));
    reader->verifier = (Verifier){job, .sets = &reader->sets};
    reader->positions = (PositionReader){job->work, job->index, .most = UINT64_MAX};
    if (!is_exact(options))
        letter_sets_fill(&reader->sets, job->index,
                         options->reads_iupac || job->index->normalization == NORMALIZE_DNA);
    return reader;
}

/* Seeds are limited even if only counts are wanted, since they must be held and sorted. */
static void apply_limits(const HitReader *reader, PatternStatus *status)
{
    const SearchOptions *options = reader->job->options;
    if (status->reason)
        return;
    if (status->are_seeds && status->occurrences > most_candidates(options))
        status->reason = REASON_TOO_MUCH_WORK;
    if (!status->are_seeds && reader->use == WANTS_ALL_HITS &&
        status->occurrences > options->most_hits)
        status->reason = REASON_TOO_MANY_HITS;
    status->number = status->occurrences;
}

/* Searches the next patterns. A match that need not be located gets a count of 0. */
static void search_more(HitReader *reader)
{
    const SearchJob *job = reader->job;
    const size_t first = reader->searched;
    if (is_exact(job->options)) {
        reader->matches = match_whole(job->work, job->index, &job->index->codes, job->patterns,
                                      reader->searched = job->count);
        for (size_t i = 0; i < job->count; i++)
            reader->statuses[i].occurrences = reader->matches.at[i].count;
    } else {
        reader->searched =
            match_inexact(job, &reader->sets, first, reader->statuses, &reader->matches);
    }
    for (size_t i = first; i < reader->searched; i++)
        apply_limits(reader, &reader->statuses[i]);
    for (size_t i = 0; i < reader->matches.count; i++) {
        const PatternStatus *status = &reader->statuses[reader->matches.at[i].pattern];
        if (status->reason || (reader->use == WANTS_COUNTS && !status->are_seeds))
            reader->matches.at[i].count = 0;
    }
    reader->match = 0;
    restart_positions(&reader->positions, reader->matches.at, reader->matches.count);
}

static bool has_more_matches(const HitReader *reader)
{
    return reader->match < reader->matches.count &&
           reader->matches.at[reader->match].pattern == reader->pattern;
}

static void verify_pattern(HitReader *reader)
{
    PatternStatus *status = &reader->status;
    const size_t first = reader->match;
    while (has_more_matches(reader))
        reader->match++;
    if (first < reader->match &&
        !verify_seeds(&reader->verifier, reader->matches.at + first, reader->match - first, status,
                      &reader->positions, &reader->hits))
        status->reason = REASON_TOO_MUCH_WORK;
    status->occurrences = reader->hits.places.count;
    status->are_seeds = false;
    apply_limits(reader, status);
    reader->holds_hits = !status->reason;
}

bool next_pattern(HitReader *reader)
{
    while (reader->begun && has_more_matches(reader))
        reader->match++;
    if (reader->begun == reader->job->count)
        return false;
    if (reader->begun == reader->searched)
        search_more(reader);
    reader->pattern = reader->begun++;
    reader->status = reader->statuses[reader->pattern];
    reader->hits.places.count = reader->hits.details.count = 0;
    reader->holds_hits = false;
    if (reader->status.are_seeds && !reader->status.reason)
        verify_pattern(reader);
    return true;
}

static void locate_rows(HitReader *reader, const Match *match, uint64_t wanted)
{
    Workspace *work = reader->job->work;
    const RecordTable records = reader->job->index->records; /* a local copy avoids aliasing */
    const uint64_t *positions = NULL;
    const size_t count = next_positions(&reader->positions, wanted, &positions);
    const size_t first = reader->hits.places.count;
    WORK_RESIZE(work, reader->hits.places, first + count);
    WORK_RESIZE(work, reader->hits.details, first + count);
    Keyed *places = reader->hits.places.at + first;
    HitDetail *details = reader->hits.details.at + first;
    for (size_t i = 0; i < count; i++) {
        const Locus locus = checked_locus(work, &records, positions[i], match->end - match->start);
        places[i] = (Keyed){2 * (record_start(&records, locus.record) + locus.start) +
                                (locus.is_reverse ^ match->is_reverse),
                            (uint32_t)(first + i)};
        details[i] = (HitDetail){(uint32_t)locus.record, (uint16_t)match->distance, 0};
    }
    reader->taken += count;
}

bool next_hits(HitReader *reader)
{
    Workspace *work = reader->job->work;
    HitList *hits = &reader->hits;
    const bool wants_all = reader->use == WANTS_ALL_HITS;
    if (!reader->holds_hits)
        hits->places.count = hits->details.count = 0;
    reader->holds_hits = false;
    if (wants_all && has_more_matches(reader) && !reader->status.reason) {
        if (reader->status.occurrences > UINT32_MAX)
            work_fail(work, OUTCOME_NO_MEMORY);
        WORK_RESERVE(work, hits->places, 2 * reader->status.occurrences);
    }
    while (has_more_matches(reader) && (wants_all || hits->places.count < HITS_A_PORTION)) {
        const Match *match = &reader->matches.at[reader->match];
        if (reader->taken < match->count) {
            locate_rows(reader, match, min_u64(match->count - reader->taken, HITS_A_PORTION));
        } else {
            reader->match++;
            reader->taken = 0;
        }
    }
    if (wants_all)
        sort_places(work, &hits->places);
    return hits->places.count;
}
