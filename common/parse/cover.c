#include "common/parse/cover.h"

enum { STRING_SIZE = 1 << 14 };

static bool continues(Copy copy, Copy next)
{
    return next.distance == copy.distance && next.start <= copy.end;
}

/* Candidate 0 is an empty sentinel, with which every cover begins. */
static void add_sentinel(Cover *cover)
{
    if (!cover->candidates.count)
        ARRAY_PUSH(cover->candidates, (Candidate){0});
}

void cover_offer(Cover *cover, Copy copy)
{
    add_sentinel(cover);
    const Copy last = ARRAY_LAST(cover->candidates).copy;
    if (copy.end < last.end)
        return;
    if (continues(last, copy)) {
        copy.start = min_u64(copy.start, last.start);
        cover->candidates.count--;
    }
    const Candidate *candidates = cover->candidates.at;
    const size_t count = cover->candidates.count;
    Candidate candidate = {copy, 0, 0, candidates[count - 1].best};
    for (size_t i = count - 1;; i--) {
        const bool overlaps = candidates[i].copy.end > copy.start;
        const size_t previous = overlaps ? i : candidates[i].best;
        const uint64_t covered = copy.end - max_u64(copy.start, candidates[i].copy.end);
        const uint64_t saving = minus_or_zero(candidates[previous].saving + covered, COPY_COST);
        if (covered > COPY_COST && saving >= candidate.saving) {
            candidate.saving = saving;
            candidate.previous = previous;
        }
        if (!overlaps)
            break;
    }
    if (candidate.saving > candidates[candidate.best].saving)
        candidate.best = count;
    if (candidate.saving)
        ARRAY_PUSH(cover->candidates, candidate);
}

static void write_held(Cover *cover)
{
    const Copy copy = cover->held;
    if (!copy.distance)
        return;
    cover->phrases.put(cover->phrases.state,
                       (Phrase){copy.start - copy.distance, copy.end - copy.start});
    cover->copies++;
    cover->held = (Copy){0};
}

static void write_string(Cover *cover, const History *history, ChunkStart *near, uint64_t from,
                         uint64_t to)
{
    if (from == to)
        return;
    write_held(cover);
    cover->letters += to - from;
    while (recent_position(history, near->index + 1) <= from)
        near->index++;
    *near = recent_place(history, near->index);
    uint8_t bytes[STRING_SIZE];
    for (size_t size = 0; from < to; from += size) {
        size = min_u64(to - from, sizeof bytes);
        *near = history_spell(history, *near, from, from + size, bytes);
        sink_string(cover->phrases, bytes, size);
    }
}

void cover_write(Cover *cover, const History *history)
{
    add_sentinel(cover);
    Candidate *candidates = cover->candidates.at;
    size_t next = 0; /* the traceback's links are reversed */
    for (size_t i = ARRAY_LAST(cover->candidates).best, previous = 0; i; next = i, i = previous) {
        previous = candidates[i].previous;
        candidates[i].previous = next;
    }
    ChunkStart near = recent_place(history, history->first);
    uint64_t written = near.position;
    for (; next; next = candidates[next].previous) {
        Copy copy = candidates[next].copy;
        copy.start = max_u64(copy.start, written);
        write_string(cover, history, &near, written, copy.start);
        if (continues(cover->held, copy))
            copy.start = cover->held.start;
        else
            write_held(cover);
        cover->held = copy;
        written = copy.end;
    }
    write_string(cover, history, &near, written, recent_position(history, history->end));
    cover->candidates.count = 0;
}

void cover_finish(Cover *cover)
{
    write_held(cover);
    ARRAY_FREE(cover->candidates);
}
