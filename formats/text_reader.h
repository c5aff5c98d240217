/* Reading users' texts. */
#ifndef LZBWT_TEXT_READER_H
#define LZBWT_TEXT_READER_H

#include "common/base/input.h"
#include "common/base/options.h"
#include "common/parse/text_sink.h"

typedef enum {
    TEXT_BYTES, /* after gzip or zstd is undone */
    TEXT_RAW,   /* nothing is detected or undone */
} TextForm;

typedef struct {
    TextForm form;
    uint64_t threads; /* with more than one, slow reading overlaps with the sink's work */
} Reading;

/* Appends the operands' texts to `sink`, and finishes it. `first` is the first one, open. */
void read_text(Input *first, const Arguments *arguments, const Reading *reading, TextSink sink);

#endif
