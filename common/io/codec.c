#include "common/io/codec.h"

#include "common/base/budget.h"
#include "common/base/precedence.h"
#include "common/base/threads.h"

enum { PARTS_OF_BUDGET = 32 }; /* the small windows of all threads may take one */

/* Of several files that are read at once, only the first may have a large window. */
void claim_window(Flow *flow, uint64_t size)
{
    flow->window = size;
    if (size > min_u64(SMALL_WINDOW, budget_limit() / thread_count() / PARTS_OF_BUDGET))
        await_due();
}
