# Shared by the tests that run whole stages: sample files, and the form of a refusal.

load helpers

# The build without sanitizers, for tests that start many programs.
PLAIN_BUILD=${LZBWT_PLAIN_BUILD:-$BUILD}
# shellcheck disable=SC2034 # the tests use it
POOR_MACHINE=$PLAIN_BUILD/mocks/poor_machine.so
# shellcheck disable=SC2034 # the tests use it
PAPER_TEXT=bbabaababababaababa

use_plain_build() {
    PATH=$PLAIN_BUILD/bin:$PATH
}

# Revisions of a short line, whose BWT is finished at ell = 64; $1 varies the text.
sample_text() {
    printf "the quick brown fox jumps over the %s${1-}\n" dog cat dog. aaaaaaaaaaaaaaaaaaaaaaaaa
}

# Fills the new folder $1 with sample_text $2 and its files of every kind.
# If $3 is `shared`, one set serves both rounds.
make_samples() (
    set -e
    mkdir "$1"
    cd "$1"
    sample_text "${2-}" >text
    lzparse text -o text.lz
    mkslp text.lz -o text.slp
    bwtround --base -l 16 text.slp -o 16.rlbwt
    for ell in 16 32; do
        if [[ ${3-} != shared ]]; then
            mksss -l "$ell" text.slp "$ell.rlbwt" -o "$ell.sss"
        elif ((ell == 16)); then
            mksss -l 16 --rounds 2 text.slp 16.rlbwt | tee 32.sss >16.sss
        fi
        bwtround text.slp "$ell.rlbwt" "$ell.sss" -o "$((2 * ell)).patch"
        rlbwt-merge "$ell.rlbwt" "$((2 * ell)).patch" -o "$((2 * ell)).rlbwt"
    done
    cp 64.rlbwt finished.rlbwt
)

# field FILE KEY
field() {
    lzbwt-dump --header "$1" | awk -v key="$2" '$1 == key { print $2 }'
}

# says STATUS PATTERN COMMAND...: it ends with STATUS and prints just one line, which matches.
says() {
    local expected=$1 pattern=$2 status=0 said
    shift 2
    said=$("$@" 2>&1) || status=$?
    # shellcheck disable=SC2053 # it is a pattern
    [[ $status == "$expected" && $said == $pattern && $said != *$'\n'* ]] && return
    printf '%s\n' "$*" "expected status $expected and: $pattern" "got status $status and: $said"
    return 1
}

# is_refused PATTERN PROGRAM ARGUMENT...: one line with PATTERN, status 1, and no file left behind.
is_refused() {
    local before
    before=$(echo .[!.]* ./*)
    says 1 "*: *$1*" "$2" -o refused "${@:3}" && [[ $(echo .[!.]* ./*) == "$before" ]]
}

# Runs the command with a terminal as its standard output and error, and prints what it shows.
on_terminal() {
    SHELL=$BASH script -qec "${*@Q}" /dev/null </dev/null
}

# Replaces the byte at offset $2 of the file $1 by its complement, on standard output.
with_flipped_byte() {
    head -c "$2" "$1"
    printf %b "\\x$(printf %x $(($(od -An -tu1 -j "$2" -N 1 "$1") ^ 255)))"
    tail -c "+$(($2 + 2))" "$1"
}

# spy CODE: makes spies/lzbwt, a driver whose stages first add their name to the file `calls` and
# run the shell code.
spy() {
    local path
    mkdir spies
    : >calls
    cp "$PLAIN_BUILD/bin/lzbwt" spies
    for path in "$PLAIN_BUILD"/bin/*; do
        [[ $path != */lzbwt ]] || continue
        printf '#!/bin/sh\nname=%s\necho %s >>calls\n%s\nexec %s "$@"\n' \
            "${path##*/}" "${path##*/}" "$1" "${path@Q}" >"spies/${path##*/}"
    done
    chmod +x spies/*
}

# Makes an older output, out/old, and an empty TMPDIR.
keep_watch() {
    mkdir out tmp
    echo old >out/old
    export TMPDIR=$PWD/tmp
}

# out/old is as it was made, and nothing else is left.
nothing_changed() {
    [ "$(find out tmp -mindepth 1)" = out/old ] && [ "$(<out/old)" = old ]
}

has_no_scratch() {
    ! compgen -G "$1/.lzbwt-[ds]*"
}
