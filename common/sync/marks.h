/* The synchronizing set as marks on the grammar, in place of the paper's comp_k(S)
 * (Definition 5.5): each rule lists the chosen windows that cross its seam, so the set takes the
 * space of the distinct seams however long the text is. */
#ifndef LZBWT_MARKS_H
#define LZBWT_MARKS_H

#include "common/sync/selection.h"

/* A window of the set. Its 2 tau symbols are its *core*; equal cores have one number. */
typedef struct {
    uint64_t position;
    uint32_t core;
} Mark;

/* A core that borders on a repetition. */
typedef struct {
    Border border;
    bool breaks_up; /* at an end: the last symbol is larger than the period would have it */
    Symbol outside; /* the one symbol that is not part of the repetition */
    uint32_t root;  /* the same for periods that are rotations of each other */
    uint64_t period;
    uint64_t phase; /* how far into a copy of the root the repetition starts or ends */
} BorderCore;

typedef struct {
    uint64_t tau;
    Padding padding;
    U32Array seam_of;  /* for each rule; NO_ID if no mark lies within it */
    U32Array starts;   /* seam i has the marks [starts[i], starts[i + 1]) */
    ARRAY(Mark) marks; /* here a position is counted from 2 tau before the seam */
    U32Array cores;    /* for each core, its index in `borders` or NO_ID */
    ARRAY(BorderCore) borders;
    uint8_t *is_dropped; /* for each core: its contexts are not needed */
} Marks;

void marks_free(Marks *marks);

/* Frees all that only a visit needs. */
void marks_keep_only_cores(Marks *marks);

/* Gives each seam's scratch rule the marks of the rules that it stands for. Requires seams for
 * windows of at least 2 tau symbols. */
void marks_adopt(Marks *marks, const Grammar *grammar, const SeamArray *seams);

/* Calls `put`, in order, with each mark whose window lies within [from, to) of `rule`. */
void marks_visit(const Grammar *grammar, const Marks *marks, RuleId rule, uint64_t from,
                 uint64_t to, void (*put)(void *state, Mark mark), void *state);

static inline const BorderCore *border_of(const Marks *marks, uint32_t core)
{
    if (!marks->borders.count || marks->cores.at[core] == NO_ID)
        return NULL;
    return &marks->borders.at[marks->cores.at[core]];
}

/* A core that borders on a repetition stays, since its contexts order the repetitions. */
static inline void drop_core(Marks *marks, uint32_t core)
{
    marks->is_dropped[core] = !border_of(marks, core);
}

#endif
