/* The reduction step of SA-IS: replaces each LMS substring by its rank, which leaves about a third
 * of the symbols. It takes a few steps for each symbol of a string, and for each copy the length of
 * the chains of copies at its two ends. */
#ifndef LZBWT_ASCENT_H
#define LZBWT_ASCENT_H

#include "common/induce/dictionary.h"
#include "common/induce/level.h"
#include "common/io/spill_buffer.h"

/* A dictionary that may be on disk until the descent. It keeps the widths only for samples. */
typedef struct {
    Dictionary dictionary;
    SpillBuffer codes, starts, widths;
} SpilledDictionary;

/* Replaces the level by the next, and `measures` as measure_substrings() does. Requires a text of
 * two or more symbols. */
SpilledDictionary ascend(Level *level, SpillBuffer *measures, bool for_samples);

Dictionary load_dictionary(SpilledDictionary *spilled);

#endif
