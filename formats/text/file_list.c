#include "formats/text/file_list.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "common/base/budget.h"
#include "common/base/message.h"
#include "common/io/arguments.h"
#include "common/io/input.h"

enum { READ_SIZE = 1 << 16 };

/* The whole input as a string. */
static char *read_string(Input *input)
{
    ARRAY(char) text = {0};
    for (size_t got = 1; got; text.count += got) {
        ARRAY_RESERVE(text, text.count + READ_SIZE);
        got = input_read(input, text.at + text.count, READ_SIZE);
        budget_spend(got);
        if (memchr(text.at + text.count, '\0', got))
            fail(input_name(input), "a list of files has one name a line, and no zero bytes as "
                                    "from find -print0, UTF-16 or compression");
    }
    text.at[text.count] = '\0';
    return text.at;
}

/* Drops trailing blanks, unless a file exists whose name has them. */
static void trim(char *line)
{
    size_t size = strlen(line);
    while (size && isblank((unsigned char)line[size - 1]))
        size--;
    if (line[size] && access(line, F_OK) != 0)
        line[size] = '\0';
}

/* The lines of a list that is read whole. */
typedef struct {
    Input *input;
    char *rest;
    uint64_t number;
} ListLines;

static ListLines list_open(const char *list)
{
    static const char byte_order_mark[] = "\xef\xbb\xbf";
    ListLines lines = {.input = input_open(list)};
    struct stat status;
    if (stat_input(list, &status)) /* the driver and the parser each hold it */
        budget_expect(2 * (uint64_t)status.st_size);
    lines.rest = read_string(lines.input);
    if (strncmp(lines.rest, byte_order_mark, strlen(byte_order_mark)) == 0)
        lines.rest += strlen(byte_order_mark);
    return lines;
}

static char *next_line(ListLines *lines)
{
    char *line = lines->rest;
    if (!line)
        return NULL;
    char *end = line + strcspn(line, "\r\n");
    lines->rest = *end ? end + 1 + (end[0] == '\r' && end[1] == '\n') : NULL;
    lines->number++;
    budget_spend(2 * sizeof line); /* the pointers to its path and its label */
    *end = '\0';
    return line;
}

static void list_close(ListLines *lines, bool is_empty)
{
    if (is_empty)
        fail(input_name(lines->input), "the list names no files");
    input_close(lines->input);
}

void read_file_list(const char *list, PathArray *paths)
{
    ListLines lines = list_open(list);
    const size_t before = paths->count;
    for (char *line; (line = next_line(&lines));) {
        trim(line);
        if (*line)
            ARRAY_PUSH(*paths, line);
    }
    list_close(&lines, paths->count == before);
}

/* A tab ends the label if the line has one before its path, so that a label may have blanks. */
static char *split_label(char *line)
{
    char *tab = strchr(line, '\t');
    char *end = tab && tab[strspn(tab, " \t")] ? tab : line + strcspn(line, " \t");
    char *path = end + strspn(end, " \t");
    while (end > line && end[-1] == ' ')
        end--;
    *end = '\0';
    return path;
}

static bool names_input(const char *path)
{
    return strcmp(path, "-") == 0 || access(path, F_OK) == 0;
}

/* Takes the next field as a spreadsheet writes it: perhaps in quotes, within which they are
 * doubled. */
static char *take_field(char **rest, char delimiter)
{
    char *const field = *rest + strspn(*rest, " ");
    char *from = field;
    char *to = field;
    for (bool is_quoted = *from == '"' && ++from; *from && (is_quoted || *from != delimiter);
         from++) {
        if (!is_quoted || *from != '"')
            *to++ = *from;
        else if ((is_quoted = from[1] == '"'))
            *to++ = *++from;
    }
    *rest = from + (*from != '\0');
    while (to > field && to[-1] == ' ')
        to--;
    *to = '\0';
    return field;
}

typedef struct {
    char *label, *path;
} LabelledPath;

static LabelledPath first_columns(char *line, char delimiter)
{
    char *label = take_field(&line, delimiter);
    return (LabelledPath){label, take_field(&line, delimiter)};
}

/* A path may hold any character, so a line is read as a spreadsheet's only if it names no file as
 * it is. */
static LabelledPath read_label_line(const ListLines *lines, char *line)
{
    char *const given = strdup(line);
    if (!given)
        fail_out_of_memory(strlen(line), 1);
    LabelledPath entry = {line, split_label(line)};
    trim(entry.path);
    for (const char *delimiter = "\t,;"; *delimiter && !names_input(entry.path); delimiter++)
        if (strchr(given, *delimiter) && (*delimiter == '\t' || !strchr(given, '\t')))
            entry = first_columns(memcpy(line, given, strlen(given) + 1), *delimiter);
    free(given);
    if (!*entry.label || !*entry.path)
        fail(input_name(lines->input),
             "line %" PRIu64 ": expected a label, a tab and a path; --files-from takes paths alone",
             lines->number);
    if (!names_input(entry.path)) {
        const char *cause = strerror(errno);
        fail(input_name(lines->input), "line %" PRIu64 ": %s: %s%s", lines->number, entry.path,
             cause,
             names_input(entry.label) ? "; the label comes first, and then the path"
             : lines->number == 1     ? "; the list has no title and no header"
                                      : "");
    }
    return entry;
}

void read_label_list(const char *list, PathArray *paths, PathArray *labels)
{
    ListLines lines = list_open(list);
    for (char *line; (line = next_line(&lines));) {
        line += strspn(line, " ");
        if (!line[strspn(line, " \t")])
            continue;
        const LabelledPath entry = read_label_line(&lines, line);
        ARRAY_PUSH(*labels, entry.label);
        ARRAY_PUSH(*paths, entry.path);
    }
    list_close(&lines, !labels->count);
}
