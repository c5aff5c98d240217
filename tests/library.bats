#!/usr/bin/env bats
# liblzbwt: its installation, its manual's example, its symbols, its threads and its errors.

load genomes

# With `-o all`, make installs the build as it is.
setup_file() {
    export PREFIX=$BATS_FILE_TMPDIR/prefix
    make -s -C "$ROOT" -o all install BUILD="$PLAIN_BUILD"
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    use_plain_build
    printf '>one\nGATTACA\n>two\nTTAGATT\n' >small.fa
    lzbwt --mapped --both-strands small.fa -o index
}

# build_client BUILD SANITIZERS
build_client() {
    cc -std=c11 -D_GNU_SOURCE -I"$ROOT" -pthread -g1 "-fsanitize=$2" -fno-sanitize-recover=all \
        "$ROOT"/tests/{clients/library,support/check}.c "$PLAIN_BUILD/$1/lib/liblzbwt.a" -o client
}

@test "the manual's example builds against the installed library, shared and static" {
    awk '/^\.Sh/ { in_examples = $2 == "EXAMPLES" }
        /^\.Ed/ { inside = 0 }
        in_examples && previous ~ /^\.Bd -literal/ && /^#include/ { inside = 1 }
        inside { print }
        { previous = $0 }' "$PREFIX/share/man/man3/lzbwt.3" | sed 's/\\&//g; s/\\e/\\/g' >example.c
    export PKG_CONFIG_PATH=$PREFIX/lib/pkgconfig
    [ "lzbwt $(pkg-config --modversion lzbwt)" = "$(lzbwt --version)" ]
    pkg-config --cflags --libs lzbwt | xargs cc -std=c99 -Wall -Wextra -Werror example.c -o shared
    pkg-config --static --cflags --libs lzbwt | xargs cc -static example.c -o static
    readelf -d shared | grep 'NEEDED.*liblzbwt\.so\.1'
    printf '%s\t1\t5\t%s\t%s\n' one - ATTA >expected
    printf '%s\t3\t7\t%s\t%s\n' one + TACA >>expected
    for program in shared static; do
        for query in TAAT TACA; do
            LD_LIBRARY_PATH=$PREFIX/lib "./$program" index "$query"
        done | diff expected -
    done
    says 1 'small.fa: not a mapped index*' ./static small.fa A
}

@test "both libraries export just the functions of the header" {
    grep -o '\blzbwt_[a-z_]*(' "$PREFIX/include/lzbwt.h" | tr -d '(' | grep -vx lzbwt_visitor | sort >declared
    nm -gP --defined-only "$PREFIX/lib/liblzbwt.a" | awk 'NF > 1 { print $1 }' | sort | diff declared -
    nm -DP --defined-only "$PREFIX/lib/liblzbwt.so" | awk '{ print $1 }' | sort | diff declared -
}

# The shared one is made of the same objects, and of the C runtime's own few variables.
@test "they have no writable data, and import nothing that prints or exits" {
    size -A "$PREFIX/lib/liblzbwt.a" >sections
    grep '^\.text' sections
    run -1 grep -P '^\.t?(data|bss)(?!\.rel\.ro)\S* +[1-9]' sections
    { nm -uP "$PREFIX/lib/liblzbwt.a" && nm -DuP "$PREFIX/lib/liblzbwt.so"; } |
        awk '$2 == "U" { sub(/@.*/, "", $1); print $1 }' >imports
    [ "$(grep -cx mmap imports)" = 2 ]
    run -1 grep -vxE '_*(malloc|calloc|realloc|free|mem[a-z]+|str(chr|len|cmp)|bcmp|(set|long)jmp|errno_location|open|close|fstat|pread|mmap|munmap|madvise|stack_chk_fail|stack_chk_guard|GLOBAL_OFFSET_TABLE_)(64)?(_chk|_2)?' imports
}

@test "eight threads share one index without a race, and agree with one thread" {
    make_relatives 1
    lzbwt --mapped --both-strands [a-d].fa -o genomes
    build_client thread-sanitized thread
    TSAN_OPTIONS=halt_on_error=1 says 0 '' ./client threads genomes
}

@test "errors come as statuses, silently and without a leak" {
    export ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=1
    build_client sanitized address,undefined
    head -c -1 index >cut.rlx
    lzbwt --mapped --dna small.fa -o one-strand
    lzbwt --index --dna small.fa -o index.rlbwt
    mkfifo pipe
    says 0 'no error' ./client open index
    says 0 'No such file*' ./client open absent
    says 0 'Is a directory' ./client open .
    says 0 'Illegal seek' ./client open pipe
    says 0 'not a mapped index*' ./client open index.rlbwt
    says 0 'not a mapped index*' ./client open /dev/null
    says 0 '*cut short*' ./client open cut.rlx
    says 0 '*damaged*' ./client open "$ROOT/tests/files/bad-header.rlx"
    says 0 '*use a newer lzbwt' ./client open "$ROOT/tests/files/unsupported-version.rlx"
    says 0 '*needs both strands*' ./client open one-strand
    says 0 '' ./client errors index
}
