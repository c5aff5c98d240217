/* The BWT of a text that hardly repeats, such as reads or one genome, by an MSD radix sort of its
 * suffixes. It takes about three bytes a symbol. */
#ifndef LZBWT_RADIX_BWT_H
#define LZBWT_RADIX_BWT_H

#include "common/parse/plain_text.h"

/* Whether that promises to be faster than induced sorting, and fits the memory. */
bool suits_radix_sort(const HeldParse *parse, bool for_samples);

/* Frees the text, which is from plain_text_of() and has fewer than 2^32 symbols. A collection must
 * not have the letter of rank 0. Long repeats would make the sort quadratic, so after `work_limit`
 * 8-byte comparisons a symbol the remaining rows are induced instead. */
enum { RADIX_WORK_LIMIT = 24 };
void radix_bwt(PlainText *text, uint64_t work_limit, RunSink sink);

#endif
