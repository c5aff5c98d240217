/* Symbols in the text forms: $, $1, a graphic character, or \xHH. */
#ifndef LZBWT_SYMBOL_TEXT_H
#define LZBWT_SYMBOL_TEXT_H

#include "common/base/text.h"
#include "common/io/output.h"

void print_symbol(Output *output, Order order, Symbol symbol);

/* For symbols without blanks between them: a digit after a separator becomes \xHH, since it would
 * extend that one's number. */
void print_symbol_after(Output *output, Order order, Symbol previous, Symbol symbol);

/* `SYMBOL LENGTH` or `@POSITION LENGTH`, and a newline. */
void print_run(Output *output, Order order, Run run);

/* Reads all of text[0..size) as one symbol; false if it is none. */
bool parse_symbol(Order order, const char *text, size_t size, Symbol *symbol);

#endif
