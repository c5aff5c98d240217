#!/usr/bin/env bats
# Joining parses, adding to a collection, and both strands from the parse of one.

load stages

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    printf '>a\nGATTACA\n>b\nGATTAGA\n' >old.fa
    printf '>c\nGGTTACA\n' >new.fa
}

# strain N: a line of 20,000 letters, which differs from the other strains in one place.
strain() {
    awk -v strain="$1" 'BEGIN {
        srand(1)
        for (i = 0; i < 20000; i++)
            printf "%s", substr("ACGTNNNN", 1 + int(4 * rand()) + 4 * (i == 1000 * strain), 1)
        print ""
    }'
}

@test "a join finds what the parts share, be they parses, exact parses or grammars" {
    for i in 1 2 3 4; do
        strain "$i" | tee -a all | lzparse --lines -o "$i.lz"
    done
    lzparse --greedy 2.lz -o greedy.lz
    mkslp 3.lz -o 3.slp
    lzparse 1.lz greedy.lz 3.slp 4.lz -o joined.lz
    lzbwt-cat joined.lz | cmp - all
    (($(field joined.lz phrases) < 21000))
    for parse in 1.lz greedy.lz; do
        lzparse "$parse" | cmp - "$parse"
    done
}

@test "parses of huge texts join at once, up to the limit" {
    lzgen fibonacci 300000000000000000 -o huge.lz
    mkslp huge.lz -o huge.slp
    lzparse huge.lz huge.slp | mkslp | cmp - <(mkslp huge.lz huge.lz)
    is_refused 'limit of 2^60' lzparse huge.lz huge.slp huge.lz huge.slp
}

@test "new records are added to a parse, a grammar or a finished file" {
    use_plain_build
    for options in --fasta --dna --both-strands; do
        lzbwt "$options" old.fa new.fa new.fa -o expected
        lzparse "$options" old.fa -o old.lz
        mkslp old.lz -o old.slp
        lzbwt --samples old.lz -o old.rlbwt
        for old in old.lz old.slp old.rlbwt; do
            lzbwt "$options" "$old" new.fa <(gzip -c new.fa) 2>said | cmp - expected
            if [[ $old == *.rlbwt ]]; then grep -q 'has positions' said; else [ ! -s said ]; fi
        done
    done
}

@test "a finished file stands for its text, whatever its letters" {
    printf '\0\xff$>\nNT\n\n' | tee lines | lzbwt --lines -o lines.rlbwt
    lzbwt --lines lines.rlbwt lines.rlbwt lines | cmp - <(lzbwt --lines lines lines lines)
    lzbwt lines -o plain.rlbwt
    lzbwt plain.rlbwt lines | cmp - <(lzbwt lines lines)
    lzbwt --samples plain.rlbwt | cmp - <(lzbwt --samples lines)
    lzbwt -q plain.rlbwt lines.rlbwt -o mixed.rlbwt
    is_refused 'line ends within its records' lzparse mixed.rlbwt
    is_refused 'not finished' lzparse "$ROOT/tests/files/good-1-open.rlbwt"
}

@test "the files of the first release can be added to" {
    for old in "$ROOT"/tests/files/good-1-collection.{lz,rlbwt}; do
        { lzbwt-cat "$old" && echo GGTTACA; } | lzbwt --lines --dna -o expected
        lzbwt -q --dna "$old" new.fa | cmp - expected
    done
}

@test "parts that do not go together are refused, or get a hint" {
    lzparse --dna old.fa -o one.lz
    lzparse --both-strands new.fa -o both.lz
    lzparse --fasta old.fa -o bytes.lz
    echo text | lzparse -o plain.lz
    is_refused 'made with --dna, so add that' lzparse --fasta one.lz new.fa
    is_refused 'made without --dna' lzparse --dna bytes.lz new.fa
    is_refused 'parse both with --dna' lzparse one.lz bytes.lz
    is_refused 'no new text follows' lzparse --fasta plain.lz plain.lz
    for program in lzparse mkslp bwtinduce; do
        says 0 '*one.lz: has one strand, but both.lz has both*' "$program" -o out one.lz both.lz one.lz
        says 0 '*plain.lz: a plain text*collection bytes.lz*' "$program" -o out bytes.lz plain.lz
    done
    says 0 '*new.fa: has one strand, but both.lz*' lzparse -o out --dna both.lz new.fa
    says 0 '' lzparse -o out one.lz one.lz
}

@test "repeats within a record, and on its other strand, are copies on both strands" {
    { for i in {1..19}; do strain "$i"; done | tr -d '\n'; echo; } >lines
    strain 0 | rev | tr ACGT TGCA >>lines
    lzparse --lines --both-strands lines -o both.lz
    paste -d '\n' lines <(rev lines | tr ACGT TGCA) | cmp - <(lzbwt-cat both.lz)
    (($(field both.lz phrases) < 50000))
}

@test "a record that is large for --memory waits in the scratch file" {
    use_plain_build
    strain 1 | tr -d '\n' | awk '{ for (i = 0; i < 200; i++) printf "%sN", substr($0, i + 1) }' >line
    lzparse --lines --both-strands --memory 40M --tmp . line | lzbwt-cat |
        cmp - <(cat line && echo && rev line | tr ACGT TGCA && echo)
}
