#!/usr/bin/env bats
# --memory holds on awkward inputs: a run stays within it, or is refused before it has left it.

load stages

use_plain_build # the sanitizers have their own allocator

# noise SIZE: digits with no long repeats.
noise() {
    awk -v size="$1" 'BEGIN { for (srand(1); size > 0; size -= 8) printf "%08d", rand() * 1e8 }'
}

# fits_after REFUSALS MEGABYTES PROGRAM ARGUMENT...: with that much, and then with each amount that
# a refusal names, the peak is within the limit. The file `out` is written after at most REFUSALS.
fits_after() {
    local refusals=$1 limit=$2 said status peak
    for (( ; refusals >= 0; refusals--)); do
        status=0
        said=$("$PLAIN_BUILD/bench/measure" cost "${@:3}" --memory "${limit}M" -o out 2>&1) || status=$?
        read -r _ peak <cost
        echo "${*:3}: $peak of $limit MB; $said"
        ((${peak%.*} <= limit)) || return
        ((status)) || return 0
        [[ $said =~ ": ${limit}M of memory is too little".*'--memory '([0-9]+)M$ ]] || return
        limit=${BASH_REMATCH[1]}
    done
    return 1
}

@test "a finished file is refused with an amount that is enough to add to it" {
    noise 1000000 | tee text | lzbwt -o old.rlbwt
    fits_after 1 25 lzparse old.rlbwt text
    lzbwt-cat out | cmp - <(cat text text)
}

@test "millions of empty records are parsed, given both strands and joined within the limit" {
    head -c 3000000 /dev/zero | tr '\0' '\n' >lines
    fits_after 2 25 lzparse --lines --both-strands lines
    fits_after 0 25 lzparse --lines lines
    mv out lines.lz
    fits_after 4 20 lzparse lines.lz lines.lz
    [ "$(field out n)" = 6000001 ]
}

@test "a grammar is read within the limit" {
    noise 2000000 | tee text | lzparse | mkslp -o text.slp
    fits_after 2 20 lzparse text.slp
    fits_after 2 20 lzparse text.slp text.slp
    lzbwt-cat out | cmp - <(cat text text)
}

@test "the exact parse and suffix sorting are refused rather than exceed the limit" {
    noise 5000000 >text
    lzparse text -o text.lz
    fits_after 2 25 bwtinduce --method sort text.lz
    fits_after 3 25 lzparse --greedy text.lz
    head -c 500000 text >short
    for _ in {1..20}; do cat short; done | lzparse -o long.lz # this one goes by way of the BWT
    fits_after 3 20 lzparse --greedy long.lz
}

@test "thresholds are refused rather than exceed the limit" {
    noise 2000000 | lzparse -o text.lz
    fits_after 3 25 bwtinduce --thresholds text.lz
    lzgen lower-bound 7 36 -o huge.lz # this one needs the grammar, and is contracted
    fits_after 3 20 bwtinduce --thresholds huge.lz
}

@test "a large window and the parser together stay within the limit" {
    head -c 50000000 /dev/urandom | zstd -1 --long=24 >wide
    fits_after 3 50 lzparse wide
}
