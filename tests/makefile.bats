#!/usr/bin/env bats
# lzbwt.mk, in a user's Makefile.

load stages

use_plain_build

setup() {
    mkdir "$BATS_TEST_TMPDIR/it's here"
    cd "$BATS_TEST_TMPDIR/it's here" || return
    cp "$ROOT/scripts/lzbwt.mk" .
    printf '%s\n' 'include lzbwt.mk' 'all: one.rlbwt two.bwt' >Makefile
    sample_text >one
    sample_text ! >two.txt
}

# Runs make, and prints the files that the tools wrote, apart from those of mksss, which runs ahead.
made() {
    make "$@" | sed -nE "/^mksss/d; s/.* -o '?([^' ]*).*/\1/p" | LC_ALL=C sort | xargs
}

results_are_right() {
    lzbwt one | cmp - one.rlbwt
    lzbwt two.txt | rlbwt-export --to plain | cmp - two.bwt
}

@test "make and make -j build the driver's bytes, and then have nothing to do" {
    for jobs in -j1 -j4 -j; do
        rm -rf one.* two.{lz,slp,rlbwt,bwt,rounds}
        make "$jobs"
        results_are_right
        [ ! -e one.rounds/128.rlbwt ]
        make -q
    done
}

@test "a changed text is redone, and the other is left alone" {
    make -j4
    sample_text '?' >one
    [ "$(made -j4)" = "16.rlbwt 32.patch 32.rlbwt 64.patch 64.rlbwt one.lz one.slp" ]
    results_are_right
}

@test "a text that needs fewer or more rounds than before is right" {
    make -j4
    echo short >one
    [ "$(made -j4)" = "16.rlbwt one.lz one.slp" ]
    results_are_right
    printf 'ab%.0s' {1..100} >one
    make -j4
    results_are_right
}

@test "an interrupted chain goes on from its last file" {
    make -j4
    rm one.rlbwt
    [ -z "$(made -j4)" ]
    results_are_right
    rm one.rlbwt one.rounds/{64.*,last}
    [ "$(made -j4)" = "64.patch 64.rlbwt" ]
    results_are_right
}

@test "a chain stopped just after its last round still ends" {
    make -j4
    rm one.rlbwt one.rounds/last
    make -j4
    results_are_right
}

@test "make -n makes nothing" {
    make -n | grep lzparse
    [ "$(echo ./*)" = "./Makefile ./lzbwt.mk ./one ./two.txt" ]
}

@test "the tools' flags are passed on, and a failure leaves no target" {
    make one.slp LZPARSE_FLAGS=--greedy MKSLP_FLAGS='--seed 3'
    lzparse --greedy one | cmp - one.lz
    [ "$(field one.slp seed)" = 3 ]
    echo text | gzip | head -c 15 >short
    run -2 make short.rlbwt
    [[ $output == *'short: cut short'* && $(echo short*) == short ]]
}

@test "names with blanks, \$ # % : and a leading dash stay text" {
    # shellcheck disable=SC2016 # it is a name
    for name in '-n' 'a  b' '$(shell touch made)$HOME' '#1%:,x' 'in here/one'; do
        mkdir -p 'in here'
        cp -- one "$name"
        make -- "$name.bwt"
        lzbwt one | rlbwt-export --to plain | cmp -- - "$name.bwt"
        [ -f "$name.rounds/64.rlbwt" ]
    done
    [ ! -e made ]
}
