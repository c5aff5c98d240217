#!/usr/bin/env bats
# The specifications in formats/ describe the files that the programs write and read.

load helpers

PATH=$ROOT/tests/support:$PATH

# Both readers print the same records and the same header for each file.
readers_agree() {
    local file
    for file; do
        lzbwt-dump "$file" >first
        second-reader "$file" >second
        lzbwt-dump --header "$file" >>first
        second-reader --header "$file" >>second
        diff first second
    done
}

# Makes a file of each kind from text.lz, and compares the readers on them.
readers_agree_on_a_round() {
    mkslp "$@" text.lz -o text.slp
    mksss -l 16 text.slp -o 16.sss
    bwtround --base -l 16 text.slp -o 16.rlbwt
    bwtround text.slp 16.rlbwt 16.sss -o 32.patch
    bwtround --shard 2/3 text.slp 16.rlbwt 16.sss -o shard.patch
    rlbwt-merge 16.rlbwt 32.patch -o 32.rlbwt
    readers_agree text.lz text.slp 16.sss 16.rlbwt 32.patch shard.patch 32.rlbwt
}

# One line of runs of short periods, some of them repeated with what follows; $1 is the seed.
periodic_text() {
    awk -v state="$1" '
        function below(limit) { state = state * 16807 % 2147483647; return state % limit }
        BEGIN {
            split("a b ab ba aab aba abc", periods)
            while (length(text) < 700) {
                if (length(text) > 200 && !below(3))
                    text = text substr(text, 1 + below(length(text) - 150), 150)
                period = periods[1 + below(7)]
                for (i = below(90); i > 0; i--)
                    text = text substr(period, i % length(period) + 1, 1)
                text = text substr("abc", 1 + below(3), 1)
            }
            printf "%s", text
        }'
}

# Compresses a file's content, given in hexadecimal bytes after the magic.
from_bytes() {
    printf %b "$(printf '\\x%s' 89 6c 7a 62 77 74 0d 0a "$@")" | zstd -q
}

@test "a second reader agrees with lzbwt-dump on the empty text" {
    lzparse /dev/null -o text.lz
    readers_agree_on_a_round
}

@test "a second reader agrees with lzbwt-dump on repetitions, with the largest seed" {
    periodic_text 4 | lzparse -o text.lz
    readers_agree_on_a_round --seed 18446744073709551615
    [ "$(second-reader 16.sss | cut -f1 | sort -u | xargs)" = "context head tail whole" ]
    second-reader 32.patch | grep @
}

@test "a second reader agrees with lzbwt-dump on all 256 letters in DNA order, and on separators" {
    {
        printf '\\x%02x\t0\n' {0..255}
        printf '%s\t%s\n' "\$1" 0 60 40 "\$2" 0 60 40 "\$3" 0
    } | lzparse --from text --dna -o text.lz
    readers_agree_on_a_round
}

@test "a second reader agrees with lzbwt-dump on a text of 2^60 symbols" {
    printf '%s\t%s\n' a 0 b 0 0 $((1 << 59)) c 0 1 $(((1 << 59) - 4)) | lzparse --from text -o text.lz
    readers_agree_on_a_round
    second-reader --header text.slp | grep -x "n.$((1 << 60))"
}

@test "a second reader agrees with lzbwt-dump on a file of several blocks" {
    awk 'BEGIN { print "a\t0\n0\t1000000000000000"; while (i++ < 4500) print i "\t100000000000000" }' |
        lzparse --from text -o text.lz
    [ "$(zstd -dc text.lz | wc -c)" -gt 66000 ]
    second-reader text.lz >second
    lzbwt-dump text.lz | diff - second
}

@test "an AVL grammar written from the specification is read" {
    printf aba | lzparse | mkslp -o expected.slp
    read -r -a fingerprint < <(second-reader --bytes expected.slp | sed -n 's/ *fingerprint.*//p')
    from_bytes 02 01 01 04 "${fingerprint[@]}" 05 02 00 \
        10 00 61 00 62 01 02 01 00 80 02 01 04 01 02 03 01 00 06 00 >avl.slp
    readers_agree avl.slp
    [ "$(lzbwt-cat avl.slp)" = aba ]
    mkslp avl.slp | cmp - expected.slp
    run -1 mksss -t 1 avl.slp -o 1.sss
    [[ $output == *AVL* ]]
}

@test "blocks may be cut anywhere, numbers padded, and the content spread over frames" {
    from_bytes 01 01 00 03 00 e1 00 02 04 01 >text.lz
    printf '\x03\x00\x80\x02\x00\x03\x01\x06\x00' | zstd -q >>text.lz
    readers_agree text.lz
    [ "$(lzbwt-cat text.lz)" = aaaaa ]
}

@test "an addition of a later release is refused, not misread" {
    from_bytes 05 01 01 01 00 03 02 80 02 00 01 00 >known.rlbwt
    readers_agree known.rlbwt
    from_bytes 06 01 01 01 00 03 02 80 02 00 01 00 >later-kind
    from_bytes 05 02 01 01 00 03 02 80 02 00 01 00 >later-version
    from_bytes 05 01 01 01 03 02 00 03 02 80 02 00 01 00 >later-order
    from_bytes 05 01 01 01 0d 02 00 03 02 80 02 00 01 00 >later-samples
    from_bytes 05 01 01 01 7f 01 00 03 02 80 02 00 01 00 >later-field
    from_bytes 02 01 01 01 05 03 00 03 00 80 02 00 01 00 >later-grammar
    for file in later-*; do
        run -1 lzbwt-dump "$file"
        [[ $output == *"use a newer lzbwt" ]]
    done
}

@test "each field of a synchronizing set is what sss.md defines" {
    for seed in 1 2 3 4 5 6; do
        periodic_text "$seed" >text
        lzparse text | mkslp --seed "$seed" -o text.slp
        for ell in 4 9 16 20 32; do
            mksss -l "$ell" --list text.slp >positions
            mksss -l "$ell" text.slp | lzbwt-dump | tee -a all >dump
            LC_ALL=C awk -v ell="$ell" -f "$ROOT/tests/support/sync_set.awk" text positions dump
        done
    done
    [ "$(cut -f1 all | sort -u | xargs)" = "context head tail whole" ]
}

@test "a change to any field of a synchronizing set breaks those definitions" {
    periodic_text 4 >text
    lzparse text | mkslp -o text.slp
    mksss -l 20 --list text.slp >positions
    mksss -l 20 text.slp | lzbwt-dump >dump
    for place in context:{2..6} tail:{2..6} tail:{8,10}; do
        awk -v part="${place%:*}" -v field="${place#*:}" \
            '$1 == part && !done++ { $field += 1 } 1' dump >changed
        LC_ALL=C run -1 awk -v ell=20 -f "$ROOT/tests/support/sync_set.awk" text positions changed
        [[ $output == wrong* ]]
    done
}

@test "the worked examples show what the programs write" {
    for page in container lz slp sss patch rlbwt foreign/export; do
        grep -qx '```console' "$ROOT/formats/$page.md"
        replay "$ROOT/formats/$page.md" >fresh
        diff -u "$ROOT/formats/$page.md" fresh # after an intended change: scripts/refresh-examples
    done
}
