/* From a parse to its RLBWT in one step, by the faster of two methods: induced sorting on the AVL
 * grammar or, if the text hardly repeats, suffix sorting. Both give the same runs. */
#ifndef LZBWT_ROUTE_H
#define LZBWT_ROUTE_H

#include "common/base/text.h"

typedef enum { METHOD_AUTO, METHOD_INDUCE, METHOD_SORT } Method;

typedef struct Route Route;

Route *route_create(Method method);

/* Takes the valid phrases of a text, the terminator excepted. */
PhraseSink route_sink(Route *route);

/* Ends the parse, and settles the method. */
TextIdentity route_choose(Route *route, Order order);

/* Computes the runs, and frees the route. */
void route_finish(Route *route, RunSink sink);

#endif
