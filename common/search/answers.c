#include "common/search/answers.h"

#include "common/search/hits.h"

/* Moves to the next pattern that has an answer, and reports those left out on the way. */
static bool next_answerable(HitReader *reader)
{
    while (next_pattern(reader)) {
        if (!reader->status.reason)
            return true;
        emit_left_out(reader->job, reader->pattern, reader->status.reason, reader->status.number);
    }
    return false;
}

static SearchResult result_of_pattern(ResultKind kind, const HitReader *reader)
{
    return (SearchResult){kind, reader->pattern, 0, reader->job->patterns[reader->pattern].size,
                          .count = reader->status.occurrences};
}

void answer_counts(const SearchJob *job)
{
    for (HitReader *reader = hit_reader_create(job, WANTS_COUNTS); next_answerable(reader);) {
        const SearchResult result = result_of_pattern(RESULT_COUNT, reader);
        emit_result(job, &result);
    }
}

void answer_hits(const SearchJob *job)
{
    const RecordTable *records = &job->index->records;
    for (HitReader *reader = hit_reader_create(job, WANTS_ALL_HITS); next_answerable(reader);) {
        SearchResult result = result_of_pattern(RESULT_HIT, reader);
        next_hits(reader);
        for (size_t i = 0; i < reader->hits.places.count; i++) {
            const Keyed place = reader->hits.places.at[i];
            const HitDetail detail = reader->hits.details.at[place.id];
            result.record = detail.record;
            result.file = record_file(records, detail.record);
            result.start = place.key / 2 - record_start(records, detail.record);
            result.end = result.start + result.pattern_end + (uint64_t)detail.excess;
            result.is_reverse = place.key % 2;
            result.distance = detail.distance;
            emit_result(job, &result);
        }
    }
}

/* With a single file, the total count is the answer, so nothing is located. */
void answer_files(const SearchJob *job)
{
    Workspace *work = job->work;
    const RecordTable *records = &job->index->records;
    const uint64_t files = records->file_names.count;
    uint64_t *counts = work_allocate_zeroed(work, files + 1, sizeof *counts);
    Keyed *found = work_allocate_zeroed(work, 2 * files + 1, sizeof *found);
    HitReader *reader = hit_reader_create(job, files > 1 ? WANTS_PORTIONS : WANTS_COUNTS);
    while (next_answerable(reader)) {
        size_t found_count = files == 1 && reader->status.occurrences;
        counts[0] = found_count ? reader->status.occurrences : 0;
        while (files > 1 && next_hits(reader)) {
            for (size_t i = 0; i < reader->hits.details.count; i++) {
                const uint64_t file = record_file(records, reader->hits.details.at[i].record);
                found[found_count].key = file;
                found_count += !counts[file]++;
            }
        }
        sort_keyed_with(found, found_count, found + files);
        SearchResult result = result_of_pattern(RESULT_FILE, reader);
        for (size_t i = 0; i < found_count; counts[found[i++].key] = 0) {
            result.file = found[i].key;
            result.count = counts[result.file];
            emit_result(job, &result);
        }
    }
}

static void emit_smems(const SearchJob *job, MatchArray matches, PositionReader *reader)
{
    const SearchOptions *options = job->options;
    const Index *index = job->index;
    restart_positions(reader, matches.at, matches.count);
    for (size_t i = 0; i < matches.count; i++) {
        const Match *match = &matches.at[i];
        const uint64_t size = match->end - match->start;
        SearchResult result = {RESULT_MATCH, match->pattern, match->start, match->end,
                               .count = match->count};
        emit_result(job, &result);
        result.kind = RESULT_HIT;
        for (uint64_t left = min_u64(match->count, options->most_positions); left; left--) {
            const uint64_t *position = NULL;
            next_positions(reader, 1, &position);
            const Locus locus = checked_locus(job->work, &index->records, *position, size);
            result.record = locus.record;
            result.file = record_file(&index->records, locus.record);
            result.start = locus.start;
            result.end = locus.start + size;
            result.is_reverse = locus.is_reverse ^ match->is_reverse;
            emit_result(job, &result);
        }
    }
}

void answer_smems(const SearchJob *job)
{
    const SearchOptions *options = job->options;
    const Index *index = job->index;
    const QueryCodes *codes = options->skips_n ? &index->codes_but_n : &index->codes;
    PositionReader reader = {job->work, index, .most = options->most_positions};
    for (SmemCursor cursor = {0}; cursor.pattern < job->count;) {
        const MatchArray matches = match_smems(job->work, index, codes, job->patterns, job->count,
                                               options->least, &cursor);
        emit_smems(job, matches, &reader);
        work_free(job->work, matches.at);
    }
}
