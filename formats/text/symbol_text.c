#include "formats/text/symbol_text.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "common/base/numbers.h"

static bool stands_for_itself(uint8_t byte)
{
    return byte > ' ' && byte <= '~' && byte != '$' && byte != '@' && byte != '#' && byte != '\\';
}

enum { SYMBOL_TEXT_SIZE = 12 };

static const char *symbol_text(Order order, Symbol symbol, char text[SYMBOL_TEXT_SIZE])
{
    static const char digits[] = "0123456789abcdef";
    const uint8_t byte = byte_of_letter(order, symbol);
    if (is_separator(symbol))
        snprintf(text, SYMBOL_TEXT_SIZE, "$%" PRIu32, symbol);
    else if (symbol == TERMINATOR)
        memcpy(text, "$", 2);
    else if (stands_for_itself(byte))
        memcpy(text, (const char[]){(char)byte, '\0'}, 2);
    else
        memcpy(text, (const char[]){'\\', 'x', digits[byte / 16], digits[byte % 16], '\0'}, 5);
    return text;
}

void print_symbol(Output *output, Order order, Symbol symbol)
{
    char text[SYMBOL_TEXT_SIZE];
    output_text(output, symbol_text(order, symbol, text));
}

void print_symbol_after(Output *output, Order order, Symbol previous, Symbol symbol)
{
    const uint8_t byte = printed_byte(order, symbol);
    if (is_separator(previous) && isdigit(byte))
        output_format(output, "\\x%02x", byte);
    else
        print_symbol(output, order, symbol);
}

void print_run(Output *output, Order order, Run run)
{
    if (is_open(run)) {
        output_byte(output, '@');
        output_number(output, open_position(run), '\t');
    } else {
        print_symbol(output, order, (Symbol)run.value);
        output_byte(output, '\t');
    }
    output_number(output, run.length, '\n');
}

bool parse_symbol(Order order, const char *text, size_t size, Symbol *symbol)
{
    if (size && text[0] == '$') {
        uint64_t number = 0;
        const bool valid = size == 1 || (parse_decimal(text + 1, size - 1, &number) &&
                                         number >= 1 && number <= MAX_SEPARATORS);
        *symbol = (Symbol)number;
        return valid;
    }
    if (size == 4 && memcmp(text, "\\x", 2) == 0 && isxdigit((uint8_t)text[2]) &&
        isxdigit((uint8_t)text[3])) {
        const char digits[] = {text[2], text[3], '\0'};
        *symbol = letter_of_byte(order, (uint8_t)strtoul(digits, NULL, 16));
        return true;
    }
    if (size != 1 || !stands_for_itself((uint8_t)text[0]))
        return false;
    *symbol = letter_of_byte(order, (uint8_t)text[0]);
    return true;
}
