#!/usr/bin/env bats
# lzgen tight: the orders of the paper's Theorems 4.3 and 4.6, with the constants of lzgen(1).

load stages

# Reads lines of N, DELTA, n, r, delta and the sum of the irreducible LCP values.
has_the_orders() {
    awk '
        function lg(x) { return x > 2 ? log(x) / log(2) : 1 }
        function within(name, ratio, least, most) {
            if (ratio < least || ratio > most) { print $0 ": " name " is " ratio; failed = 1 }
        }
        {
            N = $1; Delta = $2; n = $3; r = $4; delta = $5
            bound = delta * lg(delta) * lg(n / (delta * lg(delta)))
            within("n / N", n / (N > 17 ? N : 17), 0.4, 2)
            within("delta / DELTA", delta / (Delta > 4 ? Delta : 4), 1, 4.5)
            within("r / its bound", r / (bound < n ? bound : n), 0.4, 1.2)
            within("the sum / its bound", $6 / (n * lg(delta)), N < 1000 ? 0.04 : 0.1, 1)
        }
        END { exit failed || !NR }'
}

measure() {
    echo "$1 $2 $(lzgen tight "$1" "$2" | repstat --only n,r,delta,irreducible_lcp_sum | cut -f2 | xargs)"
}

@test "tight texts have the length, the complexity and the runs of Theorem 4.3" {
    use_plain_build
    {
        for pair in '1 1' '5 5' '40 1' '48 5' '48 48' '49 5' '1000 1' '1000 17' '1000 64' '1000 65' '1792 65' \
            '1793 65' '1792 1792' '10000 513' '10000 10000' '1000000 257' "$((10 ** 12)) 9" \
            "$((2 ** 60)) 1" "$((2 ** 60)) 33"; do
            measure "${pair% *}" "${pair#* }"
        done
        for delta in {1..12}; do measure 12 "$delta"; done
    } | has_the_orders
}

@test "a text with few runs does not pass for a tight one" {
    measures=$(lzgen fibonacci 1000000 | repstat --only n,r,delta,irreducible_lcp_sum | cut -f2 | xargs)
    run -1 has_the_orders <<<"1000000 1 $measures"
    [[ $output == *'r / its bound is'* ]]
}

@test "tight names the text that it picks, and refuses what there is none of" {
    for pair in '1000 8' '1000 999'; do
        lzgen -v tight "${pair% *}" "${pair#* }" -o text.lz 2>>log
        read -ra words < <(sed -n 's/^lzgen: the text is //p' log | tail -n 1)
        lzgen "${words[@]}" | cmp - text.lz
    done
    [ "$(grep -o 'lower-bound.*' log | xargs)" = 'lower-bound 3 5 lower-bound-wide 6 999' ]
    says 2 'lzgen: tight takes two numbers*' lzgen tight 5
    says 2 'lzgen: N takes*' lzgen tight 0 0
    says 2 'lzgen: DELTA takes*1 to 5*' lzgen tight 5 6
    is_refused 'more than the limit of 2^31' lzgen tight $((2 ** 60)) $((2 ** 60))
}
