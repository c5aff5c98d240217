/* Compressed synchronizing sets: the .sss format; see sss.md. */
#ifndef LZBWT_SSS_H
#define LZBWT_SSS_H

#include "common/sync/sync_set.h"
#include "formats/container.h"

void sss_write(Output *output, const TextIdentity *text, const SyncSet *set);

/* Reads and checks all of an open .sss file. */
/* Whether the round from ell can use this set, by its header. */
bool sss_serves(const Reader *reader, uint64_t ell);
bool sss_serves_shard(const Reader *reader, Shard shard);

SyncSet sss_read(Reader *reader);

#endif
