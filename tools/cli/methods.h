/* The arguments of --method. bwtinduce obeys them, and lzbwt passes them on. */
#ifndef LZBWT_METHODS_H
#define LZBWT_METHODS_H

#include <stddef.h>

enum { METHOD_AUTO, METHOD_INDUCE, METHOD_SORT };

static const char *const method_names[] = {"auto", "induce", "sort", NULL};

#endif
