/* hard-parse: seeded parses of vast texts, each made to trouble one stage of the rounds. */
#include <string.h>

#include "common/base/hash.h"
#include "common/grammar/node.h"
#include "formats/lz.h"
#include "tools/cli/options.h"

static const Program program = {
    "hard-parse",
    "[OPTION]... FAMILY PARTS BITS",
    "Write the parse of a text of about 2^BITS symbols, in PARTS parts of a few phrases each.\n"
    "FAMILY is nested, roots, phases, chain, suffixes, stairs or stubborn.",
    NULL,
    3,
    OWN_OPERANDS,
};

typedef struct {
    LzWriter lz;
    uint64_t parts, part_length;
} Maker;

static uint64_t random_below(uint64_t bound)
{
    static uint64_t state;
    return hash_pair(state++, 0) % max_u64(bound, 1);
}

/* A number in [1, most], as often small as large. */
static uint64_t random_scale(uint64_t most)
{
    return 1 + random_below(most >> random_below(bit_width(most | 1)));
}

static void put_letter(Maker *maker, uint64_t rank)
{
    lz_write(&maker->lz, (Phrase){FIRST_LETTER + rank, 0});
}

static void put_copy(Maker *maker, uint64_t source, uint64_t length)
{
    if (length)
        lz_write(&maker->lz, (Phrase){source, length});
}

/* Repeats the text from `start` on, until that part has `length` symbols. */
static void repeat(Maker *maker, uint64_t start, uint64_t length)
{
    put_copy(maker, start, minus_or_zero(start + length, maker->lz.position));
}

/* Starts the text with `length` symbols that have no long period, in O(log length) phrases. */
static void put_irregular(Maker *maker, uint64_t length)
{
    while (maker->lz.position < length) {
        const uint64_t known = maker->lz.position;
        const uint64_t source = random_below(known / 2);
        put_copy(maker, source, min_u64(known - known / 4 - source, length - known - 1));
        put_letter(maker, 'a' + random_below(4));
    }
}

/* Runs within runs: a part so far is repeated and gets a letter, again and again. */
static void make_nested(Maker *maker)
{
    for (uint64_t part = 0; part < maker->parts; part++) {
        const uint64_t start = maker->lz.position;
        for (uint64_t length = 0; length < maker->part_length;) {
            repeat(maker, start, min_u64(length * (2 + random_below(60)), maker->part_length));
            put_letter(maker, 'a' + random_below(4));
            length = maker->lz.position - start;
        }
    }
}

/* Each part has a root of its own, of any length, and two runs of it. */
static void make_roots(Maker *maker)
{
    put_irregular(maker, maker->part_length);
    for (uint64_t part = 1; part < maker->parts; part++) {
        const uint64_t start = maker->lz.position;
        const uint64_t period = random_scale(maker->part_length / 32);
        put_copy(maker, random_below(start - period), period);
        put_letter(maker, 'a' + random_below(26));
        repeat(maker, start, maker->part_length / 2);
        put_letter(maker, 'a' + random_below(4));
        put_copy(maker, start + random_below(period), random_below(maker->part_length / 2));
    }
}

/* Runs of one root, in many phases and lengths. */
static void make_phases(Maker *maker)
{
    const uint64_t period = max_u64(maker->part_length >> 10, 3);
    put_irregular(maker, period);
    repeat(maker, 0, 2 * maker->part_length + period);
    for (uint64_t part = 2; part < maker->parts; part++) {
        put_letter(maker, 'a' + random_below(4));
        put_copy(maker, random_below(period), random_below(2 * maker->part_length));
    }
}

/* Each part copies the last one, but for a letter. */
static void make_chain(Maker *maker)
{
    const uint64_t length = maker->part_length;
    put_irregular(maker, length);
    for (uint64_t part = 1; part < maker->parts; part++) {
        const uint64_t changed = random_below(length);
        put_copy(maker, (part - 1) * length, changed);
        put_letter(maker, 'a' + random_below(4));
        put_copy(maker, (part - 1) * length + changed + 1, length - changed - 1);
    }
}

/* Suffixes of one string, whose left parts make the wavelet tree a long path. */
static void make_suffixes(Maker *maker)
{
    const uint64_t length = 2 * maker->part_length;
    put_irregular(maker, length);
    for (uint64_t part = 2; part < maker->parts; part++) {
        const uint64_t start = random_below(length);
        put_letter(maker, 'A' + random_below(26));
        put_copy(maker, start, length - start);
    }
}

/* Copies that begin with long runs of rising periods. Each level peels one off, and it passes all
 * the levels up to its length unjoined. */
static void make_stairs(Maker *maker)
{
    const uint64_t step = maker->part_length / max_u64(bit_width(maker->part_length) / 2, 1);
    put_irregular(maker, step);
    const uint64_t first = maker->lz.position;
    for (uint64_t period = 1; period < step / 64; period *= 3) {
        const uint64_t start = maker->lz.position;
        put_copy(maker, random_below(step - period), period);
        repeat(maker, start, step);
    }
    const uint64_t length = maker->lz.position - first;
    for (uint64_t part = 1; part < maker->parts; part++) {
        put_letter(maker, 'A' + random_below(26));
        put_copy(maker, first, length - random_below(step));
    }
}

/* The level at which the default seed joins two letters that alternate. */
static uint32_t joining_level(uint32_t one, uint32_t other)
{
    const Node a = node_at_level((Rule){0}, hash_of_leaf(0, FIRST_LETTER + one), 0);
    const Node b = node_at_level((Rule){0}, hash_of_leaf(0, FIRST_LETTER + other), 0);
    uint32_t level = 2;
    while (goes_left(&a, level) == goes_left(&b, level))
        level += 2;
    return level;
}

/* Runs of the two letters that the default seed keeps apart longest, so windows have many atoms. */
static void make_stubborn(Maker *maker)
{
    uint32_t best = 1;
    for (uint32_t pair = 1; pair < 256 * 256; pair++)
        if (pair / 256 < pair % 256 &&
            joining_level(pair / 256, pair % 256) > joining_level(best / 256, best % 256))
            best = pair;
    put_letter(maker, best / 256);
    put_letter(maker, best % 256);
    repeat(maker, 0, maker->part_length * maker->parts);
    for (uint64_t part = 1; part < maker->parts; part++) {
        put_letter(maker, random_below(256));
        put_copy(maker, 0, random_below(min_u64(maker->part_length, 4096)));
    }
}

int main(int argc, char **argv)
{
    static const char *const names[] = {"nested",   "roots",  "phases",   "chain",
                                        "suffixes", "stairs", "stubborn", NULL};
    static void (*const makers[])(Maker *) = {make_nested,   make_roots,  make_phases,  make_chain,
                                              make_suffixes, make_stairs, make_stubborn};
    const Arguments arguments = program_start(&program, argc, argv);
    if (arguments.count != 3)
        fail_usage("give FAMILY, PARTS and BITS");
    const size_t family = option_choice("FAMILY", arguments.operands[0], names);
    const uint64_t length = UINT64_C(1) << option_number("BITS", arguments.operands[2], 16, 58);
    const uint64_t parts = option_number("PARTS", arguments.operands[1], 2, length >> 13);
    Output *output = output_open(
        &(Arguments){.output = arguments.output, .forces = arguments.forces}, OUTPUT_BINARY);
    Maker maker = {lz_writer_open(output, ORDER_BYTES, STRANDS_ONE, false, false), parts,
                   length / parts};
    makers[family](&maker);
    lz_writer_close(&maker.lz, &(Catalog){0}, STRANDS_ONE);
    output_close(output);
    return EXIT_SUCCESS;
}
