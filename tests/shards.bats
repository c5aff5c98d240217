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
