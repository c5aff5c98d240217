/* lzbwt-cat: from a parse, a grammar, a finished RLBWT or an index back to the text. */
#include "common/base/progress.h"
#include "tools/cli/bwt_records.h"
#include "tools/cli/options.h"
#include "tools/cli/resources.h"
#include "tools/cli/restore.h"
#include "tools/lzbwt-cat/regions.h"
#include "tools/lzbwt-cat/whole_records.h"

static const char *fasta, *record, *file, *region, *bed, *flank;
static ResourceOptions resources;

static const Program program = {
    "lzbwt-cat",
    "[OPTION]... [FILE]",
    "Print the text of a .lz, .slp, .rlx or finished .rlbwt file; a collection has one record a "
    "line.",
    (const Option[]){
        {0, "fasta", NULL, "the records of the input as FASTA, without added strands", &fasta},
        {0, "record", "NAME", "only the records of this name, or number" REPEATABLE, &record},
        {0, "file", "FILE", "the records that came from FILE, as FASTA" REPEATABLE, &file},
        {0, "region", "NAME:FROM-TO",
         "this range as FASTA, counted as by samtools faidx" REPEATABLE, &region},
        {0, "bed", "FILE", "each line's range as FASTA, as bedtools getfasta -s" REPEATABLE, &bed},
        {0, "flank", "N", "widen regions and BED ranges by N on each side", &flank},
        JOBS_OPTION(resources),
        {0},
    },
    1,
    INPUT_FILES,
};

/* Returns the operand and the BED files, so that the output is none of them. */
static Arguments with_bed_files(Arguments arguments)
{
    static ARRAY(const char *) inputs;
    ARRAY_PUSH(inputs, arguments.operands[0]);
    size_t dashes = strcmp(arguments.operands[0], "-") == 0;
    size_t cursor = 0;
    for (const char *path; (path = next_argument(&bed, &cursor));) {
        if ((dashes += strcmp(path, "-") == 0) > 1)
            fail_usage("only one of the index and the BED files may be standard input");
        input_require_single(option_name("--bed", path));
        ARRAY_PUSH(inputs, path);
    }
    arguments.operands = inputs.at;
    arguments.count = inputs.count;
    return arguments;
}

static void print_selection(const LoadedIndex *index, uint64_t flank_size, Output *output)
{
    const Index *tables = &index->open->index;
    const bool ends_in_letters =
        record_start(&tables->records, tables->records.starts.count) == tables->lf.text.n;
    if (ends_in_letters && !region && !bed)
        refuse_plain_text(index->reader);
    progress_phase("writing the records");
    Selection selection = {excerpt_printer_create(index, output), flank_size,
                           .prints_record_headers = fasta};
    if (!record && !file && !region && !bed)
        select_all(&selection);
    const GivenOption *option = NULL;
    for (size_t i = 0; (option = given_option(i)); i++) {
        if (option->value == &record)
            select_record(&selection, option->argument);
        else if (option->value == &file)
            select_file(&selection, option->argument);
        else if (option->value == &region)
            select_region(&selection, option->argument);
        else if (option->value == &bed)
            select_bed(&selection, option->argument);
    }
    flush_ranges(&selection.printer);
    excerpt_printer_free(&selection.printer);
    ARRAY_FREE(selection.buffer);
}

int main(int argc, char **argv)
{
    const Arguments arguments = with_bed_files(program_start(&program, argc, argv));
    if (flank && !region && !bed)
        fail_usage("--flank needs --region or --bed");
    const uint64_t flank_size = flank ? option_number("--flank", flank, 0, MAX_TEXT_LENGTH) : 0;
    resources_apply(&resources);
    Output *output = output_open(&arguments, OUTPUT_INDEXED);
    Reader *reader = reader_open(input_open(arguments.operands[0]), TEXT_KINDS);
    const bool wants_records = fasta || record;
    if (file || region || bed || (wants_records && !has_only_runs(reader))) {
        LoadedIndex index = load_text(reader);
        print_selection(&index, flank_size, output);
        unload_index(&index);
    } else {
        if (wants_records)
            print_bwt_records(reader, &record, fasta, output);
        else
            restore_text(reader, output);
        reader_close(reader);
    }
    output_close(output);
    return EXIT_SUCCESS;
}
