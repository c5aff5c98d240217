#!/usr/bin/env bats
# Other tools' layouts, decoded here by formats/foreign/export.md and compared with sorted suffixes.

load stages

bytes() {
    od -An -v -tu1 -w1 | tr -d ' '
}

# Lines of BYTE LENGTH as one line a row.
rows() {
    awk '{ for (i = 0; i < $2; i++) print $1 }'
}

# integers WIDTH...: lines of little-endian integers of these widths.
integers() {
    bytes | awk -v widths="$*" '
        BEGIN { count = split(widths, width); field = 1 }
        { value += $1 * 256 ^ done++ }
        done == width[field] {
            printf "%.0f%s", value, field == count ? "\n" : " "
            field = field % count + 1
            value = done = 0
        }
        END { exit done || field > 1 }'
}

runs_of_plain() {
    rlbwt-export --to plain "$@" | bytes | uniq -c | awk '{ print $2, $1 }'
}

runs_of_heads_and_lengths() {
    paste -d ' ' <(rlbwt-export -q --to heads "$@" | bytes) \
        <(rlbwt-export --to lengths "$@" | integers 5)
}

runs_of_grl() {
    rlbwt-export -q --to grl "$@" >out.grl
    # shellcheck disable=SC2046 # the two widths
    tail -c +17 out.grl | integers $(head -c 16 out.grl | integers 8)
}

# The records of a bre file as CODE LENGTH, once its header and footer have been checked.
records_of_bre() {
    local width
    rlbwt-export --to bre "$1" >out.bre || return
    width=$(head -c 6 out.bre | bytes | tail -n 1)
    [ "$(head -c 24 out.bre | integers 1 1 1 1 1 1 1 1 8 8)" = "66 82 69 1 1 $width 2 0 6 0" ] || return
    tail -c +25 out.bre | head -c -$((25 + width)) | integers 1 "$width" | tee records
    tail -c $((25 + width)) out.bre | integers 1 "$width" 8 8 8 | cmp - <(awk '
        { rows += $2; runs += NR == 1 || $1 != last; last = $1 }
        END { printf "0 0 %d %.0f %d\n", NR, rows, runs }' records)
}

# The finished BWT of the lines on standard input, as a collection. The arguments go to lzbwt.
collection() {
    "$PLAIN_BUILD/bin/lzbwt" --lines "$@"
}

# The multi-string BWT of the lines, with N after T, by sorting their suffixes.
sorted_suffixes() {
    tr N Z | awk '{
        for (i = 1; i <= length + 1; i++)
            printf "%s$%04d %s\n", substr($0, i), NR, substr("$" $0, i, 1)
    }' | LC_ALL=C sort | awk '{ printf "%s", $2 }' | tr Z N
}

# Mutated copies of a periodic record, some of them empty or equal.
random_records() {
    awk -v seed="$1" 'BEGIN {
        srand(seed)
        for (record = 0; record < 3 * seed; record++) {
            size = rand() < 0.2 ? 0 : 30 + int(rand() * 3)
            for (i = 0; i < size; i++)
                printf "%s", substr("ACGTN", 1 + (rand() < 0.05 ? int(rand() * 5) : i % seed), 1)
            print ""
        }
    }'
}

# The BWT of $1 times A, then C: it has a run of $1 rows.
long_run() {
    printf 'A 0\n0 %d\nC 0\n' $(($1 - 1)) | "$PLAIN_BUILD/bin/lzbwt" --from text
}

@test "every layout of a collection holds the multi-string BWT, in maximal runs" {
    for seed in 1 2 3 4 5; do
        random_records "$seed" >lines
        collection --dna <lines >text.rlbwt
        rlbwt-export --to plain text.rlbwt | cmp - <(sorted_suffixes <lines)
        runs_of_plain text.rlbwt >expected
        runs_of_heads_and_lengths text.rlbwt | diff expected -
        runs_of_grl text.rlbwt | diff <(sed 's/^36 /10 /' expected) -
        records_of_bre text.rlbwt | rows | tr -d '\n' | tr 0-5 '$''ACGTN' |
            cmp - <(sorted_suffixes <lines)
    done
}

@test "every layout of a single text holds libdivsufsort's BWT" {
    printf '\1\377$\n%.0s' {1..300} >binary
    sample_text >revisions
    touch empty
    for text in binary revisions empty; do
        lzbwt "$text" >text.rlbwt
        runs_of_plain text.rlbwt >expected
        rows <expected | cmp - <("$PLAIN_BUILD/bench/divbwt" "$text" | bytes)
        runs_of_heads_and_lengths text.rlbwt | diff expected -
        runs_of_grl text.rlbwt | diff expected -
    done
}

@test "bre takes a single text as one record" {
    printf GATTACA | lzbwt >text.rlbwt
    echo GATTACA | collection >record.rlbwt
    rlbwt-export --to bre text.rlbwt | cmp - <(rlbwt-export --to bre record.rlbwt)
}

@test "lengths holds 2^40 - 1 rows and refuses 2^40" {
    long_run $(((1 << 40) - 1)) >fits.rlbwt
    [ "$(runs_of_heads_and_lengths fits.rlbwt | xargs)" = "67 1 0 1 65 $(((1 << 40) - 1))" ]
    long_run $((1 << 40)) >long.rlbwt
    says 1 "*long.rlbwt: a run of $((1 << 40)) rows does not fit*" rlbwt-export --to lengths long.rlbwt
}

@test "grl's lengths are as wide as the longest run" {
    for case in 255:1 256:2 65536:3 $((1 << 50)):7; do
        long_run "${case%:*}" >text.rlbwt
        [ "$(runs_of_grl text.rlbwt | xargs)" = "67 1 0 1 65 ${case%:*}" ]
        [ "$(head -c 16 out.grl | integers 8 8)" = "1 ${case#*:}" ]
    done
}

@test "bre cuts a run into records of 65535 rows, and widens them for a huge one" {
    for case in '65535:1 65535' '65536:1 65535 1 1' '131070:1 65535 1 65535' \
        "$((1 << 32)):1 $((1 << 32))"; do
        long_run "${case%:*}" >text.rlbwt
        records_of_bre text.rlbwt >found
        [ "$(xargs <found)" = "2 1 0 1 ${case#*:}" ]
    done
    long_run $((1 << 59)) | rlbwt-export --to bre >out.bre
    [ "$(od -An -tu8 -j $((24 + 2 * 9 + 1)) -N 8 out.bre | xargs)" = $((1 << 59)) ]
}

@test "bre refuses other letters, another order and another terminator" {
    echo ACGU | collection >rna.rlbwt
    is_refused 'the byte 85*--dna' rlbwt-export --to bre rna.rlbwt
    printf 'AC\0' | lzbwt >zero.rlbwt
    is_refused 'the byte 0*--dna' rlbwt-export --to bre zero.rlbwt
    echo ANT | collection >bytes.rlbwt
    is_refused 'N sorts before T*--dna' rlbwt-export --to bre bytes.rlbwt
    says 2 '*drop --terminator*' rlbwt-export --to bre --terminator 1 bytes.rlbwt
}

@test "a text that holds the terminator's byte needs --terminator" {
    printf 'a\0b' | lzbwt >text.rlbwt
    printf '%s 0\n' '\x24' '\x0a' \$1 | lzbwt --from text >record.rlbwt
    for layout in plain heads lengths grl; do
        is_refused 'byte, 0;*--terminator' rlbwt-export --to "$layout" text.rlbwt
        is_refused 'byte, [13][06];*--terminator' rlbwt-export --to "$layout" record.rlbwt
    done
    for decode in runs_of_plain runs_of_heads_and_lengths runs_of_grl; do
        [ "$("$decode" --terminator 1 record.rlbwt | xargs)" = "10 1 36 1 1 1" ]
    done
}

@test "a collection whose last record has no separator is refused, since row 0 is a letter" {
    printf '%s 0\n' A \$1 C | lzbwt --from text >text.rlbwt
    for layout in plain heads lengths bre grl; do
        is_refused 'last record has no separator' rlbwt-export --to "$layout" text.rlbwt
    done
}

@test "heads and grl give a hint just when the rows are not in the order of their bytes" {
    printf '%s 0\n' A N T | lzbwt --from text --dna >dna.rlbwt
    printf '%s 0\n' A C T | lzbwt --from text --dna >same.rlbwt
    for layout in heads grl; do
        says 0 '*N sorts after T*' rlbwt-export --to "$layout" dna.rlbwt -o out
        says 0 '*to be the least*' rlbwt-export --to "$layout" --terminator B same.rlbwt -o out
        says 0 '' rlbwt-export --to "$layout" same.rlbwt -o out
    done
}

@test "heads gives a hint just for what MONI and Movi misread, and the same bytes" {
    echo ACT | collection >records.rlbwt
    says 0 '*MONI and Movi misread a collection*--join' rlbwt-export --to heads records.rlbwt -o out
    [ "$(<out)" = T\$AC ]
    says 0 '' rlbwt-export --to grl records.rlbwt -o out
    for byte in 1 128 255; do
        printf %b "\\x$(printf %x "$byte")" | lzbwt >text.rlbwt
        says 0 "*byte $byte, which MONI and Movi misread*" rlbwt-export --to heads text.rlbwt -o out
        [ "$(bytes <out | xargs)" = "$byte 0" ]
    done
    says 0 '' rlbwt-export --to heads <(printf '\2\177' | lzbwt) -o out
}

@test "bre gives a hint just for a run that ropebwt3 misreads" {
    says 0 '*run of 4294967296 rows*ropebwt3*misreads*' rlbwt-export --to bre <(long_run $((1 << 32))) -o out
    says 0 '' rlbwt-export --to bre <(long_run $(((1 << 32) - 1))) -o out
}
