#!/usr/bin/env bats
# The route in one step: the AVL grammar, bwtinduce, and the choice of method.

load stages

setup() {
    set -o pipefail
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

@test "a text that hardly repeats is induced like any other" {
    gzip <text >noise
    lzbwt -v --raw noise -o out 2>log
    grep -q 'inducing rows' log
    lzbwt --raw --method sort noise | cmp - out
}

@test "much noise is sorted, unless threads are many or memory is limited" {
    use_plain_build
    LC_ALL=C awk 'BEGIN { for (srand(1); i++ < 1100000; ) printf "%c", 1 + 255 * rand() }' >noise
    lzbwt -v -j 2 --raw noise -o out 2>log
    run -1 grep 'inducing rows' log
    for options in '-j 4' '--memory 1G' '--method induce'; do
        read -ra words <<<"$options"
        lzbwt -v -j 2 "${words[@]}" --raw noise 2>log | cmp - out
        grep -q 'inducing rows' log
    done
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
