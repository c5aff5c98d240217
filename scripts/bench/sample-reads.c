/* sample-reads: seeded reads with errors, from a file of sequences, one a line. */
#include <string.h>

#include "common/base/hash.h"
#include "common/io/output.h"
#include "scripts/bench/whole_file.h"
#include "tools/cli/options.h"

enum { MOST_TRIES = 1000 };

static const char *length_option = "150", *count_option = "1000", *errors_option = "0";
static const char *changes_option = "0", *seed_option = "0";
static uint64_t seed;

static const Program program = {
    "sample-reads",
    "[OPTION]... LINES",
    "Write reads from random places of the lines, as FASTA. Of the errors, eight in ten\n"
    "change a letter, one adds a letter and one drops a letter.",
    (const Option[]){
        {0, "length", "N", "the letters in a read (150)", &length_option},
        {0, "count", "N", "the reads (1000)", &count_option},
        {0, "errors", "N", "the errors in 1000 letters (0)", &errors_option},
        {0, "changes", "N", "the changed letters in 1000, with a tenth as many gaps of 1 to 3 (0)",
         &changes_option},
        {0, "seed", "N", "vary the choices (0)", &seed_option},
        {0},
    },
    1,
    OWN_OPERANDS,
};

static uint64_t random_below(uint64_t bound)
{
    static uint64_t state;
    return hash_pair(state++, seed) % bound;
}

static const uint8_t *choose_source(const uint8_t *text, size_t size, size_t length)
{
    for (size_t i = 0; length < size && i < MOST_TRIES; i++) {
        const uint8_t *source = text + random_below(size - length);
        if (!memchr(source, '\n', length) && !memchr(source, 'N', length))
            return source;
    }
    fail(NULL, "the lines are too short for such reads");
}

static void write_read(Output *output, const uint8_t *source, size_t length, uint64_t errors,
                       uint64_t changes)
{
    for (size_t i = 0; i < length; i++) {
        if (changes && random_below(10000) < changes) {
            const uint64_t gap = 1 + random_below(3);
            const bool adds = random_below(2);
            for (size_t k = 0; adds && k < gap; k++)
                output_byte(output, (uint8_t) "ACGT"[random_below(4)]);
            if (!adds && (i += gap) >= length)
                break;
        }
        uint64_t kind = random_below(1000) < errors ? 1 + random_below(10) : 0;
        if (changes && random_below(1000) < changes)
            kind = 3;
        uint8_t other = source[i];
        while (kind && other == source[i])
            other = (uint8_t) "ACGT"[random_below(4)];
        if (kind == 1)
            output_byte(output, source[i]);
        if (kind != 2)
            output_byte(output, other);
    }
    output_byte(output, '\n');
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    const uint64_t length = option_number("--length", length_option, 1, UINT32_MAX);
    const uint64_t count = option_number("--count", count_option, 1, UINT32_MAX);
    const uint64_t errors = option_number("--errors", errors_option, 0, 1000);
    const uint64_t changes = option_number("--changes", changes_option, 0, 1000);
    seed = option_number("--seed", seed_option, 0, UINT64_MAX);
    Output *output = output_open(&arguments, OUTPUT_TEXT);
    size_t size = 0;
    uint8_t *text = read_file(arguments.operands[0], &size);
    for (uint64_t number = 1; number <= count; number++) {
        output_text(output, ">read");
        output_number(output, number, '\n');
        write_read(output, choose_source(text, size, length), length, errors, changes);
    }
    output_close(output);
    free(text);
    return EXIT_SUCCESS;
}
