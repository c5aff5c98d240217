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

@test "a finding ends the run, and leaves the command with its files" {
    ASAN_OPTIONS+=:max_allocation_size_mb=1 TMPDIR=. run -1 "$BUILD/tests/fuzz" texts 4 1
    [[ ${lines[-1]} =~ ^fuzz:\ too\ much\ memory:\ in\ (.*),\ run:\ lzparse ]]
    [ -f "${BASH_REMATCH[1]}/text" ]
}
