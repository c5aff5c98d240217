#include "common/sync/lcp_sort.h"

#include "common/base/work.h"

typedef struct {
    LcpItem *scratch;
    LcpCompare *compare;
    const void *state;
} Sorter;

static void sort_range(const Sorter *sorter, LcpItem *items, size_t count)
{
    if (count == 1) {
        items->lcp = 0;
        return;
    }
    const size_t half = count / 2;
    sort_range(sorter, items, half);
    sort_range(sorter, items + half, count - half);
    LcpItem *left = memcpy(sorter->scratch, items, half * sizeof *items);
    LcpItem *right = items + half;
    for (LcpItem *merged = items; merged < right; merged++) {
        bool take_left = right == items + count || left->lcp > right->lcp;
        if (!take_left && left->lcp == right->lcp) {
            const Extension common = sorter->compare(sorter->state, left->id, right->id, left->lcp);
            take_left = common.order <= 0;
            (take_left ? right : left)->lcp = common.length;
        }
        *merged = take_left ? *left++ : *right++;
    }
}

void lcp_sort(LcpItemArray items, LcpItemArray *scratch, LcpCompare *compare, const void *state)
{
    ARRAY_RESERVE(*scratch, items.count / 2);
    count_searches(items.count, items.count);
    if (items.count)
        sort_range(&(Sorter){scratch->at, compare, state}, items.at, items.count);
}
