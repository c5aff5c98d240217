/* Atomic output: a temporary file that gets its name once complete. A program has one at a time. */
#ifndef LZBWT_TEMP_FILE_H
#define LZBWT_TEMP_FILE_H

#include <stdbool.h>
#include <stddef.h>

/* If it must have a name before then, that is this prefix, the pid, a dash and a number. */
#define TEMP_FILE_PREFIX ".lzbwt-draft-"

/* Returns a descriptor for the future `path`, or -1 with errno set. A failure or a signal removes
 * the file; where the file system has O_TMPFILE, even SIGKILL does. */
int temp_file_open(const char *path);

/* For a file that is tested before it is trusted again, as those of lzbwt --rounds are. */
void temp_file_skip_sync(void);

/* Call it after each write. It starts the writeback early, so that little is left to sync. */
void temp_file_write_back(int descriptor, size_t written);

/* Syncs and closes the file and gives it its name, replacing an older one. So not even a crash
 * leaves a short file under that name. False with errno set. */
bool temp_file_publish(int descriptor);

/* The folder in which `path` would be written, and the name there, with links followed. They last
 * until the next call. NULL if there is none. */
const char *temp_file_folder(const char *path, const char **name);

/* Handles the signals with which users and schedulers end a program, unless they are ignored. */
void on_fatal_signals(void (*handler)(int));

#endif
