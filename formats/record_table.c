#include "formats/record_table.h"

#include "common/base/budget.h"
#include "common/base/hash.h"
#include "common/base/sort.h"
#include "common/indexing/tables.h"

static inline uint32_t slot_of(const void *list, uint32_t index)
{
    const Name name = name_at(list, index);
    return (uint32_t)(hash_bytes(name.bytes, name.size) % ((const NameList *)list)->count);
}

static void fill_slots(NameList *list)
{
    list->slots = list->members = packed_shape(list->count);
    table_allocate_early((Packed *[]){&list->slots, NULL}, list->count + 1);
    table_allocate_early((Packed *[]){&list->members, NULL}, list->count);
    budget_require(list->count * (2 * sizeof(uint32_t) + 2 * list->slots.width));
    Buckets slots = bucket_ids(list->count, list->count, slot_of, list);
    for (size_t i = 0; i < list->count; i++) {
        packed_set(list->slots, i + 1, slots.starts[i + 1]);
        packed_set(list->members, i, slots.ids[i]);
    }
    buckets_free(&slots);
}

/* The catalog's names of records or of files: those that `chosen` lists, or all if that is NULL. */
static NameList name_list_create(const Catalog *catalog, Name (*name_of)(const Catalog *, size_t),
                                 const uint32_t *chosen, size_t count)
{
    NameList list = {.count = count, .bytes = packed_of_width(1)};
    for (size_t i = 0; i < count; i++)
        list.size += name_of(catalog, chosen ? chosen[i] : i).size;
    list.starts = packed_shape(list.size);
    table_allocate_early((Packed *[]){&list.bytes, NULL}, list.size);
    table_allocate_early((Packed *[]){&list.starts, NULL}, count + 1);
    budget_require(list.size + count * list.starts.width);
    uint8_t *next = list.bytes.bytes;
    for (size_t i = 0; i < count; i++) {
        const Name name = name_of(catalog, chosen ? chosen[i] : i);
        next = name.size ? mempcpy(next, name.bytes, name.size) : next;
        packed_set(list.starts, i + 1, (uint64_t)(next - list.bytes.bytes));
    }
    fill_slots(&list);
    spill_arrays_evict();
    return list;
}

static void name_list_free(const NameList *list)
{
    spill_array_free(list->bytes.bytes);
    spill_array_free(list->starts.bytes);
    spill_array_free(list->slots.bytes);
    spill_array_free(list->members.bytes);
}

/* Lists the distinct names, and returns the number of each of the catalog's files among them. */
static uint32_t *number_files(const Catalog *catalog, NameList *distinct)
{
    const size_t count = catalog->file_ends.count;
    const NameList all = name_list_create(catalog, file_name, NULL, count);
    uint32_t *numbers = allocate(count, sizeof *numbers);
    U32Array first_uses = {0};
    for (uint32_t file = 0; file < count; file++) {
        const uint64_t first = find_name(&all, name_at(&all, file), 0);
        numbers[file] = first < file ? numbers[first] : (uint32_t)first_uses.count;
        if (first == file)
            ARRAY_PUSH(first_uses, file);
    }
    name_list_free(&all);
    *distinct = name_list_create(catalog, file_name, first_uses.at, first_uses.count);
    ARRAY_FREE(first_uses);
    return numbers;
}

RecordTable record_table_create(Catalog *catalog, bool has_names, uint64_t n)
{
    if (catalog_end(catalog) < n - 1)
        catalog_add(catalog, name_of_string("."), n - 1 - catalog_end(catalog), name_of_string("-"),
                    false);
    const size_t count = catalog->records.count;
    RecordTable table = {.starts = {.keys = packed_shape(n), .count = count},
                         .flags = packed_of_width(1),
                         .names = name_list_create(catalog, record_name, NULL, count),
                         .has_names = has_names,
                         .letter_case = catalog->letter_case,
                         .form = catalog->form};
    uint32_t *files = number_files(catalog, &table.file_names);
    table.files = packed_shape(table.file_names.count);
    table_allocate_early((Packed *[]){&table.starts.keys, &table.files, &table.flags, NULL},
                         count + 1);
    budget_require(count * table.files.stride);
    for (size_t i = 0; i < count; i++) {
        const Record *record = &catalog->records.at[i];
        packed_set(table.starts.keys, i, record->start);
        packed_set(table.files, i, files[record->file]);
        packed_set(table.flags, i,
                   (record->has_both_strands ? RECORD_HAS_BOTH_STRANDS : 0U) |
                       (record->is_numbered ? RECORD_IS_NUMBERED : 0U));
    }
    packed_set(table.starts.keys, count, catalog_end(catalog));
    free(files);
    catalog_free(catalog);
    predecessors_finish(&table.starts, n);
    spill_arrays_evict();
    return table;
}

bool catalog_of_records(Catalog *catalog, const RecordTable *records, const TextIdentity *text)
{
    uint64_t separators = 0;
    for (uint64_t i = 0; i < records->starts.count; i++) {
        const bool is_numbered = packed_at(records->flags, i) & RECORD_IS_NUMBERED;
        if (record_start(records, i) != catalog_end(catalog) ||
            record_length(records, i) >= text->n)
            return false;
        catalog_add(catalog, is_numbered ? (Name){0} : name_at(&records->names, i),
                    record_length(records, i),
                    name_at(&records->file_names, record_file(records, i)),
                    has_both_strands(records, i));
        separators += 1U + has_both_strands(records, i);
    }
    catalog->letter_case = records->letter_case;
    catalog->form = records->form;
    return catalog_end(catalog) == text->n - 1 && separators == text->separators;
}
