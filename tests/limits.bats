#!/usr/bin/env bats
# A file that claims too much is refused at once, and in little memory.

load stages

use_plain_build # the sanitizers need terabytes of address space

numbers() {
    local number
    for number; do
        for (( ; number >> 7; number = number >> 7 & (1 << 57) - 1)); do
            printf %b "\\x$(printf %x $((number & 127 | 128)))"
        done
        printf %b "\\x$(printf %x $((number)))"
    done
}

# spell KIND HEADER RECORDS COUNT [TRAILER]: writes `file`. A negative number counts down from 2^64.
# shellcheck disable=SC2086 # the lists are split into numbers
spell() {
    {
        printf '\x89lzbwt\r\n'
        numbers "$1" 1 $2 0 "${block_size-$(numbers $3 | wc -c)}" $3 0 "$4" ${5-} 0
    } | zstd -q >file
}

# all_refuse PATTERN CALL...
all_refuse() (
    ulimit -v 50000 -t 2
    for call in lzbwt-dump "${@:2}"; do
        # shellcheck disable=SC2086 # they are words
        is_refused "file: *$1" $call file || exit
    done
)

GRAMMAR_READERS=(lzbwt-cat mkslp 'mksss -l 16' 'bwtround --base -l 16' bwtinduce lzbwt)

@test "a huge count reserves nothing" {
    spell 1 '' '0 256' '1<<62' '1 1'
    all_refuse 'wrong count' lzbwt-cat mkslp bwtinduce
    block_size='1<<40' spell 1 '' '0 256' 1 '1 1'
    all_refuse 'a block of more than' lzbwt-cat mkslp bwtinduce
    spell 3 '1 1<<60 7 18 8 6 9 1<<60' '0 1 0 0 0' 1
    all_refuse 'fewer contexts than its header says'
    spell 2 '1 1<<60 2 (1<<31)-1 5 1' '0 256' 1
    all_refuse 'not the text that the header describes' "${GRAMMAR_READERS[@]}"
    spell 5 '1 1<<60 2 (1<<31)-1' '2 256+(1<<31)-1  (1<<61)-2 97' 2
    all_refuse 'separator is missing' lzbwt-cat 'rlbwt-export --to plain'
}

@test "a rule that refers to itself, or to a later one, is refused" {
    for distance in 0 -1; do
        spell 2 '1 3 5 1' "0 97  2 1 $distance  0 256  4 2 1" 4
        all_refuse 'record 2: *child does not come before it' "${GRAMMAR_READERS[@]}"
    done
}

@test "a leaf with a symbol that the text lacks is refused by its number" {
    spell 2 '1 3 5 1' '0 97  0 1<<40  2 2 1  0 256  4 2 1' 5
    all_refuse 'record 2: *symbol that the text does not have' "${GRAMMAR_READERS[@]}"
}

@test "a length that overflows is refused" {
    spell 1 '' '0 97  -1 1  0 256' 3 '1 1'
    all_refuse 'record 2: *limit of 2^60' lzbwt-cat mkslp bwtinduce lzbwt
    spell 2 '1 3 5 1' '0 97  1 1 2  3 1 (1<<63)+1  0 256  4 2 1' 5
    all_refuse 'record 3: *exponent' "${GRAMMAR_READERS[@]}"
    spell 2 '1 (1<<60)+1 5 1' '0 97  1 1 1<<60  0 256  1000 2 1' 4
    all_refuse 'limit of 2^60' "${GRAMMAR_READERS[@]}"
    spell 5 '1 3' '-2 97  -2 98  8 97  2 256' 4
    all_refuse 'record 1: *past the last row' lzbwt-cat 'rlbwt-export --to plain'
}

@test "mksss refuses a grammar that recompression would not make, and mkslp converts it" {
    # A run of 2^50 letters that is joined too late would give as many boundaries.
    spell 2 '1 (1<<50)+1 5 1' '0 97  901 1 1<<50  0 256  902 2 1' 4
    (ulimit -v 50000 -t 2 && is_refused 'file: *convert it with mkslp' mksss -l $((1 << 40)) file)
    mkslp file | mksss -l $((1 << 40)) -o converted.sss
    [ "$(bwtinduce file | lzbwt-dump | xargs)" = "a $((1 << 50)) \$ 1" ]
}
