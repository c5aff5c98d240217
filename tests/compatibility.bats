#!/usr/bin/env bats
# The files in tests/files: those of earlier releases keep their meaning, and the bad are refused.

load stages

FILES=$ROOT/tests/files

@test "every kind of version 1 is read as it was when it was written" {
    for dump in "$FILES"/good-*.dump; do
        file=${dump%.dump}
        lzbwt-dump "$file" | diff "$dump" -
        lzbwt-dump --header "$file" >header
        run -1 grep -vxFf header "$file.header" # a later release may add keys
        field "$file" kind >>kinds
    done
    [ "$(sort -u kinds | xargs)" = "lz patch rlbwt rlx slp sss" ]
}

@test "the programs work on files of version 1" {
    cp "$FILES"/good-1* .
    for file in good-1.{lz,slp,rlbwt} good-1-{avl.slp,samples.rlbwt}; do
        lzbwt-cat "$file" | cmp - good-1.txt
    done
    lzbwt-dump --samples good-1-samples.rlbwt | diff - <(lzbwt --samples good-1.txt | lzbwt-dump --samples)
    lzbwt good-1.lz | lzbwt-dump | diff good-1.rlbwt.dump -
    lzbwt good-1-collection.lz | lzbwt-dump | diff good-1-collection.rlbwt.dump -
    [ "$(lzbwt-cat good-1-collection.rlbwt)" = $'GNT\nGNT' ]
    mksss -l 16 good-1.slp >new.sss
    for set in good-1.sss new.sss; do
        bwtround good-1.slp good-1-open.rlbwt "$set" -o "$set.patch"
    done
    for patch in good-1.patch {good-1,new}.sss.patch; do
        rlbwt-merge good-1-open.rlbwt "$patch" | lzbwt-dump | diff good-1-merged.rlbwt.dump -
    done
}

@test "a mapped index of version 1 is searched and extracted from" {
    cp "$FILES"/good-1.rlx .
    rlbwt-index --check good-1.rlx
    for mode in --count --locate --per-file '--mem -l 2 -p 9'; do
        read -ra words <<<"$mode -e GATT -e TAA -e A -e ACNT"
        rlbwt-search "${words[@]}" "$FILES/good-names.rlbwt" >expected
        rlbwt-search "${words[@]}" good-1.rlx | diff expected -
    done
    lzbwt-cat --region chr1:2-5 --file - good-1.rlx | xargs >got
    [ "$(<got)" = '>chr1:2-5 ATTA >chr1 GATTACA >chr10 >3 ACN' ]
}

@test "each bad file is refused for its own fault" {
    while read -r name cause; do
        is_refused "$name: *$cause" lzbwt-dump "$FILES/$name"
        echo "$FILES/$name" >>tried
    done <<'END'
bad-catalog-count.rlbwt too many records
bad-catalog-end.rlbwt ends too early
bad-catalog-fit.lz does not fit its records
bad-catalog-length.rlbwt too few letters
bad-catalog-name.rlbwt shares too much
bad-child.slp child does not come before it
bad-count.lz wrong count
bad-distance.lz source does not start before the copy
bad-equal-runs.rlbwt not maximal
bad-fingerprint.slp fingerprint
bad-header.rlx header is not that of this file
bad-length.rlbwt do not add up to n
bad-no-terminator.lz terminator is missing
bad-no-trailer.sss cut short
bad-number.lz more than 64 bits
bad-sample.rlbwt sample lies outside
bad-shard.patch shard number
bad-strands.lz cannot have the two strands
bad-string.lz past the end of its block
bad-threshold.rlbwt a threshold that this text cannot have
bad-thresholds-alone.rlbwt thresholds, but no samples
END
    diff <(sort tried) <(printf '%s\n' "$FILES"/bad-* | sort)
}

@test "an unsupported file asks for a newer release" {
    for file in "$FILES"/unsupported-*; do
        is_refused 'use a newer lzbwt' lzbwt-dump "$file"
    done
}

@test "the script makes the bad and unsupported files, and leaves the good ones" {
    cp -R "$FILES" files
    rm files/{bad,unsupported}-*
    files/regenerate
    diff -r -x 'bad-*' -x 'unsupported-*' "$FILES" files
    for file in "$FILES"/{bad,unsupported}-*; do
        cmp <(zstd -dcf <"$file") <(zstd -dcf <"files/${file##*/}")
    done
}
