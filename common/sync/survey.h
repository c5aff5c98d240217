/* Finds, unsorted, the distinct surroundings of the marks and of the repetitions (the paper's
 * Lemma 5.24). */
#ifndef LZBWT_SURVEY_H
#define LZBWT_SURVEY_H

#include "common/base/tally_tree.h"
#include "common/sync/marks.h"
#include "common/sync/reach.h"
#include "common/sync/steps.h"

/* The steps that cover a mark's context. They overshoot it, so two walks may be one context. */
typedef struct {
    Tally marks;
    uint32_t core;
    uint32_t middle;      /* the index in `paths` of the step that leaves the mark */
    uint32_t left, right; /* how many steps lie before that, and from it on */
} Walk;

/* The end of a repetition, or the start of one that is too long to be seen whole. */
typedef struct {
    uint32_t start_core; /* NO_ID for the tail of a long one */
    uint32_t end_walk;   /* NO_ID for the head of a long one */
    uint64_t length;     /* of the part in sight */
    Tally starts;        /* of that part */
} Sighting;

typedef struct {
    StepGraph graph;
    U32Array paths;
    ARRAY(Walk) walks;
    ARRAY(Sighting) sightings;
} Survey;

Survey survey_contexts(Grammar *grammar, Marks *marks, Reach reach);
void survey_free(Survey *survey);

#endif
