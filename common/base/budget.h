/* The memory budget: the most resident memory allowed. There are three ways to keep to it:
 *
 * - Plan, to size a buffer or a table: take a part of budget_limit() or budget_rest(). They do not
 *   depend on what is resident, so only they may influence an output.
 * - Ask, if there is another way to the same output, such as the disk: budget_fits().
 * - Require, if there is none: budget_require() before a large step, budget_spend() for small ones,
 *   and budget_watch_allocations() for code that does neither. */
#ifndef LZBWT_BUDGET_H
#define LZBWT_BUDGET_H

#include <stdbool.h>
#include <stdint.h>

/* In bytes; at first there is no limit. Returns the former one. */
uint64_t budget_set(uint64_t limit);

/* Adds a soft limit: plans keep below `estimate`, but nothing fails for it. `option_reach` is how
 * far --memory could raise the hard limit, for the advice in a failure; 0 if it cannot. */
void budget_set_soft_limit(uint64_t estimate, uint64_t option_reach);

/* The budget to plan for, whole or less what is set aside. Negative `bytes` give a part back. */
uint64_t budget_limit(void);
uint64_t budget_rest(void);
void budget_set_aside(int64_t bytes);

/* The resident memory in bytes, or an estimate without /proc. It costs a system call. */
uint64_t budget_resident(void);

/* Whether `bytes` more would leave it within `limit`, which is budget_limit() or a part of it. */
bool budget_fits(uint64_t bytes, uint64_t limit);

/* Whether there is room for `bytes` more. The second fails if there is not. */
bool budget_has_room(uint64_t bytes);
void budget_require(uint64_t bytes);

/* Counts `bytes` of a structure that grows in small steps, and checks after each megabyte. */
void budget_spend(uint64_t bytes);

/* For work that makes no plans of its own. From then on, a large allocation fails unless all that
 * is allocated would fit when it is touched. The allocator calls the second function. */
void budget_watch_allocations(void);
void budget_check_allocation(uint64_t size);

/* Forecasts the need of the whole run, so that a failure advises enough for more than one step. */
void budget_expect(uint64_t bytes);

/* Fails because the work needs about `needed` bytes in all, and names an amount to try. */
_Noreturn void budget_refuse(uint64_t needed);

#endif
