#include "common/round/fragment_wavelet.h"

#include "common/grammar/access.h"
#include "common/grammar/lce.h"

/* The terminator occurs once, so two places on the circle differ when the first of them meets it.
 * Backward that is just beyond the grammar's text. */
static Extension compare(const FragmentWavelet *wavelet, uint32_t first, uint32_t second)
{
    const Grammar *grammar = wavelet->grammar;
    const uint64_t i = wavelet->entries.at[first].position;
    const uint64_t j = wavelet->entries.at[second].position;
    if (i == j)
        return (Extension){wavelet->length, 0};
    const uint64_t room =
        wavelet->direction == FORWARD ? grammar->text.n - max_u64(i, j) : min_u64(i, j);
    Extension found = grammar_extend(grammar, wavelet->direction, (Place){grammar->root, i},
                                     (Place){grammar->root, j}, min_u64(room, wavelet->length));
    if (!found.order && found.length < wavelet->length)
        found.order = i < j ? -1 : 1;
    return found;
}

static inline bool entry_is_less(const void *wavelet, uint32_t first, uint32_t second)
{
    return compare(wavelet, first, second).order < 0;
}

static void rank_strings(FragmentWavelet *wavelet)
{
    uint32_t *order = sorted_ids(wavelet->entries.count, entry_is_less, wavelet);
    uint32_t rank = 0;
    uint64_t lcp = 0;
    for (size_t i = 0; i < wavelet->entries.count; i++) {
        const Extension found = compare(wavelet, order[minus_or_zero(i, 1)], order[i]);
        if (found.order) {
            rank++;
            lcp = found.length;
        }
        wavelet->entries.at[order[i]].left_rank = rank;
        wavelet->entries.at[order[i]].left_shared = lcp;
    }
    free(order);
}

void fragment_wavelet_build(FragmentWavelet *wavelet)
{
    const uint32_t count = next_id(wavelet->entries.count);
    rank_strings(wavelet);
    wavelet->stored = stored_wavelet_create(wavelet->entries.at, count);
}

void fragment_wavelet_free(FragmentWavelet *wavelet)
{
    stored_wavelet_free(&wavelet->stored);
    ARRAY_FREE(wavelet->entries);
}

Symbol fragment_wavelet_symbol(const FragmentWavelet *wavelet, uint32_t entry, uint64_t depth)
{
    const uint64_t n = wavelet->grammar->text.n;
    const uint64_t ahead = wavelet->direction == FORWARD ? depth : n - 1 - depth % n;
    const uint64_t position = (wavelet->entries.at[entry].position + ahead) % n;
    return grammar_symbol(wavelet->grammar, (Place){wavelet->grammar->root, position});
}
