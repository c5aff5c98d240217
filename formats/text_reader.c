#include "formats/text_reader.h"

#include "formats/container.h"
#include "formats/fasta.h"
#include "formats/foreign.h"

/* Gives advice if the input seems meant for other options. Returns whether it did. */
static bool advise(Input *input, TextForm form)
{
    const ForeignForm *foreign = form == TEXT_BYTES ? foreign_form(input) : NULL;
    if (foreign) {
        hint(input_name(input), "looks like %s, and is read as bytes; %s converts it",
             foreign->name, foreign->command);
        return true;
    }
    if (form == TEXT_FASTA || !looks_like_fasta(input))
        return false;
    hint(input_name(input), "looks like FASTA or FASTQ; --fasta reads the sequences alone");
    return true;
}

static void unpack(Input *input)
{
    input_decompress(input);
    if (is_lzbwt_file(input))
        fail(input_name(input),
             "an lzbwt file after a text; parse the texts first, or use --raw for its bytes");
}

static void send_bytes(Input *input, const Reading *reading, Relay *relay)
{
    /* A plain file is read faster than its bytes could move to another core. */
    if (reading->threads > 1 && !input_is_plain_file(input))
        relay_overlap(relay);
    for (size_t size; (size = input_read(input, relay_block(relay), RELAY_BLOCK_SIZE));)
        relay_send(relay, size);
}

static void read_lines(LineReader *lines, Records *records)
{
    for (LinePiece piece; line_reader_next(lines, &piece);) {
        records_add(records, lines, piece);
        if (piece.ends_line)
            records_end(records);
    }
}

static void send_records(Input *input, const Reading *reading, Relay *relay)
{
    if (reading->threads > 1)
        relay_overlap(relay);
    LineReader lines = line_reader_open(input);
    Records records = records_open(relay, reading->letters);
    if (reading->form == TEXT_FASTA)
        read_fasta(&lines, &records);
    else
        read_lines(&lines, &records);
    records_close(&records);
    line_reader_close(&lines);
}

void read_text(Input *first, const Arguments *arguments, const Reading *reading, TextSink sink)
{
    Relay *relay = relay_open(sink);
    bool advised = false; /* once is enough for a thousand genomes */
    for (size_t i = 0; i < arguments->count; i++) {
        Input *input = i ? input_open(arguments->operands[i]) : first;
        if (reading->form != TEXT_RAW) {
            unpack(input);
            advised = advised || advise(input, reading->form);
        }
        if (is_collection(reading->form))
            send_records(input, reading, relay);
        else
            send_bytes(input, reading, relay);
        input_close(input);
    }
    relay_close(relay);
}
