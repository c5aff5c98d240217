/* The driver's child processes. They end when it does, however that is. What they say is passed on
 * at once, but the message of a failure only when the driver asks, so just one is heard. */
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

/* The driver's own work on files is done by a child too. That can clean up after the driver was
 * killed, and can fail without ending it. `output` is the file that it writes, or NULL. */
typedef void Chore(const void *argument);
void run_chore(const char *file, const char *output, Chore *chore, const void *argument);
bool chore_succeeds(const char *file, Chore *chore, const void *argument);

/* Ends all stages, and waits until they are gone. */
void stop_stages(void);

/* Logs the time, and the memory of the largest stage. */
void report_totals(void);

#endif
