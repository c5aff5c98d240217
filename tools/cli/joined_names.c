#include "tools/cli/joined_names.h"

#include <string.h>

#include "common/base/budget.h"
#include "common/base/hash.h"
#include "common/base/message.h"
#include "common/base/table.h"

enum { AHEAD = 16 };

static void number_waiting_parts(JoinedNames *names)
{
    if (names->plain_part)
        fail(names->plain_part, "a plain text, but a file with names holds only records; --fasta "
                                "or --lines would read it as such");
    for (size_t i = 0, first = 0; i < names->waiting.count; first = names->waiting.at[i++].end)
        catalog_add_numbered(&names->catalog, names->separators.at + first,
                             names->waiting.at[i].end - first,
                             names->waiting.at[i].has_both_strands, names->unnamed_case);
    names->waiting.count = names->separators.count = 0;
}

static uint64_t hash_of_name(Name name)
{
    return hash_bytes(name.bytes, name.size);
}

/* A NUL-terminated copy for a message. The message functions escape control characters. */
static char *as_string(Name name)
{
    char *string = allocate_zeroed(name.size + 1, 1);
    return memcpy(string, name.bytes, name.size);
}

/* Returns whether an earlier part has a file of this name. If not, `probe` is where it would go. */
static bool find_file(const JoinedNames *names, Name name, Probe *probe)
{
    for (*probe = table_probe(&names->files, hash_of_name(name)); table_next(&names->files, probe);)
        if (names_are_equal(name, file_name(&names->catalog, probe->id)))
            return true;
    return false;
}

/* Within one part, files may have been given one label on purpose. Standard input has no name. */
static void note_repeated_file(JoinedNames *names, const Catalog *part)
{
    Probe probe;
    if (!names->files.slots)
        names->files = table_create(0);
    for (; names->listed_files < names->catalog.file_ends.count; names->listed_files++)
        if (!find_file(names, file_name(&names->catalog, names->listed_files), &probe))
            table_insert(&names->files, &probe, (uint32_t)names->listed_files);
    for (size_t i = 0; !names->repeated_file && i < part->file_ends.count; i++) {
        const Name file = file_name(part, i);
        if (!names_are_equal(file, name_of_string("-")) && find_file(names, file, &probe))
            names->repeated_file = as_string(file);
    }
}

void join_named_part(JoinedNames *names, Catalog *part)
{
    if (!names->catalog.records.count)
        names->catalog.form = part->form;
    number_waiting_parts(names);
    note_repeated_file(names, part);
    catalog_take(&names->catalog, part);
}

void join_unnamed_part(JoinedNames *names, bool has_both_strands)
{
    if (names->separators.count)
        ARRAY_PUSH(names->waiting, (UnnamedPart){names->separators.count, has_both_strands});
}

/* Finds the first record whose name an earlier one has. */
static bool find_repeat(const Catalog *catalog, Table *table, size_t *earlier, size_t *later)
{
    const size_t count = catalog->records.count;
    for (*later = 0; *later < count; ++*later) {
        table_prefetch(table,
                       hash_of_name(record_name(catalog, min_u64(*later + AHEAD, count - 1))));
        const Name name = record_name(catalog, *later);
        Probe probe = table_probe(table, hash_of_name(name));
        while (table_next(table, &probe))
            if (names_are_equal(name, record_name(catalog, *earlier = probe.id)))
                return true;
        table_insert(table, &probe, (uint32_t)*later);
    }
    return false;
}

/* Returns whether it gave a hint. `more` is appended to that. */
static bool hint_at_repeat(const Catalog *catalog, const char *more)
{
    const size_t count = catalog->records.count;
    if (message_verbosity() == VERBOSITY_QUIET || count < 2 ||
        !budget_fits(2 * count * sizeof(Slot), budget_limit()))
        return false;
    Table table = table_create(count);
    size_t earlier = 0;
    size_t later = 0;
    const bool repeats = find_repeat(catalog, &table, &earlier, &later);
    if (repeats) {
        char *name = as_string(record_name(catalog, later));
        char *file = as_string(file_name(catalog, catalog->records.at[later].file));
        char *earlier_file = as_string(file_name(catalog, catalog->records.at[earlier].file));
        hint(file,
             "repeats the name '%.200s' from %s; all records are kept, but rename them if you "
             "need to tell their matches apart%s",
             name, earlier_file, more);
        free(name);
        free(file);
        free(earlier_file);
    }
    table_free(&table);
    return repeats;
}

void hint_at_repeated_name(const Catalog *catalog)
{
    hint_at_repeat(catalog, "");
}

/* One hint tells of both, if a record's name repeats too. */
static void hint_at_repeated_file(const JoinedNames *names)
{
    if (!hint_at_repeat(&names->catalog,
                        "; files of one name count as one, unless --labels-from names them"))
        hint(names->repeated_file, "an earlier file has this name too, and the two will count as "
                                   "one; give another path, or a label with --labels-from");
}

Catalog joined_names_finish(JoinedNames *names, bool advises)
{
    if (names->catalog.records.count || names->is_wanted)
        number_waiting_parts(names);
    if (advises && names->repeated_file)
        hint_at_repeated_file(names);
    else if (advises)
        hint_at_repeated_name(&names->catalog);
    ARRAY_FREE(names->separators);
    ARRAY_FREE(names->waiting);
    table_free(&names->files);
    free(names->repeated_file);
    return names->catalog;
}
