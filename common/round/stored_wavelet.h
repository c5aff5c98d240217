/* The whole compressed wavelet tree with its primary indices (the paper's Theorems 5.12 and 5.20);
 * see wavelet.h for the terms. A round only visits nodes. This keeps them all, to answer any query
 * later. For k entries it takes O(k log k) space, and a query O(log k) time beyond its output. */
#ifndef LZBWT_STORED_WAVELET_H
#define LZBWT_STORED_WAVELET_H

#include "common/round/wavelet.h"

/* A run of B_X that ends before index `end`. Its symbol is the one after X in an entry's string. */
typedef struct {
    uint32_t entry;
    uint64_t end;
} WaveletRun;

typedef ARRAY(WaveletRun) WaveletRunArray;

/* One level of a wavelet matrix over the entries' numbers, taken in the order of their strings. It
 * has the prefix sums of the count and the weight of those whose bit on this level is 0. */
typedef struct {
    uint32_t *zeros;
    uint64_t *weights;
} MatrixLevel;

typedef struct {
    WaveletTree tree;
    ARRAY(WaveletNode) nodes; /* those that branch, in preorder */
    Range *runs_of_node;
    WaveletRunArray runs;
    U64Array starts; /* of each entry in W, and the length of W */
    ARRAY(MatrixLevel) levels;
} StoredWavelet;

/* Takes the entries as wavelet_load() does. wavelet_node() on its `tree` names the nodes. */
StoredWavelet stored_wavelet_create(const Context *entries, uint32_t count);
void stored_wavelet_free(StoredWavelet *stored);

/* Calls `put` with the root, the nodes that branch and the leaves, in preorder; with none if W is
 * empty. The strings have `length` symbols. */
void stored_wavelet_walk(const StoredWavelet *stored, uint64_t length,
                         void (*put)(void *state, WaveletNode node), void *state);

/* How many symbols of B_X stem from entries before `entry`. With the count of entries: |B_X|. */
uint64_t stored_wavelet_rank(const StoredWavelet *stored, WaveletNode node, uint32_t entry);

/* The entry that holds W[index]; for |W|, the count of entries. */
uint32_t stored_wavelet_entry(const StoredWavelet *stored, uint64_t index);

/* How many of the primary indices I_X are below `index`. Requires index <= |W|. */
uint64_t stored_wavelet_indices_below(const StoredWavelet *stored, WaveletNode node,
                                      uint64_t index);

/* I_X[index]: the index in W of the string that gives B_X[index]. */
uint64_t stored_wavelet_primary_index(const StoredWavelet *stored, WaveletNode node,
                                      uint64_t index);

/* Sets `runs` to those of B_X[from..to). Requires to <= |B_X|, and X shorter than the strings. */
void stored_wavelet_runs(const StoredWavelet *stored, WaveletNode node, uint64_t from, uint64_t to,
                         WaveletRunArray *runs);

#endif
