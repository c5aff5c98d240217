/* The records of an index, with their names and files: from a text position to its record, and from
 * a name to the records that have it. Files of one name are one file. */
#ifndef LZBWT_INDEX_RECORDS_H
#define LZBWT_INDEX_RECORDS_H

#include "common/base/predecessor.h"
#include "common/base/text.h"

/* Concatenated names and their hash table. Slot s holds members[slots[s]..slots[s + 1]). */
typedef struct {
    uint64_t count, size;
    Packed bytes;
    Packed starts, slots; /* each has one more, for the end */
    Packed members;
} NameList;

enum { RECORD_HAS_BOTH_STRANDS = 1, RECORD_IS_NUMBERED = 2 };

/* What follows the last separator, such as all of a plain text, is one more record, named "." and
 * from the file "-". The terminator then stands for its separator. */
typedef struct {
    Predecessors starts; /* one more key follows the last record's separator */
    Packed files, flags;
    NameList names, file_names;
    bool has_names; /* else the records are numbered, and their one file is "-" */
    LetterCase letter_case;
    RecordForm form;
} RecordTable;

/* Requires index < count. A damaged name is cut short. */
static inline Name name_at(const NameList *list, uint64_t index)
{
    const uint64_t end = min_u64(packed_at(list->starts, index + 1), list->size);
    const uint64_t start = min_u64(packed_at(list->starts, index), end);
    return (Name){list->bytes.bytes + start, end - start};
}

/* The first index from `from` on that has this name, or the list's count. */
uint64_t find_name(const NameList *list, Name name, uint64_t from);

static inline uint64_t record_start(const RecordTable *records, uint64_t record)
{
    return packed_at(records->starts.keys, record);
}

static inline bool has_both_strands(const RecordTable *records, uint64_t record)
{
    return packed_at(records->flags, record) & RECORD_HAS_BOTH_STRANDS;
}

/* The length of one strand, without its separator. */
static inline uint64_t record_length(const RecordTable *records, uint64_t record)
{
    const uint64_t span =
        minus_or_zero(record_start(records, record + 1), record_start(records, record));
    return minus_or_zero(span >> has_both_strands(records, record), 1);
}

static inline uint64_t record_file(const RecordTable *records, uint64_t record)
{
    return min_u64(packed_at(records->files, record), records->file_names.count - 1);
}

/* Requires a position below n, and a table with records. */
static inline uint64_t record_holding(const RecordTable *records, uint64_t position)
{
    return min_u64(predecessor(&records->starts, position), records->starts.count - 1);
}

/* An occurrence, in the coordinates of the record's forward strand. */
typedef struct {
    uint64_t record, start;
    bool is_reverse;
} Locus;

/* The locus of the `size` letters at a text position below n. Requires at least one record. */
static inline Locus locus_of(const RecordTable *records, uint64_t position, uint64_t size)
{
    const uint64_t record = record_holding(records, position);
    const uint64_t offset = position - record_start(records, record);
    const uint64_t length = record_length(records, record);
    const bool is_reverse = offset > length;
    return (Locus){record, is_reverse ? 2 * length + 1 - offset - size : offset, is_reverse};
}

#endif
