/* Converts between a Catalog, the form of the records in files, and an index's RecordTable. */
#ifndef LZBWT_RECORD_TABLE_H
#define LZBWT_RECORD_TABLE_H

#include "common/index/records.h"
#include "formats/catalog.h"

/* For a text of n symbols. Frees the catalog, which without `has_names` only numbers records. */
RecordTable record_table_create(Catalog *catalog, bool has_names, uint64_t n);

/* Fills an empty catalog from a table with names. False unless that fits the text. */
bool catalog_of_records(Catalog *catalog, const RecordTable *records, const TextIdentity *text);

#endif
