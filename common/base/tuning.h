/* The tests' builds define LZBWT_TINY_LIMITS, so that small texts reach the code that otherwise
 * only huge ones would. */
#ifndef LZBWT_TUNING_H
#define LZBWT_TUNING_H

#ifdef LZBWT_TINY_LIMITS
#define TUNED(usual, tiny) (tiny)
#else
#define TUNED(usual, tiny) (usual)
#endif

/* How many cheap items are worth handing to a thread. Only the sizes of tasks follow from it. */
enum { TASK_SIZE = TUNED(1 << 15, 24) };

#endif
