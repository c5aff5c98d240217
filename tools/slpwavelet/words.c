#include "tools/slpwavelet/words.h"

#include <inttypes.h>
#include <string.h>

#include "common/base/numbers.h"

enum { LONGEST_LINE = 4096 };

LineWords words_open(const char *path)
{
    Input *input = input_open(path);
    input_decompress(input);
    return (LineWords){.lines = line_reader_open(input)};
}

void words_close(LineWords *words)
{
    line_reader_close(&words->lines);
    input_close(words->lines.input);
    ARRAY_FREE(words->line);
}

static bool read_line(LineWords *words)
{
    if (!line_reader_join(&words->lines, &words->line, LONGEST_LINE))
        return false;
    if (words->line.count > LONGEST_LINE || memchr(words->line.at, 0, words->line.count))
        refuse_line(&words->lines, "it is not a short line of text");
    ARRAY_PUSH(words->line, 0);
    return true;
}

bool words_next(LineWords *words)
{
    for (words->count = 0; !words->count && read_line(words);) {
        char *rest = NULL;
        for (const char *word = strtok_r((char *)words->line.at, " \t", &rest);
             word && words->count < MAX_WORDS; word = strtok_r(NULL, " \t", &rest))
            words->at[words->count++] = word;
    }
    return words->count;
}

uint64_t word_number(const LineWords *words, size_t index, const char *name, uint64_t least,
                     uint64_t most)
{
    const char *word = words->at[index];
    uint64_t number = 0;
    if (!parse_decimal(word, strlen(word), &number) || number < least || number > most)
        refuse_line(&words->lines, "%s takes a number from %" PRIu64 " to %" PRIu64 ", not '%.24s'",
                    name, least, most, word);
    return number;
}
