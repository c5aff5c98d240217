/* Opening an index, its records, and their letters. */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "tools/liblzbwt/call.h"

const char *lzbwt_status_text(lzbwt_status status)
{
    static const char *const texts[] = {
        [LZBWT_OK] = "no error",
        [LZBWT_STOPPED] = "the visitor stopped the search",
        [LZBWT_SYSTEM_ERROR] = "the file cannot be opened or mapped; errno tells why",
        [LZBWT_NO_MEMORY] = "out of memory",
        [LZBWT_NOT_AN_INDEX] =
            "not a mapped index (.rlx); make one with lzbwt --mapped or rlbwt-index",
        [LZBWT_LATER_VERSION] = "an index of a later format version; use a newer lzbwt",
        [LZBWT_CUT_SHORT] = "the index is cut short; copy it again, or build it again",
        [LZBWT_DAMAGED] = "the index is damaged; copy it again, or build it again",
        [LZBWT_BAD_ARGUMENT] = "an argument is out of range",
        [LZBWT_NEEDS_BOTH_STRANDS] = "the index needs both strands; build it with --both-strands",
        [LZBWT_NEEDS_NUCLEOTIDES] = "the index is not of DNA in upper case; build it with --dna",
    };
    return (size_t)status < COUNT_OF(texts) ? texts[status] : "an unknown status";
}

const char *lzbwt_version(void)
{
    return LZBWT_VERSION;
}

lzbwt_status lzbwt_open(const char *path, lzbwt_index **index)
{
    static const lzbwt_status statuses[] = {[RLX_VALID] = LZBWT_OK,
                                            [RLX_SYSTEM_ERROR] = LZBWT_SYSTEM_ERROR,
                                            [RLX_FOREIGN] = LZBWT_NOT_AN_INDEX,
                                            [RLX_LATER_VERSION] = LZBWT_LATER_VERSION,
                                            [RLX_CUT_SHORT] = LZBWT_CUT_SHORT,
                                            [RLX_DAMAGED] = LZBWT_DAMAGED};
    if (!(*index = malloc(sizeof **index)))
        return LZBWT_NO_MEMORY;
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK); /* a named pipe would wait */
    const RlxState state = file < 0 ? RLX_SYSTEM_ERROR : rlx_map(*index, file);
    if (state != RLX_VALID) {
        const int cause = errno;
        if (file >= 0)
            close(file);
        free(*index);
        *index = NULL;
        errno = cause;
    }
    return statuses[state];
}

void lzbwt_close(lzbwt_index *index)
{
    if (index)
        rlx_unmap(index);
    free(index);
}

lzbwt_status call_on_index(const OpenIndex *open, uint64_t memory,
                           void (*job)(Workspace *work, void *state), void *state)
{
    static const lzbwt_status statuses[] = {[OUTCOME_DONE] = LZBWT_OK,
                                            [OUTCOME_STOPPED] = LZBWT_STOPPED,
                                            [OUTCOME_NO_MEMORY] = LZBWT_NO_MEMORY,
                                            [OUTCOME_DAMAGED] = LZBWT_DAMAGED};
    return rlx_has_shrunk(open) ? LZBWT_CUT_SHORT : statuses[with_workspace(memory, job, state)];
}

uint64_t lzbwt_record_count(const lzbwt_index *index)
{
    return index->index.records.starts.count;
}

uint64_t lzbwt_file_count(const lzbwt_index *index)
{
    return index->index.records.file_names.count;
}

static const char *name_or_null(const NameList *list, uint64_t number, size_t *size)
{
    const Name name = number < list->count ? name_at(list, number) : (Name){0};
    *size = name.size;
    return (const char *)name.bytes;
}

const char *lzbwt_record_name(const lzbwt_index *index, uint64_t record, size_t *size)
{
    return name_or_null(&index->index.records.names, record, size);
}

const char *lzbwt_file_name(const lzbwt_index *index, uint64_t file, size_t *size)
{
    return name_or_null(&index->index.records.file_names, file, size);
}

uint64_t lzbwt_record_length(const lzbwt_index *index, uint64_t record)
{
    return record < lzbwt_record_count(index)
               ? min_u64(record_length(&index->index.records, record), index->index.lf.text.n)
               : 0;
}

uint64_t lzbwt_record_file(const lzbwt_index *index, uint64_t record)
{
    return record < lzbwt_record_count(index) ? record_file(&index->index.records, record) : 0;
}

uint64_t lzbwt_find_record(const lzbwt_index *index, const char *name, size_t size, uint64_t from)
{
    return find_name(&index->index.records.names, (Name){(const uint8_t *)name, size}, from);
}

typedef struct {
    const lzbwt_index *index;
    uint64_t record;
    Excerpt excerpt; /* within the record */
    bool is_reverse;
    lzbwt_status status;
} Extraction;

static void extract(Workspace *work, void *state)
{
    Extraction *call = state;
    const Index *index = &call->index->index;
    const Excerpt own = call->excerpt;
    if (call->record >= lzbwt_record_count(call->index) || own.from > own.to ||
        own.to > lzbwt_record_length(call->index, call->record)) {
        call->status = LZBWT_BAD_ARGUMENT;
        return;
    }
    const uint64_t start = record_start(&index->records, call->record);
    text_extract(work, &index->text, (Excerpt){start + own.from, start + own.to, own.bytes},
                 &(ExcerptArray){0});
    if (call->is_reverse)
        reverse_complement(own.bytes, own.to - own.from);
}

lzbwt_status lzbwt_extract(const lzbwt_index *index, uint64_t record, uint64_t start, uint64_t end,
                           int reverse, char *letters)
{
    Extraction call = {index, record, {start, end, NULL}, reverse != 0, LZBWT_OK};
    call.excerpt.bytes = (uint8_t *)letters;
    const lzbwt_status status = call_on_index(index, UINT64_MAX, extract, &call);
    return status ? status : call.status;
}
