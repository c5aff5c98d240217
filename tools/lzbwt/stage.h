/* Runs the stages as child processes, which end when the driver does, even if it is killed. Their
 * stderr is forwarded at once, except error messages, of which the driver prints only one. */
#ifndef LZBWT_STAGE_H
#define LZBWT_STAGE_H

#include "tools/lzbwt/command.h"

enum { MAX_STAGES = 8 }; /* at once */

typedef struct Stage Stage;

void stages_setup(void);

Stage *stage_start(const Command *command);

/* Passes on messages and shows progress until the stage has ended. If it failed, so does the
 * driver, with the stage's message. */
void stage_finish(Stage *stage);

/* The most memory that a finished stage held, in bytes. */
uint64_t stage_peak(const Stage *stage);

/* Shows the command, starts it and finishes it. */
void run_command(Command *command);

/* The same for `first | second`. */
void run_pipeline(Command *first, Command *second);

/* A child task is a function that the driver runs in a forked process, which can clean up if the
 * driver is killed, and can fail without ending it. `output` is the file it writes, or NULL. */
typedef void ChildTask(const void *argument);
void run_in_child(const char *file, const char *output, ChildTask *task, const void *argument);
bool child_succeeds(const char *file, ChildTask *task, const void *argument);

/* Ends all stages, and waits until they are gone. */
void stop_stages(void);

/* Logs the time, and the memory of the largest stage. */
void report_totals(void);

#endif
