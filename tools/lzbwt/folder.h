/* The folder of --rounds: its lock, which files in it are ours, and which can be trusted. */
#ifndef LZBWT_FOLDER_H
#define LZBWT_FOLDER_H

#include "tools/lzbwt/command.h"
#include "tools/lzbwt/schedule.h"

typedef struct {
    const char *path;
    const Arguments *arguments; /* the driver's; its inputs are never removed */
} Folder;

/* Creates and locks the folder, and checks that the output, which may lie in it, is writable. */
Folder folder_open(const char *path, const Arguments *arguments);

const char *in_folder(const Folder *folder, const char *name);
bool folder_has(const Folder *folder, const char *name);

/* Lets the command write to a nameless file in it, in place of `command->file`. */
void folder_hold_output(const Folder *folder, Command *command);

/* Runs `parser` and, unless the folder has the grammar of that parse, mkslp. The rounds of another
 * grammar are removed. */
void folder_update_grammar(const Folder *folder, Command *parser, uint64_t seed);

/* Removes each file of the rounds that is damaged, or is not what its name says. */
void folder_drop_bad_rounds(const Folder *folder);

#endif
