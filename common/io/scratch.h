/* The scratch file, for what does not fit in memory. It has no name, so it ends with the process.
 * Any thread may use it, and an error ends the program with a message that names the folder. */
#ifndef LZBWT_SCRATCH_H
#define LZBWT_SCRATCH_H

#include <stddef.h>
#include <stdint.h>

/* Where the file will be made once it is needed; at first, TMPDIR, /tmp or the current folder. It
 * fails now if that is no folder that can be written. */
void scratch_choose(const char *folder);

const char *scratch_folder(void);
_Noreturn void scratch_fail(const char *cause);

#define SCRATCH_PREFIX ".lzbwt-scratch."

/* Another such file, in any folder. Returns its descriptor, or -1 with errno set. */
int open_nameless_file(const char *folder);

/* Likewise, but in memory where the system can do that, and it stays open across exec. */
int open_memory_file(const char *label);

/* Returns the offset of the bytes. */
uint64_t scratch_write(const void *bytes, size_t size);
void scratch_read(uint64_t offset, void *bytes, size_t size);

/* Frees the disk space of one write, by punching a hole. */
void scratch_discard(uint64_t offset, size_t size);

#endif
