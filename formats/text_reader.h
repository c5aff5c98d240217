/* Reading users' texts. */
#ifndef LZBWT_TEXT_READER_H
#define LZBWT_TEXT_READER_H

#include "common/base/options.h"
#include "common/parse/text_sink.h"

typedef enum {
    TEXT_BYTES, /* after gzip or zstd is undone */
    TEXT_RAW,   /* nothing is detected or undone */
} TextForm;

/* Appends the operands' texts to `sink`, and finishes it. */
void read_text(const Arguments *arguments, TextForm form, TextSink sink);

#endif
