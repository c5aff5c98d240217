/* Sets the memory budget from --memory, the cgroup, the ulimits and the machine's size. */
#ifndef LZBWT_MEMORY_LIMIT_H
#define LZBWT_MEMORY_LIMIT_H

/* `option` is the argument of --memory, or NULL. read_arguments() calls this if the option is
 * given, since the lists of files count against the budget too. */
void limit_memory(const char *option);

#endif
