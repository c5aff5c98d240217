#!/usr/bin/env bats
# A round in parts.

load stages

# Variants of a seeded random genome, with repetitions of several roots: both cases of a round.
setup_file() {
    use_plain_build
    cd "$BATS_FILE_TMPDIR" || return
    awk 'function letter() { return substr("ACGT", 1 + int(rand() * 4), 1) }
    BEGIN {
        srand(1)
        for (i = 0; i < 3000; i++)
            genome[i] = letter()
        for (copy = 0; copy < 20; copy++) {
            for (i = 0; i < 3000; i++) {
                printf "%s", rand() < 0.005 ? letter() : genome[i]
                root = rand() < 0.002 ? letter() letter() : ""
                for (times = root == "" ? 0 : 8 + rand() * 60; times > 0; times--)
                    printf "%s", root
            }
        }
    }' >text
    lzbwt --rounds . text >text.rlbwt
}

# make_shards ELL COUNT
make_shards() {
    for ((shard = 1; shard <= $2; shard++)); do
        bwtround --shard "$shard/$2" "$BATS_FILE_TMPDIR"/{text.slp,"$1".rlbwt,"$1".sss} \
            -o "$1-$shard-of-$2.patch" || return
    done
}

shards_merge_to_the_round() {
    make_shards "$1" "$2"
    rlbwt-merge "$BATS_FILE_TMPDIR/$1.rlbwt" "$1"-*-of-"$2".patch |
        cmp - "$BATS_FILE_TMPDIR/$((2 * $1)).rlbwt"
}

@test "any number of shards gives the bytes of the whole round" {
    for ell in 16 32 64; do
        shards_merge_to_the_round "$ell" $((ell / 16 + 1))
    done
    use_plain_build
    for count in 7 16 61; do
        shards_merge_to_the_round 32 "$count"
    done
}

@test "there may be more shards than open runs" {
    make_samples small
    cd small
    (($(field 32.rlbwt open) < 40))
    use_plain_build
    for shard in {1..40}; do
        bwtround --shard "$shard/40" text.slp 32.rlbwt 32.sss -o "$shard.shard"
    done
    rlbwt-merge 32.rlbwt ./*.shard | cmp - 64.rlbwt
}

@test "each of four shards writes about a quarter of the runs" {
    make_shards 32 4
    whole=$(lzbwt-dump "$BATS_FILE_TMPDIR/64.patch" | wc -l)
    for patch in ./*.patch; do
        percent=$((100 * $(lzbwt-dump "$patch" | wc -l) / whole))
        echo "$patch: $percent %"
        ((percent >= 18 && percent <= 32))
    done
}

@test "a shard's own set gives the same patch as the whole one, and is smaller" {
    ln -s "$BATS_FILE_TMPDIR"/{text.slp,32.rlbwt} .
    mksss -l 32 text.slp -o whole.sss
    for shard in 1 2 3 4; do
        bwtround --shard "$shard/4" text.slp 32.rlbwt whole.sss -o "$shard.patch"
        for runs in 32.rlbwt ''; do
            mksss -l 32 --shard "$shard/4" text.slp $runs -o part.sss
            bwtround --shard "$shard/4" text.slp 32.rlbwt part.sss | cmp - "$shard.patch"
            (($(field part.sss contexts) * 5 < $(field whole.sss contexts) * 2))
        done
    done
    rlbwt-merge 32.rlbwt ./?.patch | cmp - "$BATS_FILE_TMPDIR/64.rlbwt"
    is_refused 'part.sss: made for shard 4/4 alone' bwtround text.slp 32.rlbwt part.sss
    is_refused 'part.sss: made for shard 4/4 alone' bwtround --shard 3/4 text.slp 32.rlbwt part.sss
}

@test "a set for the open runs has few contexts in a late round, and gives the same patch" {
    ln -s "$BATS_FILE_TMPDIR"/{text.slp,{32,256}.rlbwt} .
    mksss -l 256 text.slp -o whole.sss
    mksss -l 256 --trusted text.slp - -o needed.sss <256.rlbwt
    (($(field needed.sss contexts) * 2 < $(field whole.sss contexts)))
    bwtround text.slp 256.rlbwt needed.sss | cmp - <(bwtround text.slp 256.rlbwt whole.sss)
    is_refused '32.rlbwt: has ell = 32, so give -l 32' mksss -l 256 text.slp 32.rlbwt
    mksss -l 256 text.slp "$BATS_FILE_TMPDIR/text.rlbwt" -o none.sss
    is_refused '256.rlbwt: the set was made for other open runs' bwtround text.slp 256.rlbwt none.sss
    mksss -l 257 --shard 1/2 text.slp -o wider.sss
    is_refused 'made for ell = 257' bwtround --shard 1/2 text.slp 256.rlbwt wider.sss
    says 2 '*exclude -t and --list*' mksss -t 5 --shard 1/2 text.slp -o out
}

@test "a set serves the rounds that it states, and is copied for those" {
    ln -s "$BATS_FILE_TMPDIR"/{text.slp,*.rlbwt} .
    for runs in 32.rlbwt ''; do
        mksss -l 32 --rounds 3 text.slp ${runs:+"$runs"} -o three.sss
        for ell in 32 64 128; do
            bwtround text.slp "$ell.rlbwt" three.sss | rlbwt-merge "$ell.rlbwt" - | cmp - "$((2 * ell)).rlbwt"
            mksss -l "$ell" text.slp three.sss | cmp - three.sss
        done
        is_refused 'run mksss -l 16' bwtround text.slp 16.rlbwt three.sss
        is_refused 'run mksss -l 256' bwtround text.slp 256.rlbwt three.sss
        mksss -l 128 --rounds 2 text.slp -o expected.sss
        mksss -l 128 --rounds 2 text.slp three.sss | cmp - expected.sss
    done
    says 2 '*--rounds*' mksss -l 32 --rounds 9 text.slp
    says 2 '*--rounds*' mksss -l $((1 << 60)) --rounds 2 text.slp
}

@test "a second reader agrees on a thinned set" {
    make_samples small '' shared
    [ "$(field small/16.sss rounds) $(field small/16.sss partial)" = '2 2' ]
    for form in '' --header; do
        lzbwt-dump ${form:+"$form"} small/16.sss >expected
        "$ROOT/tests/support/second-reader" ${form:+"$form"} small/16.sss | diff expected -
    done
}

@test "a second reader agrees on a shard's set" {
    make_samples small
    mksss -l 16 --shard 2/2 small/{text.slp,16.rlbwt} -o part.sss
    [ "$(lzbwt-dump part.sss | awk '$1 == "context" { print NF }' | uniq)" = 7 ]
    "$ROOT/tests/support/second-reader" part.sss | diff - <(lzbwt-dump part.sss)
    "$ROOT/tests/support/second-reader" --header part.sss | diff - <(lzbwt-dump --header part.sss)
}

@test "the threads of the rounds have no races, and leave the bytes as they are" {
    export TSAN_OPTIONS=halt_on_error=1
    checked=$PLAIN_BUILD/thread-sanitized/bin
    cd "$BATS_FILE_TMPDIR"
    "$checked/bwtround" -j 4 --base -l 16 text.slp | cmp - 16.rlbwt
    "$checked/mksss" -j 4 -l 16 --rounds 2 text.slp 16.rlbwt | cmp - 16.sss
    "$checked/mksss" -j 4 -l 64 --rounds 3 text.slp 64.rlbwt | cmp - 64.sss
    "$checked/bwtround" -j 4 text.slp 128.rlbwt 64.sss | cmp - 256.patch
    "$PLAIN_BUILD/bench/hard-parse" stubborn 64 20 | mkslp -o unlucky.slp
    "$checked/mksss" -v -j 4 -l 1024 unlucky.slp 2>said | cmp - <(mksss -l 1024 unlucky.slp)
    grep 'the seed is unlucky' said
}
