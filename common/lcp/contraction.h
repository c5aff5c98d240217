/* Makes the steps of an exchange longer, so that a walk takes time by the pieces, not by the rows.
 *
 * A round drops some pieces, none of which leads into another of them. What led into a dropped
 * piece now leads through it, so the new map goes from each position that is left to the next such.
 * The pieces are taken by falling bit width of their lengths, and each is dropped if it can be.
 *
 * There are O(log n) rounds. A piece stays only if it is pinned, or if it leads into or is led into
 * by a dropped one of over half its length. Next to a dropped piece of length m, those have under
 * 5m positions each way. So a round drops an eleventh of the unpinned positions, or more.
 *
 * There are O(r) pieces in every round, if there were r at first. Call the place where two pieces
 * touch a *joint*. A round cuts a piece only where it leads to a joint of a dropped piece, which is
 * then gone. So there are never more than r joints, and the images have as many. All but 3r pieces
 * touch no other and are exactly one image. These form at most 3r chains, and a round drops every
 * third piece inside a chain, without a cut. So p pieces become at most p + r - (p - 9r)/3, and
 * never exceed 12r. Pins change only the constant. */
#ifndef LZBWT_CONTRACTION_H
#define LZBWT_CONTRACTION_H

#include <stdatomic.h>

#include "common/lcp/exchange.h"

/* Contracts until a piece has at most `mean_size` positions on average; that must be 2 or more. The
 * first position of each piece that is `pinned` is never dropped, so no step passes over it. */
void exchange_contract(Exchange *exchange, const atomic_bool *pinned, uint64_t mean_size);

typedef ARRAY(Exchange) ExchangeArray;

/* Contracts until one position is left, and returns the *layers*: the pieces that each round
 * dropped. They lead to later layers or to that position, and are O(r log(n/r)) in all. */
ExchangeArray exchange_layers(Exchange *exchange);

#endif
