#!/usr/bin/env bats
# Thresholds, from the driver to the files of MONI and Movi.

load stages

# The numbers of a .thr or .thr_pos file, one a line.
numbers() {
    od -An -v -tu1 -w5 | awk '{ printf "%.0f\n", $1 + 256 * ($2 + 256 * ($3 + 256 * ($4 + 256 * $5))) }'
}

# What lzbwt-dump --thresholds should print for the letters $1, by sorting their suffixes.
by_definition() {
    awk '{ for (i = 0; i <= length($0); i++) print substr($0, i + 1) "\t" (i ? substr($0, i, 1) : "$") }' <<<"$1" |
        LC_ALL=C sort | awk -F '\t' -v OFS='\t' '
            {
                row = NR - 1
                for (lcp[row] = 0; row && substr($1, lcp[row] + 1, 1) == substr(above, lcp[row] + 1, 1);) lcp[row]++
                if ($2 != symbol) {
                    if (row) print symbol, rows, threshold, lcp[threshold]
                    threshold = rows = 0
                    if ($2 in end)
                        for (i = threshold = end[$2] + 1; i <= row; i++) if (lcp[i] < lcp[threshold]) threshold = i
                }
                above = $1; symbol = $2; end[$2] = row; rows++
            }
            END { print symbol, rows, threshold, lcp[threshold] }'
}

# The parse of some periodic stretches, whose lengths are multiples of $1.
stretches() {
    local word length=0 times=1
    for word in a ab c aab b ba c abc a; do
        grep -o . <<<"$word" | sed 's/$/\t0/'
        printf '%d\t%d\n' "$length" $((${#word} * times * $1))
        length=$((length + ${#word} * (times * $1 + 1))) times=$((times % 3 + 1))
    done
}

@test "every route gives the thresholds of the definition" {
    for text in '' a "$PAPER_TEXT" "$(sample_text | tr -dc '[:lower:]')"; do
        printf %s "$text" >text
        by_definition "$text" >expected
        lzparse text | bwtinduce --thresholds -o text.rlbwt
        lzbwt-dump --thresholds text.rlbwt | diff expected -
        rlbwt-export --to thr_pos text.rlbwt | numbers | diff <(cut -f 3 expected) -
        rlbwt-export --to thr text.rlbwt | numbers | diff <(cut -f 4 expected) -
    done
    "$ROOT/tests/support/second-reader" --thresholds text.rlbwt | diff expected -
    for route in --method={induce,sort} --rounds=rounds; do
        lzbwt --thresholds "$route" text | cmp - text.rlbwt
    done
}

@test "the thresholds change nothing else" {
    sample_text >text
    lzbwt --samples text -o sampled.rlbwt
    lzbwt --thresholds text -o text.rlbwt
    [ "$(field text.rlbwt thresholds)" = 1 ]
    lzbwt-dump --samples --thresholds text.rlbwt >both
    cut -f 1-4 both | cmp - <(lzbwt-dump --samples sampled.rlbwt)
    cut -f 1,2,5,6 both | cmp - <(lzbwt-dump --thresholds text.rlbwt)
    lzbwt-cat text.rlbwt | cmp - text
    rlbwt-search --locate -e fox text.rlbwt | cmp - <(rlbwt-search --locate -e fox sampled.rlbwt)
    lzparse text | mkslp -o text.slp
    mksss -l 16 text.slp | bwtround text.slp text.rlbwt - | rlbwt-merge text.rlbwt - | cmp - text.rlbwt
    is_refused 'no thresholds; build it again with lzbwt --thresholds' rlbwt-export --to thr_pos sampled.rlbwt
    is_refused 'no thresholds' lzbwt-dump --thresholds sampled.rlbwt
    says 2 '*--thresholds prints the runs*' lzbwt-dump --thresholds --header text.rlbwt
}

@test "a collection has one threshold for each run of its heads" {
    # Without row 0: A A C | $ $ | A | $, with the LCP values 0 0 0 0 1 1 0.
    printf '%s\n' A A AC | lzbwt --lines --thresholds -o text.rlbwt
    [ "$(rlbwt-export --to heads text.rlbwt)" = "AC\$A" ]
    [ "$(rlbwt-export --to thr_pos text.rlbwt | numbers | xargs)" = '0 0 0 2' ]
}

@test "in a text of 2^55 symbols they are where those of its short forms point" {
    for size in 12 13; do
        by_definition "$(stretches "$size" | lzparse --from text | lzbwt-cat)" >"$size.expected"
    done
    size=$((1 << 50))
    paste {12,13}.expected | while read -r symbol rows row lcp _ rows2 row2 lcp2; do
        printf '%s\t%d\t%d\t%d\n' "$symbol" $((rows + (size - 12) * (rows2 - rows))) \
            $((row + (size - 12) * (row2 - row))) $((lcp + (size - 12) * (lcp2 - lcp)))
    done >expected
    stretches "$size" | lzbwt --from text --thresholds -o huge.rlbwt
    lzbwt-dump --thresholds huge.rlbwt | diff expected -
    is_refused 'does not fit in five bytes' rlbwt-export --to thr_pos huge.rlbwt
}

@test "the texts of lzgen are contracted, alike by any threads and widths, and without races" {
    export TSAN_OPTIONS=halt_on_error=1
    for family in 'fibonacci 80' 'thue-morse 58'; do
        # shellcheck disable=SC2086 # they are words
        lzgen $family -o text.lz
        "$PLAIN_BUILD/bin/bwtinduce" -j 1 --thresholds text.lz -o text.rlbwt
        bwtinduce -v -j 3 --thresholds text.lz 2>log | cmp - text.rlbwt
        grep 'rounds left' log
        "$PLAIN_BUILD/thread-sanitized/bin/bwtinduce" -j 4 --thresholds text.lz | cmp - text.rlbwt
    done
}
