/* usage: fuzz TARGET FILES [LIBFUZZER_OPTION]... [CASE]...
 * Works in the current folder. Without a CASE to repeat, it seeds the folder `corpus` there, also
 * from FILES, which is tests/files, and goes on from all that it holds. */
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "tests/fuzz/forgery.h"
#include "tests/fuzz/fuzz.h"
#include "tools/cli/options.h"

typedef struct {
    void (*seed)(Random *random);
    void (*try)(Case input);
} Target;

static const char *const target_names[] = {"formats", "parses", "texts", "queries", "index", NULL};
static const Target targets[] = {{seed_formats, try_format},
                                 {seed_parses, try_parse},
                                 {seed_texts, try_text},
                                 {seed_queries, try_queries},
                                 {seed_index, try_index}};
static const Target *target;

static void add_kept_files(const char *folder)
{
    char pattern[PATH_MAX];
    snprintf(pattern, sizeof pattern, "%s/*.{lz,slp,sss,patch,rlbwt}", folder);
    glob_t files;
    if (glob(pattern, GLOB_BRACE, NULL, &files) != 0)
        fail(folder, "has none of our files");
    for (size_t i = 0; i < files.gl_pathc; i++)
        add_seed_file(0, files.gl_pathv[i]);
    globfree(&files);
}

/* NOLINTBEGIN(*reserved-identifier, cert-dcl*): the sanitizer looks for this name */
const char *__asan_default_options(void);
const char *__asan_default_options(void)
{
    return "detect_leaks=0:quarantine_size_mb=8:malloc_context_size=2";
}
/* NOLINTEND(*reserved-identifier, cert-dcl*) */

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    static char *usual[] = {"-max_len=4096",  "-timeout=30",         "-rss_limit_mb=1024",
                            "-reload=0",      "-detect_leaks=0",     "-keep_seed=1",
                            "-print_funcs=0", "-print_final_stats=1"};
    static ARRAY(char *) words;
    char **given = *argv;
    message_setup("fuzz", VERBOSITY_NORMAL);
    if (*argc < 3)
        fail(NULL, "give TARGET and the folder tests/files");
    target = &targets[option_choice("TARGET", given[1], target_names)];
    mkdir("corpus", S_IRWXU);
    if (target->try == try_format)
        add_kept_files(given[2]);
    target->seed(&(Random){1});
    atexit(print_trial_counts);

    ARRAY_PUSH(words, given[0]);
    for (size_t i = 0; i < COUNT_OF(usual); i++)
        ARRAY_PUSH(words, usual[i]);
    for (int i = 3; i < *argc; i++)
        ARRAY_PUSH(words, given[i]);
    if (*ARRAY_LAST(words) == '-')
        ARRAY_PUSH(words, "corpus");
    *argc = (int)words.count;
    *argv = words.at;
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (size)
        target->try((Case){bytes[0], bytes + 1, size - 1, &(Random){XXH64(bytes, size, 0)}});
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed)
{
    Random random = {seed};
    const bool forges = target->try == try_format && size && !one_in(&random, 4);
    const size_t forged = forges ? forge(&random, bytes + 1, size - 1, room - 1) : 0;
    return forged ? forged + 1 : LLVMFuzzerMutate(bytes, size, room);
}
