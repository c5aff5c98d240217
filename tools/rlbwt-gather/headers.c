#include "tools/rlbwt-gather/headers.h"

#include "common/io/input.h"

typedef struct {
    char *name;
    size_t part;
} ListedFile;

typedef ARRAY(ListedFile) FileList;

void require_as_first(const Parts *parts, const Part *part, const char *cause)
{
    if (!names_are_equal(part->rest, parts->at->rest))
        fail(input_name(part->input), "%s than %s", cause, input_name(parts->at->input));
}

static void read_settings(Parts *parts)
{
    Part *first = parts->at;
    const Name form = part_take_field(first);
    while (parts->form < FORMS && !names_are_equal(form, name_of_string(form_names[parts->form])))
        parts->form++;
    part_require(first, parts->form < FORMS);
    parts->top = part_take_number(first);
    parts->most_hits = part_take_number(first);
    parts->is_by_file = part_take_number(first);
    parts->is_by_place = part_take_number(first);
}

static void read_indexes(Parts *parts)
{
    uint64_t records = 0;
    for (Part *part = parts->at; part < parts->at + parts->count; part++) {
        part_read(part);
        part_require(part, part->tag == TAG_INDEX);
        part->records_before = records;
        records += part_take_number(part);
        require_as_first(parts, part, "its index has other strands or letters");
    }
}

static int compare_files(const void *one, const void *other)
{
    const ListedFile *a = one;
    const ListedFile *b = other;
    const int order = strcmp(a->name, b->name);
    return order ? order : (a->part > b->part) - (a->part < b->part);
}

/* A single index would treat files of one name as one, whose coverage and best hits no part knows.
 * Equal names within a part are allowed: they are distinct names that print alike. */
static void refuse_shared_files(const Parts *parts, FileList files)
{
    if (files.count)
        qsort(files.at, files.count, sizeof *files.at, compare_files);
    for (size_t i = 1; i < files.count; i++) {
        const ListedFile *file = &files.at[i];
        if (file[-1].part != file->part && strcmp(file[-1].name, file->name) == 0)
            fail(file->name, "a file of both %s and %s; answers by file need each in one index",
                 input_name(parts->at[file[-1].part].input),
                 input_name(parts->at[file->part].input));
    }
}

static void read_files(Parts *parts)
{
    FileList files = {0};
    for (size_t i = 0; i < parts->count; i++) {
        Part *part = &parts->at[i];
        for (part_read(part); part->tag == TAG_FILE; part_read(part)) {
            part->files++;
            if (!parts->is_by_file)
                continue;
            char *name = allocate_zeroed(part->rest.size + 1, 1);
            memcpy(name, part->rest.bytes, part->rest.size);
            ARRAY_PUSH(files, (ListedFile){name, i});
        }
    }
    refuse_shared_files(parts, files);
    for (size_t i = 0; i < files.count; i++)
        free(files.at[i].name);
    ARRAY_FREE(files);
}

Parts open_parts(const Arguments *arguments)
{
    input_allow_many();
    Parts parts = {allocate(arguments->count, sizeof(Part)), .count = arguments->count};
    for (size_t i = 0; i < parts.count; i++) {
        parts.at[i] = part_open(arguments->operands[i]);
        require_as_first(&parts, &parts.at[i], "made with other options");
    }
    read_settings(&parts);
    read_indexes(&parts);
    read_files(&parts);
    return parts;
}
