/* Backtracking on the FM-index: a depth-first walk of the trie of the text's substrings, which grow
 * to the left. A *branch* is one string with its SA interval, so it is visited once however many
 * genomes have it. Dozens of branches are in flight, to overlap their cache misses. */
#ifndef LZBWT_BRANCHES_H
#define LZBWT_BRANCHES_H

#include "common/index/index.h"

enum { ANY_CODE = ABSENT_CODE + 1, BRANCHES_IN_FLIGHT = 32, SCANNED_ENTRIES = 24 };

typedef struct {
    SaInterval interval;
    uint32_t search, depth; /* the search's own number, and the string's length */
    union {                 /* what the search keeps for each string */
        uint64_t words[2];
        uint16_t rows[8];
    };
} Branch;

typedef ARRAY(Branch) BranchArray;

typedef struct {
    /* Makes the root of the next search. False if there is none. */
    bool (*begin)(void *state, Branch *root);
    /* The one code that may come next, or ANY_CODE, or ABSENT_CODE for none. */
    uint64_t (*next_code)(void *state, const Branch *branch);
    /* Called when a branch has been extended by this code. False prunes it. */
    bool (*grow)(void *state, Branch *branch, uint64_t code);
} BranchRules;

/* Bit c is set if the interval's BWT has code c. All ones if it is too wide to scan. */
static inline uint64_t codes_within(const MoveTable *lf, const SaInterval *ends)
{
    if (ends->last.entry - ends->first.entry > SCANNED_ENTRIES || lf->code_count > 64)
        return UINT64_MAX;
    uint64_t codes = 0;
    for (uint64_t entry = ends->first.entry; entry <= ends->last.entry; entry++)
        codes |= UINT64_C(1) << code_at(lf, entry);
    return codes;
}

typedef struct {
    Workspace *work;
    const Index *index;
    MoveTable lf; /* a local copy avoids aliasing */
    BranchArray stack;
    void *state;
} TrieWalk;

SPECIALISED void try_code(TrieWalk *walk, BranchRules rules, const Branch *parent, uint64_t code)
{
    Branch *child = &walk->stack.at[walk->stack.count];
    *child = *parent;
    child->depth++;
    if (code - 1 >= walk->lf.code_count - 1 ||
        !prepend_code(&walk->lf, &walk->index->sets, &child->interval, code) ||
        !rules.grow(walk->state, child, code))
        return;
    prefetch_entry(&walk->lf, child->interval.first);
    prefetch_entry(&walk->lf, child->interval.last);
    walk->stack.count++;
}

SPECIALISED void branch_out(TrieWalk *walk, BranchRules rules, Branch *branch)
{
    const MoveTable *lf = &walk->lf;
    branch->interval = fast_forward_ends(lf, &branch->interval);
    uint64_t code = rules.next_code(walk->state, branch);
    if (code == ANY_CODE && branch->interval.first.entry == branch->interval.last.entry)
        code = code_at(lf, branch->interval.first.entry);
    if (code != ANY_CODE) {
        try_code(walk, rules, branch, code);
        return;
    }
    const uint64_t codes = codes_within(lf, &branch->interval);
    if (codes == UINT64_MAX)
        for (code = 1; code < lf->code_count; code++)
            try_code(walk, rules, branch, code);
    else
        for (uint64_t left = codes; left; left &= left - 1)
            try_code(walk, rules, branch, (uint64_t)__builtin_ctzll(left));
}

/* Runs all searches to their ends. It is inlined, so that the rules become direct calls. */
SPECIALISED void walk_trie(Workspace *work, const Index *index, BranchRules rules, void *state)
{
    TrieWalk walk = {work, index, index->lf, .state = state};
    Branch lanes[BRANCHES_IN_FLIGHT];
    for (size_t busy = 1; busy;) {
        for (busy = 0; busy < BRANCHES_IN_FLIGHT; busy++) {
            if (walk.stack.count)
                lanes[busy] = walk.stack.at[--walk.stack.count];
            else if (rules.begin(state, &lanes[busy]))
                prefetch_entry(&walk.lf, lanes[busy].interval.first);
            else
                break;
            prefetch_beyond(&walk.lf, lanes[busy].interval.first);
        }
        WORK_RESERVE(work, walk.stack, walk.stack.count + busy * walk.lf.code_count);
        for (size_t i = busy; i-- > 0;)
            branch_out(&walk, rules, &lanes[i]);
    }
    work_free(work, walk.stack.at);
}

#endif
