#!/usr/bin/env bats
# rlbwt-align: its lines of PAF, its choice among hits, and what it refuses.

load genomes

# changed LETTERS OFFSET...: each of those letters becomes its complement.
changed() {
    local letters=$1 offset
    for offset in "${@:2}"; do
        letters=${letters:0:offset}$(tr ACGT TGCA <<<"${letters:offset:1}")${letters:offset+1}
    done
    echo "$letters"
}

# x.fa has the gene, and then an allele on the other strand. y.fa has that allele, and a contig that
# ends within the gene. z.fa has neither.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    use_plain_build
    GENE=$(random_dna 1 200)
    ALLELE=$(changed "$GENE" 50 120)
    FLANK=$(random_dna 2 30)
    export GENE ALLELE FLANK
    printf '>one\n%s\n' "$FLANK$GENE$FLANK$(reverse_complement <<<"$ALLELE")$FLANK" >x.fa
    printf '>two\n%s\n>cut\n%s\n' "$ALLELE$FLANK" "$FLANK${GENE:0:170}" >y.fa
    printf '>other\n%s\n' "$(random_dna 3 300)" >z.fa
    printf '>gene\n%s\n' "$GENE" >gene.fa
    printf '>gene\n%s\n>allele\n%s\n' "$GENE" "$ALLELE" >alleles.fa
    lzbwt --both-strands --mapped [xyz].fa -o small.rlx
}

setup() {
    begin_with_shared_files
}

# prints FIELDS ARGUMENT... <EXPECTED: the alignment succeeds in silence. Blanks stand for tabs.
prints() {
    tr ' ' '\t' >expected
    says 0 '' rlbwt-align "${@:2}" -o got </dev/null
    cut -f "$1" got | diff expected -
}

@test "each copy is a line of PAF, on either strand, and a cut one is tagged" {
    prints 1- small.rlx gene.fa <<'END'
gene 200 0 200 + one 490 30 230 200 200 255 NM:i:0 cg:Z:200= fn:Z:x.fa
gene 200 0 200 - one 490 260 460 198 200 255 NM:i:2 cg:Z:79=1X69=1X50= fn:Z:x.fa
gene 200 0 200 + two 230 0 200 198 200 255 NM:i:2 cg:Z:50=1X69=1X79= fn:Z:y.fa
gene 200 0 170 + cut 200 30 200 170 170 255 NM:i:0 cg:Z:170= fn:Z:y.fa ct:A:Y
END
}

@test "gaps are I and D, and a long one splits the alignment" {
    left=$(random_dna 4 150)A right=T$(random_dna 5 150)
    printf '>%s\n%s\n' lacks "$left$right" has "${left}CCGCC$right" >gaps.fa
    printf '>long\n%s\n' "$left$(printf 'C%.0s' {1..200})$right" >long.fa
    lzbwt --both-strands --mapped gaps.fa long.fa -o gaps.rlx
    prints 1,6,10,11,13,14 --min-identity 90 gaps.rlx gaps.fa <<'END'
lacks lacks 302 302 NM:i:0 cg:Z:302=
lacks has 302 307 NM:i:5 cg:Z:151=5D151=
has lacks 302 307 NM:i:5 cg:Z:151=5I151=
has has 307 307 NM:i:0 cg:Z:307=
END
    rlbwt-align --min-cover 40 gaps.rlx -e "$left$right" | grep -w long | cut -f 3,4,8,9 >got
    # Chance may add a few letters where the parts meet the gap.
    [[ $(xargs <got) =~ ^0\ 1[5-9].\ 0\ 1[5-9].\ 1[0-5].\ 302\ 3[0-5].\ 502$ ]]
}

@test "--min-identity and --min-cover are exact bounds" {
    prints 6,8 --min-identity 99 --min-cover 85 small.rlx gene.fa <<<$'one 30\none 260\ntwo 0\ncut 30'
    prints 6,8 --min-identity 99.01 small.rlx gene.fa <<<$'one 30\ncut 30'
    prints 6,8 --min-cover 85.01 small.rlx gene.fa <<<$'one 30\none 260\ntwo 0'
}

@test "--best-per-file and --best-per-place keep the best hits, and the latter goes first" {
    prints 1,6,8 --best-per-file small.rlx alleles.fa <<<$'gene one 30\ngene two 0\nallele one 260\nallele two 0'
    prints 1,6,8 --best-per-place small.rlx alleles.fa <<<$'gene one 30\ngene cut 30\nallele one 260\nallele two 0'
    prints 1,6,8 --best-per-place --best-per-file small.rlx alleles.fa \
        <<<$'gene one 30\ngene cut 30\nallele one 260\nallele two 0'
}

@test "--matrix has each file's best identity, and NA for a query that is left out" {
    prints 1- --matrix small.rlx alleles.fa <<<$'file gene allele\nx.fa 100.00 100.00\ny.fa 99.00 100.00\nz.fa 0 0'
    prints 1,2 --matrix --best-per-place small.rlx alleles.fa <<<$'file gene\nx.fa 100.00\ny.fa 100.00\nz.fa 0'
    says 1 '*: GATT: left out*' rlbwt-align --matrix small.rlx -e GATT gene.fa -o got
    [ "$(xargs <got)" = 'file GATT gene x.fa NA 100.00 y.fa NA 99.00 z.fa NA 0' ]
}

@test "queries may be patterns, lines, FASTQ, lower case or RNA, and other codes are mismatches" {
    prints 1,14 --min-identity 100 --min-cover 100 small.rlx -e "$GENE" <<<"$GENE cg:Z:200="
    printf '%s\n' "${GENE,,}" "${GENE//T/U}" >lines
    prints 1,14 --min-identity 100 --min-cover 100 -L small.rlx lines <<<$'1 cg:Z:200=\n2 cg:Z:200='
    printf '@read\n%s\n+\n%s\n' "${GENE:0:80}N${GENE:81:9}R${GENE:91}" "$GENE" | gzip >read.fq.gz
    prints 1,14 --min-identity 99 --min-cover 100 small.rlx read.fq.gz <<<'read cg:Z:80=1X9=1X109='
    printf '>masked\n%s\n' "${GENE:0:80}N${GENE:81}" >masked.fa
    lzbwt --dna --mapped masked.fa -o masked.rlx
    prints 14 masked.rlx masked.fa <<<'cg:Z:80=1X119='
}

@test "one strand, a .rlbwt and any number of threads give the same lines, without a race" {
    export TSAN_OPTIONS=halt_on_error=1
    make_relatives 2
    PATH=$PLAIN_BUILD/bin:$PATH lzbwt --both-strands --mapped [a-d].fa -o index.rlx
    PATH=$PLAIN_BUILD/bin:$PATH lzbwt --both-strands --index [a-d].fa -o index.rlbwt
    awk '!/^>/ { for (i = 1; i + 120 < length; i += 70) print substr($0, i, 120) }' [a-d].fa >lines
    (($(wc -l <lines) > 32))
    for option in --min-cover=50 --best-per-file --best-per-place --matrix; do
        "$PLAIN_BUILD/bin/rlbwt-align" -j 1 -L "$option" index.rlx lines >expected
        (($(wc -l <expected) > 4))
        rlbwt-align -j 3 -L "$option" index.rlbwt lines | cmp - expected
        "$PLAIN_BUILD/thread-sanitized/bin/rlbwt-align" -j 4 -L "$option" index.rlx lines | cmp - expected
    done
    rlbwt-align small.rlx alleles.fa >expected
    lzbwt --dna --mapped [xyz].fa | rlbwt-align - alleles.fa | cmp - expected
}

@test "a query that is short, has a bad letter or too many hits is left out, and the others are answered" {
    rlbwt-align small.rlx gene.fa >expected
    says 1 '*: left out, since it has fewer than 16 letters; rlbwt-search*' \
        rlbwt-align small.rlx -e "${GENE:0:15}" gene.fa -o got
    cmp expected got
    says 1 "*: left out, since its letter 21, 'E', is no IUPAC code*" \
        rlbwt-align small.rlx -e "${GENE:0:20}E" gene.fa -o got
    cmp expected got
    says 1 '*: gene: left out, since it has 4 hits; raise --max-hits' rlbwt-align --max-hits 3 small.rlx gene.fa
    rlbwt-align --max-hits 4 small.rlx gene.fa | cmp - expected
    prints 6,8 small.rlx -e "${GENE:184}" <<<$'one 214\none 260\ntwo 184'
}

@test "a run of N has no hit, and poly-A only hits that share no more than half" {
    poly_a=$(printf 'A%.0s' {1..100})
    printf '>tail\nC%sC\n>gap\n%s\n' "$poly_a$poly_a$poly_a" "${poly_a//A/N}" | lzbwt -q --both-strands --mapped -o runs.rlx
    prints 1- runs.rlx -e "${poly_a//A/N}" </dev/null
    rlbwt-align --min-cover 100 --min-identity 100 runs.rlx -e "$poly_a" | cut -f 6,8 >got
    [ "$(xargs <got)" = 'tail 1 tail 51 tail 101 tail 151 tail 201' ]
}

@test "an index that is not of DNA or lacks something, and wrong usage, are refused" {
    printf '>p\nMKVLEEQFPIMKVLEEQFPI\n' | lzbwt -q --fasta --mapped -o protein.rlx
    lzbwt --dna x.fa -o bare.rlbwt
    lzbwt --dna --samples x.fa -o unnamed.rlbwt
    is_refused 'protein.rlx: *DNA' rlbwt-align protein.rlx gene.fa
    is_refused 'no suffix array samples' rlbwt-align bare.rlbwt gene.fa
    is_refused 'no names of files' rlbwt-align --matrix unnamed.rlbwt gene.fa
    prints 6,15 unnamed.rlbwt gene.fa <<<$'1 fn:Z:-\n1 fn:Z:-'
    for value in 100.01 80.125 80% -1 ''; do
        says 2 '*--min-identity takes a percentage*' rlbwt-align --min-identity "$value" small.rlx gene.fa
    done
    says 2 '*--max-hits takes*' rlbwt-align --max-hits 0 small.rlx gene.fa
    says 0 '*--min-cover is a percentage*' rlbwt-align --min-cover 0.8 small.rlx gene.fa -o got
}
