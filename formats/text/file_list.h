/* The lists of input files that --files-from and --labels-from name. */
#ifndef LZBWT_FILE_LIST_H
#define LZBWT_FILE_LIST_H

#include "common/base/memory.h"

typedef ARRAY(const char *) PathArray;

/* Appends the names in the file `list`, one a line, and fails if there are none. Lines end with LF,
 * CRLF or CR; blank ones and a byte order mark are skipped. The names are never freed. */
void read_file_list(const char *list, PathArray *paths);

/* The same for lines of a label and a path, with a tab or else blanks between them. */
void read_label_list(const char *list, PathArray *paths, PathArray *labels);

#endif
