/* From --memory and the system's limits to the budget. */
#ifndef LZBWT_MEMORY_LIMIT_H
#define LZBWT_MEMORY_LIMIT_H

/* Sets the budget by the argument of --memory, which may be NULL, and by the system's limits.
 * read_arguments() calls it if the option is given, since the lists of files count too. */
void limit_memory(const char *option);

#endif
