#!/usr/bin/env bats
# What `make lint` says of the layout, and the completion for bash.

load stages

@test "an include that points the wrong way is found" {
    mkdir -p common/{base,io,novel} tools/{one,two}
    echo '#include "common/base/a.h"' | tee common/io/good.c >common/novel/lost.c
    printf '#include "tools/%s/a.h"\n' cli one >tools/one/good.c
    : >common/base/a.h
    "$ROOT/scripts/check-layout" common/base/a.h {common/io,tools/one}/good.c
    echo '#include "common/io/b.h"' >common/base/bad.c
    echo '#include "tools/one/a.h"' >tools/two/bad.c
    says 1 '*bad.c:1: common/base must not include from common/io' "$ROOT/scripts/check-layout" common/base/bad.c
    says 1 '*bad.c:1: tools/two must not include from tools/one' "$ROOT/scripts/check-layout" tools/two/bad.c
    says 1 '*lost.c:1: its folder has no place*' "$ROOT/scripts/check-layout" common/novel/lost.c
}

@test "a circle of calls between files is found" {
    echo 'void b(void); void a(void) { b(); }' >a.c
    echo 'void c(void); void b(void) { c(); }' >b.c
    echo 'void a(void); void c(void) { a(); }' >c.c
    "${CC:-cc}" -c a.c b.c c.c
    "$ROOT/scripts/check-calls" a.o b.o
    run -1 "$ROOT/scripts/check-calls" a.o b.o c.o
    [[ $output == *loop*b.o* ]]
}

# offered PROGRAM PREVIOUS WORD
offered() {
    cp "$ROOT/scripts/completion.bash" "$1"
    # shellcheck disable=SC2016 # that shell expands it
    bash -c 'source "./$1" && complete -p "$1" >/dev/null && _lzbwt_complete "$1" "$3" "$2" &&
        echo "${COMPREPLY[*]}"' - "$@"
}

@test "sourcing the completion completes every program, and nothing else" {
    # shellcheck disable=SC2016 # that shell expands it
    bash -c 'source "$1" && complete -p' - "$ROOT/scripts/completion.bash" >completed
    [ "$(awk '{ print $NF }' completed | sort)" = "$(ls "$BUILD/bin")" ]
}

@test "completion offers each program's own options, and none for an operand or an argument" {
    [ "$(offered lzbwt lzbwt --f)" = '--fasta --from --files-from --force' ]
    [ "$(offered mksss text.slp --t)" = '--tau --trusted' ]
    [ "$(offered mksss --list -l)" = -l ]
    [ "$(offered lzbwt lzbwt gen)" = '' ]
    [ "$(offered lzbwt -o -)" = '' ]
    for path in "$BUILD"/bin/*; do
        [ "$(offered "${path##*/}" x -- | wc -w)" = "$("$path" --help | grep -cE '^  (-., |    )--')" ]
    done
}
