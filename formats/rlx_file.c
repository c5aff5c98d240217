#include "formats/rlx_file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>
#if XXH_VERSION_NUMBER < 800
#error "xxHash 0.8.0 or later is needed: before it, XXH3 was not final, and the checksum may differ"
#endif

#include "common/base/progress.h"
#include "common/io/scratch.h"
#include "common/io/spill_array.h"

enum { PIECE_SIZE = 1 << 20, MOST_OPEN = 4 };

/* The open mappings, for the SIGBUS handler. No program has more than two at once. */
static struct {
    const OpenIndex *open;
    const char *name;
} mapped[MOST_OPEN];

bool is_rlx_file(Input *input)
{
    const uint8_t *bytes = NULL;
    const size_t size = input_peek(input, RLX_MAGIC_SIZE, &bytes);
    return has_rlx_magic(bytes, size);
}

static _Noreturn void refuse_lost_file(const char *name)
{
    fail(name, "was cut short, or could not be read, while it was in use; to replace an index, "
               "rename the new one over it");
}

/* fail() is safe here: SIGBUS comes from a read of the mapping, during which no lock is held. */
static void on_bus_error(int number, siginfo_t *cause, void *context)
{
    (void)context;
    for (size_t i = 0; i < MOST_OPEN; i++)
        if (mapped[i].open &&
            (uintptr_t)cause->si_addr - (uintptr_t)mapped[i].open->bytes < mapped[i].open->size)
            refuse_lost_file(mapped[i].name); /* NOLINT(*signal-handler,cert-sig30-c) */
    signal(number, SIG_DFL);
    raise(number);
}

static void watch_mapping(const OpenIndex *open, const char *name)
{
    size_t slot = 0;
    while (slot + 1 < MOST_OPEN && mapped[slot].open)
        slot++;
    mapped[slot].name = name;
    mapped[slot].open = open;
    sigaction(SIGBUS, &(struct sigaction){.sa_sigaction = on_bus_error, .sa_flags = SA_SIGINFO},
              NULL);
}

static int copy_to_scratch_file(Input *input)
{
    const int file = open_nameless_file(scratch_folder());
    if (file < 0)
        scratch_fail(strerror(errno));
    uint8_t *piece = allocate(PIECE_SIZE / 2, 1);
    for (size_t size; (size = input_read(input, piece, PIECE_SIZE / 2));)
        for (ssize_t done = 0, put = 0; (size_t)done < size; done += put)
            if ((put = write(file, piece + done, size - (size_t)done)) < 0)
                scratch_fail(strerror(errno));
    free(piece);
    return file;
}

OpenIndex *rlx_open(Input *input)
{
    const char *name = input_name(input);
    const int plain = input_plain_file(input);
    const int file = plain < 0 ? copy_to_scratch_file(input) : fcntl(plain, F_DUPFD_CLOEXEC, 0);
    OpenIndex *open = allocate(1, sizeof *open);
    switch (rlx_map(open, file)) {
    case RLX_VALID:
        break;
    case RLX_SYSTEM_ERROR:
        fail(name, "cannot be mapped: %s%s", strerror(errno),
             errno == ENOMEM ? "; ulimit -v must allow for all of the file" : "");
    case RLX_LATER_VERSION:
        fail(name, "is an index of a later format version than %d; use a newer lzbwt", RLX_VERSION);
    case RLX_CUT_SHORT:
        fail(name, "cut short: the index lacks its end; copy it again, or build it again");
    case RLX_FOREIGN:
    case RLX_DAMAGED:
        fail(name,
             "damaged: its header is not that of this file; copy it again, or build it again");
    }
    watch_mapping(open, name);
    return open;
}

void rlx_close(OpenIndex *open)
{
    for (size_t i = 0; i < MOST_OPEN; i++) {
        if (mapped[i].open != open)
            continue;
        if (rlx_has_shrunk(open)) /* the rest of its last page has read as zeros */
            refuse_lost_file(mapped[i].name);
        mapped[i].open = NULL;
    }
    rlx_unmap(open);
    free(open);
}

void rlx_refuse(const OpenIndex *open, const char *name)
{
    if (rlx_has_shrunk(open))
        refuse_lost_file(name);
    fail(name, "damaged: its tables contradict each other; copy it again, or build it again");
}

/* It reads the file, not the mapping, whose pages would count as the program's memory. */
void rlx_require_intact(const OpenIndex *open, const char *name)
{
    const uint64_t end = open->size - RLX_CHECKSUM_SIZE;
    uint8_t *piece = allocate(PIECE_SIZE / 2, 1);
    XXH3_state_t checksum;
    XXH3_64bits_reset(&checksum);
    for (uint64_t done = 0; done < end;) {
        const ssize_t got =
            pread(open->descriptor, piece, min_u64(end - done, PIECE_SIZE / 2), (off_t)done);
        if (got <= 0)
            refuse_lost_file(name);
        XXH3_64bits_update(&checksum, piece, (size_t)got);
        progress_update(done += (uint64_t)got, end);
    }
    free(piece);
    if (XXH3_64bits_digest(&checksum) != load_u64(open->bytes + end))
        fail(name, "damaged: its checksum is wrong; copy it again, or build it again");
}

static void write_summed(Output *output, XXH3_state_t *checksum, const uint8_t *bytes,
                         uint64_t size)
{
    for (size_t part = 0; size; bytes += part, size -= part) {
        part = min_u64(size, PIECE_SIZE);
        XXH3_64bits_update(checksum, bytes, part);
        output_write(output, bytes, part);
        spill_arrays_trim();
    }
}

void rlx_write(Output *output, const Index *index)
{
    static const uint8_t zeros[(SPARE_ROWS + 8) * MOST_COLUMNS * 8];
    progress_phase("writing the index");
    uint8_t header[RLX_HEADER_SIZE];
    RlxExtent extents[INDEX_TABLES];
    rlx_lay_out(index, header, extents);
    XXH3_state_t checksum;
    XXH3_64bits_reset(&checksum);
    write_summed(output, &checksum, header, sizeof header);
    for (const RlxExtent *extent = extents; extent < extents + INDEX_TABLES; extent++) {
        write_summed(output, &checksum, extent->bytes, extent->size);
        write_summed(output, &checksum, zeros, extent->room - extent->size);
    }
    uint8_t sum[RLX_CHECKSUM_SIZE];
    store_u64(sum, XXH3_64bits_digest(&checksum));
    output_write(output, sum, sizeof sum);
}
