/* A parse as a stream of varints, kept until it is known which method suits its text. A HeldParse
 * cannot do that: it rewrites short and overlapping copies, while an import must keep its phrases;
 * and the greedy parse of 416 SARS-CoV-2 genomes takes 129 kB there and 39 kB here. */
#ifndef LZBWT_PHRASE_LOG_H
#define LZBWT_PHRASE_LOG_H

#include "common/parse/plain_text.h"

/* Starts as zero. */
typedef struct {
    ByteArray bytes;
    uint64_t length, separators;
    uint64_t phrases, string_letters;
    bool has_letter[256];
} PhraseLog;

void log_phrase(PhraseLog *log, Phrase phrase);
PhraseSink log_sink(PhraseLog *log);

/* Passes on the phrases that were logged since `bytes.count` was `from`. */
void log_replay(const PhraseLog *log, size_t from, PhraseSink sink);

/* About how many phrases the exact parse has. */
uint64_t log_phrase_estimate(const PhraseLog *log);

/* Whether a byte value is unused, as a suffix sorter of bytes needs one for the separators. */
bool log_fits_bytes(const PhraseLog *log);

/* Expands the log into its text, and frees it. */
PlainText log_write_out(PhraseLog *log);

#endif
