/* hard-text: seeded texts that repeat little, or in ways that trouble induced sorting. */
#include "common/base/hash.h"
#include "common/base/memory.h"
#include "common/io/output.h"
#include "tools/cli/options.h"

typedef enum { RANDOM_BYTES, RANDOM_DNA, N_RUNS, RAMPS } Family;

static const char *const family_names[] = {"bytes", "dna", "n-runs", "ramps", NULL};
static const char *size_option = "100000000";

static const Program program = {
    "hard-text",
    "[OPTION]... FAMILY",
    "Write a text for the benchmark. FAMILY is bytes, dna, n-runs or ramps.",
    (const Option[]){
        {0, "size", "BYTES", "(default 100000000)", &size_option},
        {0},
    },
    1,
    OWN_OPERANDS,
};

static uint64_t random_below(uint64_t bound)
{
    static uint64_t state;
    return hash_pair(state++, 0) % bound;
}

/* Piece `number` of n-runs is random DNA and then that many N; a ramp rises between random ends. */
static void append_piece(ByteArray *text, Family family, uint64_t number)
{
    const uint64_t length = 1 + random_below(family == RAMPS ? 256 : 10000);
    const uint64_t first = family == RAMPS ? random_below(257 - length) : 0;
    for (uint64_t i = 0; i < length; i++)
        ARRAY_PUSH(*text, (uint8_t)(family == RAMPS          ? first + i
                                    : family == RANDOM_BYTES ? random_below(256)
                                                             : (uint64_t) "ACGT"[random_below(4)]));
    for (uint64_t i = 0; family == N_RUNS && i < number; i++)
        ARRAY_PUSH(*text, 'N');
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    const Family family = (Family)option_choice("FAMILY", arguments.operands[0], family_names);
    const uint64_t size = option_number("--size", size_option, 1, UINT32_MAX);
    Output *output = output_open(&arguments, OUTPUT_BINARY);
    ByteArray text = {0};
    for (uint64_t number = 1; text.count < size; number++)
        append_piece(&text, family, number);
    output_write(output, text.at, size);
    output_close(output);
    ARRAY_FREE(text);
    return EXIT_SUCCESS;
}
