#include "common/align/extension.h"

/* Time grows with the X-drop, so extension uses a small one. Where that stops, the large one tries
 * to gain CROSSING_GAIN beyond. It passes a gap of 57 letters, a little more than blastn does. */
enum { SMALL_XDROP = 26, LARGE_XDROP = 120, CROSSING_GAIN = 30 };

/* The large X-drop is tried only if both strings share a word within CROSSING_LETTERS. */
enum { CROSSING_LETTERS = 160, WORD_SIZE = 8, WORD_SLOTS = 1024 };

enum { FIRST_LETTERS = 80, SEGMENT_GROWTH = 8 };

int64_t extract_beyond(Extender *extender, size_t side, int64_t wanted)
{
    const int64_t old = extender->extracted[side];
    const int64_t size = min_i64(extender->sides[side].text + wanted, extender->text_room[side]);
    if (size > old) {
        const int64_t from = side == LEFT_SIDE ? -size : old;
        const uint64_t start = extender->position + (uint64_t)from;
        text_extract(extender->work, extender->text,
                     (Excerpt){start, start + (uint64_t)(size - old), extender->letters + from},
                     &extender->stack);
        extender->cells_filled += (uint64_t)(size - old) / 2;
        extender->extracted[side] = size;
    }
    store_u64(extender->letters +
                  (side == LEFT_SIDE ? -extender->extracted[side] - 8 : extender->extracted[side]),
              0);
    return size - extender->sides[side].text;
}

static void note_read(SideReach *reach, int64_t letters)
{
    reach->read = reach->text + letters < reach->read ? reach->read : reach->text + letters + 1;
}

static void reverse_operations(U32Array *operations, size_t from)
{
    for (size_t to = operations->count; from + 1 < to; from++) {
        const uint32_t first = operations->at[from];
        operations->at[from] = operations->at[--to];
        operations->at[to] = first;
    }
}

/* Extends one side by a segment of at most `letters` of the text. True if the score rose, and it
 * stopped only because it reached `enough` or the segment's end. */
static bool extend_segment(Extender *extender, size_t side, int64_t letters, int32_t xdrop,
                           int32_t enough)
{
    SideReach *reach = &extender->sides[side];
    const int64_t sign = side == LEFT_SIDE ? -1 : 1;
    const int64_t query_left = extender->query_room[side] - reach->query;
    letters = extract_beyond(extender, side, min_i64(letters, query_left + xdrop / 2));
    const SegmentTask task = {side,
                              extender->query + sign * reach->query,
                              extender->letters + sign * reach->text,
                              (int32_t)min_i64(query_left, LONGEST_SEGMENT),
                              (int32_t)letters,
                              xdrop,
                              enough};
    const size_t first = extender->outward[side].count;
    const SegmentResult segment =
        align_prefixes(extender->work, &extender->wavefronts, &task, &extender->outward[side]);
    reverse_operations(&extender->outward[side], first);
    extender->cells_filled += extender->wavefronts.any.count;
    note_read(reach, segment.reached);
    const bool needs_more =
        segment.reached == letters && reach->text + letters < extender->text_room[side];
    *reach = (SideReach){reach->score + segment.score, reach->query + segment.query,
                         reach->text + segment.text, reach->read};
    return segment.score && segment.query < query_left && (needs_more || segment.score >= enough);
}

static void extend_to_xdrop(Extender *extender, size_t side)
{
    for (int64_t letters = FIRST_LETTERS;
         extend_segment(extender, side, letters, SMALL_XDROP, INT32_MAX);)
        letters = min_i64(SEGMENT_GROWTH * letters, LONGEST_SEGMENT / 2);
}

static inline size_t slot_of_word(const uint8_t *letters)
{
    return (load_u64(letters) * UINT64_C(0x9e3779b97f4a7c15) >> 32) % WORD_SLOTS;
}

/* Whether the large X-drop is worth trying. Near the end of either string it is cheap, so it is
 * tried unless too few letters remain to make up for the drop in score. */
static bool may_cross(Extender *extender, size_t side)
{
    SideReach *reach = &extender->sides[side];
    const int64_t query_size = min_i64(extender->query_room[side] - reach->query, CROSSING_LETTERS);
    if (query_size <= SMALL_XDROP / MATCH_SCORE)
        return false;
    const int64_t text_size = extract_beyond(extender, side, CROSSING_LETTERS);
    note_read(reach, text_size);
    if (min_i64(query_size, text_size) < CROSSING_LETTERS / 4)
        return text_size > SMALL_XDROP / MATCH_SCORE;
    const uint8_t *query = side == LEFT_SIDE ? extender->query - reach->query - query_size
                                             : extender->query + reach->query;
    const uint8_t *text = side == LEFT_SIDE ? extender->letters - reach->text - text_size
                                            : extender->letters + reach->text;
    const int64_t shift = side == LEFT_SIDE ? text_size - query_size : 0;
    uint8_t starts[WORD_SLOTS] = {0};
    for (int64_t i = 0; i + WORD_SIZE <= query_size; i++)
        starts[slot_of_word(query + i)] = (uint8_t)i;
    for (int64_t j = 0; j + WORD_SIZE <= text_size; j++) {
        const int64_t i = starts[slot_of_word(text + j)];
        if (load_u64(query + i) == load_u64(text + j) &&
            llabs(j - shift - i) < LARGE_XDROP / GAP_LETTER_COST)
            return true;
    }
    return false;
}

/* The text is limited to about 1.5 times the query, since no useful alignment takes more. */
void place_anchor(Extender *extender, Pattern query, Anchor anchor)
{
    const uint64_t rooms[] = {anchor.position - anchor.strand.from,
                              anchor.strand.to - anchor.position};
    extender->query = query.bytes + anchor.query;
    extender->position = anchor.position;
    for (size_t side = LEFT_SIDE; side <= RIGHT_SIDE; side++) {
        const size_t letters = side == LEFT_SIDE ? anchor.query : query.size - anchor.query;
        extender->query_room[side] = (int64_t)letters;
        extender->text_room[side] =
            (int64_t)min_u64(rooms[side], letters + letters / 2 + LARGE_XDROP);
        extender->extracted[side] = 0;
        extender->sides[side] = (SideReach){0};
        extender->outward[side].count = 0;
    }
    WORK_RESERVE(extender->work, extender->window,
                 (size_t)(extender->text_room[LEFT_SIDE] + extender->text_room[RIGHT_SIDE] + 16));
    extender->letters = extender->window.at + 8 + extender->text_room[LEFT_SIDE];
}

void extend_from_anchor(Extender *extender, int64_t retry_length)
{
    const SideReach *sides = extender->sides;
    extend_to_xdrop(extender, LEFT_SIDE);
    extend_to_xdrop(extender, RIGHT_SIDE);
    for (size_t side = LEFT_SIDE;
         side <= RIGHT_SIDE && sides[LEFT_SIDE].query + sides[RIGHT_SIDE].query >= retry_length;
         side++)
        while (may_cross(extender, side) &&
               extend_segment(extender, side, 2 * (int64_t)CROSSING_LETTERS, LARGE_XDROP,
                              CROSSING_GAIN))
            extend_to_xdrop(extender, side);
    extender->operations.count = 0;
    for (size_t i = extender->outward[LEFT_SIDE].count; i-- > 0;)
        WORK_PUSH(extender->work, extender->operations, extender->outward[LEFT_SIDE].at[i]);
    for (size_t i = 0; i < extender->outward[RIGHT_SIDE].count; i++)
        WORK_PUSH(extender->work, extender->operations, extender->outward[RIGHT_SIDE].at[i]);
}

/* A gap may stand anywhere in a repeat, so a match counts with all that agrees on its diagonal. */
Anchor central_anchor(const Extender *extender)
{
    const SideReach left = extender->sides[LEFT_SIDE];
    const SideReach right = extender->sides[RIGHT_SIDE];
    int64_t longest = 0;
    int64_t middle = 0;
    int64_t best_diagonal = 0;
    int64_t next = -left.query;
    int64_t diagonal = left.query - left.text;
    for (size_t i = 0; i < extender->operations.count; i++) {
        const int64_t length = extender->operations.at[i] >> CIGAR_KIND_BITS;
        const CigarKind kind = (CigarKind)(extender->operations.at[i] % (1 << CIGAR_KIND_BITS));
        int64_t from = next;
        int64_t to = next += kind == CIGAR_DELETION ? 0 : length;
        diagonal += kind == CIGAR_DELETION ? length : kind == CIGAR_INSERTION ? -length : 0;
        if (kind != CIGAR_EQUAL)
            continue;
        const uint8_t *query = extender->query;
        const uint8_t *letters = extender->letters;
        while (from + diagonal > -left.text && query[from - 1] == letters[from - 1 + diagonal])
            from--;
        while (to + diagonal < right.text && query[to] == letters[to + diagonal])
            to++;
        if (to - from > longest) {
            longest = to - from;
            middle = from + longest / 2;
            best_diagonal = diagonal;
        }
    }
    const uint64_t position = extender->position;
    return (Anchor){(size_t)(extender->query_room[LEFT_SIDE] + middle),
                    position + (uint64_t)(middle + best_diagonal),
                    {position - (uint64_t)min_i64(left.read, extender->extracted[LEFT_SIDE]),
                     position + (uint64_t)min_i64(right.read, extender->extracted[RIGHT_SIDE])}};
}
