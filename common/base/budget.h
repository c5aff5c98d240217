/* The most resident memory that the program may take. */
#ifndef LZBWT_BUDGET_H
#define LZBWT_BUDGET_H

#include <stdbool.h>
#include <stdint.h>

/* In bytes; at first there is no limit. */
void budget_set(uint64_t limit);

/* For a bound that is only an estimate: plans keep below it, but nothing is refused for it. */
void budget_aim_below(uint64_t bytes);

/* What to plan for, and what must not be passed. */
uint64_t budget_limit(void);
uint64_t budget_hard_limit(void);

/* The limit is that of --memory, which could raise it this far. Only then a refusal advises it. */
void budget_offer_option(uint64_t up_to);

/* A part that is set aside, until it is given back, is missing from budget_rest(). So what plans to
 * use all memory can leave room for others. The calls below still see the whole. */
void budget_set_aside(uint64_t bytes);
void budget_give_back(uint64_t bytes);
uint64_t budget_rest(void);

/* What the process holds now, by the kernel's count; without /proc, an estimate. It
 * costs a system call. */
uint64_t budget_resident(void);

/* Whether there is room for `bytes` more; the second fails if not. */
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
