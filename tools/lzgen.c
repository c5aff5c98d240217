/* lzgen: the parse of a text from a known family. */
#include <inttypes.h>
#include <string.h>

#include "common/measure/families.h"
#include "formats/lz.h"
#include "tools/cli/options.h"

typedef enum { FIBONACCI, THUE_MORSE, LOWER_BOUND, LOWER_BOUND_WIDE, TIGHT } Family;

static const char *const family_names[] = {"fibonacci",        "thue-morse", "lower-bound",
                                           "lower-bound-wide", "tight",      NULL};

static const Program program = {
    "lzgen",
    "[OPTION]... fibonacci N\n[OPTION]... thue-morse K\n[OPTION]... lower-bound L K\n"
    "[OPTION]... lower-bound-wide L DELTA\n[OPTION]... tight N DELTA",
    "Write the parse of the first Fibonacci word of N or more letters, of the Thue-Morse word\n"
    "of 2^K letters, or of a text on which the paper's bounds on r are tight.\n"
    "tight picks such a text of about N symbols, with a substring complexity of about DELTA.",
    NULL,
    3,
    OWN_OPERANDS,
};

typedef struct {
    Family family;
    uint64_t first, second;
} FamilyRequest;

static uint64_t length_of(FamilyRequest request)
{
    if (request.family == FIBONACCI)
        return fibonacci_length(request.first);
    if (request.family == THUE_MORSE)
        return UINT64_C(1) << request.first;
    if (request.family == LOWER_BOUND)
        return lower_bound_length((uint32_t)request.first, (uint32_t)request.second);
    return min_u64(lower_bound_length((uint32_t)request.first, 1), MAX_TEXT_LENGTH) +
           request.second - 1;
}

/* The member of one of the two lower-bound families that `tight` stands for. */
static FamilyRequest read_tight_request(const char *const *words)
{
    const uint64_t length = option_number("N", words[1], 1, MAX_TEXT_LENGTH);
    const uint64_t delta = option_number("DELTA", words[2], 1, length);
    const TightText text = tight_text(length, delta);
    const FamilyRequest request = text.blocks ? (FamilyRequest){LOWER_BOUND, text.ell, text.blocks}
                                              : (FamilyRequest){LOWER_BOUND_WIDE, text.ell, delta};
    if (request.second > MAX_SEPARATORS)
        fail(NULL, "that text would need DELTA new symbols, more than the limit of 2^31 - 1");
    report("the text is %s %" PRIu64 " %" PRIu64, family_names[request.family], request.first,
           request.second);
    return request;
}

static FamilyRequest read_request(const Arguments *arguments)
{
    const char *const *words = arguments->operands;
    if (strcmp(words[0], "-") == 0) /* which stands for no operand */
        fail_usage("give a FAMILY and its numbers");
    FamilyRequest request = {(Family)option_choice("FAMILY", words[0], family_names), 0, 0};
    if (arguments->count != (request.family >= LOWER_BOUND ? 3 : 2))
        fail_usage("%s takes %s", words[0],
                   request.family >= LOWER_BOUND ? "two numbers" : "one number");
    if (request.family == TIGHT)
        return read_tight_request(words);
    if (request.family == FIBONACCI)
        request.first = option_number("N", words[1], 0, MAX_TEXT_LENGTH);
    else if (request.family == THUE_MORSE)
        request.first = option_number("K", words[1], 0, 60);
    else
        request.first = option_number("L", words[1], 2, 60);
    if (request.family == LOWER_BOUND)
        request.second = option_number("K", words[2], 1, 60);
    if (request.family == LOWER_BOUND_WIDE)
        request.second = option_number("DELTA", words[2], 1, MAX_SEPARATORS);
    if (length_of(request) >= MAX_TEXT_LENGTH)
        fail(NULL, "that text would be longer than the limit of 2^60 symbols");
    return request;
}

static void generate(FamilyRequest request, PhraseSink sink)
{
    if (request.family == FIBONACCI)
        generate_fibonacci(request.first, sink);
    else if (request.family == THUE_MORSE)
        generate_thue_morse((uint32_t)request.first, sink);
    else if (request.family == LOWER_BOUND)
        generate_lower_bound((uint32_t)request.first, (uint32_t)request.second, sink);
    else
        generate_wide_lower_bound((uint32_t)request.first, (uint32_t)request.second, sink);
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    const FamilyRequest request = read_request(&arguments);
    Output *output = output_open(
        &(Arguments){.output = arguments.output, .forces = arguments.forces}, OUTPUT_BINARY);
    LzWriter lz = lz_writer_open(output, ORDER_BYTES, STRANDS_ONE, false, false);
    generate(request, lz_sink(&lz));
    lz_writer_close(&lz, &(Catalog){0}, STRANDS_ONE);
    output_close(output);
    return EXIT_SUCCESS;
}
