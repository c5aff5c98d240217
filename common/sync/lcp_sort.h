/* LCP merge sort of strings (Ng and Kakehi, 2008). The heads of both lists know their LCP with the
 * last string put out. If the two differ, they alone decide the order; else the comparison starts
 * there. So no matching symbols are compared twice. */
#ifndef LZBWT_LCP_SORT_H
#define LZBWT_LCP_SORT_H

#include "common/grammar/lce.h"

typedef struct {
    uint32_t id;
    uint64_t lcp; /* with the previous string; 0 for the first */
} LcpItem;

typedef ARRAY(LcpItem) LcpItemArray;

/* Compares two strings that are known to share `known` symbols. */
typedef Extension LcpCompare(const void *state, uint32_t first, uint32_t second, uint64_t known);

/* Stable. `scratch` grows as needed, and may be kept for the next call. */
void lcp_sort(LcpItemArray items, LcpItemArray *scratch, LcpCompare *compare, const void *state);

#endif
