#!/usr/bin/env bats
# What cannot have been meant is said once, with the way out. A clean run is silent.

load genomes

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    printf '>a\nTTAACGTGCCAGCAGCCGCGGTAATACGG\n>b\nGGCTRCCANNNNNNNNNNNNNNNNNNNNNNNNN\n' >g.fa
    printf '>n\nGATTACA\n' >new.fa
    lzbwt --both-strands --index g.fa -o g
}

@test "a primer with IUPAC codes or U is told of --iupac, which then finds it" {
    lzbwt --fasta --mapped g.fa -o as-given
    for primer in GTGYCAGCMGCCGCGGTAA GUGCCAGCAGCCGCGGTAA; do
        for index in g as-given; do
            says 0 "rlbwt-search: $primer: *--iupac*" rlbwt-search "$index" -e CGG -e "$primer" -o out
            says 0 "$primer"$'\t1' rlbwt-search --iupac "$index" -e "$primer"
        done
    done
    says 0 '*an N in a query matches only N; with --iupac*' rlbwt-search g -e GTGNCAGC -o out
    says 0 $'GGCTNCCA\t1' rlbwt-search g -e GGCTNCCA
    says 0 $'GGCTRCCA\t1' rlbwt-search as-given -e GGCTRCCA
    says 0 '*a pattern: has IUPAC codes*' slpquery <(lzparse --dna g.fa) -o out <<<'count "GTGYCAGC"'
}

@test "punctuation in a query gets a hint, also after many good ones" {
    for query in 'GTG[CT]CAGC' GTG.CAGC "5'GTGCCAGC" 'GTG*CAGC'; do
        says 0 '*has digits or punctuation*; give the sequence alone' rlbwt-search g -e "$query" -o out
        for number in {1..300}; do
            printf '>good%s\nGTGCCAGCAGCCGCGGTAA\n' "$number"
        done >queries.fa
        printf '>bad\nA%s\n' "$query" >>queries.fa
        says 0 'rlbwt-search: bad: has digits or punctuation*' rlbwt-search g queries.fa -o out
    done
}

@test "white space in a pattern of DNA is dropped, and in any other kept" {
    for query in 'GTG CCA GCA' 'GTGCCAGCA ' $'GTGCCAGCA\r'; do
        says 0 $'*\t1' rlbwt-search g -e "$query"
        says 0 $'*\t1' rlbwt-search --mismatches 1 g -e "$query"
    done
    says 0 $'*\t100.00' bash -c 'rlbwt-align --matrix g -e "AACGTGCCAGC AGCCGCGGTAATAC" | tail -n 1'
    printf 'A CAT\nACAT\nACAT\nGAG\n' | lzbwt --lines -o prose
    says 0 $'A CAT\t1' rlbwt-search prose -e 'A CAT'
}

@test "a read of N is told of --skip-n" {
    printf '>read\n%040d\n' 0 | tr 0 N >read.fa
    says 0 'rlbwt-search: read: has a run of N*--skip-n*' rlbwt-search --mem --cov g read.fa -o out
    [ "$(xargs <out)" = 'read 40 40' ]
    says 0 '' rlbwt-search --mem --cov --skip-n g read.fa
    says 0 $'*\t0\t20\t1' rlbwt-search --mem g -e TTAACGTGCCAGCAGCCGCGN
}

@test "an empty answer is explained if -l or a missing strand may be its cause" {
    says 0 '*every query is shorter than -l, which is 19*' rlbwt-search --mem g -e GTGCC -e CGG
    says 0 '*every query is shorter than -l, which is 9*' rlbwt-search --per-file --cov -l 9 g -e GTGCC
    says 0 '' rlbwt-search --locate g -e CCCCCCCC
    for form in --dna --fasta; do
        lzbwt "$form" --index g.fa -o one
        says 0 'rlbwt-search: one: *only one strand; *--both-strands*' rlbwt-search --locate one -e CCGTATT
        says 0 '' rlbwt-search --locate one -e CCGTATT -e AATACGG -o out
        says 0 '' rlbwt-search --locate -q one -e CCGTATT
    done
}

@test "proteins are not advised to become DNA" {
    printf '>p\nMKVLEEQWIPLFACGT\n' | lzbwt --fasta --index -o proteins
    says 1 '*proteins: is not of DNA, which --mem needs; * --per-file --cov' rlbwt-search --mem proteins -e MKVL
    says 1 '*proteins: is not of DNA, which aligning needs*' rlbwt-align proteins -e GATTACAGATTACAGATTACAGATTACA
    says 1 '*needs both strands*lzbwt --both-strands' rlbwt-search --mem <(lzbwt --fasta g.fa) -e GATT
    says 1 '*needs both strands*' rlbwt-search --mem <(printf '>no-c\nGATTA\n' | lzbwt --fasta) -e GATT
}

@test "ropebwt3's ways to write the options of --mem are taken" {
    printf '>q\nTTAACGTGCCAGCAGCCGCG%s\n' "$(printf %01500d 0 | tr 0 C)" >q.fa
    for options in '--gap 0' --gap=1k '--gap 1.5K' '--gap 1 -K 100m -M'; do
        read -ra words <<<"$options"
        says 0 $'q\t20\t1520\t1520' rlbwt-search --mem "${words[@]}" g q.fa
    done
    says 0 '' rlbwt-search --mem --gap 2k g q.fa
    says 2 '*--gap takes a number*' rlbwt-search --mem --gap 1x g q.fa
    says 2 '*-K takes a number*' rlbwt-search --mem -K -1 g q.fa
}

@test "no option is dropped in silence" {
    [ "$(lzbwt-cat --record a --record b g | cut -c -4 | xargs)" = 'TTAA GGCT' ]
    echo g.fa >first && echo new.fa >second
    printf 'G\tg.fa\n' >labels && printf 'N\tnew.fa\n' >more-labels
    lzbwt --dna --names --files-from first --files-from - <second | cmp - <(lzbwt --dna --names g.fa new.fa)
    [ "$(lzbwt --dna --labels-from labels --labels-from more-labels | lzbwt-dump --records | cut -f 3 | xargs)" = 'G G N' ]
    says 0 "lzbwt: --output is given more than once*'two', not 'one'" lzbwt --dna g.fa -o one -o two
    says 0 '*--to is given more than once*' rlbwt-export --to ssa --to plain g -o out
    says 0 '' lzbwt --dna g.fa -j 1 -j 2 -o two -o two
    says 0 '*--seed has no effect without --rounds' lzbwt --dna g.fa --seed 1 -o out
    says 0 '*--cov has no effect*' rlbwt-search --mem -l 3 --gap 1 --cov g -e GTGCC
    says 0 '*-p has no effect*' rlbwt-search --mem -l 3 -p 1 --cov g -e GTGCC -o out
}

@test "a list of labels may come from a spreadsheet" {
    for line in $'a "b"\tg.fa' $'a "b"\tg.fa\tremark' $'"a ""b"""\t"g.fa"' '"a ""b""",g.fa,' 'a "b";g.fa'; do
        [ "$(lzparse --dna --labels-from - <<<"$line" | lzbwt-dump --records | cut -f 3 | uniq)" = 'a "b"' ]
    done
    is_refused 'the label comes first' lzparse --dna --labels-from - <<<$'g.fa\tlabel'
    is_refused 'line 1: path: *no header' lzparse --dna --labels-from - <<<$'label\tpath\na\tg.fa'
}

@test "one name for two queries or two files gets a hint" {
    printf '>primer %s\n%s\n' 1 TTAACG 2 CCGTAT >primers.fa
    says 0 "*two queries have the name 'primer'*" rlbwt-search g primers.fa -o out
    says 0 '' rlbwt-search --amplicons g primers.fa -o out
    printf '>%s\nTTAACGTGCCAGCAGCCGCGGTAATACGG\n' 'gene 1' other 'gene 2' >genes.fa
    says 0 "*two queries have the name 'gene'*" rlbwt-align g genes.fa -o out
    { seq 40000 && echo 40000; } | sed 's/.*/>&\nTTAA/' >many.fa
    says 0 "*two queries have the name '40000'*" "$PLAIN_BUILD/bin/rlbwt-search" g many.fa -o out

    cp new.fa contigs.fa
    says 0 '' lzbwt --both-strands --index g contigs.fa -o more
    printf '>m\nCATTAG\n' >contigs.fa
    says 0 '*contigs.fa: an earlier file has this name too*--labels-from' lzbwt --both-strands --index more contigs.fa -o out
}

@test "adding to a file without keeping its positions or thresholds gets a hint" {
    says 0 '*g: has positions, which the result will lack; add --index*' lzbwt --both-strands g new.fa -o out
    says 0 '' lzbwt --both-strands --samples g new.fa -o out
    lzbwt --both-strands --thresholds new.fa -o with-thresholds
    says 0 '*has thresholds, which the result will lack*' lzbwt --both-strands --index with-thresholds g.fa -o out
    lzbwt --both-strands --index new.fa -o new
    lzbwt --both-strands --index g new | cmp - <(lzbwt --both-strands --index g.fa new.fa)
}

@test "an output whose name promises compression gets a hint, with the pipe to use" {
    says 0 '*hits.bed.gz: is not written by gzip*| gzip > FILE*' rlbwt-search --locate g -e CGG -o hits.bed.gz
    [ "$(head -c 2 hits.bed.gz)" = $'a\t' ]
    says 0 '*| xz > FILE*' lzbwt-cat g -o text.xz
    says 0 '*| zstd > FILE*' lzbwt --dna --mapped g.fa -o index.zst
    says 0 '' lzbwt --dna g.fa -o g.rlbwt.zst
}

@test "a line that looks like a comment but is none gets a hint" {
    for form in --fasta --dna; do
        says 0 "*line 3 begins with '!', and is read as sequence*" lzbwt "$form" -o out <<<$'>a\nGATT\n!note\nACA'
    done
    says 0 "*line 2 begins with '1'*" lzbwt --fasta -o out <<<$'>a\n1 gatt aca'
    says 0 '' lzbwt --fasta -o out <<<$'>a\nMK\n*\n>b\n--AC\n;note'
}

@test "the advice on an alignment of RNA mends all of it" {
    printf '>a-1.2\n..GAU-UACA..\n' >rna.fa
    lzparse --dna rna.fa -o out 2>advice
    bash -c "$(sed 's/.* with //' advice)" <rna.fa >mended.fa
    says 0 '' lzparse --dna --names mended.fa -o out
    [ "$(lzbwt-cat --fasta out | xargs)" = '>a-1.2 GATTACA' ]
}

@test "too few qualities are called so, whatever header follows" {
    for header in @ @b @longer; do
        is_refused 'line 1 has 4 letters but fewer qualities' lzparse --fasta <<<$'@a\nACGT\n+\nII\n'"$header"$'\nACGT\n+\nIIII'
    done
    is_refused 'has 4 letters but more qualities' lzparse --fasta <<<$'@a\nACGT\n+\n@IIII'
    says 0 '' lzparse --fasta -o out <<<$'@a\nACGT\n+\nII\n@I\n@b\nA\n+\nI'
}

@test "the queries before a fault are all answered, and then comes the error" {
    use_plain_build
    seq 60000 | sed 's/.*/@&\nCGG\n+\nIII/' >whole.fq
    rlbwt-search --locate g whole.fq -o expected
    printf '@last\nCG' | cat whole.fq - >cut.fq
    for threads in 1 3; do
        run -1 bash -c "rlbwt-search -j $threads --locate g cut.fq g.fa >out 2>&1"
        head -n -1 out | cmp - expected
        [[ $(tail -n 1 out) == 'rlbwt-search: cut.fq: '*'cut short'* ]]
    done
    run -1 env TSAN_OPTIONS=halt_on_error=1 "$PLAIN_BUILD/thread-sanitized/bin/rlbwt-search" -j 3 g <(tail -n 402 cut.fq)
    [[ ${#lines[@]} == 101 && ${lines[100]} == *'cut short'* ]]
}

@test "any other failure leaves whole lines too" {
    { seq 400000 | sed 's/.*/a\t1\t22/' && printf 'c\t1\t2\n'; } >ranges.bed
    run -1 bash -c "'$PLAIN_BUILD/bin/lzbwt-cat' --bed ranges.bed g >out"
    [ "$(sort -u out | xargs)" = '>a:1-22() TAACGTGCCAGCAGCCGCGGT' ]
}

@test "BGZF without its end mark is cut short, wherever its subfield stands" {
    gzip -n <new.fa | tail -c +11 >deflated
    printf '\x1f\x8b\x08\x04\0\0\0\0\0\xff\x0b\0XY\x01\0zBC\x02\0%b\0' "\\x$(printf %x $(($(wc -c <deflated) + 22)))" |
        cat - deflated >cut.gz
    is_refused 'cut short' lzparse --fasta cut.gz
}

@test "a run that is longer than the text's has a match at each place" {
    use_plain_build
    for unit in A N CAGTT; do
        printf '>run\n%s\n' "$(printf "$unit%.0s" {1..20000})" | lzbwt --both-strands -o index
        printf '>q\n%s\n' "$(printf "$unit%.0s" {1..40000})" | rlbwt-search -q --mem index | cut -f 2,3 >out
        seq 0 20000 | awk -v size=${#unit} '{ print $1 * size "\t" ($1 + 20000) * size }' | cmp - out
    done
}
