#!/usr/bin/env bats
# The mapped index answers as the RLBWT does, and a damaged one is refused.

load genomes

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    printf '>one\nGATTACA\n>two\nTTAGATT\n' >small.fa
}

# agree COMMAND...: it takes index.rlx on standard input, as a file and from a pipe, for index.rlbwt.
agree() {
    "$PLAIN_BUILD/bin/$1" "${@:2}" <index.rlbwt >expected
    "$@" <index.rlx | cmp expected -
    # shellcheck disable=SC2002 # the pipe is the point
    cat index.rlx | "$PLAIN_BUILD/bin/$1" "${@:2}" | cmp expected -
}

# all_agree OPTION... FILE...
all_agree() {
    "$PLAIN_BUILD/bin/lzbwt" -q --index "$@" -o index.rlbwt
    lzbwt -q --mapped "$@" -o index.rlx
    agree rlbwt-search -q --count - queries.fa
    agree rlbwt-search -q --locate - queries.fa
    agree lzbwt-cat
    agree lzbwt-dump --samples
    agree rlbwt-export --to plain
    agree rlbwt-export --to esa
}

collections_agree() {
    all_agree "$@"
    agree rlbwt-search -q --per-file - queries.fa
    agree lzbwt-cat --fasta
    agree lzbwt-dump --records
}

@test "DNA with both strands gives the same from the .rlx as from the .rlbwt" {
    make_relatives 1
    collections_agree --both-strands [a-d].fa
    agree lzbwt-cat --record c2
    for options in '-l 3' '-l 5 -c 3 -p 4' '-l 9 --gap 2' '-l 9 --cov'; do
        read -ra words <<<"$options"
        agree rlbwt-search -q --mem "${words[@]}" - queries.fa
        [ -s expected ]
    done
    for layout in heads lengths bre grl ssa; do
        agree rlbwt-export --to "$layout"
    done
}

@test "so do one strand, proteins, lines and plain text" {
    make_relatives 2
    collections_agree --dna [a-d].fa
    collections_agree --lines a.fa b.fa
    all_agree [a-d].fa
    make_relatives 3 'ACDEFGHIKLMNPQRSTVWYacd*'
    collections_agree --fasta [a-d].fa
}

@test "so do the empty text, empty records and one long run" {
    printf '>1\nA\n>2\nAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA\n>3\nC\n>4\n' >queries.fa
    all_agree /dev/null
    printf '>a\n>b\n>\n' >empty.fa
    collections_agree --both-strands empty.fa
    printf '>run\n%070000d\n' 0 | tr 0 A >run.fa
    collections_agree --dna run.fa empty.fa
}

@test "rlbwt-index makes one index, with and without the parse, the samples and the names" {
    make_relatives 5
    use_plain_build
    for names in --names -q; do
        lzparse "$names" --both-strands [a-d].fa -o text.lz
        mkslp text.lz -o text.slp
        bwtinduce text.lz -o bare.rlbwt
        bwtinduce --samples text.lz -o samples.rlbwt
        bwtinduce --thresholds text.lz -o thresholds.rlbwt
        lzbwt-cat --fasta samples.rlbwt >records
        rlbwt-search --locate samples.rlbwt queries.fa >hits
        for inputs in bare.rlbwt 'bare.rlbwt text.slp' samples.rlbwt 'samples.rlbwt text.lz' \
            thresholds.rlbwt index.rlx 'index.rlx text.lz'; do
            read -ra words <<<"$inputs"
            "$BUILD/bin/rlbwt-index" "${words[@]}" -o made.rlx
            mv made.rlx index.rlx
            rlbwt-index --check index.rlx
            lzbwt-cat --fasta index.rlx | cmp - records
            rlbwt-search --locate index.rlx queries.fa | cmp - hits
        done
    done
}

@test "rlbwt-index takes the names of the parse if the RLBWT has none" {
    lzparse --names --both-strands small.fa -o named.lz
    lzbwt --both-strands small.fa | rlbwt-index - named.lz | lzbwt-cat --fasta | cmp - small.fa
}

@test "rlbwt-index refuses the parse of another text, and an unfinished RLBWT" {
    lzbwt --index --dna small.fa -o index.rlbwt
    sed s/TTAG/TTCG/ small.fa | lzparse --dna -o letter.lz
    lzparse --fasta small.fa -o order.lz
    lzparse --both-strands small.fa -o strands.lz
    for parse in letter.lz order.lz strands.lz; do
        is_refused "$parse: made from another text than index.rlbwt" rlbwt-index index.rlbwt "$parse"
    done
    is_refused 'not finished' rlbwt-index "$ROOT/tests/files/good-1-open.rlbwt"
    is_refused 'is a parse' rlbwt-index letter.lz
    says 1 '*not a mapped index*' rlbwt-index --check index.rlbwt
    says 2 '*--check takes one index*' rlbwt-index --check index.rlbwt letter.lz
}

@test "--check finds a flipped byte, wherever it is" {
    use_plain_build
    lzbwt --mapped --both-strands small.fa -o index
    says 0 '' rlbwt-index --check index
    size=$(wc -c <index)
    for offset in 0 7 8 16 1016 1023 $(seq 24 127 "$size") $((size - 9)) $((size - 8)) $((size - 1)); do
        with_flipped_byte index "$offset" >flipped
        says 1 'rlbwt-index: flipped: *' rlbwt-index --check flipped
    done
}

@test "a cut, lengthened or foreign file, or one of a later version, is refused with the cure" {
    use_plain_build
    lzbwt --mapped --both-strands small.fa -o index
    for size in 8 20 1023 1024 $(($(wc -c <index) - 1)); do
        head -c "$size" index >cut.rlx
        is_refused 'cut short*copy it again' rlbwt-search cut.rlx -e A
    done
    cat index small.fa >long.rlx
    cp "$ROOT/tests/files/unsupported-version.rlx" later.rlx
    for program in 'rlbwt-search -e A' 'lzbwt-cat --region one' lzbwt-dump rlbwt-index lzparse; do
        read -ra words <<<"$program"
        head -c 2000 index | is_refused 'cut short*copy it again' "${words[@]}" -
        is_refused 'damaged*copy it again' "${words[@]}" long.rlx
        is_refused 'use a newer lzbwt' "${words[@]}" later.rlx
    done
    is_refused 'not an lzbwt file; make' rlbwt-search small.fa -e A
}

@test "queries and BED lines are answered while their pipe is open" {
    lzbwt --mapped --both-strands small.fa -o index.rlx
    lzbwt --index --both-strands small.fa -o index.rlbwt
    for index in index.{rlx,rlbwt}; do
        converse rlbwt-search -L "$index"
        tell GATT
        hear $'1\t2'
        tell TACA AATC
        hear $'2\t1' $'3\t2'
        hang_up 0
        [ ! -s rest ]

        converse rlbwt-search --locate "$index"
        tell @read TACA + IIII
        hear $'one\t3\t7\tread\t0\t+'
        hang_up 0

        converse lzbwt-cat --bed - "$index"
        tell 'one 0 3'
        hear '>one:0-3()' GAT
        tell 'two 0 3 . . -'
        hear '>two:0-3(-)' TAA
        hang_up 0
        [ ! -s rest ]
    done
}

@test "a FASTA query is answered when the next begins, and is not ended by a pause within it" {
    lzbwt --mapped --both-strands small.fa -o index
    converse rlbwt-search index
    tell '>first' GATT '>second' GATT
    hear $'first\t2'
    tell ACA
    hang_up 0
    [ "$(<rest)" = $'second\t1' ]
}

@test "an index that is truncated while it is mapped gives a message, and no crash" {
    lzbwt --mapped --both-strands small.fa -o whole
    for size in 0 1100; do
        cp whole index
        converse rlbwt-search -L --locate index
        tell TACA
        hear $'one\t3\t7\t1\t0\t+'
        truncate -s "$size" index
        tell GATT
        hang_up 1
        [[ $(<said) == 'rlbwt-search: index: was cut short'*'rename the new one over it' ]]

        cp whole index
        converse lzbwt-cat --bed - index
        tell 'one 0 3'
        hear '>one:0-3()' GAT
        truncate -s "$size" index
        tell 'two 0 3'
        hang_up 1
        [[ $(<said) == 'lzbwt-cat: index: was cut short'* ]]
    done
}

@test "an index that lzbwt replaces goes on serving those that have it open" {
    lzbwt --mapped --dna small.fa -o index
    converse rlbwt-search -L index
    tell GATT
    hear $'1\t2'
    lzbwt --mapped --dna small.fa - -o index <<<$'>three\nGATT'
    tell GATT
    hear $'2\t2'
    hang_up 0
    [ "$(rlbwt-search index -e GATT)" = $'GATT\t3' ]
}

@test "--memory and -j do not change the answers" {
    make_relatives 6
    printf '>long\n%s\n' "$(random_dna 6 200000)" >long.fa
    use_plain_build
    lzbwt -j 1 --mapped --both-strands [a-d].fa long.fa -o index
    rlbwt-search --locate index queries.fa >expected
    lzbwt -j 3 --mapped --both-strands [a-d].fa long.fa | cmp - index
    lzbwt --memory 30M --mapped --both-strands [a-d].fa long.fa -o tight
    lzbwt --index --both-strands [a-d].fa long.fa | rlbwt-index --memory 30M -j 2 -o converted
    lzbwt-cat index >text
    for other in tight converted; do
        rlbwt-search -j 3 --locate "$other" queries.fa | cmp - expected
        lzbwt-cat "$other" | cmp - text
    done
}

@test "threads build, search and extract without a race" {
    export TSAN_OPTIONS=halt_on_error=1
    checked=$PLAIN_BUILD/thread-sanitized/bin
    use_plain_build
    make_relatives 7
    lzparse --names --both-strands [a-d].fa -o text.lz
    "$checked/bwtinduce" -j 4 --mapped text.lz -o index
    bwtinduce --samples text.lz -o index.rlbwt
    cat queries.fa{,,,,,,,,,} >many.fa
    for mode in --count --per-file '--mem -l 3 -p 9' --locate; do
        read -ra words <<<"$mode"
        rlbwt-search -j 1 "${words[@]}" index.rlbwt many.fa >expected
        "$checked/rlbwt-search" -j 4 "${words[@]}" index many.fa | cmp - expected
    done
    head -n 3000 expected >hits.bed
    lzbwt-cat -j 1 --bed hits.bed --flank 50 text.lz >expected
    "$checked/lzbwt-cat" -j 4 --bed hits.bed --flank 50 index | cmp - expected
}
