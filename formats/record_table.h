/* Between a catalog and the records of an index. */
#ifndef LZBWT_RECORD_TABLE_H
#define LZBWT_RECORD_TABLE_H

#include "common/index/records.h"
#include "formats/catalog.h"

/* For a text of n symbols. Without `has_names`, the catalog is one by numbers. It is freed. */
RecordTable record_table_create(Catalog *catalog, bool has_names, uint64_t n);

/* Fills an empty catalog from a table with names. False unless that fits the text. */
bool catalog_of_records(Catalog *catalog, const RecordTable *records, const TextIdentity *text);

#endif
