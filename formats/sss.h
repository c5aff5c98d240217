/* Compressed synchronizing sets: the .sss format; see sss.md. */
#ifndef LZBWT_SSS_H
#define LZBWT_SSS_H

#include "common/sync/sync_set.h"
#include "formats/container.h"

void sss_write(Output *output, const TextIdentity *text, const SyncSet *set);

/* Whether the set serves the round from `ell`, or this shard, judging by its header. */
bool sss_serves(const Reader *reader, uint64_t ell);
bool sss_serves_shard(const Reader *reader, Shard shard);

/* Reads and checks all of an open .sss file. */
SyncSet sss_read(Reader *reader);

#endif
