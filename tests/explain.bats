#!/usr/bin/env bats
# What is shown to people: bwtround --trace, and the pictures.

load stages

setup_file() {
    make_samples "$BATS_FILE_TMPDIR/samples"
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$BATS_FILE_TMPDIR"/samples/* .
}

draw() {
    gnuplot -c "$ROOT/scripts/lzbwt.gp" "$@"
}

@test "the traces of all open runs, anchored and periodic, spell the round's patch" {
    for run in $(lzbwt-dump 16.rlbwt | grep -o '^@[0-9]*'); do
        bwtround --trace "$run" text.slp 16.rlbwt 16.sss
    done >traces
    grep '^Its anchor' traces
    grep '^It has no anchor, since all of Y has the period 1: T.* = a$' traces
    sed -nE 's/^  rows? ([0-9]+)[^:]*: ([^,]*),.*/\1\t\2/p' traces |
        diff <(lzbwt-dump 32.patch | cut -f1,2) -
}

@test "a position that is no open run is refused" {
    is_refused '16.rlbwt: has no open run @9999' bwtround --trace 9999 text.slp 16.rlbwt 16.sss
    says 2 'bwtround: --trace takes*' bwtround --trace x text.slp 16.rlbwt 16.sss
}

@test "a folder of rounds is drawn, and its name stays text" {
    name=$'< touch made; `touch made` \'"$(touch made)'
    mkdir "$name"
    cp ./[1-9]* "$name"
    draw rounds "$name" >rounds.svg
    [ "$(find . -name made)" = "" ]
    # A point for each of three BWTs, two with open runs, and two sets; and three in the key.
    [ "$(grep -c 'gpPt6. transform' rounds.svg)" = $((3 + 2 + 2 + 3)) ]
    grep -q '>open runs<' rounds.svg
}

@test "both tables are drawn, from a file and from a pipe" {
    for table in lcp substrings; do
        repstat --table "$table" text.slp >'<touch made'
        draw "$table" '<touch made' >picture.svg
        draw "$table" - <'<touch made' | cmp - picture.svg
        grep -qi "$table.*</" picture.svg
    done
    [ ! -e made ]
    [ "$(draw substrings '<touch made' png | head -c 4 | tail -c 3)" = PNG ]
}

@test "the count of substrings is drawn as linear between the table's lines" {
    printf '%s\t%s\n' 1 4 1001 2004 >table
    gnuplot -e "call '$ROOT/scripts/lzbwt.gp' 'substrings' 'table'; print \$curve" 2>points >/dev/null
    grep -x '16.0 34.0' points
}

@test "a matrix is drawn with each value in its row and column" {
    printf '>a\nGATTACAGATT\n' >a.fa
    printf '>b\nTTACA\n' >b.fa
    lzbwt --dna --index a.fa b.fa -o index
    run -1 rlbwt-search --iupac --per-file --matrix index -e GATT -e ACA -e AXA
    grep -v '^rlbwt-search:' <<<"$output" >table
    draw matrix - text <table | tr -d '|+\f-' | awk 'NF { $1 = $1; print }' >shown
    printf '%s\n' 'a.fa 2 1 NA' 'b.fa 0 1 NA' 'GATT ACA AXA' | diff - shown
    draw matrix table >picture.svg
    # The key has each colour once more.
    [ "$(grep -c "fill = 'rgb(255, 255, 255)'" picture.svg)" = $((3 + 1)) ]
    draw matrix table png >picture.png
    [ "$(head -c 4 picture.png | tail -c 3)" = PNG ]
}

@test "a matrix may be wide, and its names and its own name stay text" {
    # shellcheck disable=SC2016 # they are not to be expanded
    names=('`touch made`' '$(touch made)' '"a_b^c' "it's" '#1 @x' '50%s\n' 12 é)
    table=$'< it\'s; `touch made` \'"$(touch made)'
    {
        printf '\t%s' file "${names[@]}" query{1..300} | cut -f 2-
        for name in "${names[@]}"; do
            printf '\t%s' "$name" {1..308} | cut -f 2-
        done
    } >"$table"
    draw matrix "$table" >picture.svg
    [ ! -e made ]
    for name in "${names[@]}"; do
        [ "$(grep -cF "<text>$name</text>" picture.svg)" = 2 ]
    done
    [ "$(grep -c '<text>query' picture.svg)" = 300 ]
}

@test "the wrong table, an empty folder and wrong usage draw nothing" {
    repstat --table lcp text.slp >table
    mkdir empty
    for words in 'substrings table' 'rounds empty' 'lcp missing' 'matrix table' 'matrix missing' 'pie table' lcp; do
        # shellcheck disable=SC2086 # several words
        run -1 --separate-stderr draw $words
        [ "$output" = '' ]
    done
}
