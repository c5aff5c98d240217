/* The compressed wavelet tree answers as a plain one does, within the paper's size bound. */
#include <math.h>

#include "common/round/stored_wavelet.h"
#include "tests/support/check.h"
#include "tests/support/texts.h"

enum { MAX_ENTRIES = 120, MAX_LENGTH = 12 };

typedef struct {
    uint32_t count, length, distinct;
    uint8_t strings[MAX_ENTRIES][MAX_LENGTH];
    Context entries[MAX_ENTRIES];
} Sequence;

static inline bool string_is_less(const void *state, uint32_t first, uint32_t second)
{
    const Sequence *sequence = state;
    return memcmp(sequence->strings[first], sequence->strings[second], sequence->length) < 0;
}

static void rank_strings(Sequence *sequence)
{
    uint32_t *order = sorted_ids(sequence->count, string_is_less, sequence);
    for (uint32_t i = 0, left_shared = 0; i < sequence->count; i++) {
        uint32_t shared = 0;
        while (i && shared < sequence->length &&
               sequence->strings[order[i]][shared] == sequence->strings[order[i - 1]][shared])
            shared++;
        if (shared < sequence->length) {
            sequence->distinct++;
            left_shared = shared;
        }
        sequence->entries[order[i]].left_rank = sequence->distinct - 1;
        sequence->entries[order[i]].left_shared = left_shared;
    }
    free(order);
}

/* Each string is an earlier one with a new end, so that long prefixes are shared. */
static Sequence sample_sequence(Random *random)
{
    Sequence sequence = {.count = 1 + (uint32_t)random_below(random, MAX_ENTRIES),
                         .length = 1 + (uint32_t)random_below(random, MAX_LENGTH)};
    const uint64_t sigma = 1 + random_below(random, 4);
    for (uint32_t i = 0; i < sequence.count; i++) {
        const uint8_t *model = sequence.strings[random_below(random, i + 1)];
        const uint64_t kept = random_below(random, sequence.length + 1);
        for (uint32_t j = 0; j < sequence.length; j++)
            sequence.strings[i][j] = j < kept ? model[j] : (uint8_t)random_below(random, sigma);
        sequence.entries[i].count = 1 + random_below(random, 4);
    }
    rank_strings(&sequence);
    return sequence;
}

static void check_range(const Sequence *sequence, const StoredWavelet *stored, WaveletNode node,
                        const ByteArray *plain, uint64_t from, uint64_t to)
{
    WaveletRunArray runs = {0};
    stored_wavelet_runs(stored, node, from, to, &runs);
    for (size_t i = 0; i < runs.count; i++) {
        CHECK(from < runs.at[i].end && runs.at[i].end <= to && plain->at);
        CHECK(i == 0 || plain->at[from] != plain->at[from - 1]);
        for (; from < runs.at[i].end; from++)
            CHECK(plain->at[from] == sequence->strings[runs.at[i].entry][node.depth]);
    }
    CHECK(from == to);
    ARRAY_FREE(runs);
}

static void check_node(const Sequence *sequence, const StoredWavelet *stored, uint32_t entry,
                       uint32_t depth, Random *random)
{
    const WaveletNode node = wavelet_node(&stored->tree, entry, depth);
    ByteArray plain = {0};
    for (uint32_t other = 0, index = 0; other < sequence->count; other++) {
        CHECK(stored_wavelet_rank(stored, node, other) == plain.count);
        for (uint64_t copy = 0; copy < sequence->entries[other].count; copy++, index++) {
            if (memcmp(sequence->strings[other], sequence->strings[entry], depth) != 0)
                continue;
            CHECK(stored_wavelet_primary_index(stored, node, plain.count) == index);
            ARRAY_PUSH(plain, sequence->strings[other][depth]);
        }
    }
    CHECK(stored_wavelet_rank(stored, node, sequence->count) == plain.count);
    check_range(sequence, stored, node, &plain, 0, plain.count);
    const uint64_t to = random_below(random, plain.count + 1);
    check_range(sequence, stored, node, &plain, random_below(random, to + 1), to);
    ARRAY_FREE(plain);
}

static void test_wavelet(uint64_t seed)
{
    Random random = {seed};
    const Sequence sequence = sample_sequence(&random);
    StoredWavelet stored = stored_wavelet_create(sequence.entries, sequence.count);
    uint32_t runs_of_w = 0;
    for (uint32_t entry = 0; entry < sequence.count; entry++) {
        runs_of_w +=
            !entry || sequence.entries[entry].left_rank != sequence.entries[entry - 1].left_rank;
        for (uint32_t depth = 0; depth < sequence.length; depth++)
            check_node(&sequence, &stored, entry, depth, &random);
    }
    CHECK((double)stored.runs.count <= 4 * runs_of_w * log2(sequence.distinct));
    stored_wavelet_free(&stored);
}

int main(void)
{
    check_seeds(test_wavelet, 150);
    return 0;
}
