/* One axis of the index's grid (the paper's Lemma 6.9): the rules after the seams in lexicographic
 * order, or those before them in colexicographic order. */
#ifndef LZBWT_AXIS_H
#define LZBWT_AXIS_H

#include "common/base/min_tree.h"
#include "common/base/numbers.h"
#include "common/grammar/lce.h"

/* A *key* is a string's first `key_length` letters, packed from the highest bit down. A *width* is
 * the bit width of a length. */
typedef struct {
    const Grammar *grammar;
    Direction direction;
    uint32_t code_bits, key_length;
    uint64_t *rule_keys;
    uint8_t *rule_widths; /* by rule: of the longest of `rules` whose parse begins with it */

    U64Array keys;         /* the distinct ones, ascending */
    U32Array key_starts;   /* in `rules` */
    ByteArray key_widths;  /* of the longest rule with the key */
    U32Array rules;        /* the distinct ones, sorted */
    U32Array point_starts; /* for each of them, in `points` */
    uint32_t *points;
} Axis;

/* Point i has the rule rules[i]. */
Axis axis_create(const Grammar *grammar, Direction direction, const U32Array *rules);
void axis_free(Axis *axis);

/* The key of `count` copies of a rule, followed by a string with the key `rest`. */
uint64_t axis_key(const Axis *axis, RuleId rule, uint64_t count, uint64_t rest);

/* One side of a split pattern: `length` letters from `place` on, in the direction of the axis. */
typedef struct {
    Place place;
    uint64_t length, key;
    RuleId piece; /* the pattern's piece next to the seam; each match's parse begins with it */
} Part;

/* A filter that rejects most parts with one memory access. */
static inline bool axis_may_have(const Axis *axis, Part part)
{
    return axis->rule_widths[part.piece] >= bit_width(part.length);
}

/* The range of `points` whose rules begin with the part. */
Range axis_find(const Axis *axis, Part part);

#endif
