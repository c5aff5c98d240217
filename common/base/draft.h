/* A file that is invisible until it is complete. A program has one at a time. */
#ifndef LZBWT_DRAFT_H
#define LZBWT_DRAFT_H

#include <stdbool.h>

/* Returns a descriptor for the future `path`, or -1 with errno set. A failure or a signal removes
 * the draft; where the file system has nameless files, even SIGKILL does. */
int draft_open(const char *path);

/* Closes the draft and gives it its name, replacing an older file. False with errno set. */
bool draft_publish(int descriptor);

#endif
