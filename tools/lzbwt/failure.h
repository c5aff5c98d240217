/* What the driver says and does when a stage has failed. */
#ifndef LZBWT_FAILURE_H
#define LZBWT_FAILURE_H

#include <sys/types.h>

#include "tools/lzbwt/command.h"

typedef struct {
    pid_t process;
    int status;            /* as from wait() */
    const char *message;   /* of its failure, or NULL */
    int write_error;       /* see MARK_UNWRITTEN; or 0 */
    bool lacked_resources; /* see MARK_SCARCITY */
    bool has_printed;      /* it printed other lines, which may give the cause */
} StageOutcome;

/* Removes the files whose names begin so, and such folders with the files in them. */
void remove_all(const char *folder, const char *prefix);

/* Removes a killed stage's temporary file, which has a name where nameless files are impossible. */
void remove_temp_file(const Command *command, const StageOutcome *outcome);

/* Ends the driver with the stage's message, in terms of the user's own command. */
_Noreturn void fail_as_stage(const Command *command, const StageOutcome *outcome);

#endif
