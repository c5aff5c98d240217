/* lzbwt-dump: any of our files as text. */
#include "common/base/progress.h"
#include "tools/cli/bwt_records.h"
#include "tools/cli/integrity.h"
#include "tools/cli/options.h"
#include "tools/cli/parsed_text.h"
#include "tools/cli/resources.h"
#include "tools/cli/restore.h"
#include "tools/lzbwt-dump/dump.h"

static const char *header, *peek, *records, *samples, *thresholds;

static const Program program = {
    "lzbwt-dump",
    "[OPTION]... [FILE]",
    "Print a .lz, .slp, .sss, .patch, .rlbwt or .rlx file as text, and test its integrity.",
    (const Option[]){
        {0, "header", NULL, "print only its kind and counts, as KEY VALUE lines", &header},
        {0, "peek", NULL, "as --header, but at once: no counts and no test", &peek},
        {0, "records", NULL, "the name, length and file of each record of the input", &records},
        {0, "samples", NULL, "after each run, the suffix array at its first and last row",
         &samples},
        {0, "thresholds", NULL, "after each run, its threshold and the LCP value there",
         &thresholds},
        {0},
    },
    1,
    INPUT_FILES,
};

static void print_name(Output *output, ByteArray *buffer, Name name, uint8_t after)
{
    buffer->count = 0;
    append_name(buffer, name);
    output_write(output, buffer->at, buffer->count);
    output_byte(output, after);
}

/* The file's own catalog, or else one that numbers the records. */
static Catalog catalog_of_file(Reader *reader)
{
    Catalog catalog = {0};
    if (reader->fields.at[FIELD_NAMES]) {
        (reader->mapped ? reader_check_mapped : check_records)(reader);
        catalog_take(&catalog, &reader->catalog);
    } else if (has_only_runs(reader)) {
        BwtRecords bwt = bwt_records_read(reader);
        bwt_records_measure(&bwt);
        catalog_take(&catalog, &bwt.catalog);
        bwt_records_free(&bwt);
    } else {
        ParsedText text = parsed_text_read(reader);
        if (catalog_end(&text.catalog) < text.identity.n - 1)
            refuse_plain_text(reader);
        catalog_take(&catalog, &text.catalog);
        parsed_text_free(&text);
    }
    return catalog;
}

static void dump_catalog(Reader *reader, Output *output)
{
    resources_apply(&(ResourceOptions){0});
    Catalog catalog = catalog_of_file(reader);
    ByteArray buffer = {0};
    for (size_t i = 0; i < catalog.records.count; i++) {
        print_name(output, &buffer, record_name(&catalog, i), '\t');
        output_number(output, catalog.records.at[i].length, '\t');
        print_name(output, &buffer, file_name(&catalog, catalog.records.at[i].file), '\n');
    }
    ARRAY_FREE(buffer);
    catalog_free(&catalog);
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    const char *details = samples ? "--samples" : thresholds ? "--thresholds" : NULL;
    if (details && (header || peek))
        fail_usage("%s prints the runs, so it excludes --header and --peek", details);
    if (records && (header || peek || details))
        fail_usage("--records excludes --header, --peek, --samples and --thresholds");
    const uint32_t kinds = details ? KIND_BIT(KIND_RLBWT) : records ? TEXT_KINDS : ANY_KIND;
    Output *output = output_open(&arguments, OUTPUT_TEXT);
    Reader *reader = reader_open(input_open(arguments.operands[0]), kinds);
    progress_phase("reading");
    if (details)
        dump_details(reader, samples, thresholds, output);
    else if (records)
        dump_catalog(reader, output);
    else if (!peek && !header)
        dump_records(reader, output);
    else if (!peek)
        check_records(reader);
    if (header || peek)
        dump_header(reader, output);
    reader_close(reader);
    output_close(output);
    return EXIT_SUCCESS;
}
