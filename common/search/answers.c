#include "common/search/answers.h"

#include "common/base/sort.h"
#include "common/search/positions.h"

static SearchResult result_of_match(ResultKind kind, const Match *match)
{
    return (SearchResult){kind, match->pattern, match->start, match->end, .count = match->count};
}

static MatchArray find_matches(const Question *question)
{
    return match_whole(question->work, question->index, question->patterns, question->count);
}

static PositionReader position_reader(const Question *question, const MatchArray *matches,
                                      uint64_t most)
{
    return (PositionReader){question->work, question->index, matches->at, matches->count,
                            .most = most};
}

/* The result's range must have its size already. */
static inline void place_result(const Question *question, SearchResult *result, Locus locus)
{
    result->end = locus.start + (result->end - result->start);
    result->start = locus.start;
    result->record = locus.record;
    result->file = record_file(&question->index->records, locus.record);
    result->is_reverse = locus.is_reverse;
}

static inline Locus checked_locus(const Question *question, uint64_t position, uint64_t size)
{
    const RecordTable *records = &question->index->records;
    require_sound(question->work, records->starts.count > 0);
    const Locus locus = locus_of(records, position, size);
    const uint64_t length = record_length(records, locus.record);
    require_sound(question->work, locus.start <= length && size <= length - locus.start);
    return locus;
}

void answer_counts(const Question *question)
{
    const MatchArray matches = find_matches(question);
    for (size_t i = 0; i < matches.count; i++) {
        const SearchResult result = result_of_match(RESULT_COUNT, &matches.at[i]);
        give_result(question, &result);
    }
}

/* A hit's key is twice its start in the text, as if on the given strand, plus its strand. */
static void give_hits(const Question *question, const Match *match, PositionReader *reader,
                      KeyedArray *room)
{
    const RecordTable *records = &question->index->records;
    const uint64_t size = match->end - match->start;
    WORK_RESERVE(question->work, *room, 2 * match->count);
    Keyed *hits = room->at;
    for (uint64_t done = 0; done < match->count;) {
        const uint64_t *positions = NULL;
        const size_t count = next_positions(reader, match->count - done, &positions);
        for (size_t i = 0; i < count; i++) {
            const Locus locus = checked_locus(question, positions[i], size);
            hits[done++] =
                (Keyed){2 * (record_start(records, locus.record) + locus.start) + locus.is_reverse,
                        (uint32_t)locus.record};
        }
    }
    sort_keyed_with(hits, match->count, hits + match->count);
    SearchResult result = result_of_match(RESULT_HIT, match);
    result.end = size;
    for (const Keyed *hit = hits; hit < hits + match->count; hit++) {
        place_result(question, &result,
                     (Locus){hit->id, hit->key / 2 - record_start(records, hit->id), hit->key % 2});
        give_result(question, &result);
    }
}

void answer_hits(const Question *question)
{
    const MatchArray matches = find_matches(question);
    uint64_t *counts = work_allocate_zeroed(question->work, matches.count, sizeof *counts);
    for (size_t i = 0; i < matches.count; i++) {
        counts[i] = matches.at[i].count;
        if (counts[i] > question->options->most_hits)
            matches.at[i].count = 0;
    }
    PositionReader reader = position_reader(question, &matches, UINT64_MAX);
    KeyedArray room = {0};
    for (size_t i = 0; i < matches.count; i++) {
        if (matches.at[i].count) {
            give_hits(question, &matches.at[i], &reader, &room);
        } else if (counts[i]) {
            SearchResult result = result_of_match(RESULT_LEFT_OUT, &matches.at[i]);
            result.count = counts[i];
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
    const MatchArray matches = find_matches(question);
    PositionReader reader = position_reader(question, &matches, files > 1 ? UINT64_MAX : 0);
    uint64_t *counts = work_allocate_zeroed(work, files + 1, sizeof *counts);
    Keyed *found = work_allocate_zeroed(work, 2 * files + 1, sizeof *found);
    for (const Match *match = matches.at; match < matches.at + matches.count; match++) {
        size_t found_count = 0;
        if (files == 1 && match->count) {
            counts[0] = match->count;
            found_count = 1;
        }
        for (uint64_t left = files > 1 ? match->count : 0, count; left; left -= count) {
            const uint64_t *positions = NULL;
            count = next_positions(&reader, left, &positions);
            for (size_t i = 0; i < count; i++) {
                const uint64_t file =
                    record_file(records, checked_locus(question, positions[i], 0).record);
                found[found_count].key = file;
                found_count += !counts[file]++;
            }
        }
        sort_keyed_with(found, found_count, found + files);
        SearchResult result = result_of_match(RESULT_FILE, match);
        for (size_t i = 0; i < found_count; counts[found[i++].key] = 0) {
            result.file = found[i].key;
            result.count = counts[result.file];
            give_result(question, &result);
        }
    }
}

void answer_smems(const Question *question)
{
    const SearchOptions *options = question->options;
    const MatchArray matches = match_smems(question->work, question->index, question->patterns,
                                           question->count, options->least);
    PositionReader reader = position_reader(question, &matches, options->most_positions);
    for (size_t i = 0; i < matches.count; i++) {
        const Match *match = &matches.at[i];
        SearchResult result = result_of_match(RESULT_MATCH, match);
        give_result(question, &result);
        result.kind = RESULT_HIT;
        result.end = match->end - match->start;
        for (uint64_t left = min_u64(match->count, options->most_positions); left; left--) {
            const uint64_t *position = NULL;
            next_positions(&reader, 1, &position);
            Locus locus = checked_locus(question, *position, match->end - match->start);
            locus.is_reverse ^= match->is_reverse;
            place_result(question, &result, locus);
            give_result(question, &result);
        }
    }
}
