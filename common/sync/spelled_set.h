/* The synchronizing set for the first rounds, made by writing out the text around the seams.
 *
 * A short 2tau-mer occurs all over a genome by chance, so sync_set.h would list a million contexts
 * that hold no open run's string. Here a scan finds those strings themselves, and only their
 * contexts are kept and sorted, as bytes. */
#ifndef LZBWT_SPELLED_SET_H
#define LZBWT_SPELLED_SET_H

#include "common/sync/sync_set.h"

/* Whether the contexts are short enough, and the letters few enough. */
bool can_spell_set(const Grammar *grammar, Reach reach);

/* Takes the positions of the open runs of BWT_ell as keys, and frees them. It adds scratch rules to
 * the grammar. */
SyncSet spelled_set(Grammar *grammar, Reach reach, KeyedArray *open_runs);

#endif
