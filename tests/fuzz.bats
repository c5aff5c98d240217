#!/usr/bin/env bats
# A short run of each target of `make fuzz`.

load helpers

# Some compared values are addresses, and mutations from them would differ from run to run.
fuzz() {
    "${LZBWT_PLAIN_BUILD:-$BUILD}/fuzz/fuzz" "$1" "$ROOT/tests/files" -use_cmp=0 "${@:2}"
}

# The counts show that the cases neither all fail at once nor all pass, and the corpus that their
# coverage is seen.
finds_nothing() {
    run -0 fuzz "$1" -seed=1 -runs="$2"
    [[ $output == *"Done $2 runs"* ]]
    [[ $output =~ fuzz:\ [0-9]{3,}\ accepted,\ [0-9]{3,}\ refused ]]
    (($(find corpus -type f ! -name 'seed-*' | wc -l) > 50))
}

@test "forged files in our formats crash and hang nothing" {
    finds_nothing formats 20000
}

@test "spoilt parses of other tools crash and hang nothing" {
    finds_nothing parses 10000
}

@test "spoilt texts, FASTA, FASTQ and lists of files crash and hang nothing" {
    finds_nothing texts 10000
}

@test "spoilt queries and BED crash and hang nothing" {
    finds_nothing queries 5000
}

@test "damaged mapped indexes crash and hang nothing" {
    finds_nothing index 4000
}

# Only bwtinduce, which few cases reach, takes so much memory at once.
@test "a finding ends the run, and leaves its command and a case that repeats it" {
    tight=(-malloc_limit_mb=1 -detect_leaks=1) # libFuzzer watches allocations only when it seeks leaks
    run ! fuzz parses -seed=1 -runs=10000 "${tight[@]}"
    grep '^bwtinduce made' ./command
    run ! fuzz parses "${tight[@]}" oom-*
    [[ $output == *out-of-memory* ]]
    fuzz parses oom-*
}
