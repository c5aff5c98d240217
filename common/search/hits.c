#include "common/search/hits.h"

enum { HITS_A_PORTION = TUNED(4096, 3) };

static bool is_exact(const SearchOptions *options)
{
    return !options->reads_iupac && !options->mismatches && !options->edits;
}

HitReader *hit_reader_create(const Question *question, HitUse use)
{
    const SearchOptions *options = question->options;
    HitReader *reader = work_allocate_zeroed(question->work, 1, sizeof *reader);
    reader->question = question;
    reader->use = use;
    reader->findings = work_allocate_zeroed(question->work, question->count, sizeof(Finding));
    reader->verifier = (Verifier){question, .sets = &reader->sets};
    reader->positions = (PositionReader){question->work, question->index, .most = UINT64_MAX};
    if (!is_exact(options))
        letter_sets_fill(&reader->sets, question->index,
                         options->reads_iupac || question->index->spelling == SPELLED_AS_DNA);
    return reader;
}

/* Seeds are held whatever is wanted, since they must be sorted. */
static void apply_limits(const HitReader *reader, Finding *finding)
{
    const SearchOptions *options = reader->question->options;
    if (finding->reason)
        return;
    if (finding->are_seeds && finding->occurrences > most_candidates(options))
        finding->reason = REASON_TOO_MUCH_WORK;
    if (!finding->are_seeds && reader->use == WANTS_ALL_HITS &&
        finding->occurrences > options->most_hits)
        finding->reason = REASON_TOO_MANY_HITS;
    finding->number = finding->occurrences;
}

/* Matches whose positions will not be read lose their counts. */
static void search_more(HitReader *reader)
{
    const Question *question = reader->question;
    const size_t first = reader->searched;
    if (is_exact(question->options)) {
        reader->matches = match_whole(question->work, question->index, &question->index->codes,
                                      question->patterns, reader->searched = question->count);
        for (size_t i = 0; i < question->count; i++)
            reader->findings[i].occurrences = reader->matches.at[i].count;
    } else {
        reader->searched =
            match_inexact(question, &reader->sets, first, reader->findings, &reader->matches);
    }
    for (size_t i = first; i < reader->searched; i++)
        apply_limits(reader, &reader->findings[i]);
    for (size_t i = 0; i < reader->matches.count; i++) {
        const Finding *finding = &reader->findings[reader->matches.at[i].pattern];
        if (finding->reason || (reader->use == WANTS_COUNTS && !finding->are_seeds))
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
    Finding *finding = &reader->finding;
    const size_t first = reader->match;
    while (has_more_matches(reader))
        reader->match++;
    if (first < reader->match &&
        !verify_seeds(&reader->verifier, reader->matches.at + first, reader->match - first, finding,
                      &reader->positions, &reader->hits))
        finding->reason = REASON_TOO_MUCH_WORK;
    finding->occurrences = reader->hits.places.count;
    finding->are_seeds = false;
    apply_limits(reader, finding);
    reader->holds_hits = !finding->reason;
}

bool next_pattern(HitReader *reader)
{
    while (reader->begun && has_more_matches(reader))
        reader->match++;
    if (reader->begun == reader->question->count)
        return false;
    if (reader->begun == reader->searched)
        search_more(reader);
    reader->pattern = reader->begun++;
    reader->finding = reader->findings[reader->pattern];
    reader->hits.places.count = reader->hits.details.count = 0;
    reader->holds_hits = false;
    if (reader->finding.are_seeds && !reader->finding.reason)
        verify_pattern(reader);
    return true;
}

static void locate_rows(HitReader *reader, const Match *match, uint64_t wanted)
{
    Workspace *work = reader->question->work;
    const RecordTable records =
        reader->question->index->records; /* a copy, which no store can change */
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
    Workspace *work = reader->question->work;
    HitList *hits = &reader->hits;
    const bool wants_all = reader->use == WANTS_ALL_HITS;
    if (!reader->holds_hits)
        hits->places.count = hits->details.count = 0;
    reader->holds_hits = false;
    if (wants_all && has_more_matches(reader) && !reader->finding.reason) {
        if (reader->finding.occurrences > UINT32_MAX)
            work_fail(work, OUTCOME_NO_MEMORY);
        WORK_RESERVE(work, hits->places, 2 * reader->finding.occurrences);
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
