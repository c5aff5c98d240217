#!/usr/bin/env bats
# The counted work stays within lzbwt-bounds(7).

load stages

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    export LZBWT_BUILD=$PLAIN_BUILD
    PATH=$PLAIN_BUILD/bin:$PLAIN_BUILD/bench:$PATH
}

# within_bounds BITS FAMILY...
within_bounds() {
    "$ROOT/scripts/bench/count-work" 8 "$@" | tee table
    [ "$(awk '$2 + 0 && $NF > 0 && $NF <= 1' table | wc -l)" = $(($# - 1)) ]
    # This family reaches both cases of a round, so every stage must have counted.
    grep '^phases' table | grep -vP '\t0\.00'
}

@test "on every family, each stage's work a phrase is within its bound" {
    within_bounds 20 fibonacci thue-morse lower-bound lower-bound-wide \
        nested roots phases chain suffixes stairs stubborn
}

@test "so it is at 2^58 symbols" {
    within_bounds 58 fibonacci lower-bound phases chain
}

@test "the work does not depend on the threads" {
    hard-parse phases 64 24 | mkslp -o text.slp
    for threads in 1 3; do
        mksss -v -j "$threads" -l 64 text.slp 2>&1 >/dev/null | grep 'steps of work' >"work$threads"
        bwtround -v -j "$threads" --base -l 16 text.slp 2>&1 >/dev/null | grep 'steps of work' >>"work$threads"
    done
    diff work1 work3
}

@test "mksss gives up an unlucky seed, alike for any threads and in every shard" {
    hard-parse stubborn 1024 24 -o text.lz
    mkslp text.lz -o text.slp
    "$BUILD/bin/mksss" -v -j 3 -l 1024 text.slp -o 1024.sss 2>log
    grep 'the seed is unlucky' log
    (($(field 1024.sss contexts) < 10 * 1024))
    mksss -j 1 -l 1024 text.slp | cmp - 1024.sss

    bwtround --base -l 1024 text.slp -o 1024.rlbwt
    for shard in 1 2; do
        mksss -l 1024 --shard "$shard/2" text.slp 1024.rlbwt |
            bwtround --shard "$shard/2" text.slp 1024.rlbwt - -o "$shard.patch"
    done
    rlbwt-merge 1024.rlbwt 1.patch 2.patch | cmp - <(bwtround --base -l 2048 text.slp)
}
