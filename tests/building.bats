#!/usr/bin/env bats
# The build on other systems: their environments, missing libraries and old ones.

load stages

# The real makefile, with a program that only says which files it was linked with.
setup() {
    cd "$BATS_TEST_TMPDIR" || return
    mkdir -p tree/{common/any,tools,tests/fuzz} hidden/isa-l precious
    touch precious/file
    cp "$ROOT/GNUmakefile" tree
    cp "$ROOT/tests/fuzz/rules.mk" tree/tests/fuzz
    for file in inflater_{isal,zlib} sorter_{divsufsort,sais}; do
        echo "const char ${file%_*}[] = \"${file#*_}\";" >"tree/common/any/$file.c"
    done
    printf '%s\n' '#include <stdio.h>' 'extern const char inflater[], sorter[];' \
        'int main(void) { printf("%s %s\n", inflater, sorter); }' >tree/tools/show.c
    environment=(env -i PATH="$PATH" CPPFLAGS="-I$PWD/hidden" LDFLAGS="-L$PWD/hidden")
}

# in_tree [NAME=VALUE]... make ARGUMENT...
in_tree() (
    cd tree && "${environment[@]}" "$@"
)

@test "BUILD is taken from the command line, and never from the environment" {
    in_tree BUILD=../precious make -s build/bin/show
    in_tree BUILD=../precious make -s -e clean
    [ ! -e tree/build ]
    in_tree make -s BUILD=../other ../other/bin/show
    [ -x other/bin/show ]
    in_tree BUILD=../precious make -s clean BUILD=../other
    [ ! -e other ]
    in_tree BUILD=../precious make -s clean
    [ "$(ls precious)" = file ]
}

@test "of the folders for installing, the environment sets only PREFIX and DESTDIR" {
    mkdir -p {staged/chosen,staged/precious,staged/given}/bin
    touch staged/{chosen,precious,given}/bin/show
    others=({prefix,datadir,mandir,libdir,includedir}"=/precious" "bindir=/precious/bin")
    in_tree "${others[@]}" PREFIX=/chosen DESTDIR="$PWD/staged" make -s uninstall
    in_tree "${others[@]}" DESTDIR="$PWD/staged" make -s uninstall bindir=/given/bin
    [ "$(find staged -type f)" = staged/precious/bin/show ]
}

@test "make clean refuses a BUILD that is not one folder, or that holds the sources" {
    for folder in '' 'my ../precious' '../precious ' '../prec*' '../{precious,x}' 'x;y' '#x' -x; do
        says 2 '*BUILD must name one folder*' in_tree make -s clean BUILD="$folder"
    done
    for folder in "$PWD" "$PWD/tree/" ../tree; do
        run -2 in_tree make -s clean BUILD="$folder"
        [ "${lines[0]}" = "BUILD=$folder holds the sources, so it is not removed" ]
    done
    ls precious/file tree/GNUmakefile
}

@test "a missing library is done without, and the programs follow when it comes or goes" {
    says 0 '' in_tree make -s build/bin/show
    [ "$(tree/build/bin/show)" = 'isal divsufsort' ]
    ar rc hidden/libdivsufsort64.a # only the library of 32 bits is left
    says 0 'Building without libdivsufsort*' in_tree make -s build/bin/show
    [ "$(tree/build/bin/show)" = 'isal sais' ]
    in_tree make -q build/bin/show
    mv hidden/libdivsufsort64.a .
    echo '#error missing' >hidden/isa-l/igzip_lib.h
    says 0 'Building without ISA-L*' in_tree make -s build/bin/show
    [ "$(tree/build/bin/show)" = 'zlib divsufsort' ]
    rm hidden/isa-l/igzip_lib.h
    says 0 '' in_tree make -s build/bin/show
    [ "$(tree/build/bin/show)" = 'isal divsufsort' ]
}

@test "the programs call no function that glibc 2.17 lacks" {
    # These have older versions, or are called only where glibc has them.
    old='^(__.*|pthread_.*|sem_.*|[fl]?stat(at)?(64)?|fcntl64|quick_exit|log2?|exp2?|pow|fmod|mallinfo2)$'
    nm -Du "$PLAIN_BUILD"/bin/* "$PLAIN_BUILD"/lib/*.so.* | sed -n 's/.* \(.*\)@GLIBC_2\./\1 /p' >calls
    grep -q '^malloc ' calls
    says 0 '' awk -v old="$old" "int(\$2) > 17 && \$1 !~ old" calls
}

@test "the newer names of zstd are not needed, and an xxHash with another checksum is refused" {
    compile=(cc -std=c11 -D_GNU_SOURCE -Ihidden -I"$ROOT" -fsyntax-only)
    printf '#include_next <zstd.h>\n#pragma GCC poison ZSTD_ps_enable ZSTD_lcm_huffman\n' >hidden/zstd.h
    "${compile[@]}" "$ROOT"/common/io/{frames,zstd_codec}.c
    printf '#include_next <xxhash.h>\n#undef XXH_VERSION_MINOR\n#define XXH_VERSION_MINOR 7\n' >hidden/xxhash.h
    run -1 "${compile[@]}" "$ROOT/formats/rlx_file.c"
    [[ $output == *'xxHash 0.8.0 or later is needed'* ]]
}

@test "a list from a pipe is passed on where the kernel has no memfd_create" {
    use_plain_build
    printf '%s\n' '#include <fcntl.h>' '#include <unistd.h>' \
        'long syscall(long number, ...) { close(creat("refused", 0600)); return -1; }' |
        cc -shared -fPIC -o old_kernel.so -x c -
    sample_text >text
    echo text | LD_PRELOAD=$PWD/old_kernel.so lzbwt --files-from /dev/stdin -o result
    [ -e refused ]
    lzbwt-cat result | cmp - text
}
