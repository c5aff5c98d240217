#!/usr/bin/env bats
# A short run of `make fuzz`.

load helpers

# Both counts show that the mutations neither all fail at once nor all pass.
finds_nothing() {
    mkdir tmp
    TMPDIR=tmp "$BUILD/tests/fuzz" "$1" "$2" 1 >log
    grep -E "nothing found .* [1-9][0-9]+ refused, [1-9][0-9]+ accepted" log
    rmdir tmp
}

@test "forged files in our formats crash and hang nothing" {
    finds_nothing formats 8
}

@test "spoilt parses of other tools crash and hang nothing" {
    finds_nothing parses 3
}

@test "spoilt texts, FASTA and FASTQ crash and hang nothing" {
    finds_nothing texts 4
}

@test "spoilt queries crash and hang nothing" {
    finds_nothing queries 3
}

@test "a signal ends the run early, with its counts" {
    mkdir tmp
    TMPDIR=tmp "$BUILD/tests/fuzz" parses 1000 1 >log 3>&- &
    until compgen -G 'tmp/*/said'; do sleep 0.05; done
    kill $!
    wait $!
    grep -E 'nothing found in [0-9]{1,2} s; [0-9]+ refused' log
    rmdir tmp
}

@test "a finding ends the run, and leaves the command with its files" {
    ASAN_OPTIONS+=:max_allocation_size_mb=1 TMPDIR=. run -1 "$BUILD/tests/fuzz" texts 4 1
    [[ ${lines[-1]} =~ ^fuzz:\ too\ much\ memory:\ in\ (.*),\ run:\ lzparse ]]
    [ -f "${BASH_REMATCH[1]}/text" ]
}
