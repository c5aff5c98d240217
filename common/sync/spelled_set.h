/* The set for the first rounds, made from the text around the seams, written out.
 *
 * A short core occurs all over a genome by chance. So marking the grammar would list a million
 * contexts that hold no open string. Here a scan finds the open strings themselves, and only their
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
