#include "common/search/answers.h"

#include "common/search/hits.h"

/* Tells of each pattern that is left out, and passes over it. */
static bool next_answerable(HitReader *reader)
{
    while (next_pattern(reader)) {
        if (!reader->finding.reason)
            return true;
        give_left_out(reader->question, reader->pattern, reader->finding.reason,
                      reader->finding.number);
    }
    return false;
}

static SearchResult result_of_pattern(ResultKind kind, const HitReader *reader)
{
    return (SearchResult){kind, reader->pattern, 0,
                          reader->question->patterns[reader->pattern].size,
                          .count = reader->finding.occurrences};
}

void answer_counts(const Question *question)
{
    for (HitReader *reader = hit_reader_create(question, WANTS_COUNTS); next_answerable(reader);) {
        const SearchResult result = result_of_pattern(RESULT_COUNT, reader);
        give_result(question, &result);
    }
}

void answer_hits(const Question *question)
{
    const RecordTable *records = &question->index->records;
    for (HitReader *reader = hit_reader_create(question, WANTS_ALL_HITS);
         next_answerable(reader);) {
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
            give_result(question, &result);
        }
    }
}

/* Of a single file, the count tells all. */
void answer_files(const Question *question)
{
    Workspace *work = question->work;
    const RecordTable *records = &question->index->records;
    const uint64_t files = records->file_names.count;
    uint64_t *counts = work_allocate_zeroed(work, files + 1, sizeof *counts);
    Keyed *found = work_allocate_zeroed(work, 2 * files + 1, sizeof *found);
    HitReader *reader = hit_reader_create(question, files > 1 ? WANTS_PORTIONS : WANTS_COUNTS);
    while (next_answerable(reader)) {
        size_t found_count = files == 1 && reader->finding.occurrences;
        counts[0] = found_count ? reader->finding.occurrences : 0;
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
            give_result(question, &result);
        }
    }
}

static void give_smems(const Question *question, MatchArray matches, PositionReader *reader)
{
    const SearchOptions *options = question->options;
    const Index *index = question->index;
    restart_positions(reader, matches.at, matches.count);
    for (size_t i = 0; i < matches.count; i++) {
        const Match *match = &matches.at[i];
        const uint64_t size = match->end - match->start;
        SearchResult result = {RESULT_MATCH, match->pattern, match->start, match->end,
                               .count = match->count};
        give_result(question, &result);
        result.kind = RESULT_HIT;
        for (uint64_t left = min_u64(match->count, options->most_positions); left; left--) {
            const uint64_t *position = NULL;
            next_positions(reader, 1, &position);
            const Locus locus = checked_locus(question->work, &index->records, *position, size);
            result.record = locus.record;
            result.file = record_file(&index->records, locus.record);
            result.start = locus.start;
            result.end = locus.start + size;
            result.is_reverse = locus.is_reverse ^ match->is_reverse;
            give_result(question, &result);
        }
    }
}

void answer_smems(const Question *question)
{
    const SearchOptions *options = question->options;
    const Index *index = question->index;
    const QueryCodes *codes = options->skips_n ? &index->codes_but_n : &index->codes;
    PositionReader reader = {question->work, index, .most = options->most_positions};
    for (SmemCursor cursor = {0}; cursor.pattern < question->count;) {
        const MatchArray matches = match_smems(question->work, index, codes, question->patterns,
                                               question->count, options->least, &cursor);
        give_smems(question, matches, &reader);
        work_free(question->work, matches.at);
    }
}
