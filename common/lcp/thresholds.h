/* The thresholds of MONI and Movi (Bannai, Gagie and I), in time that follows the runs.
 *
 * LCP[i] compares the suffixes of rows i - 1 and i. If a run starts at row s, and the previous run
 * of its symbol ends at row e, its threshold is the first row in e + 1 .. s with the least value.
 *
 *     row    0 | 1 2 | 3 | 4 | 5 6      The second run of a has s = 5 and e = 0.
 *     BWT    a | n n | b | $ | a a      Its threshold is row 1, with the value 0.
 *     LCP    0 | 0 1 | 3 | 0 | 0 2 */
#ifndef LZBWT_THRESHOLDS_H
#define LZBWT_THRESHOLDS_H

#include "common/parse/held_parse.h"

/* Takes the maximal runs, from the first row on. */
typedef struct {
    void (*put)(void *state, Run run, Samples samples, Threshold threshold);
    void *state;
} ThresholdSink;

typedef struct ThresholdFinder ThresholdFinder;

/* Keeps a copy of the text's parse. */
ThresholdFinder *threshold_finder_create(const HeldParse *parse);

/* Takes the text's BWT. */
RunSink threshold_finder_sink(ThresholdFinder *finder);

/* Passes the runs on, and frees the finder. It uses the program's threads and its budget. */
void threshold_finder_finish(ThresholdFinder *finder, ThresholdSink sink);

#endif
