/* The options that say how a text is read and parsed. lzparse obeys them, and lzbwt passes them on.
 */
#ifndef LZBWT_PARSE_OPTIONS_H
#define LZBWT_PARSE_OPTIONS_H

#include "tools/cli/options.h"

typedef struct {
    const char *fasta, *lines, *dna, *both_strands, *keep_case, *names, *join, *raw, *greedy, *from;
    const char *whole_files, *drop;
} ParseOptions;

/* Rows of a table of options, which fill the ParseOptions `given`. */
/* clang-format off */
#define PARSE_OPTIONS(given)                                                                       \
    {0, "fasta", NULL, "a collection of the FASTA or FASTQ sequences, in upper case",              \
     &(given).fasta},                                                                              \
    {0, "lines", NULL, "a collection of the lines", &(given).lines},                               \
    {0, "whole-files", NULL, "a collection of the files' bytes, each named as its file",           \
     &(given).whole_files},                                                                        \
    {0, "dna", NULL, "as ropebwt3: any letter but ACGT is N, which sorts after T", &(given).dna},  \
    {0, "both-strands", NULL, "--dna, and each record's reverse complement after it",              \
     &(given).both_strands},                                                                       \
    {0, "keep-case", NULL, "with --fasta: keep lower case", &(given).keep_case},                   \
    {0, "names", NULL, "keep each record's name and file", &(given).names},                        \
    {0, "drop", "FILE", "leave out an old file's records that came from FILE" REPEATABLE,          \
     &(given).drop},                                                                               \
    {0, "join", NULL, "with --fasta: one plain text of the sequences, without separators",         \
     &(given).join},                                                                               \
    {0, "raw", NULL, "the bytes exactly: do not undo gzip or zstd", &(given).raw},                 \
    {0, "greedy", NULL, "the exact LZ77 parse; also of a parse or a grammar", &(given).greedy},    \
    {0, "from", "LAYOUT", "import a parse: u64, u40, u32, triples32 or text", &(given).from}
/* clang-format on */

#endif
