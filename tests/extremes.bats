#!/usr/bin/env bats
# Tiny and vast texts, zero bytes and odd names, by every route.

load stages

ROUTES=(--method={auto,induce,sort} --rounds=rounds)

# has_runs RUNS ARGUMENT...
has_runs() {
    lzbwt "${@:2}" -o result
    diff <(echo "$1") <(lzbwt-dump result | tr '\t\n' '  ' | sed 's/ $/\n/')
}

@test "no byte, one byte and zero bytes, with more threads than symbols" {
    for route in "${ROUTES[@]}"; do
        has_runs '$ 1' -q -j 64 "$route" < <(:)
        has_runs 'x 1 $ 1' -q -j 64 "$route" < <(printf x)
        has_runs '\x00 1 $ 1' -q -j 64 "$route" < <(printf '\0' | gzip)
        has_runs '\x00 2 a 1 $ 1 \x00 1' -q -j 64 "$route" < <(printf '\0a\0\0' | zstd -q)
    done
}

@test "the first round of the empty text is the terminator, for the least ell too" {
    for kind in --seed=0 --avl; do
        for ell in 1 2 16; do
            [ "$(: | lzparse | mkslp "$kind" | bwtround --base -l "$ell" | lzbwt-dump | xargs)" = '$ 1' ]
        done
    done
}

@test "no record, and one empty record" {
    use_plain_build
    for route in "${ROUTES[@]}"; do
        has_runs '$ 1' -q -j 64 --fasta "$route" < <(:)
        # shellcheck disable=SC2016 # it is a separator
        has_runs '$1 1 $ 1' -q -j 64 --fasta "$route" < <(printf '>')
    done
}

@test "the parser copies from beyond position 2^32" {
    use_plain_build
    zeros=$((1 << 32))
    head -c $((zeros >> 8)) /dev/zero | zstd -q >part
    for _ in {1..256}; do echo part; done | xargs cat >long.zst
    seq 2000 >once
    cat once once | zstd -q >>long.zst
    lzparse long.zst -o long.lz
    lzbwt-dump long.lz | awk -v far="$zeros" '$1 >= far && $2 > 8000 { found = 1 } END { exit !found }'
    printf '%s\n' '\x00 0' "0 $((zeros - 1))" | lzparse --from text -o zeros.lz
    lzparse once once -o end.lz
    lzbwt long.lz | cmp - <(lzbwt zeros.lz end.lz)
}

@test "a text of more than 2^32 symbols, by both routes" {
    use_plain_build
    half=$(((1 << 32) + 1))
    printf '%s\n' 'a 0' 'b 0' "0 $((2 * half - 2))" 'c 0' >parse
    for route in --method=auto --rounds=rounds; do
        has_runs "c 1 \$ 1 b $((half - 1)) a $half b 1" "$route" --from text parse
    done
    [ "$(field result n)" = $((2 * half + 2)) ]
}

@test "the rounds agree with the induction on Thue-Morse words, whose contexts weigh over 2^32" {
    use_plain_build
    for power in 37 59; do
        lzgen thue-morse "$power" | mkslp -o text.slp
        lzbwt --rounds "rounds-$power" text.slp | cmp - <(bwtinduce text.slp)
    done
}

@test "names with blanks, \$ # % : and a leading dash stay text" {
    use_plain_build
    sample_text >text
    lzbwt text -o expected
    # shellcheck disable=SC2016 # it is a name
    for name in '-n' 'a  b' '$(touch made) $HOME' '#1%s:*' $'it\'s\n'; do
        mkdir -- "$name.tmp"
        cp -- text "$name"
        TMPDIR=$name.tmp lzbwt -o "$name.out" -- "$name"
        cmp -- "$name.out" expected
        for _ in start resume; do
            lzbwt --rounds "$name.rounds" -o "$name.rounds/$name" -- "$name"
            cmp -- "$name.rounds/$name" expected
        done
        rmdir -- "$name.tmp"
    done
    [ ! -e made ]
}
