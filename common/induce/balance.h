/* Bounds the chains of copies that random access to a parse must follow. Where each revision copies
 * the last, they are as long as the history. Rebuilt from an AVL grammar (Rytter), the parse has
 * O(log n) times the phrases, but chains of O(log n) steps. */
#ifndef LZBWT_BALANCE_H
#define LZBWT_BALANCE_H

#include "common/parse/held_parse.h"

/* Rewrites the phrases, if a sample of the chains shows that it pays. */
void shorten_chains(HeldParse *parse);

#endif
