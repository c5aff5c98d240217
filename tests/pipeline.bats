#!/usr/bin/env bats
# The stages together give the right BWT, and the text comes back from every file.

load stages

# A dump on one line, with commas between the runs.
runs() {
    lzbwt-dump "$@" | tr '\t\n' ' ,' | sed 's/,$//; s/,/, /g'
}

@test "the paper's example has the paper's BWT modulo each ell" {
    printf %s "$PAPER_TEXT" | lzparse | mkslp >text.slp
    while read -r ell expected; do
        bwtround --base -l "$ell" text.slp >"$ell.rlbwt"
        [ "$(runs "$ell.rlbwt")" = "$expected" ]
    done <<'END'
1 a 1, @2 10, @0 9
2 a 1, b 3, @2 7, @1 8, $ 1
4 a 1, b 6, @5 4, a 3, @1 5, $ 1
8 a 1, b 6, a 1, b 2, a 5, @1 2, a 2, $ 1
16 a 1, b 6, a 1, b 2, a 6, b 1, a 2, $ 1
END
    [ "$(field 8.rlbwt ell) $(field 8.rlbwt open)" = "8 1" ]
    [ "$(field 16.rlbwt n) $(field 16.rlbwt runs) $(field 16.rlbwt open)" = "20 8 0" ]
    printf %s "$PAPER_TEXT" | lzbwt | cmp - 16.rlbwt
    rlbwt-export --to plain 16.rlbwt | cmp - <(printf 'abbbbbbabbaaaaaabaa\0')
}

@test "each round gives the file that --base computes directly" {
    make_samples round
    [ "$(field round/32.rlbwt open)" -gt 0 ]
    [ "$(field round/64.rlbwt open)" = 0 ]
    for ell in 32 64; do
        bwtround --base -l "$ell" round/text.slp | cmp - "round/$ell.rlbwt"
    done
}

@test "a round runs as one pipeline, with no file but the grammar" {
    make_samples round
    rlbwt-merge <(bwtround --base -l 16 round/text.slp) - < <(
        mksss -l 16 round/text.slp | bwtround <(cat round/text.slp) <(cat round/16.rlbwt) -
    ) | cmp - round/32.rlbwt
}

@test "the text comes back from its parse, its grammar and its RLBWT" {
    : >empty
    printf x >one
    printf %b "$(printf '\\x%02x' {0..255} {0..255})" >bytes
    printf 'aab%.0s' {1..70} >periods
    for text in empty one bytes periods; do
        lzbwt --rounds "$text.rounds" -o "$text.rlbwt" "$text"
        for file in "$text.rounds"/text.{lz,slp} "$text.rlbwt"; do
            lzbwt-cat "$file" | cmp - "$text"
        done
    done
}

@test "the result is libdivsufsort's BWT, whatever the parse and the seed" {
    for i in 1 2 3 4 5 6 7 8; do seq 60 | sed "$((7 * i))s/$/ changed/"; done >text
    lzbwt text >text.rlbwt
    rlbwt-export --to plain text.rlbwt | cmp - <("$PLAIN_BUILD/bench/divbwt" text)
    lzbwt --greedy --seed 7 text | cmp - text.rlbwt
}

@test "a text of 2^50 symbols is never expanded" {
    use_plain_build
    printf 'a 0\nb 0\n0 %d\n' $(((1 << 50) - 2)) | lzbwt --from text >text.rlbwt
    [ "$(runs text.rlbwt)" = "b $((1 << 49)), \$ 1, a $((1 << 49))" ]
}

@test "shards, in any order, merge to the same bytes" {
    make_samples round
    cd round
    for shard in 1 2 3; do
        bwtround --shard "$shard/3" text.slp 16.rlbwt 16.sss >"$shard.patch"
    done
    rlbwt-merge 16.rlbwt {1,2,3}.patch | cmp - 32.rlbwt
    rlbwt-merge 16.rlbwt {3,1,2}.patch | cmp - 32.rlbwt
}

@test "a further round leaves a finished file as it is" {
    make_samples round
    cd round
    mksss -l 64 text.slp | bwtround text.slp 64.rlbwt - | rlbwt-merge 64.rlbwt - | cmp - 64.rlbwt
}

@test "several parses give the grammar of the joined texts" {
    printf banana | lzparse >first.lz
    printf bandana | lzparse >second.lz
    [ "$(mkslp first.lz second.lz first.lz | lzbwt-cat)" = bananabandanabanana ]
}

@test "the plain layout refuses a text that holds its terminator, unless another is named" {
    printf 'a\0b' | lzbwt >text.rlbwt
    is_refused --terminator rlbwt-export --to plain text.rlbwt
    rlbwt-export --to plain --terminator '#' text.rlbwt | cmp - <(printf 'ba#\0')
}
