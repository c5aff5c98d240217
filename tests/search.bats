#!/usr/bin/env bats
# rlbwt-search: every mode against its definition, and what it refuses.

load stages

# Writes 1.fa, 2.fa, 3.fa and queries.fa for the seed $1. An odd seed gives periodic genomes.
make_genomes() {
    awk -v seed="$1" '
        function below(bound) { return int(bound * rand()) }
        function letter() { return substr("ACGTACGTACGTacgtNr", 1 + below(18), 1) }
        function piece(most,    start, size, i, letters) {
            start = 1 + below(length(ancestor))
            for (size = below(most); i < size; i++)
                letters = letters (below(25) ? substr(ancestor, start + i, 1) : letter())
            return letters
        }
        BEGIN {
            srand(seed)
            while (length(ancestor) < 400)
                ancestor = ancestor (seed % 2 && !below(3) ? substr(ancestor, length(ancestor) - below(9)) : letter())
            for (i = 0; i < 12; i++)
                print ">contig" i " of a genome\n" piece(i == 4 ? 0 : 500) > (1 + int(i / 4)) ".fa"
            for (i = 0; i < 30; i++)
                print ">query" i "\n" piece(i % 3 ? 9 : 70) > "queries.fa"
            print ">palindrome\nAT\n>empty\n>unknown\nN" > "queries.fa"
        }'
}

# expect MODE [VARIABLE=VALUE]...
expect() {
    local settings=("${@:2}")
    awk -f "$ROOT/tests/support/search.awk" -v mode="$1" "${settings[@]/#/-v}" [123].fa queries.fa
}

# same FILE FILE, and they are not empty.
same() {
    cat "$1" >got
    diff got "$2" && [ -s got ]
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    printf '>one\nGATTACA\n>two\nTTAGATT\n' >small.fa
}

search() {
    rlbwt-search "$@" | tr '\t\n' ' ,'
}

@test "count, locate and per-file equal brute force" {
    for seed in 1 2; do
        make_genomes "$seed"
        for form in '--fasta both=0' '--dna dna=1' '--both-strands both=1'; do
            lzbwt --index "${form% *}" [123].fa -o index
            for mode in count locate per-file; do
                same <(rlbwt-search -j "$((seed + 1))" "--$mode" index queries.fa) <(expect "$mode" "${form#* }")
            done
        done
    done
}

@test "maximal matches, their positions, gaps and coverage equal brute force" {
    for case in '1 1 1' '2 9 1' '3 4 3' '4 6 2'; do
        read -r seed least often <<<"$case"
        make_genomes "$seed"
        lzbwt --index --both-strands [123].fa -o index
        call=(rlbwt-search --mem -l "$least" -c "$often" index queries.fa)
        settings=(both=1 "least=$least" "often=$often")
        same <("${call[@]}") <(expect mem "${settings[@]}")
        same <("${call[@]}" --cov) <(expect cov "${settings[@]}")
        diff <("${call[@]}" --gap=2) <(expect gap gap=2 "${settings[@]}")
        expect positions "${settings[@]}" | sort >all
        # shellcheck disable=SC2016 # it is awk
        spread='$5 != ($4 < most ? $4 : most) || NF != 5 + $5 { exit 1 } { for (i = 6; i <= NF; i++) print $1, $2, $3, $i }'
        "${call[@]}" -p 99999 | awk -v OFS='\t' -v most=99999 "$spread" | sort | diff - all
        "${call[@]}" -p 2 | awk -v OFS='\t' -v most=2 "$spread" | sort >some
        [ -s some ]
        [ -z "$(comm -23 some all)" ]
    done
}

@test "bedtools extracts the queries from the hits" {
    make_genomes 6
    lzbwt --index --both-strands [123].fa -o index
    rlbwt-search --locate index -e GATC -e ACG -e TTT >hits.bed
    cat [123].fa >all.fa
    bedtools getfasta -s -nameOnly -tab -fi all.fa -bed hits.bed >letters
    [ "$(wc -l <letters)" = "$(wc -l <hits.bed)" ]
    grep -q -- '-$' hits.bed
    awk '{ sub(/\(.\)/, "", $1) } $1 != toupper($2) { exit 1 }' letters
}

@test "without names, records are numbered and both strands are recognised" {
    lzbwt --samples --both-strands small.fa -o both
    lzbwt --samples --dna small.fa -o one
    [ "$(search --locate both -e taa)" = '1 2 5 taa 0 -,2 0 3 taa 0 -,' ]
    [ "$(search --mem -l 4 -p 1 both -e CCTGTAA)" = 'CCTGTAA 2 7 1 1 1:-:2,' ]
    [ "$(search --locate one -e ATT)" = '1 1 4 ATT 0 +,2 4 7 ATT 0 +,' ]
    printf '>1\nAACG\n>2\nTCGT\n' | lzbwt --samples --dna -o balanced
    [ "$(search --locate balanced -e CG)" = '1 2 4 CG 0 +,2 1 3 CG 0 +,' ]
}

@test "a plain text may have any bytes, and a match never crosses a separator" {
    printf 'a b\0c\na b\377' | lzbwt --index -o plain
    [ "$(search --locate plain -e $'c\na')" = '. 4 7 c\x0aa 0 +,' ]
    [ "$(printf 'b\0\na b\r\n\nb\377\nB' | search --lines plain)" = '1 1,2 2,3 0,4 1,5 0,' ]
    printf 'ab\nba\n' | lzbwt --lines -o lines
    [ "$(search lines -e bb -e $'b\nb' -e b)" = 'bb 0,b\x0ab 0,b 2,' ]
    lzbwt --index -o empty </dev/null
    [ "$(search empty -e a)$(search --locate empty -e a)" = 'a 0,' ]
}

@test "queries are read as the text was" {
    lzbwt --fasta small.fa -o upper
    lzbwt --fasta --keep-case --names small.fa -o kept
    printf GATTACA | lzbwt -o plain
    [ "$(search upper -e gatt)" = 'gatt 2,' ]
    [ "$(search -q kept -e gatt -e GATT)" = 'gatt 0,GATT 2,' ]
    says 0 '*plain: has no lower case*' rlbwt-search plain -e gatt -o counts
    printf '@read 1\nGAT\n+\nIII\n' | gzip >reads.fq.gz
    printf '>\nTT\n>a\tb\nA\nC\n' | xz >more.xz
    : >none.fa
    [ "$(search upper reads.fq.gz none.fa - more.xz <small.fa)" = 'read 2,one 1,two 1,4 3,a 1,' ]
    [ -z "$(search upper none.fa)" ]
    lzbwt --fasta small.fa | rlbwt-search - small.fa | grep -c .
}

@test "the advice on queries names only what this program has" {
    lzbwt --dna small.fa -o index
    says 0 '*small.fa: looks like FASTA*; leave out --lines*' rlbwt-search --lines <(echo ab | lzbwt) small.fa -o out
    says 0 '*: looks like RNA*sed*' rlbwt-search index -o out <<<$'>q\nGAUU'
    says 0 '*: looks like protein*; the index holds DNA' rlbwt-search --lines index -o out <<<MKVLEEQ
    says 0 '*GAUU: looks like RNA*; write T' rlbwt-search index -e GATT -e GAUU -e UU -o out
    [ "$(xargs <out)" = 'GATT 2 GAUU 0 UU 0' ]
    says 0 '*line 2 is blank*empty query*' rlbwt-search --lines index -o out <<<$'GATT\n'
    [ "$(xargs <out)" = '1 2 2 0' ]
    says 0 '' rlbwt-search index -e gatt -e gatN -o out
    is_refused 'index: an lzbwt file, not queries' rlbwt-search index index
    is_refused 'this is a GFA graph' rlbwt-search index <(printf 'S\t1\tGATT\n')
}

@test "a text of 2^60 symbols is searched, and too many hits are refused alone" {
    printf '%s\t%s\n' a 0 b 0 0 $((2 ** 60 - 6)) c 0 0 2 | lzparse --from text | bwtinduce --samples -o huge
    [ "$(search huge -e ab -e abab -e bb)" = "ab $((2 ** 59 - 1)),abab $((2 ** 59 - 3)),bb 0," ]
    run -1 --separate-stderr rlbwt-search --locate huge -e ba -e bca
    [ "${output//$'\t'/ }" = ". $((2 ** 60 - 5)) $((2 ** 60 - 2)) bca 0 +" ]
    # shellcheck disable=SC2154 # run sets it
    [[ $stderr == *"ba: left out, since it has $((2 ** 59 - 3)) hits; raise --max-hits"* ]]
    says 1 '*memory*' rlbwt-search --locate --max-hits $((2 ** 60)) huge -e ba
    [ "$(lzbwt-cat huge | head -c 5)" = ababa ]
}

@test "many queries and many hits come in order, whatever the threads, and without a race" {
    export TSAN_OPTIONS=halt_on_error=1
    checked=$PLAIN_BUILD/thread-sanitized/bin
    make_genomes 5
    lzbwt --index --both-strands [123].fa -o index
    cat queries.fa{,,,,,,,,,} >many.fa
    for mode in --count --locate --per-file '--mem -l 3 -p 900'; do
        read -ra words <<<"$mode"
        same <("$checked/rlbwt-search" -j 4 "${words[@]}" index many.fa) \
            <("$PLAIN_BUILD/bin/rlbwt-search" -j 1 "${words[@]}" index many.fa)
    done
    seq 3000 >text
    lzbwt text | "$checked/lzbwt-cat" -j 4 | cmp - text
    lzbwt --lines text | "$checked/lzbwt-cat" -j 4 | cmp - text
}

@test "a file that lacks what the mode needs is refused, with the cure" {
    lzbwt --dna small.fa -o bare
    lzbwt --samples --both-strands small.fa -o unnamed
    lzbwt --index --dna small.fa -o one
    lzbwt --names --both-strands small.fa -o unsampled
    make_samples samples
    head -c -5 one >short
    with_flipped_byte one 40 >damaged
    is_refused 'lzbwt --index' rlbwt-search --locate bare -e A
    is_refused 'lzbwt --index' rlbwt-search --per-file unnamed -e A
    is_refused 'lzbwt --index' rlbwt-search --mem -p 1 unsampled -e A
    is_refused --both-strands rlbwt-search --mem bare -e A
    is_refused --both-strands rlbwt-search --mem one -e A
    is_refused 'run more rounds' rlbwt-search samples/16.rlbwt -e A
    is_refused 'is a parse' rlbwt-search samples/text.lz -e A
    says 1 '*short: cut short*' rlbwt-search short -e A
    says 1 '*damaged: *' rlbwt-search damaged -e A
}

@test "bad queries and wrong usage" {
    lzbwt --dna small.fa -o index
    gzip <small.fa | head -c -9 >short.gz
    printf '@read\nGAT\n+\nI' >short.fq
    is_refused 'cut short' rlbwt-search index short.gz
    is_refused 'fewer qualities' rlbwt-search index short.fq
    is_refused '--lines' rlbwt-search index <<<GATT
    is_refused 'No such file' rlbwt-search index small.fa absent.fa
    says 1 '*is also an input*' rlbwt-search index small.fa -o small.fa
    says 2 '*only one of*' rlbwt-search --count --mem index small.fa
    says 2 '*need --mem*' rlbwt-search -l 5 index small.fa
    says 2 '*-c takes*' rlbwt-search --mem -c 0 index small.fa
    says 2 "*name the RLBWT's file*" rlbwt-search <index
}
