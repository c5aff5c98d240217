#!/usr/bin/env bats
# Suffix array samples, from the driver to the files of an r-index.

load stages

# The pairs of a .ssa or .esa file, one a line.
pairs() {
    od -An -v -tu1 -w10 | awk '{ for (i = 5; i; i--) { row = 256 * row + $i; value = 256 * value + $(i + 5) }
        printf "%.0f %.0f\n", row, value; row = value = 0 }'
}

# Writes ssa and esa for the line $1, by sorting its suffixes.
sort_suffixes() {
    awk '{ for (i = 0; i <= length($0); i++) print substr($0, i + 1) "\t" i "\t" (i ? substr($0, i, 1) : "") }' <<<"$1" |
        LC_ALL=C sort | awk -F '\t' '
            NR == 1 || $3 != symbol { print NR - 1, $2 >"ssa"; if (NR > 1) print NR - 2, position >"esa" }
            { symbol = $3; position = $2 }
            END { print NR - 1, position >"esa" }'
}

@test "every route gives the samples that sorting the suffixes gives" {
    for text in '' a "$PAPER_TEXT" "$(sample_text | tr -d '\n')"; do
        printf %s "$text" >text
        sort_suffixes "$text"
        lzparse text | mkslp | bwtinduce --samples -o text.rlbwt
        rlbwt-export --to ssa text.rlbwt | pairs | diff ssa -
        rlbwt-export --to esa text.rlbwt | pairs | diff esa -
    done
    for route in --method={auto,induce,sort} --rounds=rounds; do
        lzbwt --samples "$route" text | cmp - text.rlbwt
    done
}

@test "the samples change nothing else" {
    sample_text >text
    lzbwt text -o plain.rlbwt
    lzbwt --samples text -o sampled.rlbwt
    [ "$(field sampled.rlbwt samples)" = 1 ]
    lzbwt-dump sampled.rlbwt | cmp - <(lzbwt-dump plain.rlbwt)
    "$ROOT/tests/support/second-reader" sampled.rlbwt | cmp - <(lzbwt-dump plain.rlbwt)
    rlbwt-export --to lengths sampled.rlbwt | cmp - <(rlbwt-export --to lengths plain.rlbwt)
    lzbwt-cat sampled.rlbwt | cmp - text
    lzparse text | mkslp -o text.slp
    mksss -l 16 text.slp | bwtround text.slp sampled.rlbwt - | rlbwt-merge sampled.rlbwt - |
        cmp - sampled.rlbwt
    lzbwt --samples plain.rlbwt | cmp - sampled.rlbwt
    is_refused 'make one with lzparse' mkslp plain.rlbwt
    is_refused 'no suffix array samples; build it again with lzbwt --samples' rlbwt-export --to ssa plain.rlbwt
    is_refused 'no suffix array samples' lzbwt-dump --samples plain.rlbwt
}

@test "a collection has one pair for each run of its heads" {
    # Without row 0: C C $ $ A A, of the suffixes at 2, 5, 0, 3, 1, 4.
    printf '%s\n' AC AC | lzbwt --lines --samples -o text.rlbwt
    [ "$(rlbwt-export --to heads text.rlbwt)" = "C\$A" ]
    [ "$(rlbwt-export --to ssa text.rlbwt | pairs | xargs)" = '0 2 2 0 4 1' ]
    [ "$(rlbwt-export --to esa text.rlbwt | pairs | xargs)" = '1 5 3 3 5 4' ]
}

@test "the terminator stays a run of its own beside zero bytes" {
    printf '\0\0' | lzbwt --samples -o text.rlbwt
    [ "$(rlbwt-export --to ssa text.rlbwt | pairs | xargs)" = '0 2 2 0' ]
}

@test "a value of five bytes is written, and one beyond is refused" {
    letters() { printf 'a\t0\n0\t%d\n' $(($1 - 1)) | lzbwt --from text --samples -o text.rlbwt; }
    letters $((2 ** 40 - 1))
    [ "$(rlbwt-export --to ssa text.rlbwt | pairs | xargs)" = "0 $((2 ** 40 - 1)) $((2 ** 40 - 1)) 0" ]
    letters $((2 ** 40))
    is_refused 'does not fit in five bytes' rlbwt-export --to ssa text.rlbwt
    is_refused 'does not fit in five bytes' rlbwt-export --to esa text.rlbwt
    [ "$(lzbwt-dump --samples text.rlbwt | xargs)" = "a $((2 ** 40)) $((2 ** 40)) 1 \$ 1 0 0" ]
}
