#!/usr/bin/env bats
# A cut, damaged, foreign or mismatched file gets one line, status 1 and no output file.
# shellcheck disable=SC2317 # all_refuse runs the functions

load stages

# Each place where a program reads one of our files: a good file, then the call with FILE for it.
READERS=(
    'text.lz lzparse FILE'
    'text.lz mkslp FILE'
    'text.slp mksss -l 16 FILE'
    'text.slp bwtround --base -l 16 FILE'
    'text.slp bwtround FILE 16.rlbwt 16.sss'
    '16.rlbwt bwtround text.slp FILE 16.sss'
    '16.sss bwtround text.slp 16.rlbwt FILE'
    '16.rlbwt rlbwt-merge FILE 32.patch'
    '32.patch rlbwt-merge 16.rlbwt FILE'
    'text.slp bwtinduce FILE'
    'finished.rlbwt rlbwt-export --to plain FILE'
    'text.lz lzbwt-cat FILE'
    'text.slp lzbwt-cat FILE'
    'finished.rlbwt lzbwt-cat FILE'
    'finished.rlbwt rlbwt-search -e fox FILE'
    'text.slp repstat FILE'
    'text.slp slpquery FILE'
    'text.slp slpwavelet -l 4 FILE /dev/null'
    '16.sss lzbwt-dump FILE'
    '32.patch lzbwt-dump --header FILE'
    'text.lz lzbwt FILE'
    'text.slp lzbwt FILE'
)

setup_file() {
    make_samples "$BATS_FILE_TMPDIR/this"
    make_samples "$BATS_FILE_TMPDIR/other" !
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$BATS_FILE_TMPDIR"/this/* .
    ln -s "$BATS_FILE_TMPDIR/other" .
}

# all_refuse SPOIL PATTERN [SPARED]: each reader refuses what the function SPOIL makes of its file.
# SPARED is a regular expression of the programs that have no reason to.
all_refuse() {
    local row words
    for row in "${READERS[@]}"; do
        read -ra words <<<"${row/FILE/spoilt}"
        [[ ! ${words[1]} =~ ^(${3-})$ ]] || continue
        "$1" "${words[0]}" >spoilt
        is_refused "spoilt: $2" "${words[@]:1}"
    done
}

@test "a file that lacks its last byte or its second half is refused" {
    last_byte() { head -c -1 "$1"; }
    half() { head -c $(($(stat -c %s "$1") / 2)) "$1"; }
    all_refuse last_byte 'cut short'
    all_refuse half 'cut short'
}

@test "a cut content in a sound zstd frame is refused" {
    spoil() { zstd -dc <"$1" | head -c -3 | zstd -q; }
    all_refuse spoil 'cut short'
}

@test "a changed byte is refused, in the content and in the checksum" {
    content() { with_flipped_byte "$1" $(($(stat -c %s "$1") / 2)); }
    checksum() { with_flipped_byte "$1" $(($(stat -c %s "$1") - 1)); }
    all_refuse content ''
    all_refuse checksum damaged
}

@test "sound runs of another text than the header's are refused by all that invert them" {
    printf 'AAAC\nAC\n' | tee records | lzbwt --lines | zstd -dc >records.content
    printf AAAC | lzbwt | zstd -dc >plain.content
    for name in records plain; do
        LC_ALL=C sed 's/\([\x02\x04]\)C/\1G/' "$name.content" | zstd -q >"$name.rlbwt"
        lzbwt-dump "$name.rlbwt" | grep ^G
        is_refused 'does not have the fingerprint' lzbwt-cat "$name.rlbwt"
        is_refused 'does not have the fingerprint' lzparse "$name.rlbwt"
    done
    is_refused 'does not have the fingerprint' lzbwt-cat --fasta records.rlbwt
    is_refused 'does not have the fingerprint' lzbwt-dump --records records.rlbwt
    is_refused 'does not have the fingerprint' lzparse --lines records.rlbwt records
}

@test "two files joined by cat are refused" {
    spoil() { cat "$1" "$1"; }
    all_refuse spoil 'damaged: data after the end mark'
}

@test "a file that is not ours is refused" {
    empty() { :; }
    text() { zstd -qc text; }
    all_refuse empty 'empty, so not an lzbwt file' 'lzparse|lzbwt'
    all_refuse text 'not an lzbwt file' 'lzparse|lzbwt'
}

@test "a file of the wrong kind is refused, with the program that makes the right one" {
    spoil() { if [[ $1 == *.sss ]]; then cat 32.patch; else cat 16.sss; fi; }
    all_refuse spoil 'is a *, but * is needed; make one with' lzbwt-dump
}

@test "files of different texts are refused together" {
    is_refused 'made from another text' bwtround other/text.slp 16.rlbwt 16.sss
    is_refused 'other/16.rlbwt: made from another text' bwtround text.slp other/16.rlbwt 16.sss
    is_refused 'other/16.sss: made from another text' bwtround text.slp 16.rlbwt other/16.sss
    is_refused 'other/32.patch: made from another text' rlbwt-merge 16.rlbwt other/32.patch
}

@test "texts of the same length are told apart" {
    tr q z <text | lzparse | mkslp | mksss -l 16 >twin.sss
    is_refused 'twin.sss: made from another text' bwtround text.slp 16.rlbwt twin.sss
}

@test "files of different rounds are refused together" {
    is_refused '32.sss: made for ell = 32*run mksss -l 16' bwtround text.slp 16.rlbwt 32.sss
    is_refused '16.sss: made for ell = 16*run mksss -l 32' bwtround text.slp 32.rlbwt 16.sss
    is_refused '64.patch: made from ell = 32' rlbwt-merge 16.rlbwt 64.patch
    is_refused 'finished.rlbwt is finished' rlbwt-merge finished.rlbwt 64.patch
    bwtround --base -l 8 text.slp >8.rlbwt
    is_refused 'a round needs at least 16' bwtround text.slp 8.rlbwt 16.sss
}

@test "an unfinished RLBWT has no text and no export" {
    is_refused '16.rlbwt: *finished' lzbwt-cat 16.rlbwt
    is_refused '16.rlbwt: *finished' rlbwt-export --to plain 16.rlbwt
}

@test "a missing, repeated or foreign shard is refused" {
    for shard in 1 2 3; do
        bwtround --shard "$shard/3" text.slp 16.rlbwt 16.sss >"$shard.patch"
    done
    bwtround --shard 2/2 text.slp 16.rlbwt 16.sss >half.patch
    bwtround --shard 3/3 text.slp 32.rlbwt 32.sss >later.patch
    bwtround --shard 3/3 other/{text.slp,16.rlbwt,16.sss} >foreign.patch
    is_refused 'shard 2/3 of its round is missing' rlbwt-merge 16.rlbwt {1,3}.patch
    is_refused 'shard 1/3 of its round is missing' rlbwt-merge 16.rlbwt 3.patch
    is_refused 'shard 2/3 is repeated' rlbwt-merge 16.rlbwt {1,2,3,2}.patch
    is_refused 'shard 1/1 is repeated' rlbwt-merge 16.rlbwt {32,32}.patch
    is_refused 'half.patch: is one of 2 shards' rlbwt-merge 16.rlbwt {1,half,3}.patch
    is_refused 'later.patch: made from ell = 32' rlbwt-merge 16.rlbwt {1,2,later}.patch
    is_refused 'foreign.patch: made from another text' rlbwt-merge 16.rlbwt {1,2,foreign}.patch
}

@test "a shard or an ell out of range is wrong usage" {
    for shard in 0/2 3/2 1/0 1 a/b; do
        says 2 'bwtround: --shard takes*' bwtround --shard "$shard" text.slp 16.rlbwt 16.sss
    done
    says 2 'bwtround: -l takes*' bwtround --base -l 0 text.slp
    says 2 'mksss: -l takes*' mksss -l 2 text.slp
    says 2 'mksss: give either*' mksss text.slp
}

@test "a folder is refused with --files-from only where that can stand for it" {
    mkdir folder
    for program in lzparse mkslp bwtinduce; do
        is_refused 'folder: Is a directory; *--files-from' "$program" folder
    done
    is_refused 'folder: Is a directory; *--files-from' rlbwt-search /dev/null folder
    is_refused 'folder: Is a directory; name a file in it' rlbwt-search folder -e A
    is_refused 'folder: Is a directory; name a file in it' slpquery folder
    is_refused 'folder: Is a directory; name a file in it' bwtround folder folder folder
}
