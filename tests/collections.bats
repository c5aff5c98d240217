#!/usr/bin/env bats
# Collections: FASTA, FASTQ and lines, as people save them.

load stages

# genomes COUNT LENGTH: lines that differ from one random line in a few places.
genomes() {
    awk -v count="$1" -v size="$2" 'BEGIN {
        srand(1)
        for (i = 0; i < size; i++) base = base substr("ACGT", 1 + int(4 * rand()), 1)
        for (i = 0; i < count; i++) {
            at = int(size * rand())
            print substr(base, 1 + i % 3, at) substr("NNACT", 1, i % 6) substr(base, at + 4)
        }
    }'
}

# as_fasta WIDTH
as_fasta() {
    fold -w "$1" <(sed 's/^/>\n/')
}

# The BWT of the lines by its definition. A separator is a 0 and its record's number, and N is Z.
dna_bwt_by_sorting() {
    tr N Z | awk '{
        for (i = 1; i <= length($0) + 1; i++)
            printf "%s0%06d %s\n", substr($0, i), NR, (i > 1 ? substr($0, i - 1, 1) : "$")
    }' | LC_ALL=C sort | cut -d ' ' -f 2 | tr -d '\n' | tr Z N
}

with_reverse_complements() {
    local line
    while read -r line; do
        echo "$line"
        rev <<<"$line" | tr ACGT TGCA
    done
}

# records_of BYTES OPTION...: the records that lzparse finds, each ended by a comma.
records_of() {
    printf %b "$1" | lzparse "${@:2}" | lzbwt-cat | tr '\n' ,
}

# as_advised OPTION...: the records of standard input, after the command that lzparse advises for it.
as_advised() {
    cat >given
    lzparse "$@" given -o advised.lz 2>advice || [ $? = 1 ]
    bash -c "$(sed 's/.* with //' advice)" <given | lzparse "$@" | lzbwt-cat | xargs
}

# bgzf_block TEXT
bgzf_block() {
    printf %b "$1" | gzip -n | tail -c +11 >deflated
    printf '\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0%b\0' \
        "\\x$(printf %x $(($(wc -c <deflated) + 17)))"
    cat deflated
}

@test "every route gives the BWT of the records, on one strand and on both" {
    { genomes 12 90; printf '\nN\nAAAAAAAAAAAA\nAAAAAAAAAAAA\n\n'; } >lines
    as_fasta 60 <lines >genomes.fa
    dna_bwt_by_sorting <lines >expected--dna
    with_reverse_complements <lines | dna_bwt_by_sorting >expected--both-strands
    for strands in --dna --both-strands; do
        for route in '--method induce' '--method sort' --greedy '--rounds rounds'; do
            # shellcheck disable=SC2086 # they are words
            lzbwt -q --fasta "$strands" $route genomes.fa | rlbwt-export --to plain |
                cmp - "expected$strands"
        done
        lzbwt --lines "$strands" lines | rlbwt-export --to plain | cmp - "expected$strands"
    done
}

@test "the options choose the letters" {
    local fasta='>x\nacGT-n*\nRy.\n'
    [ "$(records_of "$fasta" --fasta)" = 'ACGT-N*RY.,' ]
    [ "$(records_of "$fasta" --fasta --keep-case)" = 'acGT-n*Ry.,' ]
    [ "$(records_of "$fasta" --dna)" = ACGTNNNNNN, ]
    [ "$(records_of "$fasta" --both-strands)" = ACGTNNNNNN,NNNNNNACGT, ]
    [ "$(records_of 'a c \n\n\xff>\n' --lines)" = $'a c ,,\xff>,' ]
    [ "$(records_of 'a c \n\nu' --lines --dna)" = AC,,N, ]
}

@test "vector and portable code spell every printable character alike" {
    { echo '>'; printf A; printf %b "$(printf '\\x%x' {33..61} {63..126})"; } >all.fa
    for option in --fasta --keep-case --dna; do
        LZBWT_PORTABLE=1 lzparse --fasta "$option" all.fa | cmp - <(lzparse --fasta "$option" all.fa)
    done
}

@test "FASTA and FASTQ may be saved in many ways" {
    for form in '>a\nACGT\n>b\n>c\nGG\n' '>a\r\nAC\r\nGT\r\n>b\r\n>c\r\nGG' '>a\rACGT\r>b\r>c\rGG\r' \
        '\xef\xbb\xbf>a\nACGT\n\xef\xbb\xbf>b\n>c\nGG' '\n\n >a\nac gt \t\n\n>b\n \n>c\ng\ng\n\n' \
        ';note\n>a>b @\xe9\nACGT\n;note\n>\n>\nGG' '@a\nACGT\n+\n@+>I\n@b\n\n+\n\n@c\nGG\n+c\n#;' \
        '@a\r\nAC\r\nGT\r\n+\r\nII \r\n@I\r\n\r\n@b\r\n+\r\n>c\r\nGG\r\n'; do
        [ "$(records_of "$form" --fasta)" = ACGT,,GG, ]
    done
    [ "$(records_of '' --fasta)$(records_of '\n' --fasta)$(records_of '>' --fasta)" = , ]
}

@test "lines may be saved in many ways" {
    for form in 'a\n\nb\n' 'a\r\n\r\nb\r\n' 'a\r\rb\r' '\xef\xbb\xbfa\n\nb'; do
        [ "$(records_of "$form" --lines)" = a,,b, ]
    done
}

@test "the parse of long records does not depend on widths, threads or compression" {
    genomes 3 150000 >lines
    lzparse -j 1 --lines --both-strands lines -o expected.lz
    lzbwt-cat expected.lz | cmp - <(with_reverse_complements <lines)
    for width in 1 31 60 131071 1000000; do
        as_fasta "$width" <lines | sed 's/$/\r/' | lzparse -j 2 --both-strands | cmp - expected.lz
    done
    as_fasta 80 <lines | tr ACGT acgt >genomes.fa
    LZBWT_PORTABLE=1 lzparse --both-strands genomes.fa | cmp - expected.lz
    zstd -q <genomes.fa | lzparse --both-strands | cmp - expected.lz
    split -n 3 --filter=gzip genomes.fa | lzparse --both-strands | cmp - expected.lz
}

# A file is read in blocks, of 384 bytes in this build, and a pipe from left to right.
@test "a large FASTA file gives what the same bytes give from a pipe, its faults too" {
    export TSAN_OPTIONS=halt_on_error=1
    awk 'BEGIN {
        for (srand(2); record++ < 150; ) {
            print ">" (record % 7 ? "name" record : "") (record % 3 ? "" : " a > note")
            for (lines = int(6 * rand()); lines-- > 0; ) {
                for (i = 70 * rand(); i > 0; i--) printf "%s", substr("ACGTacgtN", 1 + 9 * rand(), 1)
                print ""
            }
        }
    }' >plain
    for change in '' 's/$/\r/' '300s/$/ 12/' '300s/^/;/' "300s/.*/>$(printf %0200d 0)/" '300s/.*/AC\x01/' '300s/.*/AC>GT/'; do
        sed "$change" plain >file
        for options in '--dna --names' '--fasta --join' '--both-strands --names'; do
            read -ra words <<<"$options"
            run lzparse "${words[@]}" -o piped.lz < <(cat file)
            expected="$status $output"
            run "$PLAIN_BUILD/thread-sanitized/bin/lzparse" -j 3 "${words[@]}" -o blocks.lz <file
            [ "$status $output" = "$expected" ]
            run lzparse "${words[@]}" -o blocks.lz <file
            [ "$status $output" = "$expected" ]
            cmp piped.lz blocks.lz
        done
    done
    [[ $expected == '1 '*'line 300'* ]]
}

@test "a record ends with its file" {
    printf '>a\nAC' >first
    printf '>b\nGT' >second
    [ "$(lzparse --fasta first second | lzbwt-cat | xargs)" = 'AC GT' ]
    [ "$(lzparse -q --lines first second | lzbwt-cat | xargs)" = '>a AC >b GT' ]
    is_refused 'line 2: a > within a sequence' lzparse --fasta <(cat first second)
}

@test "BGZF is read, and refused without its end mark" {
    { bgzf_block '>a\nAC'; bgzf_block 'GT\n'; } >cut.gz
    { cat cut.gz; bgzf_block ''; } >whole.gz
    [ "$(cat whole.gz whole.gz | lzparse --fasta | lzbwt-cat | xargs)" = 'ACGT ACGT' ]
    is_refused 'cut short: the BGZF' lzparse --fasta cut.gz
    is_refused 'cut short: the gzip' lzparse --fasta <(head -c -3 whole.gz)
}

@test "every compression is undone, also of several streams, and its faults are named" {
    printf '>a\nAC' >first
    for pack in gzip zstd xz bzip2; do
        { $pack <first; $pack </dev/null; printf 'GT\n' | $pack; } >whole
        [ "$(lzparse --dna whole first whole | lzbwt-cat | xargs)" = 'ACGT AC ACGT' ]
        is_refused "cut short: the $pack" lzparse --lines <(head -c -1 whole)
        is_refused "cut short: the $pack" lzparse --dna <(cat whole && head -c 2 whole)
        is_refused "damaged $pack data" lzparse --dna <(with_flipped_byte whole $(($(wc -c <whole) - 2)))
        is_refused "7 other bytes come after the $pack data" lzparse --dna <(cat whole - <<<'<html>')
        [[ $pack == zstd || $(cat whole - <<<$' \r' | lzparse --dna | lzbwt-cat) == ACGT ]]
    done
    [ "$(records_of 'BZh91AY&\nBZh9' --lines)" = 'BZh91AY&,BZh9,' ]
}

@test "a gzip header may have every field, and its checksum is tested" {
    printf '\x1f\x8b\x08\x1e\0\0\0\0\0\x03\x04\0xy\0\0name\0comment\0' >header
    { cat header; gzip <header | tail -c 8 | head -c 2; echo AC | gzip | tail -c +11; } >whole
    [ "$(dd bs=1 status=none <whole | lzparse | lzbwt-cat)" = AC ]
    is_refused 'checksum of the header' lzparse <(with_flipped_byte whole 17)
    is_refused 'cut short' lzparse <(head -c 25 whole)
}

@test "a zstd window that is too large, or a dictionary, is named" {
    is_refused 'window is above the 2 GiB' lzparse <(printf '\x28\xb5\x2f\xfd\0\xb0\x09\0\0a')
    is_refused 'needs a dictionary' lzparse <(printf '\x28\xb5\x2f\xfd\1\0\7\x09\0\0a')
    use_plain_build
    head -c 100000000 /dev/zero | zstd -1 --long=27 >wide
    is_refused '60M of memory is too little' lzparse --memory 60M wide
}

@test "files that are read at once give their hints and their first error in order" {
    genomes 1 150000 | as_fasta 60 >genome
    cat genome genome genome genome | bzip2 >slow
    { cat genome && echo 'AC>'; } | bzip2 >late
    touch empty void
    echo table,row >early
    run -1 lzparse -j 8 --dna -o out slow empty slow void late early empty
    [[ $output == *': empty: is empty'*': void: is empty'*': late: line 2502: a >'* && ${#lines[@]} == 3 ]]
    says 0 'lzparse: slow: looks like FASTA*' lzparse -j 8 --lines -o out early slow genome genome
}

@test "a long BGZF file is refused alike by any number of threads" {
    bgzf_block "$(printf 'ACGT\\n%.0s' {1..9000})" >block
    # shellcheck disable=SC2046 # they are words
    cat $(printf 'block %.0s' {1..100}) >blocks
    for jobs in 1 4; do
        is_refused 'lacks its end mark' lzparse -j "$jobs" --lines blocks
        is_refused 'cut short: the gzip' lzparse -j "$jobs" --lines <(head -c -1 blocks)
        is_refused '3 other bytes' lzparse -j "$jobs" --lines <(cat blocks - <<<ab)
        is_refused 'wrong checksum' lzparse -j "$jobs" --lines \
            <(with_flipped_byte blocks $((90 * $(wc -c <block) - 6)))
    done
}

@test "other encodings and formats are named, with the command that converts them" {
    printf '>a\nACGT\n' >a.fa
    for option in --fasta --lines; do
        is_refused 'UTF-16*iconv' lzparse "$option" <(iconv -t UTF-16 a.fa)
        is_refused 'UTF-16*iconv -f UTF-16BE' lzparse "$option" <(iconv -t UTF-16BE a.fa | gzip)
        is_refused 'lzip -dc' lzparse "$option" <(printf 'LZIP\1\f')
        is_refused 'xz -dc' lzparse "$option" <(xz -0 <a.fa | gzip)
        is_refused 'tar archive' lzparse "$option" <(tar -cz a.fa)
    done
    is_refused 'table*cut -f 2' lzparse --fasta <(printf 'name\tsequence\na\tACGT\n')
    is_refused 'table*cut -d , -f 2' lzparse --fasta <(printf 'a,ACGT\n')
    is_refused 'table*with tr' lzparse --fasta <(paste - - <a.fa)
    is_refused 'SAM file*samtools' lzparse --fasta <(printf '@HD\tVN:1.6\n')
    is_refused 'line 2: not FASTA*--lines' lzparse --dna <(printf '\nACGT\t\n')
    says 0 '*looks like xz data*' lzparse -o out.lz <(printf '\xfd7zXZ\0\0')
    says 0 '*looks like lzip data*' lzparse -o out.lz <(printf 'LZIP\1\f')
    says 0 '*looks like data from compress*' lzparse -o out.lz <(printf '\x1f\x9d\x90a')
}

@test "damaged records are refused with their line" {
    is_refused 'line 3: byte ?x00' lzparse --fasta <(printf '>a\nAC\nG\0T\n')
    is_refused 'line 2: byte ?xc2' lzparse --dna <(printf '>a\nAC\xc2\xa0\n')
    is_refused 'line 1 is cut short' lzparse --fasta <(printf '@a\nAC')
    is_refused 'line 5 has 2 letters but fewer' lzparse --fasta <(printf '@\nA\n+\nI\n@\nAC\n+\nI')
    is_refused 'line 4: *more qualities' lzparse --fasta <(printf '@a\nAC\n+\nIII\n')
    is_refused 'line 5: expected the @' lzparse --fasta <(printf '@a\nAC\n+\nII\nGT\n')
    is_refused 'line 3: a + line' lzparse --fasta <(printf '>a\nAC\n+\nII\n')
}

@test "FASTA gets its hint however it is saved, once, and also under --lines" {
    printf '\xef\xbb\xbf\r>a\r\rACGT \r' >a.fa
    says 0 '*a.fa: *--fasta*' lzparse -o out.lz a.fa a.fa
    says 0 '*a.fa: *--fasta*' lzparse --lines -o out.lz a.fa
    says 0 '' lzparse --fasta -o out.lz a.fa
}

@test "an empty file, as a failed download leaves, is pointed out" {
    printf '>a\nAC\n' >a.fa
    gzip </dev/null >b.fa.gz
    says 0 '*b.fa.gz: is empty*' lzparse --fasta -o out.lz a.fa b.fa.gz
    [ "$(lzbwt-cat out.lz)" = AC ]
}

@test "options that contradict each other are wrong usage" {
    for options in '--fasta --lines' '--raw --fasta' '--raw --dna' --keep-case '--dna --keep-case' \
        '--from text --lines' '--from u64 --both-strands'; do
        # shellcheck disable=SC2086 # they are words
        says 2 'lzparse: *--help*' lzparse $options /dev/null
    done
    is_refused 'already parsed' lzparse --both-strands <(echo ACGT | lzparse --lines)
}

@test "the folder of the rounds is not trusted under other options" {
    use_plain_build
    printf '>a\nacgtNRT\n' >a.fa
    lzbwt -q --rounds rounds -o out a.fa
    for options in --lines --fasta '--fasta --keep-case' --dna --both-strands; do
        # shellcheck disable=SC2086 # they are words
        lzbwt -q $options --rounds rounds a.fa | cmp - <(lzbwt -q $options a.fa)
    done
}

@test "more records than two bytes can number keep their order" {
    use_plain_build
    seq 70000 | sed y,0123456789,ACGTNACGTA, >lines
    dna_bwt_by_sorting <lines >expected
    for route in '--method induce' '--method sort' '--rounds rounds'; do
        # shellcheck disable=SC2086 # they are words
        lzbwt --lines --dna $route lines | rlbwt-export --to plain | cmp - expected
    done
}

@test "a text parsed in ten parts gives the bytes of one run" {
    use_plain_build
    genomes 40 500 >lines
    split -n l/10 lines records.
    split -n 10 lines bytes.
    for part in records.??; do lzparse --lines --dna "$part" -o "$part.lz"; done
    for part in bytes.??; do lzparse "$part" -o "$part.lz"; done
    lzbwt --lines --dna lines -o records
    lzbwt lines -o bytes
    for kind in records bytes; do
        lzbwt "$kind".??.lz | cmp - "$kind"
        mkslp --avl "$kind".??.lz | bwtinduce | cmp - "$kind"
        mkslp "$kind".??.lz | lzbwt --rounds "rounds-$kind" | cmp - "$kind"
    done
}

@test "old records may come as either grammar, and the separators go on from theirs" {
    printf 'GATTACA\n\nGATT\n' | tee old | lzparse --lines -o old.lz
    printf 'GATT\nTACA\n' | tee new | lzparse --lines -o new.lz
    lzbwt --lines old new -o expected
    mkslp old.lz -o recompressed.slp
    mkslp --avl old.lz -o avl.slp
    for old in recompressed.slp avl.slp; do
        mkslp "$old" new.lz | bwtinduce | cmp - expected
        mkslp --avl "$old" new.lz | bwtinduce | cmp - expected
    done
    [ "$(lzbwt-dump expected | grep -o '^[$][0-9]*' | sort | xargs)" = "\$ \$1 \$2 \$3 \$4 \$5" ]
    lzbwt-cat expected | cmp - <(cat old new)
    is_refused 'parse both with --dna' mkslp old.lz <(lzparse --lines --dna new)
}

@test "records that are added cost the grammar only what is new in them" {
    genomes 22 20000 >all
    head -n 20 all | lzparse --lines -o old.lz
    tail -n 2 all | lzparse --lines -o new.lz
    mkslp old.lz -o old.slp
    mkslp new.lz -o new.slp
    mkslp old.lz new.lz -o both.slp
    lzparse --lines all | mkslp | cmp - both.slp
    mkslp old.slp new.lz | cmp - both.slp
    local added=$(($(field both.slp rules) - $(field old.slp rules)))
    ((added > 0 && added < $(field new.slp rules) / 10))
    mkslp --avl old.lz -o old.slp
    mkslp --avl old.lz new.lz -o both.slp
    (($(field both.slp rules) < $(field old.slp rules) * 5 / 4))
}

@test "RNA, protein and alignments get a hint where they turn into N, and its advice works" {
    says 0 "*: looks like RNA*; convert it with *" lzparse --dna -o out.lz <<<$'>hsa-let-7 U\nUGAGGuaguagg'
    [ "$(lzbwt-cat out.lz)" = NGAGGNAGNAGG ]
    [ "$(printf '>U\nUGAGGuaguagg\n' | as_advised --dna)" = TGAGGTAGTAGG ]
    [ "$(printf '@U\nUGA\n+\nIUI\n' | as_advised --both-strands)" = 'TGA TCA' ]
    [ "$(printf 'UGA\n' | as_advised --lines --dna)" = TGA ]
    says 0 '*: looks like an alignment*' lzparse --dna -o out.lz <<<$'>a\nGATTACA\n>b\nGA-TACA'
    [ "$(printf '>a\nGATTACA\n>b-1\nGA-TACA\n---\n' | as_advised --dna)" = 'GATTACA GATACA' ]
    printf '>p\nMKVLEEQWIPLF\n' >protein.fa
    says 0 '*protein.fa: looks like protein*leave out --dna*' lzparse --dna -o out.lz protein.fa protein.fa
    says 0 '' lzparse --fasta -o out.lz protein.fa
    says 0 '' lzparse -q --dna -o out.lz protein.fa
    says 0 '*has digits or punctuation*' lzparse --lines --dna -o out.lz <<<$'chr1\tGATTACA'
    { genomes 1 200000 && genomes 2 200000 | tr C -; } | as_fasta 60 >late.fa
    says 0 '*late.fa: looks like an alignment*' lzparse --dna -o out.lz late.fa
}

@test "ordinary DNA gets no hint, whatever its masks, codes, headers and qualities" {
    printf '%s\n' '>U-1 LIFE, 22' NNNNNNNNacgtRYKMSWBDHVACGTXXXXu..GATTACA \
        '@PLIF-1' GATTNCA + 'UU-EF;1' '>only' NNNN >a.fa
    genomes 3 200000 | as_fasta 60 >>a.fa
    says 0 '' lzparse --both-strands -o out.lz a.fa
}

@test "GFF and GFA are named, and the advice gives their sequences" {
    printf '%s\n' '##gff-version 3' $'a\t.\tgene\t1\t4\t.\t+\t.\tID=g' '##FASTA' '>a' GATT ACA >a.gff
    printf 'S\t1\tGATT\tLN:i:4\nS\t2\tACA\nL\t1\t+\t2\t+\t0M\n' >a.gfa
    is_refused 'this is a GFF file' lzparse --fasta a.gff
    [ "$(as_advised --fasta <a.gff)" = GATTACA ]
    [ "$(sed 's/$/\r/' a.gff | as_advised --dna)" = GATTACA ]
    for header in '' 'H\tVN:Z:1.0\n' '# note\nH\tKL:Z:31\n' 'L\t2\t+\t1\t+\t0M\n'; do
        is_refused 'this is a GFA graph' lzparse --fasta <(printf %b "$header" | cat - a.gfa)
        [ "$(printf %b "$header" | cat - a.gfa | as_advised --fasta)" = 'GATT ACA' ]
    done
    [ "$(printf 'H\tVN:Z:2.0\nS\t1\t4\tGATT\n' | as_advised --fasta)" = GATT ]
    is_refused 'this is a VCF file' lzparse --fasta <(echo '##fileformat=VCFv4.2')
    is_refused 'table*cut -f 2' lzparse --fasta <(printf 'S\tACGT\n')
}

@test "a blank line among sequences is an empty record, and gets a hint" {
    says 0 '*line 2 is blank*empty record*' lzparse --lines --dna -o out.lz <<<$'AC\n \nGT\n'
    [ "$(lzbwt-cat out.lz | tr '\n' ,)" = AC,,GT,, ]
    says 0 '' lzparse --lines -o out.lz <<<$'one\n\ntwo'
}
