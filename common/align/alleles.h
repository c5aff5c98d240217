/* From a query's seeds to its alignments, each distinct one made once.
 *
 * An *allele* is the outcome of extending one occurrence of a seed, be it a hit or not, and a
 * *site* is a place of the text that has it. Three things keep the work from growing with the
 * genomes:
 *
 * - An occurrence within a copy of the parse has the allele of its source, if all that was read
 *   for that lies in the copy. Any other is first compared with the letters of earlier ones.
 * - An allele *explains* the seeds that it holds, once for each site. A seed whose occurrences
 *   are all explained is not located.
 * - A repeat within the query would lead to all of its copies, in vain. So letters on which
 *   extensions have failed are *masked*, as long as enough others remain to seed a hit. */
#ifndef LZBWT_ALLELES_H
#define LZBWT_ALLELES_H

#include "common/align/extension_cache.h"
#include "common/base/sort.h"
#include "common/search/job.h"
#include "common/search/positions.h"

/* A part of an alignment without gaps: some letters of the query, on a diagonal. */
typedef struct {
    uint32_t start, end;
    int64_t diagonal;
} GaplessBlock;

/* Text offsets are relative to a site's origin: where the query would begin, without gaps. */
typedef struct {
    int64_t start, end, read_start, read_end;
    int64_t least_diagonal, most_diagonal;
    uint32_t query_start, query_end;
    int32_t score;
    uint32_t distance, columns;
    bool is_hit;
    Range operations; /* of a hit */
    Range blocks;
    Range seeds; /* that it explains */
    uint64_t new_sites;
} Allele;

typedef struct {
    int64_t origin;
    uint32_t allele;
    uint32_t next; /* in its hash bucket, from 1; 0 ends the list */
} AlleleSite;

/* Set `job`; the rest start as zero. */
typedef struct {
    const SearchJob *job;

    /* The result. Alleles and their operations gather until the caller empties them. */
    ARRAY(Allele) alleles;
    U32Array operations;
    ARRAY(AlleleSite) hits;

    Pattern query;
    size_t covered; /* the letters that a hit must have */
    SeedRule rule;
    uint64_t steps;
    SeedArray seeds;
    KeyedArray by_end, by_count, positions;
    U32Array explained, grown; /* the alleles' seeds, and the alleles that have new sites */
    ARRAY(AlleleSite) sites;   /* each once for every band of diagonals that it touches */
    U64Array bands;
    ARRAY(GaplessBlock) blocks;
    U32Array buckets;
    ByteArray failures; /* for each letter */
    U64Array outcomes;  /* of the failures that have been counted */
    size_t maskable;    /* the letters that may yet be masked */
    size_t longest_repeat;
    size_t older_alleles; /* the alleles made before the current seed */
    bool is_probing;
    PositionReader reader;
    Extender extender, realigner;
    ExtensionCache cache;
} AlleleFinder;

/* Replaces `hits` by the sites of a query's hits, on any strand that the text has. The query must
 * be padded as extension.h says. False if that takes too many steps. */
bool find_alleles(AlleleFinder *finder, Pattern query);

#endif
