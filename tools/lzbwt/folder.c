#include "tools/lzbwt/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "common/io/scratch.h"
#include "common/io/temp_file.h"
#include "formats/sss.h"
#include "tools/cli/integrity.h"
#include "tools/lzbwt/failure.h"
#include "tools/lzbwt/files.h"
#include "tools/lzbwt/stage.h"

/* This file marks the folder as made by lzbwt, which may then replace the stages' files. It also
 * has checksums of the parse and the grammar, since a parse carries no fingerprint. */
#define ORIGIN_NAME ".lzbwt-origin"

/* It is never removed, or a waiting run would lock a file that the next one cannot see. */
#define LOCK_NAME ".lzbwt-lock"

enum { NAME_COUNT = 2 + STEP_COUNT, FOLDER_MODE = 0777, FILE_MODE = 0666, ORIGIN_SIZE = 256 };
enum { SILENT_TRIES = 100, MICROSECONDS_A_TRY = 10000 };

const char *in_folder(const Folder *folder, const char *name)
{
    return formatted("%s/%s", folder->path, name);
}

bool folder_has(const Folder *folder, const char *name)
{
    return access(in_folder(folder, name), F_OK) == 0;
}

static const char *stage_file(size_t index)
{
    return index == 0 ? PARSE_NAME : index == 1 ? GRAMMAR_NAME : schedule()[index - 2].file;
}

/* As mkdir -p. */
static void make_folder(const char *path)
{
    show_words((const char *[]){"mkdir", "-p", path, NULL});
    for (size_t size = 1; size <= strlen(path); size++)
        if ((!path[size] || path[size] == '/') &&
            mkdir(formatted("%.*s", (int)size, path), FOLDER_MODE) != 0 && errno != EEXIST &&
            !path[size])
            fail(path, "cannot write: %s", strerror(errno));
}

static void refuse_output_among_rounds(const char *output, const struct stat *own)
{
    const char *name = NULL;
    const char *parent = output ? temp_file_folder(output, &name) : NULL;
    struct stat status;
    if (!parent || stat(parent, &status) != 0 || !is_same_file(&status, own))
        return;
    for (size_t i = 0; i <= NAME_COUNT; i++)
        if (strcmp(name, i < NAME_COUNT ? stage_file(i) : ORIGIN_NAME) == 0 ||
            strcmp(name, LOCK_NAME) == 0)
            fail(output, "the rounds use that name; name another output file");
}

/* Locks a regular file that is open for writing, since NFS and Lustre do not show other nodes the
 * lock of a folder. The stages inherit the lock, so a killed run holds it a moment longer. */
static void lock(const Folder *folder)
{
    const char *path = folder->path;
    int descriptor = open(in_folder(folder, LOCK_NAME), O_RDWR | O_CREAT, FILE_MODE);
    if (descriptor < 0 && errno == EACCES && folder_has(folder, LOCK_NAME)) /* another user's */
        descriptor = open(in_folder(folder, LOCK_NAME), O_RDONLY);
    if (descriptor < 0)
        fail(path, "cannot hold temporary files: %s", strerror(errno));
    for (int tries = 0; flock(descriptor, LOCK_EX | (tries < SILENT_TRIES ? LOCK_NB : 0)) != 0;) {
        if (errno != EWOULDBLOCK) {
            hint(path, "cannot be locked (%s), so start no second run in it", strerror(errno));
            return;
        }
        usleep(MICROSECONDS_A_TRY);
        if (++tries == SILENT_TRIES)
            hint(path, "in use by another run; waiting for it");
    }
}

static bool is_ours(const Folder *folder, const char *name)
{
    struct stat status;
    return folder_has(folder, ORIGIN_NAME) && stat(in_folder(folder, name), &status) == 0 &&
           S_ISREG(status.st_mode);
}

static _Noreturn void refuse_to_remove(const char *path)
{
    fail(path, "in the way, and not made by lzbwt --rounds; move it or name another folder");
}

static void read_header(const void *path)
{
    reader_open(input_open(path), ANY_KIND);
}

Folder folder_open(const char *path, const Arguments *arguments)
{
    const Folder folder = {*path == '-' ? formatted("./%s", path) : path, arguments};
    if (access(folder.path, F_OK) != 0)
        make_folder(folder.path);
    struct stat status;
    const int descriptor = open(folder.path, O_RDONLY | O_DIRECTORY);
    if (descriptor < 0 || fstat(descriptor, &status) != 0)
        fail(folder.path, "%s", strerror(errno));
    close(descriptor);
    try_output(arguments);
    refuse_output_among_rounds(arguments->output, &status);
    lock(&folder);
    remove_all(folder.path, TEMP_FILE_PREFIX); /* left by a kill or a power cut */
    remove_all(folder.path, SCRATCH_PREFIX);
    remove_all(folder.path, ".lzbwt-work."); /* a killed run of an earlier release left it */
    for (size_t i = 0; i < NAME_COUNT; i++) {
        const char *name = stage_file(i);
        if (folder_has(&folder, name) && !is_ours(&folder, name) &&
            !child_succeeds(name, read_header, in_folder(&folder, name)))
            refuse_to_remove(in_folder(&folder, name));
    }
    return folder;
}

void folder_hold_output(const Folder *folder, Command *command)
{
    command->output = in_folder(folder, command->file);
    if ((command->output_fd = open_nameless_file(folder->path)) < 0)
        fail(folder->path, "cannot hold temporary files: %s", strerror(errno));
}

static void folder_keep(const Command *command)
{
    publish(command->output_fd, &(Arguments){.output = command->output});
    close(command->output_fd);
}

/* Removes the named files: all of them, or none if one must stay. */
static void discard(const Folder *folder, const char *const *names, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct stat status;
        const char *path = in_folder(folder, names[i]);
        if (stat(path, &status) != 0)
            continue;
        if (!is_ours(folder, names[i]))
            refuse_to_remove(path);
        if (is_operand(folder->arguments, &status))
            fail(path, "is also an input; name another folder");
    }
    for (size_t i = 0; i < count; i++)
        if (unlink(in_folder(folder, names[i])) != 0 && errno != ENOENT)
            fail(folder->path, "cannot write: %s", strerror(errno));
}

static const char *describe_origin(const Folder *folder, uint64_t seed)
{
    return formatted("lzbwt %s, seed %" PRIu64 "\n%s%s", LZBWT_VERSION, seed,
                     checksum_line(in_folder(folder, PARSE_NAME)),
                     checksum_line(in_folder(folder, GRAMMAR_NAME)));
}

static bool has_origin(const Folder *folder, uint64_t seed)
{
    char origin[ORIGIN_SIZE] = "";
    const int file = open(in_folder(folder, ORIGIN_NAME), O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    const bool is_read = read(file, origin, sizeof origin - 1) > 0;
    close(file);
    return is_read && strcmp(origin, describe_origin(folder, seed)) == 0;
}

static void write_origin(const Folder *folder, const char *origin)
{
    const int file =
        open(in_folder(folder, ORIGIN_NAME), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, FILE_MODE);
    if (file < 0 || write(file, origin, strlen(origin)) < 0 || close(file) != 0)
        fail(folder->path, "cannot write: %s", strerror(errno));
}

static bool is_unchanged(const Command *command)
{
    return has_same_content((FilePair){command->output_fd, command->output});
}

/* Installs the new files. Stale rounds are removed before their grammar, in case of a kill. */
static void adopt_grammar(const Folder *folder, const Command *parser, bool has_new_parse,
                          const Command *builder)
{
    const bool has_new_grammar = !is_unchanged(builder);
    const bool outdates_rounds =
        has_new_grammar && !only_adds_strands((FilePair){builder->output_fd, builder->output});
    const char *outdated[NAME_COUNT] = {0};
    size_t count = 0;
    for (size_t i = 0; outdates_rounds && i < STEP_COUNT; i++)
        if (folder_has(folder, schedule()[i].file))
            outdated[count++] = schedule()[i].file;
    const bool loses_rounds = count > 0;
    if (has_new_grammar)
        outdated[count++] = GRAMMAR_NAME;
    if (has_new_parse)
        outdated[count++] = PARSE_NAME;
    discard(folder, outdated, count);
    if (loses_rounds)
        hint(folder->path, "its grammar is not that of this text and seed; starting afresh");
    write_origin(folder, "");
    if (has_new_parse)
        folder_keep(parser);
    if (has_new_grammar)
        folder_keep(builder);
}

/* The input is always parsed again: nothing else tells whether it is still the same text. */
void folder_update_grammar(const Folder *folder, Command *parser, uint64_t seed)
{
    folder_hold_output(folder, parser);
    run_command(parser);
    const bool has_new_parse = !is_unchanged(parser);
    if (!has_new_parse && has_origin(folder, seed))
        return;
    Command *builder = command_create(GRAMMAR_NAME, "mkslp");
    add_option(builder, "--seed", formatted("%" PRIu64, seed));
    builder->input = parser->output;
    builder->input_fd = parser->output_fd;
    folder_hold_output(folder, builder);
    run_command(builder);
    adopt_grammar(folder, parser, has_new_parse, builder);
    write_origin(folder, describe_origin(folder, seed));
}

typedef struct {
    const Folder *folder;
    const RoundStep *step;
    const Reader *grammar;
} RoundCheck;

static bool has_same_names(const Reader *one, const Reader *other)
{
    if (!one->fields.at[FIELD_NAMES] || !other->fields.at[FIELD_NAMES])
        return one->fields.at[FIELD_NAMES] == other->fields.at[FIELD_NAMES];
    const ByteArray first = catalog_encode(&one->catalog);
    const ByteArray second = catalog_encode(&other->catalog);
    return names_are_equal((Name){first.at, first.count}, (Name){second.at, second.count});
}

/* Runs as a child task, so it need not free anything. */
static void require_good_round(const void *argument)
{
    const RoundCheck *check = argument;
    const RoundStep *step = check->step;
    Reader *reader =
        reader_open(input_open(in_folder(check->folder, step->file)), KIND_BIT(step->kind));
    reader_require_same_text(reader, check->grammar);
    check_records(reader);
    const uint64_t *fields = reader->fields.at;
    const bool is_bwt = step->kind == KIND_RLBWT;
    const bool has_its_ell = step->kind == KIND_SSS
                                 ? sss_serves(reader, step->ell)
                                 : fields[FIELD_ELL] == step->ell || (is_bwt && !fields[FIELD_ELL]);
    if (!has_its_ell || fields[FIELD_SHARDS] > 1 ||
        (is_bwt && !has_same_names(reader, check->grammar)))
        fail(reader->name, "not what its name says");
}

void folder_drop_bad_rounds(const Folder *folder)
{
    Reader *grammar = reader_open(input_open(in_folder(folder, GRAMMAR_NAME)), KIND_BIT(KIND_SLP));
    for (const RoundStep *step = schedule(); step < schedule() + STEP_COUNT; step++) {
        if (!folder_has(folder, step->file))
            continue;
        if (grammar->fields.at[FIELD_NAMES] && !grammar->ended)
            check_records(grammar); /* the names are at its end */
        if (child_succeeds(step->file, require_good_round, &(RoundCheck){folder, step, grammar}))
            continue;
        discard(folder, &step->file, 1);
        hint(in_folder(folder, step->file),
             "damaged, or of another text or round; making it again");
    }
    reader_close(grammar);
}
