#!/usr/bin/env bats
# slpwavelet. tests/unit/wavelet.c has the tree itself against brute force, on many more texts.

load stages

TEXT=${PAPER_TEXT}abababababababababababababababababababababab

setup_file() {
    printf %s "$TEXT" | lzparse | tee "$BATS_FILE_TMPDIR/text.lz" | mkslp -o "$BATS_FILE_TMPDIR/text.slp"
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$BATS_FILE_TMPDIR"/text.* .
}

# by_definition LENGTH BACKWARD FILE...
by_definition() {
    awk -v text="$TEXT\$" -v length_="$1" -v backward="$2" -f "$ROOT/tests/support/wavelet.awk" "${@:3}"
}

# Some of each kind, for each line of a printed tree, and for a node on the edge above it.
queries_on() {
    awk -F '\t' '{
        print "node", $1, $2 "\nnode", $1, int($2 / 2) "\nsize", $1, $2
        print "index", $1, $2, $3 - 1 "\nindex", $1, $2, NR % $3 "\nrank", $1, $2, NR % 20
        print "runs", $1, $2, ($5 == "-" ? "0 0" : int($3 / 3) " " $3 - int($3 / 4))
    }' "$1"
}

@test "the tree and the answers are those of the definition, forward and backward" {
    RANDOM=1
    for ((i = 0; i < 25; i++)); do echo $((RANDOM % 64)) $((RANDOM % 3 + 1)); done | sed 's/ 1$//' >fragments
    for row in '0 0' '1 1' '5 0' '6 1' '40 0' '70 1'; do
        read -r length backward <<<"$row"
        call=(slpwavelet -l "$length" text.slp fragments)
        ((!backward)) || call+=(--backward)
        "${call[@]}" >tree
        by_definition "$length" "$backward" fragments | sort | diff - <(sort tree)
        queries_on tree >queries
        "${call[@]}" queries | diff <(by_definition "$length" "$backward" fragments queries) -
    done
}

@test "the bits of all numbers, lowest first, reach the k log k runs of Theorem 5.12" {
    lzgen lower-bound 7 1 | mkslp -o numbers.slp
    seq 14 14 $((14 * 128)) | slpwavelet -l 7 --backward numbers.slp >tree
    [ "$(awk -F '\t' '$5 != "-" { runs += split($5, words, " ") / 2 } END { print runs }' tree)" = $((128 * 7)) ]
}

@test "fragments of 2^50 symbols, 2^60 of them, are never written out" {
    # The first and the last quarter of a Thue-Morse word are equal, and the others their opposite.
    lzgen thue-morse 52 | mkslp -o huge.slp
    q=$((2 ** 50)) c=$((2 ** 58))
    printf "%s $c\n" 0 $q $((2 * q)) $((3 * q)) >fragments
    slpwavelet -l $((q + 1)) huge.slp fragments | cut -f 1-3,5 | xargs >tree
    [ "$(<tree)" = "0 0 $((4 * c)) a $c b $((2 * c)) a $c 0 $q $((2 * c)) b $c \$ $c $((3 * c)) $((q + 1)) $c - \
0 $((q + 1)) $c - $c $q $((2 * c)) b $c a $c $((2 * c)) $((q + 1)) $c - $c $((q + 1)) $c -" ]
    [ "$(echo "index 0 $q $c" | slpwavelet -l $((q + 1)) huge.slp fragments -)" = $((3 * c)) ]
}

@test "it takes a parse, a collection, compressed lists, CRLF and no fragment at all" {
    seq 0 7 >fragments
    slpwavelet -l 3 text.slp fragments >tree
    printf ' %s\t1\r\n\r\n' {0..7} | gzip | slpwavelet -l 3 text.lz | cmp - tree
    slpwavelet -l 3 - fragments <text.slp | cmp - tree
    says 0 '' slpwavelet -q -l 3 text.slp /dev/null
    printf 'a\n1 b\n' | lzparse --lines -o lines.lz
    [ "$(echo 0 | slpwavelet -l 7 lines.lz | tail -n 1 | cut -f 4)" = "a\$1\\x31\\x20b\$2\$" ]
}

@test "a bad fragment or query is refused with its line" {
    fragment() { printf '0\n%b\n' "$2" >bad && is_refused "bad: line 2: $1" slpwavelet -l 3 text.slp bad; }
    fragment "POSITION takes a number from 0 to 64, not '65'" 65
    fragment 'COUNT takes' '1 0'
    fragment 'a fragment is POSITION or' '1 2 3'
    fragment 'the counts add up' "1 $((2 ** 60))"
    fragment 'it is not a short line' '1\0'
    fragment 'it is not a short line' "$(printf %05000d 1)"
    seq 0 7 >good
    query() { echo "$2" >bad && is_refused "bad: line 1: $1" slpwavelet -q -l 3 text.slp "${3-good}" bad; }
    query "no query 'select'" 'select 0 0'
    query 'runs takes I DEPTH FROM TO' 'runs 0 0 1 2 3 4 5'
    query 'I takes a number from 0 to 7' 'size 8 0'
    query 'DEPTH takes a number from 0 to 3' 'size 0 4'
    query 'TO takes a number from 0 to 0' 'runs 0 3 0 1'
    query 'TO takes a number from 2 to 8' 'runs 0 0 2 1'
    query 'Q takes a number from 0 to 3' 'index 0 1 4'
    query 'J takes a number from 0 to 8' 'rank 0 1 9'
    query 'there are no fragments' 'size 0 0' /dev/null
    says 2 "slpwavelet: give the fragments' length*" slpwavelet text.slp good
    says 2 "slpwavelet: name the grammar's file*" slpwavelet -l 3
    says 1 'slpwavelet: bad: is also an input*' slpwavelet -l 3 text.slp good bad -o bad
}
