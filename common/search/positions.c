#include "common/search/positions.h"

enum { LANES = 32, MOST_WALKS = 64 * LANES, LONG_WALK = TUNED(130, 2) };

/* Portions grow, so that a reader who stops early has wasted little. */
enum { FIRST_PORTION = TUNED(514, 2), LARGEST_PORTION = TUNED(1 << 16, 48) };

static inline void swap_walks(PhiWalk *one, PhiWalk *other)
{
    const PhiWalk first = *one;
    *one = *other;
    *other = first;
}

/* Takes one LF step towards a sampled row. True once it is there and `position` is known. */
static inline bool step_to_sample(Workspace *work, const Index *index, const MoveTable *lf,
                                  PhiWalk *walk)
{
    const MovePosition at = fast_forward(lf, walk->walker);
    if (has_sample_at(lf, at.entry) && at.offset + 1 == length_at(lf, at.entry)) {
        walk->position += walk->steps + packed_at(index->samples.positions,
                                                  sample_index(lf, &index->samples, at.entry));
        require_sound(work, walk->position < lf->text.n);
        return true;
    }
    require_sound(work, ++walk->steps < 2 * index->samples.gap);
    walk->walker = move_step(lf, at);
    prefetch_entry(lf, walk->walker);
    packed_prefetch(lf->block_samples, walk->walker.entry / ENTRIES_A_BLOCK);
    return false;
}

/* Finds the position of each walk's current row, and stores it. */
static void find_by_samples(Workspace *work, const Index *index, PhiWalk *walks, size_t count)
{
    const MoveTable lf = index->lf; /* a local copy avoids aliasing */
    PhiWalk *lanes[LANES];
    for (size_t begun = 0, busy = 0; busy || begun < count;) {
        for (; busy < LANES && begun < count; begun++) {
            lanes[busy++] = &walks[begun];
            prefetch_entry(&lf, walks[begun].walker);
        }
        size_t kept = 0;
        for (size_t i = 0; i < busy; i++) {
            lanes[kept] = lanes[i];
            kept += !step_to_sample(work, index, &lf, lanes[i]);
        }
        busy = kept;
    }
    for (PhiWalk *walk = walks; walk < walks + count; walk++) {
        *walk->to++ = walk->position;
        walk->count--;
    }
}

/* Points the walker at the current row, so that LF steps can locate it where phi is not stored. */
static void seek_current_row(Workspace *work, const MoveTable *lf, PhiWalk *walk)
{
    MovePosition row = fast_forward(lf, walk->base);
    for (size_t entries = 0; walk->above > row.offset && row.entry && entries < LONGEST_WALK;
         entries++) {
        walk->above -= row.offset + 1;
        row = last_row_of(lf, row.entry - 1);
    }
    if (walk->above > row.offset)
        row = position_of_row(lf, row_of(lf, row) - walk->above);
    else
        row.offset -= walk->above;
    require_sound(work, row.entry < lf->count);
    walk->base = walk->walker = row;
    walk->above = walk->position = walk->steps = 0;
}

/* Takes phi steps while their pieces are stored. Moves the unfinished walks to the front, ready for
 * find_by_samples(), and returns their number. */
static size_t follow_phi(Workspace *work, const Index *index, PhiWalk *walks, size_t count)
{
    const SampleTable samples = index->samples; /* a local copy avoids aliasing */
    const uint64_t n = index->lf.text.n;
    PhiWalk *lanes[LANES];
    for (size_t begun = 0, busy = 0; busy || begun < count;) {
        for (; busy < LANES && begun < count; begun++)
            if (walks[begun].count)
                lanes[busy++] = &walks[begun];
        for (size_t i = 0; i < busy; i++) /* NOLINTNEXTLINE(*NullDereference): they are set */
            prefetch_keys(&samples.pieces, lanes[i]->position);
        size_t kept = 0;
        for (size_t i = 0; i < busy; i++) {
            PhiWalk *walk = lanes[kept] = lanes[i];
            walk->above++;
            if (!phi_step(&samples, &walk->position))
                continue;
            require_sound(work, walk->position < n);
            prefetch_bucket(&samples.pieces, walk->position);
            *walk->to++ = walk->position;
            kept += --walk->count > 0;
        }
        busy = kept;
    }
    size_t stalled = 0;
    for (size_t i = 0; i < count; i++) {
        if (walks[i].count) {
            seek_current_row(work, &index->lf, &walks[i]);
            swap_walks(&walks[stalled++], &walks[i]);
        }
    }
    return stalled;
}

static void finish_walks(Workspace *work, const Index *index, PhiWalk *walks, size_t count)
{
    while ((count = follow_phi(work, index, walks, count)))
        find_by_samples(work, index, walks, count);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the walk writes there */
void positions_above(Workspace *work, const Index *index, MovePosition row, uint64_t position,
                     uint64_t count, uint64_t *to)
{
    require_sound(work, position < index->lf.text.n);
    finish_walks(work, index, &(PhiWalk){position, count, to, .base = row}, 1);
}

static PhiWalk walk_from_toehold(const MoveTable *lf, const Match *match)
{
    const uint64_t entry = min_u64(match->interval.toehold.entry, lf->count - 1);
    return (PhiWalk){.position = -match->interval.toehold.steps,
                     .base = match->interval.last,
                     .walker = last_row_of(lf, entry)};
}

/* Splits a long walk at run ends, which the samples can locate: alone, it would wait for memory at
 * each step. `skipped` rows from the base upward are already done. */
static void add_walk(PositionReader *reader, PhiWalk walk, uint64_t skipped)
{
    const MoveTable *lf = &reader->index->lf;
    uint64_t left = min_u64(reader->pending, reader->portion - reader->positions.count);
    reader->pending -= left;
    reader->positions.count += left;
    const MovePosition base =
        left > 2 * LONG_WALK ? fast_forward(lf, walk.base) : (MovePosition){0};
    for (uint64_t entry = min_u64(base.entry, lf->count - 1), rows = base.offset + 1;
         entry && rows + LONG_WALK < skipped + left; rows += max_u64(length_at(lf, --entry), 1)) {
        if (rows < skipped + LONG_WALK || code_at(lf, entry) == code_at(lf, entry - 1))
            continue;
        left -= walk.count = rows - skipped;
        WORK_PUSH(reader->work, reader->walks, walk);
        walk = (PhiWalk){.base = last_row_of(lf, entry - 1), .walker = last_row_of(lf, entry - 1)};
        skipped = rows;
    }
    walk.count = left;
    WORK_PUSH(reader->work, reader->walks, walk);
}

/* A walk that the last portion cut short goes on first. */
static void read_portion(PositionReader *reader)
{
    const Index *index = reader->index;
    const bool resumes = reader->pending;
    reader->walks.count = reader->positions.count = reader->taken = 0;
    reader->portion = min_u64(max_u64(4 * reader->portion, FIRST_PORTION), LARGEST_PORTION);
    if (resumes)
        add_walk(reader, reader->last_walk, reader->last_walk.above + 1);
    for (; reader->begun < reader->count && reader->positions.count < reader->portion &&
           reader->walks.count < MOST_WALKS;
         reader->begun++) {
        const Match *match = &reader->matches[reader->begun];
        if ((reader->pending = min_u64(match->count, reader->most)))
            add_walk(reader, walk_from_toehold(&index->lf, match), 0);
    }
    WORK_RESERVE(reader->work, reader->positions, reader->positions.count);
    PhiWalk *walks = reader->walks.at;
    const size_t count = reader->walks.count;
    uint64_t *to = reader->positions.at;
    for (size_t i = 0; i < count; to += walks[i++].count)
        walks[i].to = to;

    find_by_samples(reader->work, index, walks + resumes, count - resumes);
    finish_walks(reader->work, index, walks, count);
    for (size_t i = 0; reader->pending && i < count; i++)
        if (walks[i].to == to)
            reader->last_walk = walks[i];
}

size_t next_positions(PositionReader *reader, uint64_t wanted, const uint64_t **positions)
{
    if (reader->taken == reader->positions.count)
        read_portion(reader);
    const size_t count = min_u64(wanted, reader->positions.count - reader->taken);
    *positions = reader->positions.at + reader->taken;
    reader->taken += count;
    return count;
}

void restart_positions(PositionReader *reader, const Match *matches, size_t count)
{
    reader->matches = matches;
    reader->count = count;
    reader->begun = reader->positions.count = reader->taken = 0;
    reader->pending = 0;
    reader->portion = count > 1 ? LARGEST_PORTION : 0;
}
