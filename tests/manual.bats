#!/usr/bin/env bats
# The README and the manual say what the programs do.

load helpers

PATH=$ROOT/tests/support:$PATH

# After an intended change, scripts/refresh-examples rewrites the output that a document shows.
shows_what_happens() {
    replay "$1" >fresh
    diff -u "$1" fresh
}

programs() {
    ls "$BUILD/bin"
}

# A manual page as plain text.
render() {
    mandoc -Tascii "$ROOT/man/$1" | sed 's/.\x08//g'
}

# The options that begin the lines of a --help text or of a page's lists, one a line.
listed_options() {
    grep -E '^ {2,6}-[-a-z]' | sed -E 's/^ +//; s/  .*//' | grep -oE -- '(^|, )--?[a-z][-a-z]*' |
        tr -d ', ' | sort -u
}

@test "the README's examples show what happens" {
    grep -q '^\$ lzbwt' "$ROOT/README.md"
    shows_what_happens "$ROOT/README.md"
}

@test "the tutorial shows what happens" {
    grep -q '^\$ lzbwt' "$ROOT/man/lzbwt-tutorial.7"
    shows_what_happens "$ROOT/man/lzbwt-tutorial.7"
}

@test "the guide to genomes shows what happens" {
    [ -d /usr/share/doc/ragout/examples/S.Aureus ] || skip "its genomes are not installed"
    PATH=${LZBWT_PLAIN_BUILD:-$BUILD}/bin:$PATH shows_what_happens "$ROOT/man/lzbwt-genomes.7"
}

@test "the guide to histories shows what happens" {
    grep -q '^\$ lzbwt' "$ROOT/man/lzbwt-history.7"
    shows_what_happens "$ROOT/man/lzbwt-history.7"
}

@test "the examples of the programs' pages show what happens" {
    for page in "$ROOT"/man/*.1; do
        shows_what_happens "$page"
    done
}

@test "the examples of the folders' designs show what happens" {
    for page in "$ROOT"/common/*/README.md; do
        shows_what_happens "$page"
    done
}

# The sanitized build writes wider columns.
@test "the mapped index has the bytes that its specification shows" {
    PATH=${LZBWT_PLAIN_BUILD:-$BUILD}/bin:$PATH shows_what_happens "$ROOT/formats/rlx.md"
}

@test "an example with stale output or a failing command is noticed" {
    printf '%s\n' '```console' '$ echo new' old '```' >stale.md
    printf '%s\n' '.Bd -literal' '$ false | cat' .Ed >failing.1
    run -1 shows_what_happens stale.md
    [[ $output == *$'-old\n+new'* ]]
    run -1 shows_what_happens failing.1
    [[ $output == *'+[exit status 1]'* ]]
}

@test "every program has a page, which lists exactly the options of its --help" {
    render lzbwt.1 | sed -n '/^AS FILTERS/,/^[A-Z]/p' | listed_options >shared
    [ -s shared ]
    for program in $(programs); do
        render "$program.1" >page
        grep -q 'AS FILTERS' <(tr -s ' \n' ' ' <page)
        "$program" --help | listed_options >offered
        sed -n '/^DESCRIPTION/,/^[A-Z]/p' page | { listed_options || true; } | sort -u - shared >described
        diff -u --label "$program --help" offered --label "$program(1)" described
    done
}

@test "lzbwt(3) has every name of the library's header" {
    grep -oE '\b(lzbwt_[a-z_]+|LZBWT_[A-Z_]+)' "$ROOT/tools/liblzbwt/lzbwt.h" | sort -u | grep -vx LZBWT_H >declared
    [ -s declared ]
    grep -oE '\b(lzbwt_[a-z_]+|LZBWT_[A-Z_]+)' "$ROOT/man/lzbwt.3" | sort -u | diff -u declared -
}

@test "lzbwt(1) states the limits, the memory, and enough disk for a result" {
    render lzbwt.1 | tr -s ' \n' ' ' >page
    grep -q 'LIMITS .* up to 2^60 symbols' page
    [[ $(<page) =~ 'The result takes 1 to '([0-9]+)' bytes a run' ]]
    seq 1000 9000 >text
    lzbwt text text text -o result
    runs=$(lzbwt-dump result | wc -l)
    (($(stat -c %s result) <= BASH_REMATCH[1] * runs))
    grep -qE 'MEMORY AND DISK .* at most [0-9]+ MB, .* [0-9]+ bytes for each run' page
}

@test "the README's table has every page" {
    for page in "$ROOT"/man/*.[1357]; do
        grep -F "(man/${page##*/})" "$ROOT/README.md"
    done
}

@test "links between the documents lead to files" {
    for document in "$ROOT"/{README.md,common/{,*/}README.md,formats/{,*/}*.md}; do
        while read -r target; do
            ls -d "${document%/*}/$target"
        done < <(grep -oP '\]\(\K[^):#]+(?=[)#])' "$document" || true)
    done
}
