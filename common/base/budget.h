/* The most resident memory that the program may take. There are three ways to keep to it:
 *
 * - Plan, to size a buffer or a table: take a part of budget_limit() or budget_rest(). They do not
 *   depend on what is resident, so only they may shape an output.
 * - Ask, if there is another way to the same output, such as the disk: budget_fits().
 * - Require, if there is none: budget_require() before a large step, budget_spend() for small ones,
 *   and budget_watch_allocations() for code that does neither. */
#ifndef LZBWT_BUDGET_H
#define LZBWT_BUDGET_H

#include <stdbool.h>
#include <stdint.h>

/* In bytes; at first there is no limit. Returns the former one. */
uint64_t budget_set(uint64_t limit);

/* Plans also keep below `estimate`, but nothing is refused for it. `option_reach` is how far
 * --memory could raise the limit, for a refusal's advice; 0 if it is not that option's. */
void budget_qualify(uint64_t estimate, uint64_t option_reach);

/* What to plan for: all, or all that is not set aside for others. A negative part is given back. */
uint64_t budget_limit(void);
uint64_t budget_rest(void);
void budget_set_aside(int64_t bytes);

/* What the process holds now, by the kernel's count; without /proc, an estimate. It
 * costs a system call. */
uint64_t budget_resident(void);

/* Whether `bytes` more would leave it within `limit`, which is budget_limit() or a part of it. */
bool budget_fits(uint64_t bytes, uint64_t limit);

/* Fails unless there is room for `bytes` more. The first is its test, for a refusal of one's own.
 */
bool budget_has_room(uint64_t bytes);
void budget_require(uint64_t bytes);

/* For what grows in small steps, by `bytes` now. After each megabyte it requires room for more. */
void budget_spend(uint64_t bytes);

/* For work that makes no plans of its own. From then on, a large allocation fails unless all that
 * is allocated would fit when it is touched. The allocator calls the second function. */
void budget_watch_allocations(void);
void budget_check_allocation(uint64_t size);

/* A forecast of what all the work needs, so that a refusal names more than its next step does. */
void budget_expect(uint64_t bytes);

/* Fails because the work needs about `needed` bytes in all, and names an amount to try. */
_Noreturn void budget_refuse(uint64_t needed);

#endif
