#include "common/align/extension_cache.h"

enum { MOST_STRETCHES = 512, MOST_CACHED_LETTERS = 16 << 20, NEAR_LETTERS = 32 };

void cache_extension(ExtensionCache *cache, const Extender *extender, uint32_t allele)
{
    CachedStretch stretch = {.allele = allele};
    for (size_t side = LEFT_SIDE; side <= RIGHT_SIDE; side++) {
        stretch.read[side] = extender->sides[side].read;
        stretch.sizes[side] = stretch.read[side] < extender->text_room[side]
                                  ? stretch.read[side]
                                  : extender->text_room[side];
        if (stretch.sizes[side] > extender->extracted[side])
            stretch.read[side] = stretch.sizes[side] = extender->extracted[side];
    }
    const size_t first = cache->letters.count;
    const size_t size = (size_t)(stretch.sizes[LEFT_SIDE] + stretch.sizes[RIGHT_SIDE]);
    if (cache->stretches.count == MOST_STRETCHES || first + size > MOST_CACHED_LETTERS)
        return;
    WORK_RESIZE(extender->work, cache->letters, first + size);
    memcpy(cache->letters.at + first, extender->letters - stretch.sizes[LEFT_SIDE], size);
    stretch.anchor = first + (size_t)stretch.sizes[LEFT_SIDE];
    WORK_PUSH(extender->work, cache->stretches, stretch);
}

/* Compares up to `most` letters on each side. */
static bool has_letters(const ExtensionCache *cache, const CachedStretch *stretch,
                        Extender *extender, int64_t most)
{
    for (size_t side = LEFT_SIDE; side <= RIGHT_SIDE; side++) {
        const int64_t size = stretch->sizes[side] < most ? stretch->sizes[side] : most;
        const int64_t from = side == LEFT_SIDE ? -size : 0;
        if (stretch->read[side] > stretch->sizes[side]
                ? extender->text_room[side] != stretch->sizes[side]
                : extender->text_room[side] < stretch->sizes[side])
            return false;
        if (size > extender->extracted[side])
            extract_beyond(extender, side,
                           size < 3 * (int64_t)NEAR_LETTERS ? 3 * (int64_t)NEAR_LETTERS : size);
        if (memcmp(extender->letters + from, cache->letters.at + stretch->anchor + from,
                   (size_t)size) != 0)
            return false;
    }
    return true;
}

uint32_t cached_allele(const ExtensionCache *cache, Extender *extender)
{
    for (size_t i = 0; i < cache->stretches.count; i++) {
        const CachedStretch *stretch = &cache->stretches.at[i];
        if (has_letters(cache, stretch, extender, NEAR_LETTERS) &&
            has_letters(cache, stretch, extender, INT64_MAX))
            return stretch->allele;
    }
    return NO_ALLELE;
}
