/* lzbwt-cat: from a parse, a grammar or a finished RLBWT back to the text. */
#include "tools/cli/collection.h"
#include "tools/cli/options.h"
#include "tools/cli/resources.h"
#include "tools/cli/restore.h"

static const char *fasta, *record_option;
static ResourceOptions resources;

static const Program program = {
    "lzbwt-cat",
    "[OPTION]... [FILE]",
    "Print the text of a .lz, .slp or finished .rlbwt file; a collection has one record a line.",
    (const Option[]){
        {0, "fasta", NULL, "the records of the input as FASTA, without added strands", &fasta},
        {0, "record", "NAME", "only the records of this name, or number", &record_option},
        JOBS_OPTION(resources),
        {0},
    },
    1,
    INPUT_FILES,
};

/* It goes by the records' lengths, since an imported one may hold line ends. */
typedef struct {
    const Reader *reader;
    const Catalog *catalog;
    Output *output;
    size_t next;
    uint64_t left; /* of the current record, with its end */
    ByteArray name;
} FastaPrinter;

static Name printed_name(ByteArray *room, Name name)
{
    room->count = 0;
    append_name(room, name);
    return (Name){room->at, room->count};
}

static void begin_record(FastaPrinter *printer)
{
    if (fasta) {
        const Name name =
            printed_name(&printer->name, record_name(printer->catalog, printer->next));
        output_byte(printer->output, '>');
        output_write(printer->output, name.bytes, name.size);
        output_byte(printer->output, '\n');
    }
    printer->left = printer->catalog->records.at[printer->next++].length + 1;
}

static void print_letters(void *state, const uint8_t *bytes, size_t size)
{
    FastaPrinter *printer = state;
    for (size_t taken; size; bytes += taken, size -= taken) {
        if (!printer->left)
            begin_record(printer);
        taken = min_u64(size, printer->left);
        printer->left -= taken;
        if (!printer->left && bytes[taken - 1] != RECORD_END)
            reader_refuse(printer->reader, "its catalog of names does not fit its records");
        output_write(printer->output, bytes, taken);
    }
}

static void print_range(Collection *collection, size_t from, size_t to, FastaPrinter *printer)
{
    printer->next = from;
    collection_spell(collection, from, to, (TextSink){.append = print_letters, .state = printer});
}

static _Noreturn void refuse_name(const Reader *reader)
{
    fail(reader->name, "has no record named '%s'; %s", record_option,
         reader->fields.at[FIELD_NAMES] ? "lzbwt-dump --records lists the names"
                                        : "it was made without --names, so give a record's number");
}

/* Without a catalog, which would take a walk through all records. */
static void print_numbered(const BwtRecords *bwt, Output *output)
{
    uint64_t number = 0;
    if (!parse_decimal(record_option, strlen(record_option), &number) || *record_option == '0' ||
        number > bwt_record_count(bwt))
        refuse_name(bwt->reader);
    if (fasta)
        output_format(output, ">%s\n", record_option);
    bwt_records_spell_one(bwt, number, output_sink(output));
}

/* The name may be given as it is or as it is printed. */
static void print_named(Collection *collection, FastaPrinter *printer)
{
    const Catalog *catalog = &collection->catalog;
    ByteArray room = {0};
    const Name wanted =
        printed_name(&room, (Name){(const uint8_t *)record_option, strlen(record_option)});
    for (size_t i = 0; i < catalog->records.count; i++)
        if (names_are_equal(wanted, printed_name(&printer->name, record_name(catalog, i))))
            print_range(collection, i, i + 1, printer);
    if (!printer->next)
        refuse_name(printer->reader);
    ARRAY_FREE(room);
}

static void print_records(Reader *reader, Output *output)
{
    Collection collection = collection_read(reader);
    FastaPrinter printer = {.reader = reader, .catalog = &collection.catalog, .output = output};
    if (!record_option) {
        collection_measure(&collection);
        print_range(&collection, 0, collection.catalog.records.count, &printer);
    } else if (collection.is_unmeasured) {
        print_numbered(&collection.bwt, output);
    } else {
        print_named(&collection, &printer);
    }
    ARRAY_FREE(printer.name);
    collection_free(&collection);
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    resources_apply(&resources);
    Output *output = output_open(&arguments, OUTPUT_INDEXED);
    Reader *reader = reader_open(input_open(arguments.operands[0]), COLLECTION_KINDS);
    (fasta || record_option ? print_records : restore_text)(reader, output);
    reader_close(reader);
    output_close(output);
    return EXIT_SUCCESS;
}
