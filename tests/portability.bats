#!/usr/bin/env bats
# The static programs do what the usual ones do, in a root that holds nothing else.

load stages

use_plain_build

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp -R "$PLAIN_BUILD/static/bin" bin
    change_root=("$(PATH=$PATH:/usr/sbin command -v chroot)")
    ((EUID == 0)) || change_root=("$(command -v unshare)" --map-root-user "${change_root[@]}")
    "${change_root[@]}" / true || skip 'this user may not change the root'
    enter=(env -i PATH=/bin "${change_root[@]}" .)
}

# writes_alike FILE PROGRAM ARGUMENT...
writes_alike() {
    "${enter[@]}" "${@:2}" -o "$1"
    "${@:2}" | cmp - "$1"
}

@test "every static filter writes the usual bytes" {
    { sample_text; head -c 20000 bin/lzparse | tr -d '\0'; } >text
    writes_alike text.lz lzparse text
    writes_alike greedy.lz lzparse --greedy text
    writes_alike text.slp mkslp text.lz
    writes_alike 16.rlbwt bwtround --base -l 16 text.slp
    writes_alike 16.sss mksss -l 16 text.slp
    writes_alike 32.patch bwtround text.slp 16.rlbwt 16.sss
    writes_alike 32.rlbwt rlbwt-merge 16.rlbwt 32.patch
    writes_alike text.rlbwt bwtinduce --thresholds text.lz
    writes_alike sorted.rlbwt bwtinduce --method sort text.lz
    writes_alike hits rlbwt-search --locate text.rlbwt -e fox
    writes_alike exported rlbwt-export --to plain text.rlbwt
    writes_alike restored lzbwt-cat text.rlbwt
    writes_alike dump lzbwt-dump text.slp
    "${enter[@]}" slpquery text.slp -o answers <<<'count "fox"'
    [ "$(<answers)" = 4 ]
    writes_alike measures repstat text.lz
    writes_alike generated.lz lzgen fibonacci 1000
    has_no_scratch .
}

@test "the static driver takes both routes" {
    sample_text >text
    writes_alike text.rlbwt lzbwt --index text
    "${enter[@]}" lzbwt --index --rounds rounds text | cmp - text.rlbwt
    [ -f rounds/32.rlbwt ]
}

@test "the static programs read compressed files, and name the same faults in gzip" {
    seq 100000 >text
    for packer in gzip zstd xz bzip2; do
        { "$packer" <text; "$packer" </dev/null; "$packer" <text; } >packed
        writes_alike packed.lz lzparse --lines packed
        lzbwt-cat packed.lz | cmp - <(cat text text)
    done
    gzip <text >whole.gz
    size=$(wc -c <whole.gz)
    for offset in $((size - 8)) $((size - 1)); do
        with_flipped_byte whole.gz "$offset" >bad.gz
        says 1 '*bad.gz: *wrong checksum*' "${enter[@]}" lzparse bad.gz -o refused
    done
    { head -c 10 whole.gz; printf '\x07%020d' 0; } >bad.gz
    says 1 '*bad.gz: *invalid code*' "${enter[@]}" lzparse bad.gz -o refused
    head -c -1 whole.gz >short.gz
    run -1 lzparse short.gz -o refused
    says 1 "$output" "${enter[@]}" lzparse short.gz -o refused
}

@test "without /proc and /tmp, --memory is heeded and there is a scratch file" {
    seq 400000 | lzparse -o text.lz
    says 1 '*20M of memory is too little*' "${enter[@]}" bwtinduce --memory 20M text.lz -o refused
    # With so little it needs a scratch file.
    says 1 '*/tmp: cannot hold scratch files*' env -i TMPDIR=/tmp PATH=/bin "${change_root[@]}" . \
        bwtinduce --method induce --memory 40M text.lz -o refused
    writes_alike text.rlbwt bwtinduce --method induce --memory 40M text.lz
    has_no_scratch .
}
