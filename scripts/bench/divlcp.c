/* divlcp: the baseline for the measures, from the suffix array and all LCP values. */
#include <inttypes.h>

#include "common/base/numbers.h"
#include "common/base/suffix_array.h"
#include "common/io/output.h"
#include "scripts/bench/whole_file.h"
#include "tools/cli/options.h"

static const Program program = {
    "divlcp",
    "[OPTION]... FILE",
    "Print those keys of repstat that suffix sorting with LCP values gives.",
    NULL,
    1,
    OWN_OPERANDS,
};

typedef struct {
    uint64_t runs, irreducible_sum;
    Indexes counts; /* of the LCP values */
} Survey;

/* The values come in the order of the text, where each is at least the one before, less 1. */
static Survey survey(const uint8_t *text, size_t size)
{
    const Indexes sorted = sort_suffixes(text, size, INDEX_32_BITS);
    const Indexes above = indexes_create(size + 1, sorted.width);
    for (size_t row = 0; row < size; row++)
        set_index(above, index_at(sorted, row), row ? index_at(sorted, row - 1) : size);
    free(sorted.at);

    Survey found = {1, 0, indexes_create(size + 1, above.width)};
    for (size_t value = 0; value <= size; value++)
        set_index(found.counts, value, value == 0); /* the terminator's row */
    for (size_t position = 0, value = 0; position < size;
         position++, value = minus_or_zero(value, 1)) {
        const size_t other = index_at(above, position);
        while (max_u64(position, other) + value < size &&
               text[position + value] == text[other + value])
            value++;
        set_index(found.counts, value, index_at(found.counts, value) + 1);
        if (!position || !other || text[position - 1] != text[other - 1]) {
            found.runs++;
            found.irreducible_sum += value;
        }
    }
    free(above.at);
    return found;
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    Output *output = output_open(&arguments, OUTPUT_TEXT);
    size_t size = 0;
    uint8_t *text = read_file(arguments.operands[0], &size);
    const Survey found = survey(text, size);
    uint64_t best_length = 1;
    uint64_t best_count = 0;
    for (uint64_t length = 1, count = 0; count <= size; length++) {
        count += index_at(found.counts, length - 1);
        if ((uint128_t)count * best_length > (uint128_t)best_count * length) {
            best_length = length;
            best_count = count;
        }
    }
    output_format(output,
                  "n\t%zu\nr\t%" PRIu64 "\ndelta_length\t%" PRIu64 "\ndelta_substrings\t%" PRIu64
                  "\nirreducible_lcp_sum\t%" PRIu64 "\n",
                  size + 1, found.runs, best_length, best_count, found.irreducible_sum);
    output_close(output);
    free(found.counts.at);
    free(text);
    return EXIT_SUCCESS;
}
