/* Caches the text that each extension of one seed has read, with its allele. Equal sequence is not
 * always a copy in the parse, and comparing it is far cheaper than aligning it again. */
#ifndef LZBWT_EXTENSION_CACHE_H
#define LZBWT_EXTENSION_CACHE_H

#include "common/align/extension.h"

#define NO_ALLELE UINT32_MAX

typedef struct {
    int64_t read[2], sizes[2]; /* on each side; fewer letters than were read if the record ended */
    size_t anchor;             /* its offset in `letters` */
    uint32_t allele;
} CachedStretch;

/* Starts as zero. Empty both arrays for each seed. */
typedef struct {
    ARRAY(CachedStretch) stretches;
    ByteArray letters;
} ExtensionCache;

/* Caches what the extender has just read, if there is room. */
void cache_extension(ExtensionCache *cache, const Extender *extender, uint32_t allele);

/* The allele that the extender would find at its anchor, or NO_ALLELE. */
uint32_t cached_allele(const ExtensionCache *cache, Extender *extender);

#endif
