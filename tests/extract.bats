#!/usr/bin/env bats
# lzbwt-cat extracts as samtools faidx and bedtools getfasta do, from every kind of file.

load genomes

KINDS=(rlx lz slp rlbwt)

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    make_relatives 1 ACGTACGTACGTACGTN
    { random_dna 1 150000 && printf '%070000d' 0 | sed s/0000000/GATTACA/g; } | tr -d '\n' >letters
    printf '>long\n%s\n>with:1-2\nGATTACA\n' "$(<letters)" >e.fa
    use_plain_build
    lzparse --names --both-strands [a-e].fa -o index.lz
    mkslp index.lz -o index.slp
    bwtinduce index.lz -o index.rlbwt
    bwtinduce --mapped index.lz -o index.rlx
    cat [a-e].fa | sed '/^>b2/,+1d' >all.fa # samtools takes no empty record
    samtools faidx all.fa
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$BATS_FILE_TMPDIR"/* .
}

# Some ranges of each record, with its first and its last letter, as BED.
sample_ranges() {
    awk -v OFS='\t' '{
        print $1, 0, 1, ".", 0, "-"
        print $1, $2 - 1, $2, ".", 0, "+"
        for (i = 0; i < 20; i++) {
            start = int($2 * rand())
            end = start + 1 + int(300 * rand())
            print $1, start, end < $2 ? end : $2, "name", 0, substr("+-.", 1 + i % 3, 1)
        }
    }' all.fa.fai
}

# prints 'WORD...' ARGUMENT...
prints() {
    lzbwt-cat "${@:2}" | xargs >got
    [ "$(<got)" = "$1" ] || { cat got; false; }
}

@test "--region equals samtools faidx" {
    sample_ranges | awk '$1 !~ /:/ { print $1 ":" $2 + 1 "-" $3 }' >regions
    printf '%s\n' a1 a1:7 a1:7- a1:90-9999 long:1,000-2,000 with:1-2 with:1-2:2-3 >>regions
    samtools faidx -n 1000000 -r regions all.fa >expected
    mapfile -t regions <regions
    for kind in "${KINDS[@]}"; do
        lzbwt-cat -q "${regions[@]/#/--region=}" "index.$kind" | cmp - expected
    done
}

@test "--bed equals bedtools getfasta -s, also on long ranges of the minus strand" {
    sample_ranges >ranges.bed
    printf 'long\t%s\t%s\t.\t0\t%s\n' 0 220000 - 1 219999 + 77 131149 - >>ranges.bed
    bedtools getfasta -s -fi all.fa -bed ranges.bed >expected
    for kind in "${KINDS[@]}"; do
        lzbwt-cat -j 3 --bed ranges.bed "index.$kind" | cmp - expected
    done
    use_plain_build
    gzip <ranges.bed | lzbwt-cat --bed - index.rlx | cmp - expected
    lzbwt --mapped --dna [a-e].fa | lzbwt-cat --bed ranges.bed | cmp - expected
    cut -f 1-3 ranges.bed >three.bed
    bedtools getfasta -s -fi all.fa -bed three.bed >expected
    lzbwt-cat --bed three.bed index.rlx | cmp - expected
}

@test "--flank equals bedtools slop" {
    sample_ranges >ranges.bed
    bedtools slop -b 40 -g all.fa.fai -i ranges.bed | bedtools getfasta -s -fi all.fa -bed - >expected
    lzbwt-cat --flank 40 --bed ranges.bed index.rlx | cmp - expected
    samtools faidx -n 1000 all.fa a1:1-60 long:991-1020 >expected
    lzbwt-cat --flank 10 --region a1:5-50 --region long:1001-1010 index.rlx | cmp - expected
}

@test "what --locate finds, --bed spells as the query" {
    rlbwt-search --locate index.rlx -e GATTAC >hits.bed
    [ "$(cut -f 6 hits.bed | sort -u | xargs)" = '+ -' ]
    lzbwt-cat --bed hits.bed index.rlx | grep -v '>' | sort -u >spelt
    [ "$(<spelt)" = GATTAC ]
}

@test "the options are answered in the order given" {
    printf 'd1\t3\t9\tx\t0\t-\n' >one.bed
    {
        samtools faidx -n 1000 all.fa c2 a1:2-9
        cut -d ' ' -f 1 b.fa
        bedtools getfasta -s -fi all.fa -bed one.bed
        samtools faidx -n 1000 all.fa a3 c2
        cut -d ' ' -f 1 a.fa
    } >expected
    for kind in "${KINDS[@]}"; do
        lzbwt-cat --fasta --record c2 --region a1:2-9 --file b.fa --bed one.bed --record a3 \
            --record c2 --file a.fa "index.$kind" | cmp - expected
        samtools faidx -n 1000 all.fa d1 a1 d1 | grep -v '>' >bare
        lzbwt-cat --record d1 --record a1 --record d1 "index.$kind" | cmp - bare
    done
}

@test "BED may have remarks, blanks, CR LF, empty ranges and twelve columns" {
    printf '%s\r\n' '# remark' 'track name=x' 'browser hide all' '' 'with:1-2 0  3 ' $'b2\t0\t0' >ranges.bed
    printf 'with:1-2\t1\t4\tx\t0\t-\t1\t4\t0\t1\t3\t0' >>ranges.bed
    prints '>with:1-2:0-3() GAT >b2:0-0() >with:1-2:1-4(-) AAT' --bed ranges.bed index.rlx
}

@test "a bad BED line is refused with its number" {
    while IFS='|' read -r line cause; do
        printf '# remark\na1\t0\t5\n%s\n' "$line" >bad.bed
        is_refused "bad.bed: line 3: *$cause" lzbwt-cat --bed bad.bed index.rlx
    done <<'END'
a1 5|a start and an end
a1 -1 5|a start and an end
a1 1.0 5|a start and an end
a1 0 99999999999999999999|a start and an end
a1 6 5|is after its end
with:1-2 0 8|has only 7 letters
a1 0 5 x 0 minus|strand
absent 0 5|no record named 'absent'
a1 0 5 x 0 + absent.fa|no records from a file named 'absent.fa'
a1 0 5 x 0 + b.fa|b.fa has no record named 'a1'
END
}

@test "a bad region, file or use is refused" {
    is_refused "no record named 'absent'" lzbwt-cat --region absent:1-2 index.rlx
    is_refused 'counts from 1' lzbwt-cat --region a1:0-2 index.rlx
    is_refused 'cannot end before it begins' lzbwt-cat --region a1:3-2 index.rlx
    is_refused 'write NAME:FROM-TO' lzbwt-cat --region a1:1..2 index.rlx
    is_refused 'begins past the end' lzbwt-cat --region with:1-2:8-9 index.rlx
    is_refused "no records from a file named 'absent'" lzbwt-cat --file absent index.rlx
    says 2 '*--flank needs*' lzbwt-cat --flank 3 --record a1 index.rlx
    says 2 '*only one*standard input*' lzbwt-cat --bed - <index.rlx
}

@test "a name that several files have needs the seventh column" {
    printf '>contig\nGATTACA\n>twin\nA\n>twin\nC\n' >x.fa
    printf '>contig\nCCGGTTA\n' >y.fa
    lzbwt -q --mapped --dna x.fa y.fa -o index
    is_refused 'several files*x.fa and y.fa*seventh column' lzbwt-cat --region contig:1-2 index
    is_refused 'line 1: several files' lzbwt-cat --bed - index <<<'contig 0 2'
    is_refused 'x.fa has several records' lzbwt-cat --region twin index
    prints '>contig:0-3(-) CGG >contig:0-3(+) GAT' --bed - index <<<$'contig 0 3 . 0 - y.fa\ncontig 0 3 . 0 + x.fa'
    prints 'GATTACA CCGGTTA' --record contig index
}

@test "records without names go by their numbers, and a plain text is one" {
    printf '>x\nGATTACA\n>y\nCCGGTTA\n' | lzbwt --both-strands -o unnamed
    prints '>2:2-4 CGG' --region 2:2-4 unnamed
    is_refused "give a record's number" lzbwt-cat --region y:2-4 unnamed
    printf banana | lzbwt --mapped -o plain
    rlbwt-search --locate plain -e nan | lzbwt-cat --bed - --flank 1 plain | tail -n 1 >got
    [ "$(<got)" = anana ]
}
