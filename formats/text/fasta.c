#include "formats/text/fasta.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "common/base/numbers.h"
#include "common/parse/bytes.h"
#include "formats/text/encodings.h"

enum { SAMPLE_SIZE = 1 << 12 };

typedef enum { BEFORE_RECORDS, IN_FASTA, IN_FASTQ, IN_QUALITIES, AFTER_QUALITIES } FastaPlace;

/* A line may come in pieces, and the first ones may be blank. */
typedef enum {
    LINE_BLANK_SO_FAR,
    LINE_OF_LETTERS,
    LINE_OF_QUALITIES,
    LINE_IGNORED,
    LINE_BEFORE_NAME,
    LINE_IN_NAME
} LineRole;

typedef struct {
    LineReader *lines;
    Records *records;
    FastaPlace place;
    LineRole role;
    uint64_t header_line, plus_line, qualities; /* of the current record */
    bool may_lack_qualities; /* a later quality line begins with @, so it may be a header */
    bool has_letters, has_tab_in_header;
    bool claims_gff; /* has ##gff-version; without features, the rest is valid FASTA */
} Fasta;

static bool is_space(uint8_t byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

/* Files that were joined by cat keep their byte order marks. */
static bool is_padding(uint8_t byte)
{
    return is_space(byte) || byte == 0xef || byte == 0xbb || byte == 0xbf;
}

static bool is_line_end(uint8_t byte)
{
    return byte == '\n' || byte == '\r';
}

static bool is_in_line(uint8_t byte)
{
    return !is_line_end(byte);
}

static bool is_residue(uint8_t byte)
{
    return isalpha(byte) || byte == '-' || byte == '*';
}

static bool is_blank(uint8_t byte)
{
    return isblank(byte);
}

static bool is_in_name(uint8_t byte)
{
    return !is_space(byte);
}

static const uint8_t *skip(const uint8_t *next, const uint8_t *end, bool (*is_skipped)(uint8_t))
{
    while (next < end && is_skipped(*next))
        next++;
    return next;
}

bool looks_like_fasta(Input *input)
{
    const uint8_t *bytes = NULL;
    const size_t size = input_peek(input, SAMPLE_SIZE, &bytes);
    const uint8_t *const end = bytes + size;
    const uint8_t *header = skip(bytes, end, is_padding);
    if (header == end || (*header != '>' && *header != '@'))
        return false;
    const uint8_t *letters = skip(skip(header, end, is_in_line), end, is_padding);
    const uint8_t *after = skip(skip(letters, end, is_residue), end, is_blank);
    return after > letters && (after == end || is_line_end(*after));
}

static const ForeignForm gff = {"a GFF file, whose sequences can only be in a ##FASTA part",
                                "sed '1,/^##FASTA/d'"};
static const ForeignForm gfa = {"a GFA graph", "awk '$1 == \"S\" { print \">\" $2; print $3 }'"};

static bool begins_with(LinePiece line, const char *start)
{
    return line.size >= strlen(start) && memcmp(line.bytes, start, strlen(start)) == 0;
}

/* Refuses a file that its first line shows to be of another format. */
static void refuse_other_formats(const Fasta *fasta, LinePiece line)
{
    static const ForeignForm sam = {"a SAM file", "samtools fasta"};
    const struct {
        const char *start;
        ForeignForm form;
    } formats[] = {
        {"@HD\t", sam},
        {"@SQ\t", sam},
        {"LOCUS ", {"a GenBank file", "seqret -filter"}},
        {"ID   ", {"an EMBL file", "seqret -filter"}},
        {"CLUSTAL", {"a Clustal alignment", "seqret -filter"}},
        {"# STOCKHOLM 1", {"a Stockholm alignment", "seqret -filter"}},
        {"##fileformat=VCF", {"a VCF file", "bcftools consensus -f REFERENCE"}},
        {"H\tVN:Z:2", {"a GFA 2 graph", "awk '$1 == \"S\" { print \">\" $2; print $4 }'"}},
        {"H\tVN:Z:", gfa},
    };
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (begins_with(line, formats[i].start))
            refuse_foreign_form(fasta->lines->input, &formats[i].form);
}

static size_t count_tabs(LinePiece line)
{
    size_t tabs = 0;
    for (size_t i = 0; i < line.size; i++)
        tabs += line.bytes[i] == '\t';
    return tabs;
}

/* Any record may come first in GFA. Each has its type as a letter, and then a tag or two fields. */
static bool is_gfa(LinePiece line)
{
    if (begins_with(line, "H\t"))
        return line.size > 4 && line.bytes[4] == ':';
    return count_tabs(line) >= 2 && line.bytes[1] == '\t' && line.bytes[0] &&
           strchr("SLPW", line.bytes[0]);
}

static _Noreturn void refuse_first_line(const Fasta *fasta, LinePiece line)
{
    static const struct {
        char delimiter;
        const char *option;
    } tables[] = {{'\t', ""}, {';', " -d ';'"}, {',', " -d ,"}};
    while (is_padding(line.bytes[line.size - 1]))
        line.size--;
    if (fasta->claims_gff)
        refuse_foreign_form(fasta->lines->input, &gff);
    if (is_gfa(line))
        refuse_foreign_form(fasta->lines->input, &gfa);
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        if (memchr(line.bytes, tables[i].delimiter, line.size))
            refuse_line(fasta->lines,
                        "this is a table, not FASTA; if column 2 has the sequences, "
                        "convert it with cut%s -f 2 and read that with --lines",
                        tables[i].option);
    refuse_line(fasta->lines,
                "not FASTA or FASTQ, which begin with > or @; --lines reads one sequence a line");
}

static _Noreturn void refuse_qualities(const Fasta *fasta, bool are_fewer)
{
    refuse_line(fasta->lines,
                "the FASTQ record of line %" PRIu64 " has %" PRIu64 " letters but %s qualities",
                fasta->header_line,
                are_fewer && fasta->place == AFTER_QUALITIES ? fasta->qualities
                                                             : fasta->records->length,
                are_fewer ? "fewer" : "more");
}

static void end_record(Fasta *fasta)
{
    if (fasta->place == IN_FASTQ)
        refuse_line(fasta->lines, "the FASTQ record of line %" PRIu64 " is cut short: no + line",
                    fasta->header_line);
    if (fasta->place == IN_QUALITIES && fasta->qualities != fasta->records->length)
        refuse_qualities(fasta,
                         fasta->may_lack_qualities || fasta->qualities < fasta->records->length);
    fasta->has_letters |= fasta->records->length > 0;
    if (fasta->place == IN_FASTA || fasta->place == IN_QUALITIES)
        records_end(fasta->records);
}

/* Notes the first sequence line that looks like a comment. Digits in DNA have their own hint. */
static void note_odd_line(const Fasta *fasta, uint8_t first)
{
    Records *records = fasta->records;
    if (!records->odd_line && !isalpha(first) && !strchr("-*.?~", first) &&
        !(isdigit(first) && records->sample)) {
        records->odd_line = fasta->lines->number;
        records->odd_byte = first;
    }
}

/* Takes a line from its first character on. */
static LineRole begin_line(Fasta *fasta, LinePiece line)
{
    const uint8_t first = line.bytes[0];
    if (fasta->place == BEFORE_RECORDS)
        refuse_other_formats(fasta, line);
    if (first == '>' || first == '@') {
        end_record(fasta);
        if (fasta->place == BEFORE_RECORDS)
            fasta->has_tab_in_header =
                memchr(line.bytes, '\t', line.size) && is_residue(line.bytes[line.size - 1]);
        fasta->place = first == '>' ? IN_FASTA : IN_FASTQ;
        fasta->header_line = fasta->lines->number;
        return records_want_names(fasta->records) ? LINE_BEFORE_NAME : LINE_IGNORED;
    }
    fasta->claims_gff |= first == '#' && begins_with(line, "##gff-version");
    if (first == ';' || first == '#')
        return LINE_IGNORED;
    if (fasta->place == BEFORE_RECORDS)
        refuse_first_line(fasta, line);
    if (fasta->place == AFTER_QUALITIES && fasta->may_lack_qualities)
        refuse_qualities(fasta, true);
    if (fasta->place == AFTER_QUALITIES)
        refuse_line(fasta->lines, "expected the @ line of the next FASTQ record");
    if (first != '+') {
        note_odd_line(fasta, first);
        return LINE_OF_LETTERS;
    }
    if (fasta->place == IN_FASTA)
        refuse_line(fasta->lines, "a + line as in FASTQ, but the header begins with >, not @");
    fasta->place = IN_QUALITIES;
    fasta->plus_line = fasta->lines->number;
    fasta->qualities = 0;
    fasta->may_lack_qualities = false;
    return LINE_IGNORED;
}

static size_t count_qualities(LinePiece piece)
{
    /* Every processor has 16-byte vectors. They skip the usual case, in which no byte is blank. */
    typedef uint8_t Bytes __attribute__((vector_size(16)));
    size_t count = 0;
    size_t i = 0;
    for (; i + sizeof(Bytes) <= piece.size; i += sizeof(Bytes)) {
        Bytes bytes;
        memcpy(&bytes, piece.bytes + i, sizeof bytes);
        bytes = (Bytes)(bytes <= ' ');
        if (load_u64((const uint8_t *)&bytes) | load_u64((const uint8_t *)&bytes + 8))
            break;
    }
    for (count = i; i < piece.size; i++)
        count += piece.bytes[i] > ' ';
    return count;
}

/* Qualities may begin with any character, so only their number tells where they end. */
static void end_line(Fasta *fasta)
{
    if (fasta->place == IN_QUALITIES && fasta->qualities >= fasta->records->length) {
        end_record(fasta);
        fasta->place = AFTER_QUALITIES;
    }
    fasta->role = fasta->place == IN_QUALITIES ? LINE_OF_QUALITIES : LINE_BLANK_SO_FAR;
}

/* The name is the header's first word. */
static void take_name(Fasta *fasta, LinePiece piece)
{
    const uint8_t *const end = piece.bytes + piece.size;
    const uint8_t *start =
        fasta->role == LINE_IN_NAME ? piece.bytes : skip(piece.bytes, end, is_space);
    const uint8_t *stop = skip(start, end, is_in_name);
    records_add_name(fasta->records, (Name){start, (size_t)(stop - start)});
    if (stop < end || piece.ends_line) {
        records_end_name(fasta->records);
        fasta->role = LINE_IGNORED;
    } else if (start < end) {
        fasta->role = LINE_IN_NAME;
    }
}

static void take_piece(Fasta *fasta, LinePiece piece)
{
    if (fasta->role == LINE_BLANK_SO_FAR) {
        const uint8_t *const end = piece.bytes + piece.size;
        piece.bytes = skip(piece.bytes, end, is_padding);
        piece.size = (size_t)(end - piece.bytes);
        if (piece.size)
            fasta->role = begin_line(fasta, piece);
        if (fasta->role == LINE_BEFORE_NAME)
            piece.bytes++, piece.size--;
    }
    if (fasta->role == LINE_OF_QUALITIES && piece.begins_line && piece.size &&
        piece.bytes[0] == '@')
        fasta->may_lack_qualities |= fasta->lines->number > fasta->plus_line + 1;
    if (fasta->role == LINE_OF_LETTERS)
        records_add(fasta->records, fasta->lines, piece);
    else if (fasta->role == LINE_OF_QUALITIES)
        fasta->qualities += count_qualities(piece);
    else if (fasta->role == LINE_BEFORE_NAME || fasta->role == LINE_IN_NAME)
        take_name(fasta, piece);
    if (piece.ends_line)
        end_line(fasta);
}

static void take_span(Fasta *fasta)
{
    if ((fasta->place == IN_FASTA || fasta->place == IN_FASTQ) &&
        (fasta->role == LINE_BLANK_SO_FAR || fasta->role == LINE_OF_LETTERS) &&
        records_add_span(fasta->records, fasta->lines))
        fasta->role = fasta->lines->inside_line ? LINE_OF_LETTERS : LINE_BLANK_SO_FAR;
}

void read_fasta(LineReader *lines, Records *records)
{
    const bool goes_on = lines->number > 0;
    Fasta fasta = {lines, records, goes_on ? IN_FASTA : BEFORE_RECORDS,
                   .role = lines->inside_line ? LINE_OF_LETTERS : LINE_BLANK_SO_FAR};
    for (LinePiece piece; line_reader_next(lines, &piece);) {
        take_piece(&fasta, piece);
        take_span(&fasta);
    }
    end_record(&fasta);
    if (fasta.has_tab_in_header && !fasta.has_letters)
        refuse_foreign_form(lines->input,
                            &(ForeignForm){"a table of headers and sequences", "tr '\\t' '\\n'"});
}
