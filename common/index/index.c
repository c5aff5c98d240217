#include "common/index/index.h"

static IndexTable *list_names(NameList *names, IndexTable *next)
{
    *next++ = (IndexTable){names->size, {&names->bytes}};
    *next++ = (IndexTable){names->count + 1, {&names->starts}};
    *next++ = (IndexTable){names->count + 1, {&names->slots}};
    *next++ = (IndexTable){names->count, {&names->members}};
    return next;
}

void list_tables(Index *index, IndexTable tables[INDEX_TABLES])
{
    MoveTable *lf = &index->lf;
    KmerTable *kmers = &index->kmers;
    SampleTable *samples = &index->samples;
    StoredText *text = &index->text;
    RecordTable *records = &index->records;
    const IndexTable own[] = {
        {lf->count, {&lf->heads, &lf->links}},
        {block_count(lf), {&lf->block_rows, &lf->block_samples}},
        {index->sets.size, {&index->sets.bytes}},
        {kmers->count, {&kmers->firsts, &kmers->lasts, &kmers->toeholds}},
        {samples->count, {&samples->positions}},
        {samples->pieces.count, {&samples->pieces.keys, &samples->lengths, &samples->images}},
        {bucket_count(&samples->pieces, lf->text.n), {&samples->pieces.buckets}},
        {text->phrases.count + 1, {&text->phrases.keys, &text->contents}},
        {bucket_count(&text->phrases, lf->text.n), {&text->phrases.buckets}},
        {text->base_count / BASES_A_BYTE + 1, {&text->bases}},
        {text->byte_count, {&text->bytes}},
        {records->starts.count + 1, {&records->starts.keys, &records->files, &records->flags}},
        {bucket_count(&records->starts, lf->text.n), {&records->starts.buckets}},
    };
    memcpy(tables, own, sizeof own);
    list_names(&records->file_names, list_names(&records->names, tables + COUNT_OF(own)));
}

/* If the file does not say, a collection without lower case is taken to have been upper-cased. */
static Normalization normalization_of(const Index *index)
{
    const TextIdentity *text = &index->lf.text;
    if (text->order == ORDER_DNA)
        return NORMALIZE_DNA;
    return index->records.letter_case != CASE_KEPT && text->separators &&
                   !index->alphabet.has_lower_case
               ? NORMALIZE_CASE
               : NORMALIZE_NONE;
}

uint8_t normalized(Normalization normalization, uint8_t byte)
{
    if (normalization != NORMALIZE_NONE)
        byte = upper_case(byte);
    return normalization != NORMALIZE_DNA || (byte && strchr("ACGT", byte)) ? byte : 'N';
}

void index_derive_alphabet(Index *index)
{
    uint16_t codes[256];
    for (size_t rank = 0; rank < COUNT_OF(codes); rank++)
        codes[rank] = ABSENT_CODE;
    for (size_t code = 1; code < index->lf.code_count; code++) {
        const uint8_t rank = index->lf.ranks[code];
        codes[rank] = (uint16_t)code;
        alphabet_add(&index->alphabet, byte_of_letter(index->lf.text.order, FIRST_LETTER + rank));
    }
    index->normalization = normalization_of(index);
    for (size_t byte = 0; byte < COUNT_OF(codes); byte++) {
        const uint8_t rank = (uint8_t)letter_of_byte(
            index->lf.text.order, normalized(index->normalization, (uint8_t)byte));
        const bool is_n = index->normalization == NORMALIZE_DNA &&
                          normalized(NORMALIZE_DNA, (uint8_t)byte) == 'N';
        index->codes.forward[byte] = codes[rank];
        index->codes.complement[byte] = codes[complement(rank)];
        index->codes_but_n.forward[byte] = is_n ? ABSENT_CODE : codes[rank];
        index->codes_but_n.complement[byte] = is_n ? ABSENT_CODE : codes[complement(rank)];
    }
}
