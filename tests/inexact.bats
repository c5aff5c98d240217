#!/usr/bin/env bats
# rlbwt-search with codes, mismatches and edits; amplicons; coverage by file.

load genomes

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    use_plain_build
    printf '>one\nGATTACAGGCTNAACC\n' >x.fa
    printf '>two\nTTGATCACAGG\n>three\nCCTGTAATC\n' >y.fa
    printf '>four\nCCCCCCCC\n' >z.fa
    lzbwt --both-strands --mapped [xyz].fa -o small.rlx
    lzbwt --dna --mapped [xyz].fa -o one-strand.rlx

    # seqkit takes N in a genome for a letter, and fails on an empty record.
    make_relatives 3 ACGT
    cat [a-d].fa | sed '/^>b2/,+1d' >all.fa
    awk '!/^>/ && length > 200 { print ">q" NR "\n" substr($0, 40, 10 + NR) }' all.fa >queries.fa
    awk '!/^>/ { $0 = "N" substr($0, 2, 2) substr("RYSWKMBDHV", 1 + NR / 2 % 10, 1) substr($0, 5, 5) } 1' \
        queries.fa >coded.fa
    lzbwt --both-strands --mapped [a-d].fa -o index.rlx
    lzbwt --both-strands --index [a-d].fa -o index.rlbwt
}

setup() {
    begin_with_shared_files
}

# prints ARGUMENT... <EXPECTED: the search succeeds in silence. Blanks stand for tabs.
prints() {
    tr ' ' '\t' >expected
    says 0 '' rlbwt-search "$@" -o got </dev/null
    diff expected got
}

# Sorts the records, ranges, queries and strands of BED.
places() {
    cut -f 1-4,6 | sort
}

MODES=('--iupac --locate' '--mismatches 1' '--mismatches 4 --locate --with-file' '--edits 2 --locate'
    '--edits 1 --per-file --matrix' '--per-file --cov -l 8 --top 2' '--amplicons --mismatches 3')

# Writes pairs.fa: the two ends of a stretch of each long record.
make_pairs() {
    local letters number=0
    grep -E '^.{300}' all.fa >long
    while read -r letters; do
        printf '>f%s\n%s\n>r\n' $((++number)) "${letters:30:14}"
        reverse_complement <<<"${letters:200:14}"
    done <long >pairs.fa
}

@test "--iupac reads codes in either case, and N in the text matches none" {
    prints --iupac small.rlx -e GATYACA -e gauuaca -e GCTNAA -e GGNT <<'END'
GATYACA 3
gauuaca 2
GCTNAA 0
GGNT 2
END
    prints small.rlx -e GCTNAA <<<'GCTNAA 1'
}

@test "--mismatches prints the distance as the score, and --with-file the file" {
    prints --locate --mismatches 1 --with-file small.rlx -e GATTACA -e GGCTNAAC <<'END'
one 0 7 GATTACA 0 + x.fa
two 2 9 GATTACA 1 + y.fa
three 2 9 GATTACA 0 - y.fa
one 7 15 GGCTNAAC 1 + x.fa
END
    prints --per-file --mismatches 1 small.rlx -e GATTACA <<<$'GATTACA x.fa 1\nGATTACA y.fa 2'
    prints --mismatches 0 small.rlx -e GATYACA <<<'GATYACA 3'
}

@test "--edits finds insertions and deletions, and shifts of a hit count once" {
    prints --locate --edits 1 small.rlx -e GATTCAGG -e GATTACCAGG <<'END'
one 0 9 GATTCAGG 1 +
three 0 9 GATTCAGG 1 -
one 0 9 GATTACCAGG 1 +
three 0 9 GATTACCAGG 1 -
END
    prints --locate --edits 1 small.rlx -e CCCCC <<<$'four 0 5 CCCCC 0 +\nfour 2 7 CCCCC 0 +\nfour 4 8 CCCCC 1 +'
}

@test "an index of one strand is searched on that strand, except for amplicons" {
    prints --locate --mismatches 1 one-strand.rlx -e GATTACA <<<$'one 0 7 GATTACA 0 +\ntwo 2 9 GATTACA 1 +'
    prints --amplicons one-strand.rlx -e GATT -e CCTG <<<$'one 0 9 GATT 0 +\nthree 0 9 GATT 0 -'
}

@test "on other texts bytes are compared, unless --iupac is given" {
    printf '>p\nMKVNLEEQ\n>d\nGATTACA\n' | lzbwt -q --fasta --mapped -o letters.rlx
    prints --locate --mismatches 1 letters.rlx -e KVNLQ -e GNTYACA <<<'p 1 6 KVNLQ 1 +'
    prints --locate --mismatches 1 --iupac letters.rlx -e GNTYACA <<<'d 0 7 GNTYACA 0 +'
    printf 'to be or not' | lzbwt --index -o text.rlbwt
    prints --locate --edits 1 text.rlbwt -e ornot <<<'. 6 12 ornot 1 +'
}

@test "--matrix has a row for every file, and NA for a query that is left out" {
    prints --per-file --matrix small.rlx -e GATTACA -e AAAAA <<'END'
file GATTACA AAAAA
x.fa 1 0
y.fa 1 0
z.fa 0 0
END
    says 1 '*: GAXT: left out*' rlbwt-search --iupac --per-file --matrix small.rlx -e GAXT -e SSSSSSSS -o got
    printf '%s\t%s\t%s\n' file GAXT SSSSSSSS x.fa NA 0 y.fa NA 0 z.fa NA 2 | diff - got
}

@test "--per-file --cov counts the covered letters without N, and --top keeps the best" {
    printf '>read\nTGATCACAGGCTNAACC\n>tie\nGATTACAGG\n>none\nAAAAAAA\n' >reads.fa
    prints --per-file --cov -l 5 small.rlx reads.fa <<'END'
read x.fa 17 7
read y.fa 17 10
tie x.fa 9 9
tie y.fa 9 9
END
    prints --per-file --cov -l 5 --top 1 small.rlx reads.fa <<<$'read y.fa 17 10\ntie x.fa 9 9'
    prints --per-file --cov -l 5 --matrix small.rlx reads.fa <<'END'
file read tie none
x.fa 7 9 0
y.fa 10 9 0
z.fa 0 0 0
END
}

@test "--skip-n ends a maximal match at N" {
    prints --mem -l 4 small.rlx -e GGCTNAACC <<<'GGCTNAACC 0 9 1'
    prints --mem -l 4 --skip-n small.rlx -e GGCTNAACC <<<$'GGCTNAACC 0 4 1\nGGCTNAACC 5 9 1'
}

@test "an amplicon has the first primer's name and strand, and the sum of the distances" {
    printf '>forward\nGATTA\n>reverse\nCCTGA\n' >pair.fa
    prints --amplicons --mismatches 1 --with-file small.rlx pair.fa <<'END'
one 0 9 forward 1 + x.fa
two 2 11 forward 2 + y.fa
three 0 9 forward 1 - y.fa
END
    prints --amplicons --max-length 9 small.rlx -e GATY -e CCTG <<'END'
one 0 9 GATY 0 +
two 2 11 GATY 0 +
three 0 9 GATY 0 -
END
    prints --amplicons --max-length 8 small.rlx -e GATY -e CCTG </dev/null
    # The second primer's hit lies within the first's, and so ends before it.
    prints --amplicons small.rlx -e GATTACAGG -e TGTAA </dev/null
}

@test "--mismatches and --iupac equal seqkit locate" {
    for errors in 1 2 4; do
        seqkit locate -j 1 --bed -m "$errors" -f queries.fa all.fa | places >expected
        rlbwt-search --locate --mismatches "$errors" index.rlx queries.fa | places | diff expected -
        (($(wc -l <expected) > 20))
    done
    seqkit locate -j 1 --bed --degenerate -f coded.fa all.fa | places >expected
    rlbwt-search --locate --iupac index.rlx coded.fa | places | diff expected -
    (($(wc -l <expected) > 10))
}

@test "the amplicons include those of seqkit amplicon" {
    make_pairs
    paste - - - - <pairs.fa | cut -f 1,2,4 | tr -d '>' >pairs.tsv
    for errors in 0 1; do
        seqkit amplicon --quiet -j 1 --bed -m "$errors" -p pairs.tsv all.fa | places >expected
        rlbwt-search --amplicons --mismatches "$errors" index.rlx pairs.fa | places >got
        comm -23 expected got | diff /dev/null -
        (($(wc -l <expected) > 5))
    done
}

@test "a .rlbwt answers as a .rlx does, and any number of threads as one, without a race" {
    export TSAN_OPTIONS=halt_on_error=1
    make_pairs
    cat pairs.fa{,,,,,,,} >many.fa
    for mode in "${MODES[@]}"; do
        read -ra words <<<"$mode"
        "$PLAIN_BUILD/bin/rlbwt-search" -j 1 "${words[@]}" index.rlx many.fa >expected
        [ -s expected ]
        rlbwt-search -j 3 "${words[@]}" index.rlbwt many.fa | cmp - expected
        "$PLAIN_BUILD/thread-sanitized/bin/rlbwt-search" -j 4 "${words[@]}" index.rlx many.fa | cmp - expected
    done
}

@test "a query with too many errors or a bad letter is left out, and the others are answered" {
    for option in --mismatches --edits; do
        says 1 '*: GATTAC: left out*limit for 6 letters is 2' \
            rlbwt-search "$option" 3 small.rlx -e GATTAC -e GATTACA -o got
        [ "$(cut -f 1 got)" = GATTACA ]
    done
    for option in --iupac --mismatches=1 --edits=1; do
        says 1 "*: bad: left out*letter 4, 'E', is no IUPAC code*" \
            rlbwt-search "$option" small.rlx -o got <<<$'>bad\nGATEACA\n>good\nGATTACA'
        [ "$(cut -f 1 got)" = good ]
    done
    says 1 '*: GAXT: left out*' rlbwt-search --amplicons small.rlx -e GATT -e GAXT -e GATC -e CCTG -o got
    [ "$(xargs <got)" = 'two 2 11 GATC 0 +' ]
}

@test "an odd number of primers is refused" {
    is_refused 'GATC: a primer without its partner' rlbwt-search --amplicons small.rlx -e GATT -e CCTG -e GATC
    is_refused 'c: a primer without its partner' rlbwt-search --amplicons small.rlx <<<$'>a\nGATT\n>b\nCCTG\n>c\nGATC'
}

@test "options that do not go together, and files that lack something, are refused" {
    while IFS=: read -r options message; do
        read -ra words <<<"$options"
        says 2 "*$message*" rlbwt-search "${words[@]}" small.rlx -e GATTACA
    done <<'END'
--mismatches 1 --edits 1:not both
--mismatches 1001:--mismatches takes
--edits x:--edits takes
--mem --iupac:find exact matches
--per-file --cov --edits 1:find exact matches
--amplicons --per-file:only one of
--with-file:--with-file needs
--locate --matrix:--matrix needs
--per-file --top 1:--top needs
--per-file --cov --top 1 --matrix:excludes --matrix
--locate --max-length 9:--max-length needs
--skip-n:need --mem
--max-hits 9:--max-hits needs
END
    lzbwt --dna x.fa -o bare.rlbwt
    lzbwt --dna --samples x.fa -o unnamed.rlbwt
    prints --mismatches 4 bare.rlbwt -e GATTACAGGCT <<<'GATTACAGGCT 1'
    is_refused 'no suffix array samples' rlbwt-search --edits 1 bare.rlbwt -e GATTACA
    is_refused 'no names of files' rlbwt-search --locate --with-file unnamed.rlbwt -e GATTACA
}

@test "poly-A and runs of N are counted in full, and left out when they are too many to hold" {
    printf '%s\t%s\n' C 0 A 0 1 $((2 ** 40 - 1)) C 0 | lzparse --from text | bwtinduce --mapped -o huge.rlx
    poly_a=AAAAAAAAAAAAAAAAAAAA
    prints --mismatches 1 huge.rlx -e $poly_a <<<"$poly_a $((2 ** 40 - 19 + 2))"
    prints --iupac huge.rlx -e NNNNNNNNNN <<<"NNNNNNNNNN $((2 ** 40 + 2 - 9))"
    says 1 "*: $poly_a: left out, since it has $((2 ** 40 - 17)) hits*" \
        rlbwt-search --locate --mismatches 1 huge.rlx -e $poly_a
    says 1 "*: $poly_a: left out, since it matches too much*" rlbwt-search --edits 1 huge.rlx -e $poly_a
    says 1 '*: NNNN: left out, since it has 56 hits*' rlbwt-search --iupac --locate --max-hits 55 small.rlx -e NNNN
}
