#include "formats/text/encodings.h"

#include "common/base/message.h"
#include "common/base/numbers.h"

enum { SAMPLE_SIZE = 512 };

typedef struct {
    size_t offset;
    const char *pattern; /* ? stands for any byte but 0, and _ for 0 */
    ForeignForm form;
} Signature;

/* Inputs are decompressed before this test, so a match means they were compressed twice. */
static const Signature second_layers[] = {
    {0,
     "\37\213\10",
     {"gzip data that was compressed again", "zstd -dc (which undoes gzip too), twice"}},
    {0, "(\265/\375", {"zstd data that was compressed again", "zstd -dc, twice"}},
};

static const Signature signatures[] = {
    {0, "\xff\xfe__", {"UTF-32 text", "iconv -f UTF-32 -t UTF-8"}},
    {0, "__\xfe\xff", {"UTF-32 text", "iconv -f UTF-32 -t UTF-8"}},
    {0, "\xff\xfe", {"UTF-16 text", "iconv -f UTF-16 -t UTF-8"}},
    {0, "\xfe\xff", {"UTF-16 text", "iconv -f UTF-16 -t UTF-8"}},
    {0, "?_?_?_?_", {"UTF-16 text", "iconv -f UTF-16LE -t UTF-8"}},
    {0, "_?_?_?_?", {"UTF-16 text", "iconv -f UTF-16BE -t UTF-8"}},
    {0, "\3757zXZ_", {"xz data", "xz -dc"}},
    {0, "BZh?1AY&SY", {"bzip2 data", "bzip2 -dc"}},
    {0, "BZh?\27rE8P\220", {"bzip2 data", "bzip2 -dc"}},
    {0, "LZIP\1", {"lzip data", "lzip -dc"}},
    {0, "\37\235", {"data from compress", "gzip -dc"}},
    {0, "\4\"M\30", {"lz4 data", "lz4 -dc"}},
    {0, "\37\213\10", {"gzip data", "gzip -dc"}},
    {0, "(\265/\375", {"zstd data", "zstd -dc"}},
    {0, "PK\3\4", {"a zip archive", "unzip -p"}},
    {0, "7z\274\257'\34", {"a 7z archive", "7z x -so"}},
    {257, "ustar_00", {"a tar archive", "tar -xOf"}},
    {257, "ustar  _", {"a tar archive", "tar -xOf"}},
    {0, "BAM\1", {"a BAM file", "samtools fasta"}},
    {0, "CRAM\3", {"a CRAM file", "samtools fasta"}},
};

static bool matches(const Signature *signature, const uint8_t *bytes, size_t size)
{
    size_t i = signature->offset;
    for (const char *pattern = signature->pattern; *pattern; pattern++, i++) {
        const uint8_t wanted = *pattern == '_' ? 0 : (uint8_t)*pattern;
        if (i >= size || (wanted == '?' ? bytes[i] == 0 : bytes[i] != wanted))
            return false;
    }
    return true;
}

const ForeignForm *foreign_form_of_bytes(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < COUNT_OF(signatures); i++)
        if (matches(&signatures[i], bytes, size))
            return &signatures[i].form;
    return NULL;
}

const ForeignForm *foreign_form(Input *input)
{
    const uint8_t *bytes = NULL;
    const size_t size = input_peek(input, SAMPLE_SIZE, &bytes);
    for (size_t i = 0; i < COUNT_OF(second_layers); i++)
        if (matches(&second_layers[i], bytes, size))
            return &second_layers[i].form;
    return foreign_form_of_bytes(bytes, size);
}

void refuse_foreign_file(const char *name, const ForeignForm *form)
{
    fail(name, "this is %s; convert it with %s", form->name, form->command);
}

void refuse_foreign_form(const Input *input, const ForeignForm *form)
{
    refuse_foreign_file(input_name(input), form);
}
