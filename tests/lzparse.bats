#!/usr/bin/env bats
# lzparse: reading texts, and importing parses.

load helpers

# Revisions of a list, 1.4 MB in all.
revisions() {
    for i in $(seq 60); do
        seq 5000 | sed "${i}00s/$/ changed/"
    done
}

# little_endian WIDTH NUMBER...
little_endian() {
    local width=$1 number i
    shift
    for number; do
        for ((i = 0; i < width; i++)); do
            printf '%b' "\\x$(printf %02x $((number >> 8 * i & 255)))"
        done
    done
}

# refuses MESSAGE ARGUMENT...: lzparse fails with one line that holds MESSAGE, and leaves no file.
refuses() {
    local message=$1
    shift
    run -1 lzparse -o refused.lz "$@"
    [[ ${#lines[@]} == 1 && $output == "lzparse: "*"$message"* && ! -e refused.lz ]]
}

@test "both parses give the text back" {
    revisions >history
    : >empty
    printf x >one
    little_endian 1 $(seq 0 255) >bytes
    for text in history empty one bytes; do
        lzparse "$text" | lzbwt-cat | cmp - "$text"
        lzparse --greedy "$text" | lzbwt-cat | cmp - "$text"
    done
}

@test "the greedy parse of the paper's example has its eight phrases" {
    printf bbabaababababaababa | lzparse --greedy | lzbwt-dump | cut -f2 | xargs >lengths
    [[ $(<lengths) == "0 1 0 2 3 6 5 0" ]]
}

@test "threads, pipes, compression, parts and portable code give the same bytes" {
    revisions >text
    lzparse -j 1 text >expected.lz
    split -n 3 text part.
    gzip part.ab
    zstd -q <text >disguised.txt
    lzparse -j 64 <(cat text) | cmp - expected.lz
    dd bs=1001 status=none <text | lzparse -j 1 | cmp - expected.lz
    lzparse -j 2 disguised.txt | cmp - expected.lz
    lzparse -j 2 part.aa part.ab.gz - <part.ac | cmp - expected.lz
    LZBWT_PORTABLE=1 lzparse text | cmp - expected.lz
}

@test "phrases reach the next stage before the input ends" {
    mkfifo released
    # The text is longer than the parser looks ahead, and its whole parse would fit in a buffer.
    { seq 2000 && head -c 50000000 <(yes) && seq 3000 6000 && head -c 50000000 <(yes) &&
        cat released; } | lzparse | {
        timeout 60 head -c 1000 >early || true
        : >released
        cat >/dev/null
    }
    [[ $(wc -c <early) == 1000 ]]
}

@test "--raw undoes and detects nothing" {
    echo text | gzip >text.gz
    lzparse --raw text.gz | lzbwt-cat | cmp - text.gz
    lzparse text.gz >text.lz
    lzparse --raw text.lz | lzbwt-cat | cmp - text.lz
}

@test "FASTA gets a hint, and a quoted mail does not" {
    printf '>one\nACGT\n' >genome
    printf '> you wrote\nI did not.\n' >mail
    run -0 lzparse -o out.lz genome
    [[ $output == *genome*--fasta* ]]
    lzbwt-cat out.lz | cmp - genome
    [[ -z $(lzparse -q -o out.lz genome 2>&1) ]]
    [[ -z $(lzparse --raw -o out.lz genome 2>&1) ]]
    [[ -z $(lzparse -o out.lz mail 2>&1) ]]
}

@test "a missing operand is found before the work" {
    mkfifo silent
    refuses "missing: No such file" silent missing
}

@test "cut compressed input is an error" {
    head -c 20000 <(revisions | gzip) >cut.gz
    refuses "cut.gz: cut short" -j 2 cut.gz
}

@test "wrong usage exits with 2" {
    run -2 lzparse --from u16
    run -2 lzparse --from u64 --raw
    run -2 lzparse -j 0
}

@test "every binary layout is imported, compressed too" {
    little_endian 8 97 0 98 0 0 4 98 0 >u64
    little_endian 5 97 0 98 0 0 4 98 0 >u40
    little_endian 4 97 0 98 0 0 4 98 0 >u32
    { little_endian 4 0 0; printf a; little_endian 4 7 0; printf b
        little_endian 4 0 4; printf b; } >triples32
    for layout in u64 u40 u32 triples32; do
        [[ $(lzparse --from "$layout" "$layout" | lzbwt-cat) == abababb ]]
        [[ $(gzip -c "$layout" | lzparse --from "$layout" | lzbwt-cat) == abababb ]]
    done
}

@test "pairs that begin with the first byte of a magic number are pairs" {
    for byte in 31 40 80 137; do
        little_endian 1 "$byte" "$byte" >expected
        little_endian 4 "$byte" 0 0 1 | lzparse --from u32 | lzbwt-cat | cmp - expected
    done
}

@test "a bad binary parse is refused with its phrase's number" {
    refuses "phrase 2: the copy's source" --from u64 <(little_endian 8 97 0 1 1)
    refuses "phrase 2: the literal is not a byte" --from u40 <(little_endian 5 97 0 256 0)
    refuses "phrase 2: the file ends inside it" --from u32 <(little_endian 4 97 0 0)
    refuses "phrase 2: the text would be longer" --from u64 <(little_endian 8 97 0 0 -1)
    for layout in u64 u40 u32 triples32; do
        refuses "xz -dc" --from "$layout" <(printf '\xfd7zXZ\0\0\4%020d' 0)
    done
}

@test "a dump is read back" {
    { little_endian 1 $(seq 0 255) && revisions; } | lzparse >text.lz
    lzbwt-dump text.lz | lzparse --from text | lzbwt-dump | cmp - <(lzbwt-dump text.lz)
}

@test "a text parse may be saved in many ways" {
    printf 'a\t0\nb\t0\n0\t4\n$\t0\n' | lzparse --from text >expected.lz
    for form in 'a\t0\r\nb\t0\r\n0\t4\r\n' 'a\t0\rb\t0\r0\t4\r' '\xef\xbb\xbfa\t0\nb\t0\n0\t4' \
        '\n  a  0 \n\n\t\n\\x62 0\n0 \t4\n$ 0\n\n'; do
        printf '%b' "$form" | lzparse --from text | cmp - expected.lz
    done
}

@test "a bad text parse is refused with its line's number" {
    refuses "phrase 2, line 3: the copy's source" --from text <(printf 'a 0\r\n\r\n1 1\r\n')
    refuses "line 2: expected SOURCE LENGTH or SYMBOL 0, with a tab or blanks between, but found '0,1'" \
        --from text <(printf 'a 0\n0,1\n')
    refuses "line 1: expected a literal's symbol" --from text <(echo '97 0')
    refuses "length in plain digits, below 2^64, but found '1e+06'" --from text <(echo '0 1e+06')
    refuses "(a literal has length 0), but found 'a'" --from text <(echo 'a 1')
    refuses "line 2: a phrase follows the terminator" --from text <(printf '$ 0\na 0\n')
    refuses "line 2: the copy holds a separator" --from text <(printf '%s\n' "\$1 0" '0 1')
    refuses "iconv -f UTF-16" --from text <(echo 'a 0' | iconv -t UTF-16)
}

@test "imported parses are concatenated" {
    printf '%s\n' 'a 0' "\$1 0" '$ 0' >first
    printf '%s\n' 'b 0' '0 2' "\$1 0" >second
    lzparse --from text first second | lzbwt-dump | xargs >phrases
    [[ $(<phrases) == "a 0 \$1 0 b 0 2 2 \$2 0 \$ 0" ]]
    printf 'a 0\n0 %d\n' $((1 << 59)) >half
    refuses "line 2: the texts together" --from text half half
}

@test "--from text --dna sorts N after T" {
    printf 'N 0\nT 0\n' >parse
    lzparse --from text parse | mkslp | bwtround --base -l 4 | lzbwt-dump | cut -f1 >bytes
    lzparse --from text --dna parse | mkslp | bwtround --base -l 4 | lzbwt-dump | cut -f1 >dna
    [[ $(xargs <bytes) == 'T $ N' && $(xargs <dna) == 'T N $' ]]
}
