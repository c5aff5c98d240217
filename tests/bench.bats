#!/usr/bin/env bats
# The benchmark's scripts, on tiny files. No time is asserted.

load stages

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    export LZBWT_BUILD=$PLAIN_BUILD
    sample_text >"a text"
}

# Puts a stand-in for Big-BWT on PATH, which runs the shell code $1.
mock_peer() {
    mkdir -p peers
    printf '#!/bin/sh\n%s\n' "$1" >peers/bigbwt
    chmod +x peers/bigbwt
    PATH=$PWD/peers:$PATH
}

@test "the benchmark has a row of figures for each contestant that agrees" {
    mock_peer 'divbwt -o text.bwt text'
    "$ROOT/scripts/bench/run" -c lzbwt,rounds,from-parse,divbwt,bigbwt -t table "a text" >shown
    grep -P '^a text\t[-a-z]+(\t[0-9.]+){4}\tsame$' table | cut -f2 >agreed
    [ "$(xargs <agreed)" = "lzbwt rounds from-parse divbwt bigbwt" ]
    [ "$(grep -c '^a text .* same$' shown)" = 5 ]
}

@test "the other jobs are timed too, and the measures agree with suffix sorting" {
    mock_peer 'echo wrong | tee text.ssa >text.esa'
    run -1 "$ROOT/scripts/bench/run" -c repstat,divlcp,samples,bigbwt-samples,greedy,ipm:9,isa:9 -t table "a text"
    [ "$(cut -f7 table | paste -sd,)" = 'output,same,same,same,DIFFERS,not compared,not compared,not compared' ]
}

@test "a peer's different output fails the benchmark, and a missing one is shown" {
    mock_peer 'echo wrong >text.bwt'
    run -1 "$ROOT/scripts/bench/run" -c bigbwt "a text"
    [[ ${lines[-1]} == *bigbwt*DIFFERS ]]
    mock_peer 'exit 0'
    run -0 "$ROOT/scripts/bench/run" -c bigbwt "a text"
    [[ ${lines[-1]} == *bigbwt*FAILED ]]
}

@test "a .fa file is a DNA collection, compared with ropebwt3's" {
    printf '>a\nGAT\n>b\ntr\n' >a.fa
    mock_peer "[ \$2 != -i ] || echo 'TNG\$A\$T'"
    mv peers/bigbwt peers/ropebwt3
    run -0 "$ROOT/scripts/bench/run" -c ropebwt3 a.fa
    [[ ${lines[-1]} == *ropebwt3*same ]]
}

@test "the other ways to the BWT are compared with the plain one" {
    printf '>%s\nGATTACA\nGAT\n' 1 2 3 4 >a.fa
    "$ROOT/scripts/bench/run" -c one-thread,memory:99M,parts:2,gzip:3,gunzip:3,divbwt -t table a.fa
    [ "$(cut -f7 table | paste -sd,)" = 'output,same,same,same,same,not compared,not compared' ]
}

@test "check-corpus tells right rows from wrong and absent ones" {
    printf %s "$PAPER_TEXT" >paper
    printf '%s\t%s\t%s\t%s\n' file n z r paper 20 8 8 absent 1 1 1 >right.tsv
    printf '%s\t%s\t%s\n' file ell runs paper 4 6 paper 8 9 >wrong.tsv
    run -0 "$ROOT/scripts/bench/check-corpus" --greedy . right.tsv
    [ "${lines[-1]}" = "1 passed, 0 failed, 1 skipped" ]
    run -1 "$ROOT/scripts/bench/check-corpus" . wrong.tsv
    [[ $output == *'ell = 8: runs is 8, not 9'*'1 passed, 1 failed, 0 skipped' ]]
}
