#!/usr/bin/env bats
# The route in one step: the AVL grammar, bwtinduce, and the choice of method.

load stages

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cat "$ROOT"/tools/*.c "$ROOT"/tools/*.c >text
    lzparse text -o text.lz
}

@test "both grammars and every method give the bytes of the rounds" {
    "$PLAIN_BUILD/bin/lzbwt" --rounds rounds text.lz -o expected
    bwtinduce rounds/text.slp | cmp - expected
    bwtinduce --method sort rounds/text.slp | cmp - expected
    mkslp --avl text.lz | bwtinduce | cmp - expected
    for method in auto induce sort; do
        bwtinduce --method "$method" text.lz | cmp - expected
        lzbwt --method "$method" text | cmp - expected
    done
}

@test "several operands are joined" {
    mkslp text.lz -o text.slp
    bwtinduce --method induce text.slp text.lz | cmp - <(lzbwt text text)
}

@test "each program takes the AVL grammar, or says which it needs" {
    mkslp --avl text.lz -o avl.slp
    mkslp text.lz -o text.slp
    [ "$(field avl.slp grammar)" = avl ]
    lzbwt-cat avl.slp | cmp - text
    mkslp avl.slp | cmp - text.slp
    bwtround --base -l 16 avl.slp -o 16.rlbwt
    bwtround --base -l 16 text.slp | cmp - 16.rlbwt
    mksss -l 16 text.slp -o 16.sss
    bwtround avl.slp 16.rlbwt 16.sss | cmp - <(bwtround text.slp 16.rlbwt 16.sss)
    is_refused 'recompression grammar is needed' mksss -l 16 avl.slp
}

@test "a text that hardly repeats is radix sorted, with the bytes of the induction" {
    export TSAN_OPTIONS=halt_on_error=1
    awk 'BEGIN {
        for (srand(1); i++ < 900; ) genome = genome substr("ACGT", 1 + 4 * rand(), 1)
        while (reads++ < 150) print ">r" reads "\n" substr(genome, 1 + 860 * rand(), 40) (reads % 9 ? "" : "N")
    }' >reads.fa
    gzip <text >noise
    for options in '--raw noise' '--dna reads.fa'; do
        read -ra words <<<"$options"
        lzparse "${words[@]}" -o text.lz
        for detail in -j3 --samples --thresholds --mapped; do
            bwtinduce --method induce "$detail" text.lz -o expected
            for folder in "$BUILD" "$PLAIN_BUILD/thread-sanitized"; do
                "$folder/bin/bwtinduce" -v -j 4 "$detail" text.lz 2>log | cmp - expected
                grep -q 'sorting suffixes' log
            done
        done
    done
}

@test "noise is induced if the memory does not suffice for sorting it" {
    use_plain_build
    LC_ALL=C awk 'BEGIN { for (srand(1); i++ < 3000000; ) printf "%c", 1 + 255 * rand() }' >noise
    lzparse --raw noise -o noise.lz
    bwtinduce -v -j 2 --samples noise.lz -o out 2>log
    run -1 grep 'inducing rows' log
    bwtinduce -v -j 2 --samples --memory 70M noise.lz 2>log | cmp - out
    grep -q 'inducing rows' log
}

@test "a text of 2^59 symbols is induced at once, and refused for sorting" {
    printf 'a\t0\nb\t0\n0\t%d\n' $((2 ** 59)) | lzparse --from text -o huge.lz
    bwtinduce huge.lz | lzbwt-dump >runs
    printf 'b\t%d\n$\t1\na\t%d\n' $((2 ** 58 + 1)) $((2 ** 58 + 1)) | cmp - runs
    use_plain_build
    is_refused 'out of memory while writing out the text' bwtinduce --method sort huge.lz
}

@test "an unknown method, or one beside --rounds, is wrong usage" {
    says 2 'bwtinduce: --method takes*' bwtinduce --method fast -o out text.lz
    says 2 'lzbwt: --method takes*' lzbwt --method fast -o out text
    says 2 'lzbwt: --rounds is a method*' lzbwt --method sort --rounds rounds -o out text
}

@test "a collection with all 256 letters is refused for sorting before it is written out" {
    { printf '\\x%02x\t0\n' {0..255} && printf '%s\t%s\n' 0 $((1 << 50)) "\$1" 0 "\$" 0; } |
        lzparse --from text -o all.lz
    is_refused 'all 256 letters cannot be suffix sorted' bwtinduce --method sort all.lz
}
