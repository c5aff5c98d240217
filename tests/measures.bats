#!/usr/bin/env bats
# lzgen, repstat and the exact parse, on texts with known measures.
# tests/unit/measures.c has the measures against brute force.

load stages

# values KEY,... [FILE]
values() {
    repstat --only "$@" | cut -f2 | xargs
}

runs_without_terminator() {
    lzbwt "$1" | lzbwt-dump | cut -f1 | grep -vxF '$' | uniq | wc -l
}

# lower_bound_part ELL TWOS
lower_bound_part() {
    awk -v ell="$1" -v twos="$2" 'BEGIN {
        for (number = 0; number < 2 ^ ell; number++) {
            for (i = 0; i < twos; i++) printf "2"
            for (bit = ell - 1; bit >= 0; bit--) printf "%d", int(number / 2 ^ bit) % 2
        }
    }'
}

@test "lzgen writes each family as it is defined" {
    local word=a earlier=b
    for least in 0 1 2 3 4 5 6 100 144 145; do
        while ((${#word} < least)); do read -r word earlier <<<"$word$earlier $word"; done
        [ "$(lzgen fibonacci "$least" | lzbwt-cat)" = "$word" ]
    done
    word=a
    for order in 0 1 2 3 4 5 6 7; do
        [ "$(lzgen thue-morse "$order" | lzbwt-cat)" = "$word" ]
        word+=$(tr ab ba <<<"$word")
    done
    for ell in 2 3 5; do
        lzgen lower-bound "$ell" 3 | lzbwt-cat |
            cmp - <(for twos in 1 2 4; do lower_bound_part "$ell" $((ell * twos)); done)
        lzgen lower-bound-wide "$ell" 4 -o wide.lz
        lzbwt-cat wide.lz | cmp - <(lower_bound_part "$ell" "$ell" && printf '\n\n\n')
        [ "$(field wide.lz separators)" = 3 ]
    done
}

@test "lzgen refuses wrong usage, a text past the limit and a terminal" {
    says 2 'lzgen: give a FAMILY*' lzgen
    says 2 'lzgen: FAMILY takes*' lzgen tribonacci 5
    says 2 'lzgen: lower-bound takes two numbers*' lzgen lower-bound 5
    says 2 'lzgen: L takes*' lzgen lower-bound 1 5
    is_refused 'limit of 2^60' lzgen thue-morse 60
    is_refused 'limit of 2^60' lzgen lower-bound 40 40
    is_refused 'limit of 2^60' lzgen lower-bound-wide 60 1
    says 1 'lzgen: *binary output to a terminal*' on_terminal lzgen fibonacci 5
}

@test "the values that Pizza&Chili publishes, which leave out the terminator" {
    lzgen fibonacci 267914296 -o fibonacci.lz
    [ "$(values n,z fibonacci.lz)" = "$((267914296 + 1)) $((41 + 1))" ]
    [ "$(runs_without_terminator fibonacci.lz)" = 3 ]
    lzgen thue-morse 28 -o thue-morse.lz
    [ "$(values n,z,r thue-morse.lz)" = "$((2 ** 28 + 1)) $((56 + 1)) $((81 + 1))" ]
    [ "$(runs_without_terminator thue-morse.lz)" = 81 ]
}

@test "T_{ell,K} has the runs that the paper proves" {
    for pair in '2 1' '3 4' '4 1' '5 20' '7 3' '6 36'; do
        read -r ell parts <<<"$pair"
        r=$(lzgen lower-bound "$ell" "$parts" | values r)
        ((r >= parts * (2 ** ell * (ell - 3) + ell + 3)))
    done
}

@test "repstat takes a parse and both grammars, and --only prints a part of the same" {
    sample_text | lzparse -o text.lz
    repstat text.lz >all
    mkslp --seed 5 text.lz | repstat | cmp - all
    mkslp --avl text.lz | repstat | cmp - all
    while read -r key _; do
        repstat --only "$key" text.lz
    done <all >each
    cmp each all
    says 2 'repstat: --only takes*' repstat --only r,zz text.lz
    says 2 'repstat: give --only or --table*' repstat --only r --table lcp text.lz
}

@test "--only computes no more than it needs" {
    lzgen fibonacci 100000 | tee text.lz | mkslp -o text.slp
    phases() { repstat -v --only "$1" "${2-text.slp}" 2>&1 |
        { grep -oE 'building|deleting|comparing|inducing' || true; } | uniq | xargs; }
    [ "$(phases n,sigma)" = '' ]
    [ "$(phases z)" = 'inducing deleting' ]
    [ "$(phases n,sigma,z text.lz)" = 'inducing deleting' ]
    [ "$(phases r)" = inducing ]
    [ "$(phases delta)" = 'inducing comparing' ]
}

@test "the measures of the empty text, of one letter and of a collection" {
    keys=n,sigma,z,r,r_reverse,delta,delta_length,irreducible_lcp_sum
    [ "$(lzparse </dev/null | values $keys)" = '1 1 1 1 1 1.000000 1 0' ]
    [ "$(printf aaaa | lzparse | values $keys)" = '5 2 3 2 2 2.000000 1 3' ]
    [ "$(printf 'ab\nab\n' | lzparse --lines | values $keys)" = '7 5 6 5 5 5.000000 1 2' ]
}

@test "the tables agree with the keys, on a text of over 2^58 symbols" {
    lzgen lower-bound 6 50 | mkslp -o text.slp
    read -r n r length count sum < <(values n,r,delta_length,delta_substrings,irreducible_lcp_sum text.slp)
    repstat --table lcp text.slp >table
    (($(cut -f2 table | paste -sd+) == r && $(cut -f3 table | paste -sd+) == sum))
    repstat --table substrings text.slp >table
    grep -xP "$length\t$count" table
    [ "$(tail -n 1 table | cut -f2)" = "$n" ]
}

@test "a sum passes 2^64" {
    use_plain_build
    # Each number of 18 bits follows a run of nearly 2^42 twos. The sum is about 17 n.
    awk -v twos=$((2 ** 42 - 20)) 'BEGIN {
        print "2 0"
        for (number = 0; number < 2 ^ 18; number++) {
            printf "0 %.0f\n", twos
            for (bit = 2 ^ 17; bit >= 1; bit /= 2) print int(number / bit) % 2, 0
        }
    }' | lzparse --from text | mkslp -o text.slp
    sum=$(values irreducible_lcp_sum text.slp)
    # shellcheck disable=SC2071 # too large to compare as a number
    [[ ${#sum} == 20 && $sum > 18446744073709551616 ]]
    # The shell adds modulo 2^64.
    (($(repstat --table lcp text.slp | cut -f3 | paste -sd+) == sum))
}

@test "the greedy parse is the same from a text, an imported parse and both grammars" {
    lengths() { lzparse --greedy "$@" | tee greedy.lz | lzbwt-dump | cut -f2; }
    for copies in 1 3000; do
        for ((i = 0; i < copies; i += 100)); do
            yes "$(sample_text "$((i % 7))")" | head -n $((copies < 100 ? 4 : 400)) || :
        done >text
        lengths -v text >expected 2>"$copies.log"
        lzbwt-cat greedy.lz | cmp - text
        lzparse text -o text.lz
        lzbwt-dump text.lz | lengths --from text | cmp - expected
        mkslp text.lz | lengths | cmp - expected
        mkslp --avl text.lz | lengths | cmp - expected
        lzbwt-cat greedy.lz | cmp - text
        [ "$(values z text.lz)" = "$(wc -l <expected)" ]
        [ "$(mkslp --avl text.lz | values z -j 3)" = "$(wc -l <expected)" ]
    done
    grep libdivsufsort 1.log
    run ! grep libdivsufsort 3000.log
}

@test "a collection with all 256 letters has a greedy parse too" {
    { printf '\\x%02x\t0\n' {0..255}; printf '%s\t%s\n' "\$1" 0 0 9 9 9 "\$2" 0; } >phrases
    lzparse --from text --greedy phrases | lzbwt-dump | tail -n 4 | xargs >last
    [ "$(<last)" = "\$1 0 0 18 \$2 0 \$ 0" ]
    [ "$(lzparse --from text phrases | values sigma,z)" = '259 260' ]
}
