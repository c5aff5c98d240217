#!/usr/bin/env bats
# --partial and rlbwt-gather: the answers of several indexes, merged into that of one.

load genomes

# Three indexes and one of all. Some records have only a number, and two files have the same text.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    use_plain_build
    make_relatives 2 ACGT
    sed -i 's/^>[bd][13].*/>/' b.fa d.fa
    cp a.fa $'odd\t\001 name.fa'
    printf '>>e\n%s\n' "$(random_dna 7 300)" >>d.fa
    lzbwt -q --both-strands --mapped a.fa -o 1.rlx
    lzbwt -q --both-strands --index b.fa c.fa -o 2.rlx
    lzbwt -q --both-strands --mapped odd* d.fa -o 3.rlx
    lzbwt -q --both-strands --mapped a.fa b.fa c.fa odd* d.fa -o all.rlx
    printf '>%s\n%s\n' query0 ACGT query0 ACGT $'\001' TTGA nowhere "$(random_dna 8 40)" \
        last "$(tail -n 1 d.fa | cut -c 1-30)" empty '' >>queries.fa
    grep -hv '>' [a-d].fa | cut -c 21-100 | sed 's/^/>gene\n/' >genes.fa
    printf '>%s\n%s\n' f ACG r TGC f GAT r 'AC!' f CATT r GGA f AAT r GGA f CATT r GGAC >primers.fa
}

setup() {
    begin_with_shared_files
}

# search_each PROGRAM ARGUMENT...
search_each() {
    for i in 1 2 3; do
        "$PLAIN_BUILD/bin/rlbwt-$1" -q --partial "$i.rlx" "${@:2}" -o "$i.partial" 2>/dev/null || return
    done
}

# merges STATUS PROGRAM ARGUMENT...: both ways give that status and the same lines, at least three.
merges() {
    echo "# $*"
    search_each "${@:2}"
    run "-$1" "$PLAIN_BUILD/bin/rlbwt-$2" -q all.rlx "${@:3}" -o expected
    run "-$1" rlbwt-gather {1,2,3}.partial -o merged
    diff -a expected merged
    (($(wc -l <merged) >= 3))
}

@test "counts, places and files are those of one index" {
    merges 0 search queries.fa -e '' -e $'A\tC'
    merges 0 search queries.fa --locate
    grep -q $'^13\t' merged
    merges 0 search queries.fa --locate --with-file
    grep -qF 'odd\x09\x01 name.fa' merged
    merges 0 search queries.fa --per-file
    merges 0 search queries.fa --per-file --matrix
    merges 0 search queries.fa --per-file --cov -l 8
    merges 0 search queries.fa --per-file --cov -l 8 --matrix
    for top in 1 2 9; do
        merges 0 search queries.fa --per-file --cov -l 8 --top "$top"
    done
    rlbwt-search --locate 2.rlx queries.fa -o expected
    rlbwt-search --partial --locate 2.rlx queries.fa | rlbwt-gather | cmp - expected
}

@test "so are inexact hits and amplicons, and the same queries are left out" {
    merges 0 search queries.fa --iupac --locate -e ACNGR
    merges 1 search queries.fa --mismatches 2
    [[ $output == *'empty: left out of 3.partial, since it is too short for so many errors'* ]]
    merges 1 search queries.fa --edits 2 --locate
    merges 1 search queries.fa --edits 2 --per-file --matrix -e A
    [[ $(tail -n 1 merged) == d.fa$'\t'NA$'\t'*$'\t'NA ]]
    merges 1 search primers.fa --amplicons --with-file --max-length 200
}

@test "a gap stands in the same place, whichever seed the other genomes make the most frequent" {
    left=$(random_dna 1 90) right=$(random_dna 2 60)
    printf '>gene\n%s\n' "${left}CAAAAAAG$right" >gene.fa
    for common in "$left" "$right"; do
        printf '>%s\n%s\n' a "$common" b "$common" | lzbwt --both-strands --mapped gene.fa - -o index.rlx
        rlbwt-align index.rlx -e "${left}CAAAAAG$right" | cut -f 14 >>cigars
    done
    [[ $(uniq -c cigars | xargs) == '2 cg:Z:'*=1D*= ]]
}

@test "so are alignments" {
    merges 1 align genes.fa
    merges 1 align genes.fa --best-per-file
    merges 1 align genes.fa --best-per-place
    merges 1 align genes.fa --best-per-place --best-per-file
    merges 1 align genes.fa --matrix
    merges 1 align genes.fa --matrix --best-per-place
    rlbwt-align -q --partial --best-per-place 2.rlx genes.fa -o numbered
    grep -q '^N' numbered
}

@test "--max-hits counts the hits in all indexes together" {
    for most in 2 5 30; do
        merges 1 search queries.fa --locate --max-hits "$most"
        merges 1 search queries.fa --locate --edits 1 --max-hits "$most"
    done
    products=$(rlbwt-search --amplicons all.rlx -e CATT -e GGA | wc -l)
    merges 1 search primers.fa --amplicons --max-hits $((products - 1))
    [[ $output == *"f: left out, since it has $products hits"* ]]
    merges 1 align genes.fa --best-per-file --max-hits 5
    [[ $output == *'gene: left out, since it has '*' hits'* ]]
    merges 1 align genes.fa --matrix --max-hits 5

    search_each align genes.fa --best-per-place --max-hits 5
    run -1 rlbwt-gather {1,2,3}.partial -o refused
    [[ $output == *'competed under --best-per-place'* && ! -e refused ]]
}

@test "queries keep their order over many batches and threads" {
    random_dna 5 600000 | fold -w 10 >many
    merges 0 search --lines many --locate -j 3
}

@test "what cannot be merged is refused" {
    says 2 '*--mem cannot be merged*' rlbwt-search --partial --mem 1.rlx queries.fa
    lzbwt -q --mapped a.fa -o plain.rlx
    is_refused 'has no names' rlbwt-search --partial plain.rlx -e A

    search_each search --per-file -e ACG
    is_refused 'a.fa: a file of both' rlbwt-gather 1.partial 2.partial 1.partial
    rlbwt-search --partial --per-file 2.rlx -e ACT >other
    is_refused 'other: answers other queries than 1.partial' rlbwt-gather 1.partial other
    rlbwt-search --partial --per-file --mismatches 1 2.rlx -e ACG >other
    is_refused 'other: made with other options' rlbwt-gather 1.partial other
    lzbwt --dna --index b.fa | rlbwt-search --partial --per-file - -e ACG >other
    is_refused 'other: its index has other strands' rlbwt-gather 1.partial other
    head -n -1 2.partial >other
    is_refused 'other: cut short' rlbwt-gather 1.partial other
    cat {2,3}.partial >other
    is_refused 'other: goes on after its end' rlbwt-gather 1.partial other
    sed '/^Q/d' 2.partial >other
    is_refused 'other: damaged' rlbwt-gather 1.partial other
    is_refused 'not a partial answer' rlbwt-gather a.fa
}

@test "more parts than the soft limit on open files are merged" {
    rlbwt-search --partial 1.rlx -e ACG >part
    count=$(rlbwt-search 1.rlx -e ACG | cut -f 2)
    ulimit -Sn 30
    [ "$(printf 'part\n%.0s' {1..50} | rlbwt-gather --files-from -)" = ACG$'\t'$((50 * count)) ]
}
