/* slpquery: answers queries on a grammar's text. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/base/progress.h"
#include "common/base/threads.h"
#include "formats/text/encodings.h"
#include "formats/text/pattern_speller.h"
#include "tools/cli/options.h"
#include "tools/cli/phrase_source.h"
#include "tools/cli/resources.h"
#include "tools/slpquery/answer.h"

static ResourceOptions resources;

static const Program program = {
    "slpquery",
    "[OPTION]... SLP",
    "Answer the queries on standard input, one line each:\n"
    "  extract I LEN, lce I J, lcs I J, period I LEN, ipm I LEN J LEN2;\n"
    "  sa ROW, isa POS, lcp ROW;\n"
    "  count, first, last or locate, with I LEN or with \"PATTERN\".",
    (const Option[]){JOBS_OPTION(resources), {0}},
    1,
    OWN_OPERANDS,
};

static ssize_t next_line(char **line, size_t *capacity, bool is_typed)
{
    if (is_typed)
        progress_hide(true);
    const ssize_t size = getline(line, capacity, stdin);
    if (is_typed)
        progress_hide(false);
    return size;
}

/* Called if the first query is bad. If the cause is the file's encoding, all would be. */
static void refuse_other_encodings(const char *line, size_t size)
{
    const ForeignForm *foreign = foreign_form_of_bytes((const uint8_t *)line, size);
    if (foreign)
        refuse_foreign_file("standard input", foreign);
    if (line[size - 1] != '\n' && memchr(line, '\r', size - 1))
        refuse_foreign_file("standard input",
                            &(ForeignForm){"text whose lines end with CR alone", "tr '\\r' '\\n'"});
}

/* False if any query was bad. Each answer is flushed, so another program can query by pipes. */
static bool answer_lines(Responder *responder, const TextIdentity *text, PatternSpeller *speller,
                         Output *output)
{
    const bool is_typed = isatty(STDIN_FILENO);
    Query query = {0};
    bool all_good = true;
    char *line = NULL;
    size_t capacity = 0;
    ssize_t size = 0;
    for (uint64_t number = 1; (size = next_line(&line, &capacity, is_typed)) >= 0; number++) {
        const size_t bom_size = number == 1 && strncmp(line, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
        if (query_parse(&query, line + bom_size, (size_t)size - bom_size, text)) {
            spell_pattern(speller, &query.letters);
            respond(responder, &query);
        } else {
            if (number == 1)
                refuse_other_encodings(line, (size_t)size);
            complain("standard input", "line %" PRIu64 ": %s", number, query.fault);
            output_text(output, "error\n");
            all_good = false;
        }
        output_flush(output);
    }
    if (!feof(stdin))
        fail("standard input", "cannot read: %s", strerror(errno));
    free(line);
    ARRAY_FREE(query.letters);
    return all_good;
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    if (strcmp(arguments.operands[0], "-") == 0)
        fail_usage("name the grammar's file, since standard input has the queries");
    /* Not resources_apply(): nothing here can do with less memory. */
    threads_allow(resources.jobs ? option_number("-j", resources.jobs, 1, UINT32_MAX)
                                 : usable_cores());
    input_require_single(arguments.operands[0]);
    Output *output = output_open(&(Arguments){(const char *const[]){arguments.operands[0], "-"}, 2,
                                              .output = arguments.output},
                                 OUTPUT_INDEXED);
    LetterCase letter_case = CASE_UNKNOWN;
    Grammar grammar = read_recompression_grammar(&arguments, &letter_case);
    PatternSpeller speller = pattern_speller(arguments.operands[0], &grammar, letter_case);

    progress_phase("answering");
    Responder *responder = responder_create(&grammar, output);
    const bool all_good = answer_lines(responder, &grammar.text, &speller, output);
    output_close(output);
    responder_free(responder);
    grammar_free(&grammar);
    return all_good ? EXIT_SUCCESS : EXIT_FAILURE;
}
