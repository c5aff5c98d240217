/* A scout's work is the length of its chain of copies. In a history, where each revision copies the
 * last, chains are as long as there are revisions. The AVL grammar has O(log n) times the tiles,
 * but its chains are O(log n) long. */
#ifndef LZBWT_BALANCE_H
#define LZBWT_BALANCE_H

#include "common/parse/held_parse.h"

/* Lays the tiles anew, if a sample of its chains shows that it pays. */
void shorten_chains(HeldParse *parse);

#endif
