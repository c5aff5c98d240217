#!/usr/bin/env bats
# From a clone or the tarball to a working installation; quickstart.

load stages

# Neither the build under test nor a package manager is within reach.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    mkdir origin mocks
    printf '#!/bin/sh\necho "$*" >>%q/apt.log\n' "$PWD" >mocks/apt-get
    printf '#!/bin/sh\nexec "$@"\n' >mocks/sudo
    chmod +x mocks/*
    cp -R "$ROOT"/{GNUmakefile,README.md,tools,common,formats,tests,man,scripts,.gitignore} origin
    git -C origin init -q
    git -C origin add .
    git -C origin -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false \
        commit -qm Sources
    git clone -q "file://$PWD/origin" clone
    awk '/^```/ { inside = $0 == "```sh"; next } inside' "$ROOT/README.md" >commands
    sed -i '\|^scripts/check|d' commands # that runs these tests
    mkdir home
    as_user HOME="$PWD/home" bash -ec 'cd clone && . ../commands' >readme.log
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    clone=$BATS_FILE_TMPDIR/clone
    rm -f "$BATS_FILE_TMPDIR/apt.log"
    sample_text >text
}

as_user() {
    env -i PATH="$PWD/mocks:$BATS_FILE_TMPDIR/mocks:${PATH##*"$BUILD/bin:"}" CFLAGS=-O0 "$@"
}

# The installation under the prefix $1 runs the main job, by the driver and by lzbwt.mk.
installation_works() {
    ln -s "$1/bin/lzbwt" link
    as_user ./link --rounds rounds -o result text
    lzbwt text | cmp - result
    as_user "$1/bin/lzbwt-cat" result | cmp - text
    as_user make -s -f "$1/share/lzbwt/lzbwt.mk" text.rlbwt
    cmp text.rlbwt result
}

@test "the README's commands set up, build and install a fresh clone" {
    grep '^The round trip is exact' "$BATS_FILE_TMPDIR/readme.log"
    installed=$BATS_FILE_TMPDIR/home/.local
    echo banana | "$installed/bin/lzbwt" -o text.rlbwt
    [ "$("$installed/bin/lzbwt-cat" text.rlbwt)" = banana ]
    [ -f "$installed/share/man/man7/lzbwt-tutorial.7" ]
    cmp "$ROOT/scripts/completion.bash" "$installed/share/bash-completion/completions/mksss"
}

@test "installed from a git URL, it works without its sources" {
    cp -a "$clone" sources
    as_user make -s -C sources install PREFIX="$PWD/my prefix"
    [ -z "$(git -C sources status --porcelain)" ]
    [ ! -e "$BATS_FILE_TMPDIR/apt.log" ]
    rm -rf sources
    installation_works "$PWD/my prefix"
    echo text >parts.txt
    as_user XDG_CACHE_HOME="$PWD/cache" snakemake -s "my prefix/share/lzbwt/lzbwt.smk" --cores 1 \
        --scheduler greedy --config parts=parts.txt
    cmp lzbwt/text.rlbwt result
}

@test "installed from the tarball, it works without its sources" {
    as_user make -s -C "$clone" dist
    tar -xzf "$clone"/build/lzbwt-*.tar.gz
    diff -r -x .git -x build "$clone" lzbwt-*
    mkdir "$(echo lzbwt-*)/build"
    cp -R "$clone/build/objects" lzbwt-*/build # the sources are the same, and compiling is slow
    as_user make -s -C lzbwt-* -j2 install prefix="$PWD/prefix"
    rm -rf lzbwt-*
    installation_works "$PWD/prefix"
    printf '>one\nGATTACA\n' | as_user prefix/bin/lzbwt --dna --index -o index
    [ "$(as_user prefix/bin/rlbwt-search --locate index -e TTA | xargs)" = 'one 2 5 TTA 0 +' ]
}

@test "DESTDIR is honoured, and uninstall removes just what was installed" {
    as_user make -s -C "$clone" install DESTDIR="$PWD/it's staged" PREFIX=/usr
    cd "it's staged"
    diff <(ls "$clone/build/bin") <(ls usr/bin)
    for page in "$ROOT"/man/*.[1357]; do
        cmp "$page" "usr/share/man/man${page##*.}/${page##*/}"
    done
    touch usr/bin/another
    as_user make -s -C "$clone" uninstall DESTDIR="$PWD" PREFIX=/usr
    [ "$(find . -type f)" = ./usr/bin/another ]
}

@test "quickstart shows the rounds and checks the round trip, on a file, gzip, a pipe and the sources" {
    gzip <text >"a text.gz"
    for input in text "a text.gz" -; do
        as_user "$clone/scripts/quickstart" "$input" <text >shown
        [ "$(awk '$1 ~ /^[0-9]+$/ { print $1 }' shown | xargs)" = "16 32 64" ]
        grep '^The round trip is exact' shown
        lzbwt-cat "$clone/build/quickstart/result.rlbwt" | cmp - text
    done
    as_user "$clone/scripts/quickstart" | grep '^The round trip is exact'
    says 1 'quickstart: missing: not a readable file' as_user "$clone/scripts/quickstart" missing
}

@test "quickstart does without ISA-L and libdivsufsort, and asks apt only for what it must have" {
    cp -a "$clone" sources
    mkdir -p mocks hidden/isa-l conda/bin
    printf '#!/bin/sh\nexit 1\n' | tee mocks/dpkg-query >conda/bin/cc
    chmod +x mocks/dpkg-query conda/bin/cc
    echo '#error missing' | tee hidden/divsufsort.h >hidden/isa-l/crc.h
    gzip text
    as_user CPPFLAGS="-I$PWD/hidden" BUILD=elsewhere sources/scripts/quickstart text.gz >shown
    grep '^The round trip is exact' shown
    readelf -d sources/build/bin/* >needed
    run -1 grep -E 'libisal|libdivsufsort' needed
    as_user sources/build/bin/lzbwt --method sort text.gz -o sorted
    lzbwt text.gz | cmp - sorted
    says 1 'quickstart: this conda environment lacks*' \
        as_user CONDA_PREFIX="$PWD/conda" CC="$PWD/conda/bin/cc" sources/scripts/quickstart
    [ ! -e "$BATS_FILE_TMPDIR/apt.log" ]
    echo '#error missing' >hidden/bzlib.h # the mock installs nothing, but all is built already
    as_user CPPFLAGS="-I$PWD/hidden" sources/scripts/quickstart text.gz >shown
    grep 'install .*libbz2-dev' "$BATS_FILE_TMPDIR/apt.log"
}

@test "just the missing packages are installed, and they are named" {
    mkdir mocks
    printf '#!/bin/sh\ncase $* in *libzstd-dev) exit 1 ;; esac\necho installed\n' >mocks/dpkg-query
    chmod +x mocks/dpkg-query
    says 0 '' as_user "$clone/scripts/install-packages" test
    [ ! -e "$BATS_FILE_TMPDIR/apt.log" ]
    says 0 'Installing the missing packages: libzstd-dev' \
        as_user "$clone/scripts/install-packages" build
    grep 'install -y --no-install-recommends libzstd-dev$' "$BATS_FILE_TMPDIR/apt.log"
}

@test "the test runner counts passes and failures in its last line, and fails with them" {
    printf '@%s\n' 'test "passes" { true; }' 'test "fails" { false; }' >mixed.bats
    "$clone/scripts/run-tests" --help | grep '^usage: run-tests'
    says 2 "run-tests: '.' has no sanitized build*" "$clone/scripts/run-tests" . "$PWD/mixed.bats"
    mkdir -p sanitized/bin
    PATH=${PATH//"$BATS_LIBEXEC:"/} run -1 as_user "$clone/scripts/run-tests" . "$PWD/mixed.bats"
    [ "${lines[-1]}" = "1 passed, 1 failed" ]
}
