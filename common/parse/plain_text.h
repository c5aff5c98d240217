/* A text written out from its phrases, so that its suffixes can be sorted if it hardly repeats. */
#ifndef LZBWT_PLAIN_TEXT_H
#define LZBWT_PLAIN_TEXT_H

#include "common/base/packed.h"
#include "common/parse/held_parse.h"

typedef struct {
    ByteArray letters;   /* their ranks; 0 in the place of a separator */
    U64Array separators; /* their positions */
} PlainText;

/* For a text of `length` symbols, the terminator excepted. */
PlainText plain_text_create(uint64_t length);
PhraseSink plain_text_sink(PlainText *text);

/* Frees the parse. PACKED_SLACK zeros follow the letters. */
PlainText plain_text_of(HeldParse *parse);

/* Frees the text. */
HeldParse held_parse_of_plain_text(PlainText *text);

void plain_text_free(PlainText *text);

/* With the terminator. */
uint64_t plain_text_fingerprint(const PlainText *text);

/* The number of the first separator from `position` on. */
static inline Symbol plain_next_separator(const PlainText *text, uint64_t position)
{
    return (Symbol)lower_bound(text->separators.at, text->separators.count, position) + 1;
}

static inline size_t plain_record_start(const PlainText *text, size_t record)
{
    return record ? text->separators.at[record - 1] + 1 : 0;
}

/* What follows the last separator counts as one more record. */
static inline size_t plain_record_end(const PlainText *text, size_t record)
{
    return record < text->separators.count ? text->separators.at[record] : text->letters.count;
}

/* Notes which ranks the letters have. */
void plain_text_letters(const PlainText *text, bool used[256]);

#endif
