#!/usr/bin/env bats
# slpquery's text forms. tests/unit/queries.c and suffixes.c have the answers against brute force.

load stages

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    printf %s "$PAPER_TEXT" | lzparse | mkslp -o text.slp
}

# answers FILE: standard input has lines of the form QUERY = ANSWER.
answers() {
    cat >pairs
    sed 's/ =.*//' pairs | slpquery "$1" | diff <(sed 's/.* = \?//' pairs) -
}

@test "each kind of query on the paper's example, from a parse and from both grammars" {
    lzparse text.slp -o text.lz
    mkslp --avl text.lz -o avl.slp
    for file in text.slp text.lz avl.slp; do
        answers "$file" <<'END'
extract 16 4 = aba$
extract 3 0 =
lce 5 7 = 7
lce 4 4 = 16
lcs 7 16 = 6
lcs 0 5 = 0
sa 0 = 19
sa 19 = 0
isa 0 = 19
isa 18 = 1
lcp 0 = 0
lcp 3 = 6
period 5 9 = 2
period 0 9 = -
ipm 5 5 5 9 = 5 2 3
ipm 2 4 0 7 = 2 0 1
ipm 0 2 5 3 = -
count "aba" = 7
count 4 2 = 2
count "c" = 0
first "baa" = 3
last "b\x61a" = 12
last "bbb" = -
locate "abab" = 5 7 9 14
locate 19 1 = 19
locate "aaa" =
END
    done
}

@test "patterns take any byte, and never span two records" {
    printf 'a "\\\0$\xff' | lzparse -o bytes.lz
    answers bytes.lz <<'END'
extract 0 8 = a\x20"\x5c\x00\x24\xff$
first " \"\\\x00$\xFF" = 1
END
    printf '%s\n' GATN NGAT | lzparse --lines --dna -o records.lz
    answers records.lz <<'END'
extract 0 11 = GATN$1NGAT$2$
locate "N" = 3 5
count "N\x0aN" = 0
count 3 3 = 1
END
    printf '%s\n' 1 23 | lzparse --lines -o digits.lz
    answers digits.lz <<<"extract 0 5 = 1\$1\\x323\$2"
}

@test "a text of 2^59 symbols is searched at once" {
    printf 'a\t0\nb\t0\n0\t%d\n' $((2 ** 59 - 2)) | lzparse --from text -o huge.lz
    answers huge.lz <<END
lce 0 2 = $((2 ** 59 - 2))
period 1 $((2 ** 58)) = 2
ipm 0 $((2 ** 57)) 1 $((2 ** 58 - 1)) = 2 2 $((2 ** 56))
count 1 $((2 ** 58)) = $((2 ** 57))
last "ba" = $((2 ** 59 - 3))
locate 0 $((2 ** 59 - 4)) = 0 2 4
sa $((2 ** 57)) = $((2 ** 58))
isa 1 = $((2 ** 59))
lcp $((2 ** 58)) = $((2 ** 59 - 2))
END
    [ "$(echo 'locate "ab"' | slpquery huge.lz | head -c 7)" = '0 2 4 6' ]
}

@test "the suffix array sorts separators by number and N after T, and the empty text has one row" {
    printf '%s\n' TN NT TN | lzparse --lines --dna -o records.lz
    [ "$(printf 'sa %d\n' {0..9} | slpquery records.lz | xargs)" = '9 2 5 8 4 0 6 1 7 3' ]
    [ "$(printf 'isa %d\n' {0..9} | slpquery records.lz | xargs)" = '5 7 1 9 4 2 6 8 3 0' ]
    [ "$(printf 'lcp %d\n' {0..9} | slpquery records.lz | xargs)" = '0 0 0 0 0 1 2 0 1 1' ]
    lzparse -o empty.lz </dev/null
    [ "$(printf '%s 0\n' sa isa lcp | slpquery empty.lz | xargs)" = '0 0 0' ]
}

@test "the layers of huge texts keep their bounds, and no answer depends on the threads" {
    for family in 'fibonacci 100000000000000000' 'thue-morse 58' 'lower-bound 4 30'; do
        # shellcheck disable=SC2086 # they are words
        lzgen $family | mkslp -o huge.slp
        read -r n r < <(repstat --only n,r huge.slp | cut -f2 | xargs)
        for i in {1..20}; do echo $((n / i - 1)); done >rows
        sed 's/^/sa /' rows | slpquery -v -j 3 huge.slp 2>log | sed 's/^/isa /' |
            slpquery -j 1 huge.slp | cmp - rows
        read -r layers _ most < <(grep 'layers hold' log | grep -oE '[0-9]+' | xargs)
        ((most >= r && most <= 12 * r))
        awk -v n="$n" -v layers="$layers" 'BEGIN { exit !(1.1 ^ (layers - 1) <= n) }'
    done
}

@test "a row or a position must be one number below n" {
    ask() { slpquery text.slp -o out <<<"$1"; }
    says 1 '*line 1: the last row is 19' ask 'sa 20'
    says 1 '*line 1: the last row is 19' ask 'lcp 99999999999999999999'
    says 1 '*line 1: the last position is 19' ask 'isa 20'
    says 1 '*line 1: sa takes ROW' ask 'sa 1 2'
    says 1 '*line 1: isa takes POS' ask 'isa "a"'
    says 1 '*line 1: lcp takes ROW' ask lcp
    says 1 "*no query 'SA'; * sa, isa, lcp, * and locate" ask 'SA 1'
    says 2 'slpquery: -j takes*' slpquery -j 0 text.slp
}

@test "a bad query is reported with its line, the rest are answered, and the status is 1" {
    printf '%s\n' 'lce 5 7' 'find 1 2' 'lce 1' 'extract 19 2' '' 'count "a' 'count ""' \
        'count "\q"' 'ipm 0 2 0 4' 'lce -1 0' 'lce 0 99999999999999999999' 'count "bb"' >queries
    run -1 --separate-stderr slpquery text.slp <queries
    [ "$(xargs <<<"$output")" = "7 $(printf 'error %.0s' {1..9})1" ]
    # shellcheck disable=SC2154 # run sets it
    [ "$(grep -oP '^slpquery: standard input: line \K\d+(?=: .)' <<<"$stderr" | xargs)" = \
        '2 3 4 6 7 8 9 10 11' ]
}

@test "queries may have tabs, CRLF, a byte order mark and no last newline" {
    [ "$(printf '\xef\xbb\xbflce\t5  7 \r\n\r\ncount "bb"' | slpquery text.slp | xargs)" = '7 1' ]
}

@test "queries in another encoding, or with CR alone, are refused with the cause" {
    printf '%s\n' 'lce 5 7' 'count "bb"' >queries
    for encoding in UTF-16 UTF-16LE UTF-16BE UTF-32; do
        is_refused "this is ${encoding%?E} text*iconv -f $encoding" slpquery text.slp < <(iconv -t "$encoding" queries)
    done
    is_refused 'gzip data; convert it with gzip -dc' slpquery text.slp < <(gzip -n <queries)
    is_refused 'lines end with CR alone*tr' slpquery text.slp < <(tr '\n' '\r' <queries)
    [ "$(printf 'count "a\rb"' | slpquery text.slp)" = 0 ]
}

@test "a pattern is read as the text was, or gets a hint if the file does not say how" {
    printf '>a\nGATTACA\n>b\ngattRga\n' >a.fa
    printf 'count "%s"\n' gatt GATT ttng >queries
    for case in '--dna:2 2 1' '--fasta --names:2 2 0' '--fasta --keep-case:1 1 0'; do
        # shellcheck disable=SC2086 # they are words
        lzparse ${case%:*} a.fa | tee a.lz | mkslp -o a.slp
        for file in a.lz a.slp; do
            says 0 '' slpquery "$file" -o out <queries
            [ "$(xargs <out)" = "${case#*:}" ]
        done
    done
    lzparse --fasta a.fa -o a.lz
    says 0 'slpquery: a.lz: has no lower case*' slpquery a.lz -o out <queries
    [ "$(xargs <out)" = '0 2 0' ]
    lzparse --dna a.fa -o a.lz
    says 0 '*looks like RNA*' slpquery a.lz -o out <<<'count "GAUU"'
    printf '%s 0\n' a R N | lzparse --from text --dna -o a.lz
    answers a.lz <<<'first "aRN" = 0'
}

@test "another program can converse with it" {
    coproc slpquery text.slp 3>&-
    echo 'first "baa"' >&"${COPROC[1]}"
    read -r -t 60 position <&"${COPROC[0]}"
    echo "extract $position 5" >&"${COPROC[1]}"
    read -r -t 60 symbols <&"${COPROC[0]}"
    [ "$symbols" = baaba ]
    queries=${COPROC[1]}
    exec {queries}>&-
    wait $!
}

@test "the index is built only when a query needs it, and nothing leaks" {
    export ASAN_OPTIONS+=:detect_leaks=1
    printf '%s\n' 'lce 1 2' 'period 0 8' 'ipm 0 2 0 3' | slpquery -v text.slp 2>log
    run ! grep -E 'index|layers' log
    printf '%s\n' 'sa 1' 'lcp 2' | slpquery -v text.slp 2>log
    [ "$(grep -oE 'layers hold|inverting' log | xargs)" = 'layers hold' ]
    printf '%s\n' 'count "abab"' 'isa 1' 'sa 2' 'isa 3' | slpquery -v text.slp 2>log
    [ "$(grep -oE 'layers hold|inverting' log | xargs)" = 'layers hold inverting' ]
    printf '%s\n' 'count 0 2' 'locate "a"' | slpquery -v text.slp 2>log
    [ "$(grep -c index log)" = 1 ]
}

@test "it keeps the rules for filters, but its grammar is a named file" {
    echo 'lce 5 7' >queries
    slpquery text.slp -o out <queries
    [ "$(<out)" = 7 ]
    says 1 'slpquery: text.slp: is also an input*' slpquery text.slp -o text.slp <queries
    says 2 'slpquery: *standard input has the queries*' slpquery <text.slp
    is_refused 'missing: No such file' slpquery missing
}
