/* One level up: cuts the text into words, and writes it anew with their ranks. The next level is
 * about a third as long. The work is a few steps for each symbol of a string, and for each copy
 * the chains from its two ends. */
#ifndef LZBWT_ASCENT_H
#define LZBWT_ASCENT_H

#include "common/induce/dictionary.h"
#include "common/induce/level.h"
#include "common/io/spill_buffer.h"

/* A dictionary whose arrays wait for the descent. It has its widths only for samples. */
typedef struct {
    Dictionary dictionary;
    SpillBuffer codes, starts, widths;
} ShelvedDictionary;

/* Replaces the level by the next, and `measures` as measure_words() does. Requires a text of two or
 * more symbols. */
ShelvedDictionary ascend(Level *level, SpillBuffer *measures, bool for_samples);

Dictionary unshelve(ShelvedDictionary *shelved);

#endif
