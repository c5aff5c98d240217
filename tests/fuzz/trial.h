/* Runs the programs in a scratch folder, and judges how they end. A crash, a sanitizer's report, a
 * hang, much memory or a refusal without its one line is a finding: that prints the command, keeps
 * the folder and ends the fuzzer. */
#ifndef LZBWT_TRIAL_H
#define LZBWT_TRIAL_H

#include <stdbool.h>

#include "common/base/memory.h"
#include "common/base/message.h"

/* The programs' standard input, once it has been saved. */
#define TRIAL_INPUT "input"

typedef struct {
    uint64_t accepted, refused;
} TrialCounts;

/* Enters a new folder under TMPDIR; the other removes it. */
void trials_begin(void);
TrialCounts trials_end(void);

/* Whether the command, whose words blanks separate, accepts its input. */
bool accepts(const char *format, ...) PRINTF_LIKE(1);

/* For sound input, where a refusal is a finding too. */
void must_accept(const char *format, ...) PRINTF_LIKE(1);

void save_file(const char *path, const ByteArray *bytes);

#endif
