/* The remaining positions [0, end) are partitioned twice: line 0 has the pieces of the exchange,
 * and line 1 their images (the top and bottom rows of Rauzy induction). A node marks the start of a
 * piece, and its *twin* is the same piece's node in the other line. So in either line, a position's
 * neighbour lies at the same offset in the twin. A step compares the last pieces of the two lines.
 *
 * - If they are equally long, they are deleted, and their twins become each other's: a *merge*.
 * - Otherwise the longer is the *winner*. The other line's pieces that start within it move to the
 *   same offsets in the winner's twin, and the winner ends where they began: a *cut*.
 *
 *       line 0   a a b c c W W W W   ->   a a b c c W
 *       line 1   W W W W c c b a a        W b a a c c
 *
 * Each original piece begins a splay tree, which also takes all that is moved into it, so most
 * trees stay tiny. Once the pieces are short on average, the remaining *dense* prefix of the text
 * is handled as a plain doubly linked list. */
#include "common/measure/neighbours.h"

#include "common/base/progress.h"
#include "common/base/threads.h"
#include "common/base/work.h"
#include "common/measure/forest.h"

enum { LOOKAHEAD = 16, STEPS_PER_UPDATE = 1 << 12 };

typedef struct {
    ForestNode *nodes;
    uint32_t trees;   /* while deleting, the nodes 1 .. trees are each the first of a tree */
    uint32_t deleted; /* a stack of the deleted nodes, linked through their left children */
    uint32_t last;
    uint64_t last_start;
    uint32_t *starts; /* of the nodes, while the links are made */
    uint32_t *links;  /* the neighbour of each position in the dense part */
} Line;

/* A step is logged as the number of positions that it deleted, then two masks with a bit per line:
 * the lines that lost nodes, and those in which the first lost node began a tree. */
enum { BOTH_LINES = 3, LOSERS_SHIFT = 2, LENGTH_SHIFT = 4 };

struct NeighbourFinder {
    Line lines[2];
    uint32_t runs, pieces;
    uint64_t end, dense_end;
    U64Array steps;
    uint64_t distance; /* from the winner to its twin, in the cut last undone */
};

static void log_step(NeighbourFinder *finder, uint64_t length, uint32_t losers, uint32_t began_tree)
{
    ARRAY_PUSH(finder->steps, length << LENGTH_SHIFT | losers << LOSERS_SHIFT | began_tree);
    finder->end -= length;
}

/* The nodes that were taken from the end of a line, as one tree. */
typedef struct {
    uint32_t root, last;
    uint64_t start;
    bool began_tree;
} Tail;

/* Takes the nodes after `position`, of which there must be one. */
static Tail take_tail(Line *line, const Line *other, uint64_t position)
{
    ForestNode *nodes = line->nodes;
    Tail tail = {.last = line->last};
    for (uint32_t member = line->last;; member = --line->trees) {
        if (line->trees > LOOKAHEAD)
            prefetch(&other->nodes[nodes[line->trees - LOOKAHEAD].twin]);
        const NodesAround found = forest_find(nodes, member, position);
        if (found.after) {
            const uint32_t part =
                found.before ? forest_detach(nodes, found.before, RIGHT_CHILD) : found.after;
            if (tail.root)
                forest_attach(nodes, tail.root, LEFT_CHILD, part);
            forest_position(nodes, found.after);
            tail = (Tail){found.after, tail.last, found.after_position, !found.before};
        }
        if (found.before) {
            line->last = found.before;
            line->last_start = nodes[found.before].offset;
            return tail;
        }
    }
}

static void merge(NeighbourFinder *finder)
{
    Line *lines = finder->lines;
    const uint64_t start = lines[0].last_start;
    uint32_t began_tree = 0;
    uint32_t twins[2];
    for (uint32_t side = 0; side < 2; side++) {
        Line *line = &lines[side];
        const Tail tail = take_tail(line, &lines[!side], start - 1);
        began_tree |= (uint32_t)tail.began_tree << side;
        twins[side] = line->nodes[tail.root].twin;
        line->nodes[tail.root].children[LEFT_CHILD] = line->deleted;
        line->deleted = tail.root;
    }
    lines[1].nodes[twins[0]].twin = twins[1];
    lines[0].nodes[twins[1]].twin = twins[0];
    finder->pieces--;
    log_step(finder, finder->end - start, BOTH_LINES, began_tree);
}

/* A winner that overlaps its twin, as in a periodic text, would win against the same tail again and
 * again. Those cuts are made at once. */
static void cut(NeighbourFinder *finder, uint32_t loser)
{
    const Line *winner = &finder->lines[!loser];
    Line *line = &finder->lines[loser];
    ForestNode *nodes = line->nodes;
    const uint32_t twin = winner->nodes[winner->last].twin;
    prefetch(&nodes[twin]);
    const Tail tail = take_tail(line, winner, winner->last_start);
    const uint64_t distance = winner->last_start - forest_position(nodes, twin);
    const bool overlaps = twin == line->last;
    const uint64_t length = overlaps ? (finder->end - 1 - winner->last_start) / distance * distance
                                     : finder->end - tail.start;
    nodes[tail.last].offset = forest_position(nodes, tail.last) - (overlaps ? length : distance);
    if (overlaps) {
        line->last = tail.last;
        line->last_start = nodes[tail.last].offset;
    }
    forest_attach(nodes, tail.last, RIGHT_CHILD, forest_detach(nodes, twin, RIGHT_CHILD));
    forest_attach(nodes, twin, RIGHT_CHILD, tail.last);
    log_step(finder, length, 1U << loser, (uint32_t)tail.began_tree << loser);
}

static void delete_ranges(NeighbourFinder *finder, uint64_t positions_per_piece)
{
    const Line *lines = finder->lines;
    for (const uint64_t n = finder->end;
         finder->end > min_u64(positions_per_piece * finder->pieces, UINT32_MAX);) {
        if (lines[0].last_start == lines[1].last_start)
            merge(finder);
        else
            cut(finder, lines[1].last_start > lines[0].last_start);
        if (finder->steps.count % STEPS_PER_UPDATE == 0)
            progress_update(n - finder->end, n);
    }
    count_work(finder->steps.count);
}

static void find_starts(void *state, size_t side, size_t worker)
{
    (void)worker;
    NeighbourFinder *finder = state;
    Line *line = &finder->lines[side];
    line->starts = forest_positions_below(line->nodes, finder->runs, (uint32_t)finder->end);
}

/* The link from each position that is left. */
static uint32_t *expand_links(NeighbourFinder *finder)
{
    const Line *lines = finder->lines;
    const uint32_t end = (uint32_t)finder->end;
    parallel_for(2, find_starts, finder);
    uint32_t *links = memset(allocate(end, sizeof *links), UINT8_MAX, end * sizeof *links);
    for (uint32_t node = 1; node <= finder->runs; node++)
        if (lines[0].starts[node] < end)
            links[lines[0].starts[node]] = lines[1].starts[lines[0].nodes[node].twin];
    free(lines[0].starts);
    free(lines[1].starts);
    for (uint32_t position = 1, link = links[0]; position < end; position++)
        links[position] = link = links[position] == UINT32_MAX ? link + 1 : links[position];
    return links;
}

/* A deleted position keeps its links, which are its neighbours. */
static void delete_singly(NeighbourFinder *finder)
{
    finder->dense_end = finder->end;
    uint32_t *next = finder->lines[0].links = expand_links(finder);
    uint32_t *previous = finder->lines[1].links = allocate(finder->end, sizeof *previous);
    for (uint32_t position = 0; position < finder->end; position++)
        previous[next[position]] = position;
    for (size_t position = finder->end; --position;) {
        if (position > LOOKAHEAD) {
            prefetch(&next[previous[position - LOOKAHEAD]]);
            prefetch(&previous[next[position - LOOKAHEAD]]);
        }
        next[previous[position]] = next[position];
        previous[next[position]] = previous[position];
    }
    count_work(finder->end);
}

/* Puts a tree at the end of a line. Its root must be its last node. Nodes that shared a tree before
 * a step do so again, so what an earlier step moved is found in one. */
static void append_tree(Line *line, uint32_t root, uint64_t position, bool began_tree)
{
    line->nodes[root].offset = line->last_start = position;
    if (!began_tree) {
        forest_position(line->nodes, line->last);
        forest_attach(line->nodes, line->last, RIGHT_CHILD, root);
    }
    line->last = root;
}

static void undo_merge(NeighbourFinder *finder, uint64_t began_tree)
{
    for (uint32_t side = 0; side < 2; side++) {
        Line *line = &finder->lines[side];
        const uint32_t node = line->deleted;
        line->deleted = line->nodes[node].children[LEFT_CHILD];
        line->nodes[node].children[LEFT_CHILD] = 0;
        finder->lines[!side].nodes[line->nodes[node].twin].twin = node;
        append_tree(line, node, finder->end, began_tree >> side & 1);
    }
}

static void undo_cut(NeighbourFinder *finder, uint32_t loser, uint64_t length, bool began_tree)
{
    const Line *winner = &finder->lines[!loser];
    Line *line = &finder->lines[loser];
    ForestNode *nodes = line->nodes;
    const uint32_t twin = winner->nodes[winner->last].twin;
    const uint64_t distance = finder->distance = winner->last_start - forest_position(nodes, twin);
    if (length >= distance) { /* they overlap, so all after the twin is the tail */
        nodes[nodes[twin].children[RIGHT_CHILD]].offset += length;
        line->last_start += length;
        return;
    }
    const uint32_t rest = forest_detach(nodes, twin, RIGHT_CHILD);
    const uint32_t last = forest_find(nodes, rest, finder->end + length - 1 - distance).before;
    forest_attach(nodes, twin, RIGHT_CHILD, forest_detach(nodes, last, RIGHT_CHILD));
    append_tree(line, last, nodes[last].offset + distance, began_tree);
}

static void undo_step(NeighbourFinder *finder)
{
    const uint64_t step = finder->steps.at[--finder->steps.count];
    const uint64_t length = step >> LENGTH_SHIFT;
    const uint64_t losers = step >> LOSERS_SHIFT & BOTH_LINES;
    if (losers == BOTH_LINES)
        undo_merge(finder, step & BOTH_LINES);
    else
        undo_cut(finder, (uint32_t)losers / 2, length, step & BOTH_LINES);
    finder->end += length;
}

/* Requires that the step last undone had deleted the position. */
static uint64_t neighbour_in_line(NeighbourFinder *finder, uint32_t side, uint64_t position)
{
    const Line *line = &finder->lines[side];
    uint32_t node = line->last;
    uint64_t start = line->last_start;
    if (position < start) { /* in a tail, which an overlapping winner has repeated */
        position = finder->end - 1 - (finder->end - 1 - position) % finder->distance;
        node = forest_find(line->nodes, node, position).before;
        start = line->nodes[node].offset;
    }
    return forest_position(finder->lines[!side].nodes, line->nodes[node].twin) + (position - start);
}

void find_neighbours(NeighbourFinder *finder, uint64_t position, uint64_t neighbours[2])
{
    while (finder->end <= position)
        undo_step(finder);
    for (uint32_t side = 0; side < 2; side++)
        neighbours[side] = position < finder->dense_end ? finder->lines[side].links[position]
                                                        : neighbour_in_line(finder, side, position);
}

/* The starts of a line's pieces. An id is first the piece's run, and then its twin. */
typedef struct {
    KeyedArray *starts;
    uint32_t *nodes_by_run;
} LineInput;

static void sort_line(void *state, size_t side, size_t worker)
{
    (void)worker;
    LineInput *input = (LineInput *)state + side;
    const KeyedArray starts = *input->starts;
    KeyedArray scratch = {0};
    sort_keyed(starts.at, starts.count, &scratch);
    ARRAY_FREE(scratch);
    input->nodes_by_run = allocate(starts.count, sizeof *input->nodes_by_run);
    for (uint32_t i = 0; i < starts.count; i++)
        input->nodes_by_run[starts.at[i].id] = i + 1;
}

/* A link leads from a run's last row to the first row of the next. */
static void find_twins(void *state, size_t side, size_t worker)
{
    (void)worker;
    const LineInput *inputs = state;
    const KeyedArray starts = *inputs[side].starts;
    const size_t shift = side ? starts.count - 1 : 1;
    for (size_t i = 0; i < starts.count; i++) {
        const size_t run = starts.at[i].id + shift;
        starts.at[i].id = inputs[!side].nodes_by_run[run < starts.count ? run : run - starts.count];
    }
}

static Line create_line(LineInput input)
{
    const uint32_t count = (uint32_t)input.starts->count;
    ForestNode *nodes = allocate((size_t)count + 1, sizeof *nodes);
    nodes[0] = (ForestNode){0};
    for (uint32_t i = 0; i < count; i++)
        nodes[i + 1] = (ForestNode){input.starts->at[i].key, .twin = input.starts->at[i].id};
    ARRAY_FREE(*input.starts);
    return (Line){.nodes = nodes, .trees = count, .last = count, .last_start = nodes[count].offset};
}

NeighbourFinder *neighbour_finder_create(KeyedArray *firsts, KeyedArray *lasts, uint64_t n,
                                         uint32_t positions_per_piece)
{
    progress_phase("sorting the samples");
    LineInput inputs[2] = {{lasts, NULL}, {firsts, NULL}};
    parallel_for(2, sort_line, inputs);
    parallel_for(2, find_twins, inputs);
    free(inputs[0].nodes_by_run);
    free(inputs[1].nodes_by_run);
    NeighbourFinder *finder = allocate_zeroed(1, sizeof *finder);
    for (uint32_t side = 0; side < 2; side++)
        finder->lines[side] = create_line(inputs[side]);
    finder->runs = finder->pieces = finder->lines[0].last;
    finder->end = n;
    progress_phase("deleting suffixes");
    delete_ranges(finder, positions_per_piece);
    delete_singly(finder);
    return finder;
}

void neighbour_finder_free(NeighbourFinder *finder)
{
    for (uint32_t side = 0; side < 2; side++) {
        free(finder->lines[side].nodes);
        free(finder->lines[side].links);
    }
    ARRAY_FREE(finder->steps);
    free(finder);
}
