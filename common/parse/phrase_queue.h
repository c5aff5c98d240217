/* Runs a sink of phrases on a thread of its own. Adding the other strand, joining and writing are
 * each sequential, but they can run as a pipeline. */
#ifndef LZBWT_PHRASE_QUEUE_H
#define LZBWT_PHRASE_QUEUE_H

#include "common/base/text.h"

typedef struct PhraseQueue PhraseQueue;

/* With one thread, or little memory, the phrases go straight to `out`. */
PhraseQueue *phrase_queue_create(PhraseSink out);
PhraseSink phrase_queue_sink(PhraseQueue *queue);

/* Waits until `out` has had all phrases, and frees the queue. */
void phrase_queue_finish(PhraseQueue *queue);

#endif
