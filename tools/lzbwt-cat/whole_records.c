#include "tools/lzbwt-cat/whole_records.h"

#include "common/base/progress.h"
#include "tools/cli/bwt_records.h"
#include "tools/cli/options.h"
#include "tools/cli/restore.h"
#include "tools/lzbwt-cat/regions.h"

/* Records are split by their lengths, since an imported one may contain line ends. */
typedef struct {
    BwtRecords bwt;
    Output *output;
    bool with_headers;
    size_t next;
    uint64_t left; /* of the current record, with its end */
    ByteArray name;
} FastaPrinter;

static void begin_record(FastaPrinter *printer)
{
    if (printer->with_headers) {
        printer->name.count = 0;
        append_name(&printer->name, record_name(&printer->bwt.catalog, printer->next));
        output_byte(printer->output, '>');
        output_write(printer->output, printer->name.at, printer->name.count);
        output_byte(printer->output, '\n');
    }
    printer->left = printer->bwt.catalog.records.at[printer->next++].length + 1;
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
            reader_refuse(printer->bwt.reader, "its catalog of names does not fit its records");
        output_write(printer->output, bytes, taken);
    }
}

static void print_records(FastaPrinter *printer, size_t from, size_t to)
{
    printer->next = from;
    bwt_records_spell(&printer->bwt, from, to,
                      (TextSink){.append = print_letters, .state = printer});
}

/* Prints a record by its number, without the walk over all records that a catalog would need. */
static void print_numbered(const FastaPrinter *printer, const char *name)
{
    uint64_t number = 0;
    if (!parse_decimal(name, strlen(name), &number) || *name == '0' ||
        number > bwt_record_count(&printer->bwt))
        refuse_record_name(printer->bwt.reader, name);
    if (printer->with_headers)
        output_format(printer->output, ">%s\n", name);
    bwt_records_spell_one(&printer->bwt, number, output_sink(printer->output));
}

static void print_named(FastaPrinter *printer, const char *name)
{
    const Catalog *catalog = &printer->bwt.catalog;
    printer->next = 0;
    for (size_t i = 0; i < catalog->records.count; i++)
        if (name_is_given(record_name(catalog, i), name_of_string(name)))
            print_records(printer, i, i + 1);
    if (!printer->next)
        refuse_record_name(printer->bwt.reader, name);
}

void print_bwt_records(Reader *reader, const char *const *names, bool with_headers, Output *output)
{
    FastaPrinter printer = {bwt_records_read(reader), output, .with_headers = with_headers};
    progress_phase("writing the records");
    size_t cursor = 0;
    for (const char *name; (name = next_argument(names, &cursor));) {
        if (printer.bwt.catalog.records.count)
            print_named(&printer, name);
        else
            print_numbered(&printer, name);
    }
    if (!*names) {
        bwt_records_measure(&printer.bwt);
        print_records(&printer, 0, printer.bwt.catalog.records.count);
    }
    ARRAY_FREE(printer.name);
    bwt_records_free(&printer.bwt);
}
